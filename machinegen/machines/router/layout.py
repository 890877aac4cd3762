"""The router in numbers. Millimetres; the floor is z = 0, and the spindle stands at x = 0 with X at its start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from machinegen.catalog import FootRow, SquareTubeRow
from machinegen.catalog.selection import selectable
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout, room_for
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import MINUS_X, MINUS_Y, MINUS_Z, Frame, Point, X, Y
from machinegen.inputs.units import mm
from machinegen.machines.router.needs import AXES, Needs
from machinegen.structure.footing import LEVELLING_RANGE
from machinegen.structure.ladder import Ladder, tube_second_moment
from machinegen.structure.sizes import Sizes
from machinegen.structure.slab import Slab

SIDES = {"right": -1, "left": 1}
FACE_PLATE, BACK_PLATE, END_PLATE = 5.0, 3.0, 17.0
RUNG_PITCH = 400.0  # at most; the bed has a cross tube at each rung
LEG_PITCH = 1700.0
LEAST_LEG = 100.0
LEG_PLATE = 15.0
TABLE_HEIGHT = 800.0
BOARD_MARGIN = 40.0  # around the travel
TUBE_SLENDERNESS = 30
THICKEST_PLATE = 60.0


@dataclass(frozen=True)
class Chosen:
    x: AxisParts
    y: AxisParts
    z: AxisParts
    foot: FootRow


@dataclass(frozen=True)
class Head:
    """All that the crossbeam carries, and the crossbeam. Heights are from the table."""

    y_axis: AxisLayout
    z_axis: AxisLayout
    crossbeam: Ladder
    saddle: Slab
    ram: Slab
    ram_face_x: float
    ram_bottom: float

    @property
    def saddle_face_x(self) -> float:
        return self.ram_face_x + self.z_axis.packaging.gap

    @property
    def beam_face_x(self) -> float:
        return self.saddle_face_x + self.saddle.depth + self.y_axis.packaging.gap

    @property
    def beam_height(self) -> float:
        """Of its middle, and the saddle's."""
        return self.ram_bottom + self.ram.length - self.z_axis.lead_in - self.saddle.width / 2


@dataclass(frozen=True)
class Layout:
    chosen: Chosen
    head: Head
    x_axis: AxisLayout
    side: Ladder  # of the bed
    side_plate: float
    rear_x: float
    table_z: float
    board: float
    nose_z: float
    tool_z: float
    sizes: Sizes = field(compare=False)

    @property
    def axes(self) -> dict[str, AxisLayout]:
        return {"x": self.x_axis, "y": self.head.y_axis, "z": self.head.z_axis}

    @property
    def spindle_y(self) -> float:
        return -self.head.y_axis.arrangement.travel / 2

    @property
    def beam_z(self) -> float:
        return self.table_z + self.head.beam_height

    @property
    def side_z(self) -> float:
        """Midway between a side's rails."""
        return self.table_z - self.board - self.side.width / 2

    @property
    def side_y(self) -> float:
        """Of a side's face."""
        return self.head.crossbeam.length / 2 - self.x_axis.packaging.gap

    @property
    def cross_length(self) -> float:
        return 2 * (self.side_y - self.side.depth)

    @property
    def cross_xs(self) -> list[float]:
        """From the rear."""
        return [self.rear_x - x for x in self.side.bulkheads]

    @property
    def leg_xs(self) -> list[float]:
        bays = len(self.cross_xs) - 1
        count = min(math.ceil(self.side.length / LEG_PITCH), bays)
        return [self.cross_xs[round(bays * index / count)] for index in range(count + 1)]

    @property
    def board_span(self) -> tuple[float, float]:
        """Along X: from the bed's front to the first cross tube behind the travel."""
        half, reach = self.side.row.size_mm / 2, self.x_axis.arrangement.travel + BOARD_MARGIN
        return self.rear_x - self.side.length, min(
            (x + half for x in self.cross_xs if x + half >= reach), default=self.rear_x
        )

    @property
    def board_width(self) -> float:
        return min(self.head.y_axis.arrangement.travel + 4 * BOARD_MARGIN, self.cross_length)

    @property
    def carriage_x(self) -> float:
        """The middle of the side plates."""
        given = self.x_axis.arrangement
        return self.rear_x - self.x_axis.lead_in - given.travel - given.carriage_length / 2

    def side_frame(self, side: int) -> Frame:
        return Frame((self.rear_x, side * self.side_y, self.side_z), MINUS_X, Y if side > 0 else MINUS_Y)

    def plate_frame(self, side: int) -> Frame:
        """The same, moved to the side plate's rear edge."""
        return self.side_frame(side).shifted(self.x_axis.lead_in + self.x_axis.arrangement.travel)

    @cached_property
    def beam_frame(self) -> Frame:
        return Frame((self.head.beam_face_x, self.head.crossbeam.length / 2, self.beam_z), MINUS_Y, MINUS_X)

    @cached_property
    def saddle_frame(self) -> Frame:
        return Frame(
            (self.head.saddle_face_x, self.spindle_y + self.head.saddle.length / 2, self.beam_z), MINUS_Y, MINUS_X
        )

    @cached_property
    def ram_frame(self) -> Frame:
        top = self.table_z + self.head.ram_bottom + self.head.ram.length
        return Frame((self.head.ram_face_x, self.spindle_y, top), MINUS_Z, X)

    @property
    def tool(self) -> Point:
        return 0.0, self.spindle_y, self.tool_z


