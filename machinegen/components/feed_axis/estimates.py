"""What an axis adds to its base and to its carriage, in kg, until there are solids to weigh."""

import math

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.packaging import Packaging
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.structure.girder import DENSITY


def mass_on_base(axis: AxisLayout) -> float:
    room, parts = axis.packaging, axis.parts
    per_mm = parts.guide.rail_mass_kg_per_m / 1000 + room.bar_width * room.bar_height * DENSITY
    rails = 2 * per_mm * (axis.rail_span[1] - axis.rail_span[0])
    if parts.rack:
        with_bar = parts.rack.row.height_mm * (parts.rack.row.width_mm + room.rack_seat_height)
        return rails + with_bar * axis.arrangement.travel * DENSITY
    screw = math.pi / 4 * parts.screwed.screw.nominal_diameter_mm**2 * ScrewRun(axis).length * DENSITY
    if isinstance(room, Packaging):
        mounts = 3 * room.bracket_size**2 * room.bearing_plate_thickness
    else:
        mounts = 6 * room.bolt_margin * room.cheek_length * room.gap
    return rails + screw + mounts * DENSITY + 2 * parts.screwed.support.mass_kg + parts.drive.mass_kg


def mass_on_carriage(axis: AxisLayout) -> float:
    room, parts = axis.packaging, axis.parts
    blocks = len(axis.block_points()) * parts.guide.block_mass_kg
    outside = 4 * room.housing_half_width * room.housing_half_height * (room.housing_length + room.overhang) * DENSITY
    if parts.rack:
        return blocks + 0.45 * outside + parts.drive.mass_kg
    return blocks + 0.75 * outside + parts.screwed.screw.nut_mass_kg
