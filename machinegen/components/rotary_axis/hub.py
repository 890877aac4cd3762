"""A rotary bearing with the hollow hub that turns in it. The housing's seat is z = 0, and the hub's face is above it.

The outer ring is screwed to the housing, and the inner ring under the hub's flange. What the hub carries is screwed
on from inside the hub, and what drives it is screwed to its tail.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import Catalog, FastenerRow, RotaryBearingRow
from machinegen.catalog.selection import selectable
from machinegen.components.rotary_axis.keys import RotaryAxis
from machinegen.core.checks import Check
from machinegen.core.frames import ORIGIN, Frame, at
from machinegen.core.shapes import on_circle, turned
from machinegen.core.tree import Instance
from machinegen.formulas.rotary_bearing import BearingLoad
from machinegen.parts.made import machined
from machinegen.parts.rolling_bearings import rotary_bearing_rings
from machinegen.structure.bolt_circle import ScrewRing, slip_check, thread_depth
from machinegen.structure.bolting import BoltedJoint, bolted

RECESS_MM = 3.0  # of the pockets that centre a part on the hub


@dataclass(frozen=True)
class Hub:
    """Millimetres."""

    row: RotaryBearingRow
    ring_screw: FastenerRow
    tail_diameter: float
    bore: float
    carried: ScrewRing
    driven: ScrewRing

    @property
    def overhang(self) -> float:
        """Of the inner ring, beyond the outer one on either side."""
        return (self.row.height_mm - self.row.outer_ring_height_mm) / 2

    @property
    def flange(self) -> float:
        return thread_depth(self.ring_screw) + 5

    @property
    def face(self) -> float:
        return self.row.height_mm - self.overhang + self.flange

    @property
    def seat_thickness(self) -> float:
        """The least of the housing's wall, which holds the threads and hides the inner ring."""
        return max(thread_depth(self.ring_screw) + 4, math.ceil(self.overhang))

    @property
    def passage(self) -> float:
        """Through the flange, for cables and hoses."""
        return math.floor(self.carried.diameter - self.carried.screw.head_diameter_mm - 6)

    @cached_property
    def outer_joint(self) -> BoltedJoint:
        row = self.row
        return self._ring(ORIGIN.flipped(), row.outer_bolt_circle_mm, row.outer_holes, row.outer_ring_height_mm)

    @cached_property
    def carried_joint(self) -> BoltedJoint:
        return self.carried.joint(at(z=self.face), self.flange)

    def _ring(self, face: Frame, circle: float, count: int, thickness: float) -> BoltedJoint:
        """The places that hold no screw, for the maker's own, are spread evenly."""
        places, screw = self.row.hole_pitches, self.ring_screw
        empty = {index * places // (places - count) for index in range(places - count)}
        points = on_circle(circle, [360 * index / places for index in range(places) if index not in empty])
        sunk = thickness == self.row.height_mm
        return bolted(screw, face, points, thickness_mm=thickness, thread_mm=thread_depth(screw), sunk=sunk)

    def parts(self, name: str, tail: float, driven: BoltedJoint) -> tuple[list[Instance], list[Instance]]:
        """What stands and what turns. The hub ends at z = `tail`, where `driven` goes into it."""
        row, under, low = self.row, self.face - self.flange, -self.overhang
        inner = self._ring(at(z=under), row.inner_bolt_circle_mm, row.inner_holes, row.height_mm)
        holes = ([hole.placed(at(z=-low)) for hole in joint.clearance_holes] for joint in (inner, self.outer_joint))
        inner_ring, outer_ring = rotary_bearing_rings(row, *holes)
        journal, end, rim = row.bore_mm / 2, self.tail_diameter / 2, row.shaft_shoulder_mm / 2
        step = [(end, low), (journal, low)] if end < journal else []
        outside = [(end, tail), *step, (journal, under), (rim, under), (rim, self.face)]
        inside = [
            (self.passage / 2, self.face),
            (self.passage / 2, under),
            (self.bore / 2, under),
            (self.bore / 2, tail),
        ]
        drilled = [*inner.tapped_holes, *self.carried_joint.clearance_holes, *driven.tapped_holes]
        hub = machined(name, turned([*outside, *inside]), "Turns in the rotary bearing", drilled)
        turning = [Instance(hub, ORIGIN), Instance(inner_ring, at(z=low)), *inner.screws, *self.carried_joint.screws]
        return [Instance(outer_ring, at(z=low)), *self.outer_joint.screws], [*turning, *driven.screws]

    def slip_checks(self, name: str, torque: float, load: BearingLoad, advice: str) -> Iterator[Check]:
        pull = load.on_axial_row(self.carried.diameter / 1000)
        for what, ring, pulled in (("carried", self.carried, pull), ("driven", self.driven, 0.0)):
            yield slip_check(f"{name}.{what}_slip", ring.screw, ring.diameter, ring.count, torque, advice, pulled)


def hub_for(row: RotaryBearingRow, catalog: Catalog, most_tail_mm: float = math.inf) -> Hub:
    def screw(sizes: dict[str, float], diameter: float) -> FastenerRow:
        return catalog.fasteners.get(next(thread for thread, below in sizes.items() if diameter < below))

    tail = min(row.bore_mm, most_tail_mm)
    driving = screw({"M6": 110, "M8": 200, "M10": 340, "M12": 560, "M16": math.inf}, tail)
    wall = driving.counterbore_diameter_mm + 3
    bore = tail - 2 * wall
    holding = screw({"M6": 60, "M8": 90, "M10": 150, "M12": 300, "M16": 600, "M20": math.inf}, bore)
    rings = ScrewRing(holding, bore - holding.head_diameter_mm - 3), ScrewRing(driving, tail - wall)
    return Hub(row, catalog.fasteners.get(row.bolt_thread), tail, bore, *rings)


def bearing_rows(keys: RotaryAxis, catalog: Catalog, table: str) -> list[RotaryBearingRow]:
    """The smallest first. `table` is the design file's name for `keys`."""
    rows = selectable(catalog.rotary_bearings, keys.bearing, f"{table}.bearing")
    return sorted((row for row in rows if keys.bearing or row.type == keys.bearing_type), key=lambda row: row.bore_mm)