def leg_bottom_z(foot: FootRow) -> float:
    """The underside of a leg's plate."""
    return foot.base_height_mm + foot.stud_diameter_mm / 2 + LEVELLING_RANGE


def lay_out(needs: Needs, chosen: Chosen, wishes: Mapping[str, float]) -> Layout:
    sizes = Sizes(needs.design, needs.catalog, needs.stock, wishes)
    room, y_room, z_room = (room_for(getattr(chosen, name), needs.stock) for name in AXES)
    head = _head(needs, sizes, y_room, z_room)
    tube = _tube(needs, sizes, "frame.bed.tube", head.crossbeam.length)
    spacing, width = _rails(sizes, "frame.bed.rail_spacing", room, tube)

    seat = room.block_seat[0]
    least = max(_least_span(room) + seat, room.housing_span[1], head.crossbeam.depth + 2 * seat)
    length = sizes.size("frame.side.length", least, 0.6 * head.beam_height + seat, "the X blocks and the crossbeam")
    plate = _plate(sizes, "frame.side.plate", room)
    axis = AxisLayout(room, _arrangement(needs, "x", room, spacing, length))
    # The side plates stand under the portal's centre of mass, near the crossbeam's face.
    plate_rear = max(head.beam_face_x + 0.4 * length, head.beam_face_x + head.crossbeam.depth)
    rear_x = plate_rear + needs.travel_mm["x"] + axis.lead_in
    axis = _at_least(axis, max(axis.covered_length, rear_x + BOARD_MARGIN))
    side = Ladder.of(tube, axis.base_length, width, (FACE_PLATE, 0.0), 0.0, _rungs(axis.base_length, tube.size_mm / 2))

    board = mm(needs.design.table.board)
    least = leg_bottom_z(chosen.foot) + LEG_PLATE + LEAST_LEG + width + board
    table_z = sizes.fixed("table.height", least, TABLE_HEIGHT, "the legs and the bed's sides")
    nose_z = table_z + needs.lowest_nose_mm
    return Layout(
        chosen,
        head,
        axis,
        side,
        plate,
        rear_x,
        table_z,
        board,
        nose_z,
        nose_z - mm(needs.design.spindle.tool_length),
        sizes,
    )


