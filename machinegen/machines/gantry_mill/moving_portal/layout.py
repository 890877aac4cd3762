"""A mill with a fixed table, in numbers. The bed and the two runways are joined by cross boxes like a ladder."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import MINUS_X, Frame, Y, Z
from machinegen.machines.gantry_mill.columns import (
    PASSAGE,
    Columns,
    column_section,
    flange_around,
    flange_bolt,
    least_flange_depth,
)
from machinegen.machines.gantry_mill.head import CHAIN_MM, Slide, lay_out_head, lay_out_slide
from machinegen.machines.gantry_mill.layout import Chosen, Layout, bed_plates, usual_bed_height
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.table import fixed_table
from machinegen.structure.flange import Flange
from machinegen.structure.footing import Footing
from machinegen.structure.girder import LEAST_BAY, Girder
from machinegen.structure.sizes import THICKEST_SLAB, Plates, Sizes
from machinegen.structure.slab import Slab

LONGEST_BOX_PITCH = 1300.0
LEAST_TABLE_PAD = 30.0
SHOE_ABOVE_TABLE = 60.0  # at most, beside a table that the ram must reach
CLEARANCE = 20.0


@dataclass(frozen=True)
class PortalLayout(Layout):
    runway: Girder
    runway_y: float
    shoe: Slab
    shoe_x: float  # its middle
    box_xs: tuple[float, ...]  # the middle of each cross box, from the rear
    columns: Columns | None

    @property
    def uprights(self) -> dict[str, Girder | Slab]:
        column: dict[str, Girder | Slab] = {"column": self.columns.girder} if self.columns else {}
        return {"runway": self.runway, "shoe": self.shoe, **column}

    @property
    def rear_x(self) -> float:
        return self.shoe_x + self.shoe.length / 2 + self.x_axis.arrangement.travel + self.x_axis.lead_in

    @property
    def runway_top_z(self) -> float:
        return self.footing.underside_z + self.runway.depth

    @property
    def shoe_top_z(self) -> float:
        return self.runway_top_z + self.x_axis.packaging.gap + self.shoe.depth

    @cached_property
    def bed_frame(self) -> Frame:
        return Frame((self.rear_x, 0, self.bed_top_z), MINUS_X, Z)

    def runway_frame(self, side: int) -> Frame:
        return Frame((self.rear_x, side * self.runway_y, self.runway_top_z), MINUS_X, Z)

    def shoe_frame(self, side: int) -> Frame:
        return Frame((self.shoe_x + self.shoe.length / 2, side * self.runway_y, self.shoe_top_z), MINUS_X, Z)

    @property
    def table_frame(self) -> Frame:
        return Frame(((self.x_axis.arrangement.travel + self.table.slab.length) / 2, 0, self.table_z), MINUS_X, Z)

    @property
    def passage(self) -> float:
        return 2 * self.runway_y - (self.flange.width if self.columns else self.runway.width)

    @property
    def foot_count(self) -> int:
        """Outside each cross box, and beside the bed between two."""
        return 2 * (2 * len(self.box_xs) - 1)

    @property
    def bed_eye_count(self) -> int:
        return 2 * (len(self.box_xs) - 1)

    def flange_frames(self, side: int) -> list[Frame]:
        if self.columns:
            return self.columns.flange_frames(side)
        return [Frame((self.shoe_x, side * self.runway_y, self.shoe_top_z), Z, Y)]


def lay_out(needs: Needs, chosen: Chosen, wishes: Mapping[str, float]) -> PortalLayout:
    sizes = Sizes(needs.design, needs.catalog, needs.stock, wishes)
    room, footing = chosen.rooms["x"], Footing(chosen.foot, chosen.bed_eye, needs.stock)
    slide = lay_out_slide(needs, sizes, chosen.rooms["y"], chosen.rooms["z"])
    plates, box_plates = bed_plates(needs, sizes)
    table = fixed_table(needs, sizes, plates.least_width)
    high = needs.design.layout == "high-rail"
    usual_width = 0.3 * (needs.travel_mm["z"] + 700) if high else 0.0
    runway_plates = sizes.plates(
        "frame.runway", max(sizes.expected("frame.runway.width", usual_width), 20 * plates.wall)
    )
    least = max(plates.least_depth, box_plates.least_depth, runway_plates.least_depth, room.least_base_depth)
    height = sizes.size(
        "frame.bed.height", max(least, footing.least_height), usual_bed_height(needs), "its plates and lugs"
    )
    bed_top, beyond_rails = footing.underside_z + height, max(room.block_seat[1] - room.bar_width, 0.0) / 2

    least = max(room.least_rail_spacing + room.bar_width, runway_plates.least_width)
    if high:
        section, bolt = None, flange_bolt(needs, chosen.least_bolt, sizes.expected("frame.runway.width", usual_width))
        width = sizes.size("frame.runway.width", max(least, least_flange_depth(needs, bolt)), usual_width, "the X axis")
        flange = flange_around(needs, bolt, slide.beam_depth, width, slide.beam_plates.wall)
        carried, shoe_x = flange.outer_width, slide.beam_face_x + flange.width / 2
        inside = needs.travel_mm["y"] / 2 + _head_half_width(slide) + CLEARANCE
    else:
        section = column_section(needs, sizes, slide, chosen.least_bolt)
        flange = section.flange
        width = sizes.size("frame.runway.width", max(least, flange.outer_width), room_for="the X axis and the column")
        carried, shoe_x = flange.depth, slide.beam_face_x + flange.depth / 2
        inside = needs.travel_mm["y"] / 2 + PASSAGE - (width - flange.width) / 2 - beyond_rails
    shoe, given = _shoe(needs, sizes, room, flange, carried, width)
    inside = max(inside, table.slab.width / 2 + CLEARANCE) + beyond_rails
    inside = round_up(max(inside, table.bed_width / 2 + max(footing.lug_width + CLEARANCE, 3 * LEAST_BAY)), 5)
    runway_y, above_runway = inside + width / 2, room.gap + shoe.depth

    under_table = LEAST_TABLE_PAD if high else max(LEAST_TABLE_PAD, above_runway - table.slab.depth - SHOE_ABOVE_TABLE)
    table_z = bed_top + round_up(under_table, 5) + table.slab.depth
    if section:
        head = lay_out_head(needs, slide, table_z, 2 * runway_y + flange.outer_width, section.wall_ys(runway_y))
        columns, runway_height = section.up_to(head, runway_y, bed_top + above_runway), height
    else:
        head = lay_out_head(
            needs, slide, table_z, 2 * runway_y + width, [inside + CLEARANCE, inside + width - CLEARANCE]
        )
        shoe_top = head.beam_bottom_z - riser(flange) - flange.thickness
        columns, runway_height = None, shoe_top - above_runway - footing.underside_z

    box_width = sizes.size(
        "frame.cross_box.width", max(box_plates.least_width, footing.lug_width), 0.7 * height, "its plates"
    )
    least_pitch = box_width + max(footing.lug_width, footing.eye_lug_width) + 2 * CLEARANCE
    x_axis = _x_axis(AxisLayout(room, given), shoe_x, table.slab.length, 2 * least_pitch + box_width)
    box_xs = _box_places(x_axis.base_length, box_width, least_pitch)
    box_walls = [x + side * (box_width - box_plates.wall) / 2 for x in box_xs for side in (-1, 1)]
    bed = plates.girder(x_axis.base_length, table.bed_width, height, (plates.wall, plates.wall), box_walls)
    runway = _runway(runway_plates, x_axis, width, runway_height, box_walls)
    cross_box = box_plates.girder(inside - table.bed_width / 2, box_width, height, (0.0, 0.0))
    return PortalLayout(
        chosen, head, table, table_z, x_axis, bed, cross_box, flange, footing, sizes,
        runway, runway_y, shoe, shoe_x, box_xs, columns,
    )  # fmt: skip


def riser(flange: Flange) -> float:
    """The plate between a high-rail crossbeam and its flange, which lifts the lower Y rail above the screws."""
    return round_up(flange.bolt.head_height_mm + 20, 10)


def _head_half_width(slide: Slide) -> float:
    """Of all that hangs between the walls, past the end of its travel."""
    return max(slide.saddle.length / 2, slide.ram.width / 2 + CHAIN_MM[0]) + slide.y_arrangement.overtravel


def _shoe(
    needs: Needs, sizes: Sizes, room: Room, flange: Flange, carried: float, runway_width: float
) -> tuple[Slab, Arrangement]:
    """The screws of its blocks and of its nut stand before and behind the `carried` length."""
    (seat, seat_width), travel = room.block_seat, needs.travel_mm
    least = carried + 2 * (max(seat, room.nut_inset + room.housing_length) + 5)
    usual = needs.block_span(travel["z"] + needs.tool_length_mm + 300) + seat
    length = sizes.size("frame.shoe.length", least, usual, "the X blocks beside the flange")
    least = max(flange.pad + 2, 2 * room.bolt.diameter_mm)
    plate = sizes.size("frame.shoe.plate", least, room_for="the flange screws", step=5, largest=THICKEST_SLAB)
    spacing = runway_width - room.bar_width
    given = Arrangement(travel["x"], needs.axes["x"].overtravel_mm, spacing, length, (seat / 2, length - seat / 2))
    return Slab(length, max(spacing + seat_width, runway_width), plate, 0.0, 0.0), given


def _x_axis(axis: AxisLayout, shoe_x: float, table_length: float, least_length: float) -> AxisLayout:
    """The base reaches under the whole table, which stands centred on the spindle's travel."""
    given = axis.arrangement
    rear = shoe_x + given.carriage_length / 2 + given.travel + axis.lead_in
    lacking = max(round_up((given.travel + table_length) / 2 - rear, 5), 0.0)
    to_table_front = rear + lacking - (given.travel - table_length) / 2
    length = max(axis.covered_length + lacking, to_table_front, least_length)
    return AxisLayout(axis.packaging, replace(given, least_lead_in=axis.lead_in + lacking, least_base_length=length))


def _box_places(length: float, width: float, least_pitch: float) -> tuple[float, ...]:
    span = length - width
    bays = max(min(math.ceil(span / LONGEST_BOX_PITCH), int(span / least_pitch)), 2)
    return tuple(round(width / 2 + span * index / bays, 6) for index in range(bays + 1))


def _runway(plates: Plates, axis: AxisLayout, width: float, height: float, bulkheads: list[float]) -> Girder:
    ends = (max(axis.packaging.end_plate_thickness, plates.wall), plates.wall)
    return plates.girder(axis.base_length, width, height, ends, bulkheads)
