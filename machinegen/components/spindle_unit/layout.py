"""Where everything lies along a spindle, in mm. z runs from the nose face to the rear."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from machinegen.catalog import FastenerRow, LocknutRow
from machinegen.components.spindle_unit.bearing_set import BearingSet
from machinegen.core.shapes import Outline, Span
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.rotor import Section
from machinegen.parts.labyrinth import FACE_GAP_MM, LIP_MM, RIB_SIZE_MM
from machinegen.parts.parallel_key import KeyFit

FLANGE_MM = 12.0  # thickness of the labyrinth flange behind the nose
SPIGOT_MM = 5.0  # of the front cover, in the housing's bore
SHOULDER_MM = 16.0  # length of the housing's shoulder behind the front set
FLOAT_MM = 3.0  # that the rear outer rings can slide each way
REAR_SPIGOT_MM = 3.0
LIP_LENGTH_MM = 8.0  # of the housing's gap seal ahead of the rear set
NUT_GAP_MM = 2.0  # between a turning nut and what stands still
THREAD_RUNOUT_MM = 3.0  # each side of a nut
SPANNER_ROOM_MM = 20.0  # behind the front nut
LEAST_SLEEVE_MM = 2.0
SLEEVE_PROUD_MM = 1.0  # of the shaft's step, so that the rear nut's force goes through the sleeve
KEY_MARGIN_MM = 3.0  # from each end of the key to the hub's faces
BETWEEN_BORES_MM = 10  # at least, from the socket to the rear bore
BOLT_CIRCLE_ROOM = 2.5  # screw diameters, beyond the bearings' outside diameter
COVER_RIM_MM = 3  # outside a counterbore
THREAD_DEPTH = 1.25  # pitches, on the diameter
NUT_PLAY_MM = 0.5
LABYRINTH_RIBS = 6  # rib sizes, on the diameter of the labyrinth flange
LONG_CONE_MM = 10  # a longer one is modelled as three tubes


@dataclass(frozen=True)
class Core:
    """The nose and the inside of the spindle depend on what it holds: a tool or a chuck."""

    nose_diameter: float
    nose_length: float  # ahead of the labyrinth flange
    socket: Outline  # (diameter, z) from the face to where the through bore begins
    bore: float
    least_journal: float
    rear_bore: float  # may be the through bore
    rear_bore_length: float = 0.0
    sleeved: bool = False  # no spanner reaches between the sets

    @property
    def least_length(self) -> float:
        """Return the length of spindle that holds the socket and the rear bore."""
        return self.socket[-1][1] + self.rear_bore_length + BETWEEN_BORES_MM


@dataclass(frozen=True)
class Station:
    """A station is a bearing set with its cover screws and its locknut."""

    bearings: BearingSet
    nut: LocknutRow
    screw: FastenerRow

    @property
    def cover_thickness(self) -> float:
        """Return the thickness of a cover that hides its screws' heads."""
        return self.screw.head_height_mm + self.screw.diameter_mm

    @property
    def least_bolt_circle(self) -> float:
        """Return the smallest circle of cover screws that leaves a wall around the bearings."""
        return self.bearings.row.outer_diameter_mm + BOLT_CIRCLE_ROOM * self.screw.diameter_mm

    def cover_diameter(self, bolt_circle: float) -> float:
        """Return the diameter of a cover whose screws lie on `bolt_circle`."""
        return bolt_circle + self.screw.counterbore_diameter_mm + 2 * COVER_RIM_MM

    @property
    def passing_diameter(self) -> float:
        """Return the largest diameter that the nut passes over."""
        return self.nut.thread_mm - math.ceil(THREAD_DEPTH * self.nut.pitch_mm + NUT_PLAY_MM)