def _head(needs: Needs, sizes: Sizes, y_room: Room, z_room: Room) -> Head:
    """The Y blocks stand at the saddle's ends, and the Z blocks between them on its other face."""
    clamp = needs.clamp
    z_spacing = round_up(max(z_room.least_rail_spacing, clamp.width - z_room.bar_width), 5)
    length = round_up(z_spacing + z_room.block_seat[1] + 2 * y_room.block_seat[0] + 2, 2)
    tube = _tube(needs, sizes, "frame.crossbeam.tube", needs.travel_mm["y"] + 2 * length)
    z_screws = z_room.block_seat[0] + y_room.housing_half_width  # they pass above and below the Y nut's pad
    spacing, width = _rails(sizes, "frame.crossbeam.rail_spacing", y_room, tube, 2 * z_screws - y_room.block_seat[1])
    saddle = Slab(length, spacing + y_room.block_seat[1], _plate(sizes, "frame.saddle.plate", y_room, z_room), 0.0, 0.0)

    y_axis = AxisLayout(y_room, _arrangement(needs, "y", y_room, spacing, length))
    lead_in = max(y_axis.lead_in, y_axis.base_length - y_axis.lead_in - length - needs.travel_mm["y"])
    span = round_up(2 * lead_in + length + needs.travel_mm["y"], 2)
    centred = replace(y_axis.arrangement, least_lead_in=(span - length - needs.travel_mm["y"]) / 2)
    y_axis = _at_least(AxisLayout(y_room, centred), span)
    rungs = _rungs(span, END_PLATE)[1:-1]
    crossbeam = Ladder.of(tube, span, width, (FACE_PLATE, BACK_PLATE), END_PLATE, rungs)

    z_axis = AxisLayout(z_room, _arrangement(needs, "z", z_room, z_spacing, saddle.width))
    z_axis = _at_least(z_axis, z_axis.covered_length)
    plate = sizes.size(
        "frame.ram.plate", 1.5 * clamp.screw.diameter_mm, room_for="the clamp's screws", step=2, largest=THICKEST_PLATE
    )
    ram = Slab(z_axis.base_length, z_spacing + z_room.bar_width, plate, 0.0, 0.0)
    return Head(
        y_axis, z_axis, crossbeam, saddle, ram, clamp.center_height + plate, needs.lowest_nose_mm + clamp.nose_drop
    )


def _arrangement(needs: Needs, name: str, room: Room, spacing: float, length: float) -> Arrangement:
    inset = room.block_seat[0] / 2
    return Arrangement(needs.travel_mm[name], needs.axes[name].overtravel_mm, spacing, length, (inset, length - inset))


def _at_least(axis: AxisLayout, length: float) -> AxisLayout:
    return AxisLayout(axis.packaging, replace(axis.arrangement, least_base_length=length))


def _least_span(room: Room) -> float:
    return room.parts.guide.block_length_mm + 2 * room.parts.guide.grease_nipple_length_mm


def _rails(sizes: Sizes, key: str, room: Room, tube: SquareTubeRow, least: float = 0.0) -> tuple[float, float]:
    """Their spacing, and the width of the ladder that has a tube behind each."""
    least = max(least, room.least_rail_spacing, tube.size_mm + 40)
    spacing = sizes.size(key, least, room_for="the screw and the tubes", largest=600)
    return spacing, spacing + max(tube.size_mm, room.bar_width)


def _rungs(length: float, inset: float) -> tuple[float, ...]:
    count = max(math.ceil((length - 2 * inset) / RUNG_PITCH), 2)
    return tuple(np.linspace(inset, length - inset, count + 1).round(1).tolist())


def _plate(sizes: Sizes, key: str, *rooms: Room) -> float:
    """Of a carriage."""
    screws = (max(room.bolt.diameter_mm, room.stock.screw(room.parts.guide.block_thread).diameter_mm) for room in rooms)
    return sizes.size(key, 1.5 * max(screws), room_for="its screws", step=2, largest=THICKEST_PLATE)


def _tube(needs: Needs, sizes: Sizes, key: str, span: float) -> SquareTubeRow:
    """The sizing wishes for a tube by its place in the list."""
    rows = sorted(selectable(needs.catalog.square_tubes, sizes.stated(key), key), key=tube_second_moment)
    usual = sum(row.size_mm < span / TUBE_SLENDERNESS for row in rows)
    index = min(max(usual, round(sizes.wishes.get(key, 0.0))), len(rows) - 1)
    sizes.offer(key, index - 1, index + 1, len(rows) - 1)
    return rows[index]
