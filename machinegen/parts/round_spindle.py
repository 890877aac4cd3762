"""A round spindle. The face of its collet nut is z = 0, and its body stands above."""

from machinegen.catalog import RoundSpindleRow
from machinegen.core.frames import at
from machinegen.core.materials import GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import cylinder, hexagon, prism, turned
from machinegen.parts.bought import bought

FITTING_MM = 22.0  # the plug and the two hose nipples stand this high on the back


def round_spindle(row: RoundSpindleRow) -> Part:
    nut, nose, body = row.nut_diameter_mm / 2, row.nose_diameter_mm / 2, row.body_diameter_mm / 2
    nut_end, body_start = 0.55 * row.nut_length_mm, row.nut_length_mm + row.nose_length_mm
    top, bore, shaft = body_start + row.body_length_mm, 0.35 * nut, 0.72 * nut
    profile = [
        *((0, nut_end), (bore, nut_end), (bore, 0), (0.8 * nut, 0), (0.8 * nut, nut_end / 2), (nut, nut_end / 2)),
        *((nut, nut_end), (shaft, nut_end), (shaft, row.nut_length_mm), (nose - 2, row.nut_length_mm)),
        *((nose, row.nut_length_mm + 2), (nose, body_start), (body - 1, body_start), (body, body_start + 1)),
        *((body, top - 1), (body - 1, top), (0, top)),
    ]
    flats = prism(hexagon(1.7 * nut), (1, nut_end / 2)).cut(cylinder(2 * shaft, (1, nut_end / 2)))
    plug = cylinder(0.6 * body, (top, top + FITTING_MM), at(0, 0.4 * body))
    nipples = (cylinder(0.25 * body, (top, top + FITTING_MM), at(side * body / 2, -0.4 * body)) for side in (-1, 1))
    description = f"Round spindle, {row.collet}, {row.power_kw:g} kW at {row.max_speed_rpm:g} rpm"
    return bought(
        "spindle", row, turned(profile).joined(flats, plug, *nipples), GROUND, description, mass_kg=row.mass_kg
    )
