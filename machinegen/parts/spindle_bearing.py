"""An angular-contact ball bearing as one solid: its two rings, joined by the path of the balls."""

import math

from machinegen.catalog import SpindleBearingRow
from machinegen.core.contours import ContourTurned
from machinegen.core.materials import YELLOW
from machinegen.core.part import Part
from machinegen.parts.bought import bought


def spindle_bearing(row: SpindleBearingRow, preload_class: str) -> Part:
    """It spans z = 0 to its width. The outer ring's thick face, which takes the thrust, is at the far end."""
    inner, outer, width = row.bore_mm / 2, row.outer_diameter_mm / 2, row.width_mm
    pitch, ball = (inner + outer) / 2, min(0.29 * (outer - inner), 0.42 * width)

    def on_ball(degrees: float) -> tuple[float, float]:
        return pitch + ball * math.sin(math.radians(degrees)), width / 2 + ball * math.cos(math.radians(degrees))

    inner_near, inner_far, outer_far, outer_near = on_ball(215), on_ball(-35), on_ball(35), on_ball(115)
    contour = (
        (inner, 0),
        (inner_near[0], 0),
        inner_near,
        (*on_ball(165), *outer_near),
        (outer_near[0], 0),
        (outer, 0),
        (outer, width),
        (outer_far[0], width),
        outer_far,
        (*on_ball(0), *inner_far),
        (inner_far[0], width),
        (inner, width),
    )
    description = f"Angular-contact spindle bearing, {row.contact_angle_deg:g} deg, universally matched"
    shape = ContourTurned(contour)
    return bought("bearing", row, shape, YELLOW, description, mass_kg=row.mass_kg, variant=f"preload {preload_class}")
