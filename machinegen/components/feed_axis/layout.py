"""Where everything stands along an axis. Millimetres, with x = 0 on the base's end face at the motor."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from machinegen.catalog import PillowBlockRow
from machinegen.catalog.stock import Stock, round_up
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.packaging import Packaging
from machinegen.components.feed_axis.pillow_room import PillowRoom
from machinegen.components.feed_axis.rack_room import RackRoom
from machinegen.components.feed_axis.room import RUNNING_CLEARANCE_MM, SWITCH_DELAY_MM, Room

R = TypeVar("R", bound=Room, covariant=True)


def room_for(parts: AxisParts, stock: Stock) -> Room:
    if parts.rack:
        return RackRoom(parts, stock)
    return (PillowRoom if isinstance(parts.screwed.support, PillowBlockRow) else Packaging)(parts, stock)


@dataclass(frozen=True)
class Arrangement:
    """What the machine decides. Block positions are measured from the carriage's edge at the motor end."""

    travel: float
    overtravel: float
    rail_spacing: float
    carriage_length: float
    block_positions: tuple[float, ...]
    least_lead_in: float = 0.0
    least_base_length: float = 0.0
    long_rails: bool = False  # they reach the motor end, for a second carriage there

    @cached_property
    def block_center(self) -> float:
        return sum(self.block_positions) / len(self.block_positions)

    @cached_property
    def block_spread(self) -> float:
        """The sum of the squared distances from their centre, of the blocks on one rail."""
        return sum((x - self.block_center) ** 2 for x in self.block_positions)

    @property
    def cover_stack(self) -> float:
        """The length of a closed bellows: a tenth of its stroke, and its end frames."""
        return round_up(0.1 * self.travel + 20, 1)


@dataclass(frozen=True)
class AxisLayout(Generic[R]):
    packaging: R
    arrangement: Arrangement

    @property
    def parts(self) -> AxisParts:
        return self.packaging.parts

    @property
    def run_out(self) -> float:
        """How far the carriage can pass an end of its travel, with the buffer crushed."""
        return self.arrangement.overtravel + self.parts.buffer.stroke_mm

    @cached_property
    def lead_in(self) -> float:
        """The carriage's edge, at the motor end of its travel."""
        room, given = self.packaging, self.arrangement
        stop = room.motor_end_length + room.stops_reach(given.overtravel) - given.overtravel
        end_cap = max(self.parts.guide.block_length_mm / 2 - given.block_positions[0], RUNNING_CLEARANCE_MM)
        crushed = self.parts.buffer.stroke_mm + max(end_cap, room.motor_end_length)
        closed = round_up(max(given.cover_stack + room.overhang, stop - room.housing_span[0], crushed), 1)
        return max(given.overtravel + closed, given.least_lead_in)

    @property
    def housing_reach(self) -> tuple[float, float]:
        """The housing's outer faces, at the two ends of the travel."""
        near, far = self.packaging.housing_span
        return self.lead_in + near, self.lead_in + far + self.arrangement.travel

    @property
    def buffer_tips(self) -> tuple[float, float]:
        (near, far), overtravel = self.housing_reach, self.arrangement.overtravel
        return near - overtravel, far + overtravel

    @property
    def switch_centers(self) -> tuple[float, float]:
        """The housing comes in front of a switch just past each end of the travel."""
        (near, far), reach = self.housing_reach, SWITCH_DELAY_MM + self.parts.switch.length_mm / 2
        return near - reach, far + reach

    @property
    def drive_point(self) -> tuple[float, float, float]:
        """From the centre of the blocks, on their raceways."""
        x, y, z = self.packaging.drive_point
        return x - self.arrangement.block_center, y, z - self.packaging.raceway_height

    @cached_property
    def rail_span(self) -> tuple[float, float]:
        given, reach = self.arrangement, self.parts.guide.block_length_mm / 2 + self.run_out
        start = 0.0 if given.long_rails else max(self.lead_in + given.block_positions[0] - reach, 0.0)
        return start, start + round_up(self.lead_in + given.block_positions[-1] + given.travel + reach - start, 1)

    @property
    def rail_pieces(self) -> int:
        """A rail longer than the maker's longest is butt-jointed from equal pieces."""
        return math.ceil((self.rail_span[1] - self.rail_span[0]) / self.parts.guide.max_rail_length_mm)

    @cached_property
    def base_length(self) -> float:
        given = self.arrangement
        drive_end = self.lead_in + given.travel + self.packaging.drive_end(given.travel, given.overtravel)
        return round_up(max(self.rail_span[1], drive_end, given.least_base_length), 1)

    @property
    def covered_length(self) -> float:
        """From the base's end face to the far end of the closed cover."""
        given = self.arrangement
        return self.lead_in + given.carriage_length + given.travel + given.overtravel + given.cover_stack

    def block_points(self) -> list[tuple[float, float]]:
        """(x, y) of each block from the centre of them all."""
        given = self.arrangement
        return [
            (position - given.block_center, side * given.rail_spacing / 2)
            for side in (-1, 1)
            for position in given.block_positions
        ]