@dataclass(frozen=True)
class SpindleLayout:
    """The front set goes on from the rear and is locked; then the rear set, its nut, the pulley and the end nut.

    If no shoulder can stand between the sets, a sleeve takes the place of the front nut.
    """

    core: Core
    front: Station
    rear: Station
    key: KeyFit
    end_nut: LocknutRow
    pulley_face: float
    span: float

    @property
    def sleeved(self) -> bool:
        """Tell whether a sleeve stands between the sets, in place of the front nut."""
        return self.core.sleeved or self.rear.bearings.row.shaft_shoulder_mm > self.front.passing_diameter

    @property
    def journal(self) -> float:
        """Return the shaft's diameter in the front bearings."""
        return self.front.bearings.row.bore_mm

    @property
    def span_diameter(self) -> float:
        """Return the shaft's diameter between the sets."""
        return self.journal if self.sleeved else self.front.passing_diameter

    @property
    def sleeve_diameter(self) -> float:
        """Return the outside diameter of the sleeve between the sets."""
        return max(self.rear.bearings.row.shaft_shoulder_mm, self.journal + 2 * LEAST_SLEEVE_MM)

    @property
    def flange_diameter(self) -> float:
        """Return the diameter of the labyrinth flange behind the nose."""
        return max(self.core.nose_diameter, self.front.bearings.row.shaft_shoulder_mm + LABYRINTH_RIBS * RIB_SIZE_MM)

    @property
    def flange_back(self) -> float:
        """Return the z of that flange's back."""
        return self.core.nose_length + FLANGE_MM

    @property
    def front_bolt_circle(self) -> float:
        """Return the diameter of the circle of the front cover's screws."""
        beside_lip = self.flange_diameter + 2 * LIP_MM + self.front.screw.counterbore_diameter_mm + 2
        return math.ceil(max(self.front.least_bolt_circle, beside_lip))

    @property
    def front_cover_diameter(self) -> float:
        """Return the front cover's outside diameter."""
        return self.front.cover_diameter(self.front_bolt_circle)

    @property
    def rear_cover_diameter(self) -> float:
        """Return the rear cover's outside diameter."""
        return self.rear.cover_diameter(self.rear.least_bolt_circle)

    @property
    def front_face(self) -> float:
        """Return the z of the housing's front face."""
        return self.flange_back + FACE_GAP_MM + self.front.cover_thickness

    @cached_property
    def front_set(self) -> Span:
        """Return the z range of the front bearings."""
        start = self.front_face + SPIGOT_MM
        return start, start + self.front.bearings.length_mm

    @property
    def front_support(self) -> float:
        """Return the z of the front set's middle, which is the nose's overhang."""
        return sum(self.front_set) / 2

    @property
    def front_boss_end(self) -> float:
        """Return the z at which the housing's shoulder behind the front set ends."""
        return self.front_set[1] + SHOULDER_MM

    @property
    def front_nut(self) -> Span:
        """Return the z range of the front locknut."""
        start = self.front_boss_end + NUT_GAP_MM
        return start, start + self.front.nut.width_mm

    @property
    def rear_support(self) -> float:
        """Return the z of the rear set's middle."""
        return self.front_support + self.span

    @cached_property
    def rear_set(self) -> Span:
        """Return the z range of the rear bearings."""
        half = self.rear.bearings.length_mm / 2
        return self.rear_support - half, self.rear_support + half

    @property
    def rear_boss_start(self) -> float:
        """Return the z at which the housing's gap seal ahead of the rear set begins."""
        return self.rear_set[0] - FLOAT_MM - LIP_LENGTH_MM

    @property
    def rear_face(self) -> float:
        """Return the z of the housing's rear face."""
        return self.rear_set[1] + FLOAT_MM + REAR_SPIGOT_MM

    @property
    def rear_nut(self) -> Span:
        """Return the z range of the rear locknut."""
        start = self.rear_face + self.rear.cover_thickness + NUT_GAP_MM
        return start, start + self.rear.nut.width_mm

    @cached_property
    def hub(self) -> Span:
        """Return the z range of the pulley's hub, from its shoulder."""
        start = self.rear_nut[1] + THREAD_RUNOUT_MM
        return start, start + max(self.pulley_face, self.key.length_mm + 2 * KEY_MARGIN_MM)

    @property
    def belt_middle(self) -> float:
        """Return the z of the middle of the belt."""
        return self.hub[0] + self.pulley_face / 2

    @property
    def key_middle(self) -> float:
        """Return the z of the middle of the pulley's key."""
        return sum(self.hub) / 2

    @property
    def length(self) -> float:
        """Return the shaft's length from the nose face."""
        return self.hub[1] + self.end_nut.width_mm + THREAD_RUNOUT_MM

    @property
    def least_span(self) -> float:
        """Return the span that leaves room for a spanner on the front nut, and for all that lies in the bore."""
        spare = min(self.rear_boss_start - self.front_nut[1] - SPANNER_ROOM_MM, self.length - self.core.least_length)
        return self.span - spare

    @cached_property
    def outside(self) -> Outline:
        """Return the shaft's outline as (diameter, z), from the nose to the end."""
        steps = (
            (self.core.nose_diameter, self.core.nose_length),
            (self.flange_diameter, self.flange_back),
            (self.front.bearings.row.shaft_shoulder_mm, self.front_set[0]),
            (self.journal, self.front_nut[0] if self.sleeved else self.front_nut[1] + THREAD_RUNOUT_MM),
            (self.span_diameter, self.rear_set[0] - SLEEVE_PROUD_MM if self.sleeved else self.rear_set[0]),
            (self.rear.bearings.row.bore_mm, self.hub[0]),
            (self.key.shaft_mm, self.length),
        )
        points: list[tuple[float, float]] = []
        for diameter, end in steps:
            if points and points[-1][0] == diameter:
                points[-1] = (diameter, end)
            else:
                points += [(diameter, points[-1][1] if points else 0.0), (diameter, end)]
        return tuple(points)

    @cached_property
    def inside(self) -> Outline:
        """Return the bore's outline as (diameter, z), from the nose to the end."""
        core = self.core
        step = self.length - self.core.rear_bore_length
        chamber = ((core.rear_bore, step), (core.rear_bore, self.length)) if core.rear_bore_length else ()
        return *core.socket, (core.bore, core.socket[-1][1]), (core.bore, step), *chamber

    def diameters_at(self, z: float) -> tuple[float, float]:
        """Return the shaft's outside and inside diameter at `z`."""
        return _diameter(self.outside, z), _diameter(self.inside, z)

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """Return the shaft in SI, as plain tubes. A cone is cut into three."""
        ends = {z for _, z in (*self.outside, *self.inside)}
        for (first, start), (second, end) in pairwise(self.inside):
            if first != second and end - start > LONG_CONE_MM:
                ends |= {start + (end - start) / 3, end - (end - start) / 3}
        return tuple(
            Section(
                start / MM_PER_M, end / MM_PER_M, *(size / MM_PER_M for size in self.diameters_at((start + end) / 2))
            )
            for start, end in pairwise(sorted(ends))
        )


def _diameter(outline: Outline, z: float) -> float:
    for (first, start), (second, end) in pairwise(outline):
        if start <= z < end:
            return first + (second - first) * (z - start) / (end - start)
    return outline[-1][0]
