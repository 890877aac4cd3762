"""The router's crossbeam, and all that it carries. Millimetres; heights are from the table."""

import math
from dataclasses import dataclass

import numpy as np

from machinegen.catalog import SquareTubeRow
from machinegen.catalog.selection import selectable
from machinegen.catalog.stock import round_up
from machinegen.components.choices import Choices
from machinegen.components.feed_axis.feed import at_both_ends
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.room import Room
from machinegen.inputs.units import mm
from machinegen.machines.router.job import RouterJob
from machinegen.structure.ladder import Ladder
from machinegen.structure.slab import Slab
from machinegen.structure.tube import tube_second_moment

FACE_PLATE = 5.0
BACK_PLATE = 3.0
END_PLATE = 17.0
RUNG_PITCH = 400.0  # at most; the bed has a cross tube at each rung
LEAST_RUNG = 40.0
WIDEST_LADDER = 600.0
TUBE_SLENDERNESS = 30
THICKEST_PLATE = 60.0
PLATE_FOR_SCREW = 1.5  # diameters
UNDER_NUT = 10.0  # the collet nut stays this far above the table when Z runs into its buffer


@dataclass(frozen=True)
class Head:
    """The spindle's axis is x = 0, and the crossbeam lies behind it."""

    y_axis: AxisLayout
    z_axis: AxisLayout
    crossbeam: Ladder
    saddle: Slab
    ram: Slab
    ram_face_x: float
    ram_bottom: float

    @property
    def saddle_face_x(self) -> float:
        """Return the x of the face that carries the Z blocks."""
        return self.ram_face_x + self.z_axis.packaging.gap

    @property
    def beam_face_x(self) -> float:
        """Return the x of the face that carries the Y rails."""
        return self.saddle_face_x + self.saddle.depth + self.y_axis.packaging.gap

    @property
    def beam_height(self) -> float:
        """Return the height of the middle of the crossbeam and of the saddle."""
        return self.ram_bottom + self.ram.length - self.z_axis.lead_in - self.saddle.width / 2


def lay_out_head(job: RouterJob, choices: Choices) -> Head:
    """The Y blocks stand at the saddle's ends, and the Z blocks between them on its other face."""
    clamp = job.clamp
    y_feed = job.feeds["y"]
    z_feed = job.feeds["z"]
    y_room = y_feed.room(choices)
    z_room = z_feed.room(choices)
    z_spacing = round_up(max(z_room.least_rail_spacing, clamp.width - z_room.bar_width), 5)
    length = round_up(z_spacing + z_room.block_seat[1] + 2 * (y_room.block_seat[0] + 1), 2)
    tube = ladder_tube(choices, "frame.crossbeam.tube", y_feed.travel + 2 * length)
    z_screws = z_room.block_seat[0] + y_room.housing_half_width  # they pass above and below the Y nut's pad
    least = 2 * z_screws - y_room.block_seat[1]
    spacing, width = ladder_rails(choices, "frame.crossbeam.rail_spacing", y_room, tube, least)
    plate = tapped_plate(choices, "frame.saddle.plate", max(y_room.thickest_screw, z_room.thickest_screw))
    saddle = Slab(length, spacing + y_room.block_seat[1], plate, 0.0, 0.0)

    y_axis = AxisLayout(y_room, y_feed.arranged(spacing, length, at_both_ends(length, y_room.block_seat[0])))
    span = round_up(2 * max(y_axis.mid_travel, y_axis.base_length - y_axis.mid_travel), 2)
    y_axis = y_axis.lengthened((span - length - y_feed.travel) / 2, span)
    crossbeam = Ladder.of(tube, span, width, (FACE_PLATE, BACK_PLATE), END_PLATE, rungs(span, END_PLATE)[1:-1])

    z_blocks = at_both_ends(saddle.width, z_room.block_seat[0])
    z_axis = AxisLayout(z_room, z_feed.arranged(z_spacing, saddle.width, z_blocks))
    z_axis = z_axis.lengthened(base_length=z_axis.covered_length)
    plate = tapped_plate(choices, "frame.ram.plate", clamp.screw.diameter_mm, "the clamp's screws")
    ram = Slab(z_axis.base_length, z_spacing + z_room.bar_width, plate, 0.0, 0.0)
    lowest_nose = max(mm(job.design.spindle.tool_length), z_feed.overtravel + UNDER_NUT)
    return Head(y_axis, z_axis, crossbeam, saddle, ram, clamp.center_height + plate, lowest_nose + clamp.nose_drop)


def ladder_tube(choices: Choices, key: str, span: float) -> SquareTubeRow:
    """Settle the tube of a ladder, from the first that suits its span."""
    rows = sorted(selectable(choices.catalog.square_tubes, choices.stated(key), key), key=tube_second_moment)
    return choices.ranked(key, rows, sum(row.size_mm < span / TUBE_SLENDERNESS for row in rows))


def ladder_rails(
    choices: Choices, key: str, room: Room, tube: SquareTubeRow, least: float = 0.0
) -> tuple[float, float]:
    """Settle the spacing of two rails. Return it, and the width of the ladder that has a tube behind each."""
    least = max(least, room.least_rail_spacing, tube.size_mm + LEAST_RUNG)
    spacing = choices.size(key, least, room_for="the screw and the tubes", largest=WIDEST_LADDER)
    return spacing, spacing + max(tube.size_mm, room.bar_width)


def rungs(length: float, inset: float) -> tuple[float, ...]:
    """Return the places of a ladder's rungs, with the outer ones `inset` from its ends."""
    count = max(math.ceil((length - 2 * inset) / RUNG_PITCH), 2)
    return tuple(np.linspace(inset, length - inset, count + 1).round(1).tolist())


def tapped_plate(choices: Choices, key: str, screw_diameter: float, room_for: str = "its screws") -> float:
    """Settle the thickness of a plate that takes screws of that diameter."""
    return choices.size(key, PLATE_FOR_SCREW * screw_diameter, room_for=room_for, step=2, largest=THICKEST_PLATE)
