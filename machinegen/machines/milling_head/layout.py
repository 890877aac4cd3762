"""Every dimension of a milling head, in mm. It hangs from z = 0, about C along z; A lies along y."""

import math
from dataclasses import dataclass

from machinegen.catalog import FastenerRow, SpindleRow
from machinegen.catalog.stock import round_up
from machinegen.components.rotary_axis.direct_drive import DirectDrive
from machinegen.components.rotary_axis.hub import RECESS_MM
from machinegen.core.frames import MINUS_Y, Frame, Y, at
from machinegen.core.shapes import Span
from machinegen.structure.bolt_circle import thread_depth

NOSE_LEAD_MM = 20.0  # of the nose, beyond the fork
HOSE_ROOM_MM = 30.0  # behind the spindle, as it swings


@dataclass(frozen=True)
class Tilt:
    """The spindle in its cradle, between the two drives of A. Its origin is the pivot."""

    spindle: SpindleRow
    spindle_screw: FastenerRow
    drive: DirectDrive
    pinned_pivot: float
    swivel_deg: float
    tool_length: float

    @property
    def pad_radius(self) -> float:
        """The cradle's flat for a hub, which keeps the hub's screws off the spindle's."""
        ring = self.drive.hub.carried
        return math.ceil(ring.diameter / 2 + ring.screw.diameter_mm + thread_depth(self.spindle_screw))

    @property
    def least_pivot(self) -> float:
        return self.spindle.nose_length_mm + self.pad_radius

    @property
    def pivot(self) -> float:
        return self.pinned_pivot or round_up(max(self.least_pivot, self.drive.outside / 2 + NOSE_LEAD_MM), 5)

    @property
    def cradle_z(self) -> Span:
        return self.spindle.nose_length_mm - self.pivot, self.pad_radius

    @property
    def chamfer(self) -> float:
        return round(0.15 * self.spindle.flange_diameter_mm)

    @property
    def cradle_width(self) -> float:
        """Along x."""
        ring = self.drive.hub.carried
        return math.ceil(
            max(self.spindle.flange_diameter_mm, ring.diameter + 3 * ring.screw.diameter_mm + 2 * self.chamfer)
        )

    @property
    def half_gap(self) -> float:
        """From the middle to a hub's face."""
        for_threads = self.spindle.body_diameter_mm / 2 + thread_depth(self.drive.hub.carried.screw) + 4
        return math.ceil(max(for_threads, self.spindle.flange_diameter_mm / 2 + 3))

    @property
    def drive_frames(self) -> tuple[Frame, Frame]:
        y = self.half_gap + self.drive.hub.face
        return at(y=y, facing=MINUS_Y), at(y=-y, facing=Y)

    @property
    def headroom(self) -> float:
        """From the pivot to the fork's bridge."""
        row, swivel = self.spindle, math.radians(self.swivel_deg)
        tail = math.hypot(row.length_mm - self.pivot, row.body_diameter_mm / 2) + HOSE_ROOM_MM
        cradle = math.hypot(self.cradle_width / 2, self.pad_radius)
        nose = self.cradle_width / 2 - (self.pivot + self.tool_length) * min(math.cos(swivel), 0.0)
        return round_up(max(tail, cradle + 10, nose + 10, self.drive.outside / 2 + 10), 5)


@dataclass(frozen=True)
class Layout:
    tilt: Tilt
    turn: DirectDrive
    mounting_screw: FastenerRow

    @property
    def turn_frame(self) -> Frame:
        return at(z=self.turn.rear - self.turn.cover).flipped()

    @property
    def mounting_circle(self) -> float:
        return round_up(self.turn.outside + 2 * self.mounting_screw.diameter_mm, 5)

    @property
    def flange_diameter(self) -> float:
        return self.mounting_circle + 2.5 * self.mounting_screw.diameter_mm

    @property
    def bridge(self) -> Span:
        top = self.turn_frame.origin[2] - self.turn.hub.face + RECESS_MM
        least = thread_depth(self.turn.hub.carried.screw) + RECESS_MM + 10
        return top - math.ceil(max(least, 0.4 * self.tilt.half_gap)), top

    @property
    def pivot_z(self) -> float:
        return self.bridge[0] - self.tilt.headroom

    @property
    def arm(self) -> Span:
        """Along y, on either side."""
        seat = self.tilt.half_gap + self.tilt.drive.hub.face
        return seat - self.tilt.drive.front, seat - self.tilt.drive.rear

    @property
    def fork_top(self) -> float:
        """Its width along x, where the hub of C sits in it."""
        return max(self.turn.hub.row.shaft_shoulder_mm + 30, 0.8 * self.tilt.drive.outside)
