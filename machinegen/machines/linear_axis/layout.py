"""The axis, its base and its carriage in numbers. Millimetres."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from machinegen.catalog import FastenerRow
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.estimates import mass_on_base, mass_on_carriage
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout, room_for
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import Frame
from machinegen.engine.frame_growth import Trial, grow, trim
from machinegen.formulas.constants import GRAVITY
from machinegen.inputs.units import mm
from machinegen.machines.linear_axis.needs import Needs
from machinegen.structure.girder import E, G, Girder
from machinegen.structure.sizes import Sizes
from machinegen.structure.slab import Slab
from machinegen.structure.springs import Array, at_tool

STANCE = 35.0  # mm of rail spacing for each cube root of a kilogram: a payload needs a carriage to stand on
LEVER_SHARE = 0.6  # rails and blocks stand at least this share of an offset apart


@dataclass(frozen=True)
class Layout:
    axis: AxisLayout
    base: Girder
    carriage: Slab
    foot_bolt: FastenerRow
    foot_count: int
    frame: Frame  # the axis frame in the machine
    sizes: Sizes = field(compare=False)

    @property
    def foot_width(self) -> float:
        """Along the travel. A foot stands out as far on each side of the base."""
        return 4 * self.foot_bolt.diameter_mm

    @property
    def foot_xs(self) -> list[float]:
        return (
            np.linspace(self.foot_width / 2, self.base.length - self.foot_width / 2, self.foot_count).round(1).tolist()
        )

    @property
    def carriage_frame(self) -> Frame:
        """On its face, at its edge."""
        return self.frame.shifted(self.axis.lead_in, 0, self.axis.packaging.gap + self.carriage.depth)

    @property
    def moving_kg(self) -> float:
        """An estimate."""
        return self.carriage.mass_kg + mass_on_carriage(self.axis)


def foot_thickness(bolt: FastenerRow) -> float:
    return 1.5 * bolt.diameter_mm


def lay_out(needs: Needs, parts: AxisParts) -> Layout:
    """With the lightest frame that is stiff enough."""

    def attempt(wishes: Mapping[str, float]) -> Trial[Layout]:
        layout = _layout(needs, room, wishes)
        cost = layout.base.mass_kg + mass_on_base(layout.axis) + 3 * layout.moving_kg
        return Trial(layout, layout.sizes, np.array([sum(deflections(needs, layout).values())]), cost)

    room, limit = room_for(parts, needs.stock), needs.deflection_mm
    return trim(attempt, grow(attempt, {}, limit, limit), limit).frame


def deflections(needs: Needs, layout: Layout) -> dict[str, float]:
    """What each member yields: at the payload under its weight, plus at the process's point under its forces."""
    base, slab, given = layout.base, layout.carriage, layout.axis.arrangement
    span, (about_y, about_z), (along_y, along_z) = (
        layout.foot_xs[1] - layout.foot_xs[0],
        base.second_moments,
        base.shear_areas,
    )
    between_feet = (
        0.0,
        span**3 / (48 * E * about_z) + span / (4 * G * along_y),
        span**3 / (48 * E * about_y) + span / (4 * G * along_z),
        base.twist(span) / 4 + base.distortion / 2,
        span / (12 * E * about_y),
        span / (12 * E * about_z),
    )
    pitch, spacing = given.block_positions[1] - given.block_positions[0], given.rail_spacing
    sag = slab.lengthwise.mid_span(pitch) + slab.crosswise.mid_span(spacing)
    between_blocks = (0.0, 0.0, sag, slab.crosswise.mid_span_turn(spacing), slab.lengthwise.mid_span_turn(pitch), 0.0)

    payload, process = needs.design.payload, needs.design.process
    weight = needs.attitude.rotation.T @ (0, 0, -payload.mass * GRAVITY)

    def yields(compliances: tuple[float, ...], below_face: float) -> float:
        def at(offset: tuple[float, float, float]) -> Array:
            return at_tool(compliances, np.add(offset, (0, 0, below_face)))[:3, :3]

        pushed = at(process.offset_mm)
        by_process = (
            np.linalg.norm(pushed[:, 0]) * process.force + np.linalg.norm(pushed[:, 1:], 2) * process.side_force
        )
        return float(np.linalg.norm(at(payload.offset_mm) @ weight) + by_process)

    above_base = slab.depth + layout.axis.packaging.gap - base.shear_center_z
    return {"base": yields(between_feet, above_base), "carriage": yields(between_blocks, slab.depth / 2)}


def _layout(needs: Needs, room: Room, wishes: Mapping[str, float]) -> Layout:
    sizes, drive = Sizes(needs.design, needs.catalog, needs.stock, wishes), room.parts.drive
    plates = sizes.plates("frame.base", sizes.expected("frame.base.height", 0.0))
    given, width = _arrangement(needs, room, sizes, plates.least_width)
    tapped = 1.5 * room.bolt.diameter_mm
    around_heads = 1.8 * needs.stock.screw(room.parts.guide.block_thread).diameter_mm
    carriage = sizes.slab("frame.carriage", given.carriage_length, width, max(tapped, around_heads), "its screws")

    axis = AxisLayout(room, given)
    axis = AxisLayout(room, replace(given, least_base_length=axis.covered_length))
    under_motor = 0.0 if room.parts.rack else max(drive.motor.flange_mm, drive.output.flange_mm) / 2 - room.screw_height
    least = max(plates.least_depth, room.least_base_depth, under_motor)
    height = sizes.size("frame.base.height", least, room_for="its plates and the drive")
    ends = (max(room.end_plate_thickness, plates.wall), plates.wall)
    base = plates.girder(axis.base_length, given.rail_spacing + room.bar_width, height, ends)

    bolt = needs.stock.screw("M10" if base.width <= 300 else "M16" if base.width <= 600 else "M20")
    most = int(base.length / (6 * bolt.diameter_mm))
    feet = max(min(math.ceil(base.length / mm(needs.design.frame.base.foot_pitch)) + 1, most), 2)
    return Layout(axis, base, carriage, bolt, feet, needs.attitude.shifted(z=height + foot_thickness(bolt)), sizes)


def _arrangement(needs: Needs, room: Room, sizes: Sizes, least_base_width: float) -> tuple[Arrangement, float]:
    """And the carriage's width."""
    design, axis, guide, (seat, seat_width) = needs.design, needs.axis, room.parts.guide, room.block_seat
    points = [design.payload.offset_mm, *[design.process.offset_mm] * design.process.acts]
    stance = STANCE * design.payload.mass ** (1 / 3)
    least = max(room.least_rail_spacing, least_base_width - room.bar_width)
    usual = max(stance, *(LEVER_SHARE * math.hypot(y, z) for _, y, z in points))
    spacing = sizes.fixed("axes.x.rail_spacing", least, usual, "the drive between the rails", step=5)

    count = axis.blocks_per_rail
    least = (count - 1) * max(guide.block_length_mm + 2 * guide.grease_nipple_length_mm, seat + 2)
    usual = max(0.8 * spacing, *(LEVER_SHARE * math.hypot(*point) for point in points))
    span = sizes.fixed("axes.x.block_span", least, usual, "its blocks", step=5)
    least = max(span + seat, room.housing_span[1])
    length = sizes.fixed("frame.carriage.length", least, 0.0, "its blocks and the drive", step=10)
    width = sizes.fixed("frame.carriage.width", spacing + seat_width, 0.0, "its blocks", step=10)
    positions = tuple(round((length - span) / 2 + span * index / (count - 1), 6) for index in range(count))
    return Arrangement(mm(axis.travel), axis.overtravel_mm, spacing, length, positions), width
