"""Needle cages, tapered roller bearings and rotary bearings, each about z and from z = 0 up."""

import math
from collections.abc import Iterable

from machinegen.catalog import RollerBearingRow, RotaryBearingRow
from machinegen.core.features import Hole
from machinegen.core.materials import GROUND, YELLOW
from machinegen.core.part import Material, Part
from machinegen.core.shapes import stepped, turned
from machinegen.parts.bought import bought

BRONZE = Material("CuSn12Ni2", 8800.0)


def needle_cage(row: RollerBearingRow) -> Part:
    ring = stepped((row.outer_diameter_mm, row.width_mm), bore=row.bore_mm)
    return bought("needle-cage", row, ring, YELLOW, "Needle roller and cage assembly", mass_kg=row.mass_kg)


def tapered_bearing(row: RollerBearingRow) -> Part:
    """The cone's back is at z = 0, and the cup's at the far end."""
    inner, outer, width = row.bore_mm / 2, row.outer_diameter_mm / 2, row.width_mm
    cone, cup, step = inner + 0.45 * (outer - inner), inner + 0.65 * (outer - inner), 0.2 * width
    near = [(inner, 0), (cone, 0), (cone, step), (outer, step)]
    far = [(outer, width), (cup, width), (cup, width - step / 2), (inner, width - step / 2)]
    return bought("bearing", row, turned([*near, *far]), YELLOW, "Tapered roller bearing", mass_kg=row.mass_kg)


def rotary_bearing_rings(
    row: RotaryBearingRow, inner_holes: Iterable[Hole], outer_holes: Iterable[Hole]
) -> tuple[Part, Part]:
    """Both rings carry screws, so each is a solid of its own. They share the catalogue's mass by volume."""
    bore, outside, height = row.bore_mm / 2, row.outer_diameter_mm / 2, row.height_mm
    low, high = (height - row.outer_ring_height_mm) / 2, (height + row.outer_ring_height_mm) / 2
    race, shoulder = row.pitch_diameter_mm / 2, row.shaft_shoulder_mm / 2
    if low:  # the inner ring's washers embrace the outer ring
        race = (row.inner_bolt_circle_mm / 2 + shoulder) / 2
        side = [(shoulder, 0), (shoulder, low), (race, low), (race, high), (shoulder, high), (shoulder, height)]
    else:
        side = [(race, 0), (race, height)]
    inner = turned([(bore, 0), *side, (bore, height)]).cut(*(hole.shape for hole in inner_holes))
    outer = stepped((2 * outside, high - low), start=low, bore=2 * race).cut(*(hole.shape for hole in outer_holes))
    outer_volume = math.pi * (outside**2 - race**2) * (high - low)
    inner_volume = math.pi * ((race**2 - bore**2) * height + (shoulder**2 - race**2) * 2 * low)
    kg_per_mm3 = row.mass_kg / (inner_volume + outer_volume)
    what = f"{row.type.capitalize()} bearing; both rings come as one unit"
    return (
        bought("bearing", row, inner, GROUND, what, mass_kg=inner_volume * kg_per_mm3, variant="inner ring"),
        bought("bearing", row, outer, YELLOW, what, mass_kg=outer_volume * kg_per_mm3, variant="outer ring"),
    )
