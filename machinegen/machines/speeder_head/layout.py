"""Every dimension of a speeder head, in mm. The taper's gauge plane is z = 0, and the head hangs below it."""

import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import ColletRow, FastenerRow, LocknutRow, RollerBearingRow, SpindleBearingRow
from machinegen.components.spindle_unit.bearing_set import BearingSet
from machinegen.core.shapes import Span
from machinegen.formulas.gear import SOLID_RIM, Gear
from machinegen.formulas.planetary import Train
from machinegen.parts.collet import head_length

ARM_TOP_MM = -35.0  # the tool changer's gripper needs the room above it
GAP_MM = 2.0  # between what turns and what stands
SEAL_GAP_MM = 0.3
WASHER_MM = 1.0
COLLAR_MM = 3.0  # of the ring gear, which centres it in both housings
FLATS_MM = 10.0  # for the spanner that holds the spindle
DRIVE_SCREWS = 6


@dataclass(frozen=True)
class Pair:
    """Two bearings back to back, against a shoulder in the housing, with a spacer and a locknut on the shaft."""

    bearings: BearingSet
    nut: LocknutRow
    span: float  # between their middles
    screw: FastenerRow  # of the parts around it

    @property
    def row(self) -> SpindleBearingRow:
        return self.bearings.row

    @property
    def length(self) -> float:
        return self.span + self.row.width_mm

    @property
    def spread(self) -> float:
        """Between the points where the contact lines meet the axis."""
        row = self.row
        return self.span + (row.bore_mm + row.outer_diameter_mm) / 2 * math.tan(math.radians(row.contact_angle_deg))

    @property
    def bore(self) -> float:
        """Of the housing around the locknut; a bearing passes through it."""
        return max(self.row.outer_diameter_mm, self.nut.outer_diameter_mm + GAP_MM) + GAP_MM

    @property
    def plate(self) -> float:
        """The thickness that hides a screw's head, and the wall that holds its thread."""
        return round(2.4 * self.screw.diameter_mm)

    @property
    def outside(self) -> float:
        return self.bore + 2 * self.plate

    @property
    def bolt_circle(self) -> float:
        return self.bore + self.plate - 1


@dataclass(frozen=True)
class Stage:
    """The gears and their carrier."""

    train: Train
    module: float
    cage: RollerBearingRow
    screw: FastenerRow

    @cached_property
    def gears(self) -> tuple[Gear, Gear, Gear]:
        return self.train.gears(self.module)

    @property
    def width(self) -> float:
        return self.cage.width_mm

    @property
    def orbit(self) -> float:
        return self.train.orbit_radius(self.module)

    @property
    def planet_angles(self) -> list[float]:
        return [360 * index / self.train.planets for index in range(self.train.planets)]

    @property
    def carrier_diameter(self) -> float:
        """It passes through the ring."""
        return max(self.gears[2].tip_diameter - GAP_MM, 0.0)

    @property
    def pocket_diameter(self) -> float:
        return self.gears[1].tip_diameter + GAP_MM

    @property
    def post_circle(self) -> float:
        return self.carrier_diameter - self.screw.counterbore_diameter_mm - 2

    def misfit(self, shank: Pair) -> str:
        """Why these parts do not go together; empty if they do."""
        planet, pin, post = self.gears[1], self.cage.bore_mm, self.post_circle / 2
        wall, half_step = 0.9 * self.screw.diameter_mm, math.pi / self.train.planets
        to_planet = math.hypot(post * math.cos(half_step) - self.orbit, post * math.sin(half_step))
        if self.cage.outer_diameter_mm > planet.root_diameter - 2 * SOLID_RIM * self.module:
            return "the needle cage leaves no rim under the planet's teeth"
        if self.width > min(gear.pitch_diameter for gear in self.gears):
            return "the teeth are wider than the smallest gear's diameter, and would not bear evenly"
        if self.orbit - pin / 2 < (drive_circle(shank) + shank.screw.counterbore_diameter_mm) / 2 + 1:
            return "the planets' pins meet the screws that hold the carrier to the shank"
        if post - wall < self.orbit or to_planet < self.pocket_diameter / 2 + wall:
            return "the carrier has no room for its posts"
        return ""


def drive_circle(shank: Pair) -> float:
    return round(0.65 * shank.row.bore_mm)


@dataclass(frozen=True)
class Layout:
    shank: Pair
    stage: Stage
    output: Pair
    collet: ColletRow

    # From the top down.

    @property
    def housing_top(self) -> float:
        return ARM_TOP_MM - self.shank.plate

    @property
    def input_bearings(self) -> Span:
        top = self.housing_top - GAP_MM
        return top - self.shank.length, top

    @property
    def carrier(self) -> Span:
        """Its disc, without the posts."""
        top = self.input_bearings[0] - self.shank.nut.width_mm - GAP_MM
        return top - self.shank.plate, top

    @property
    def planets(self) -> Span:
        top = self.carrier[0] - WASHER_MM
        return top - self.stage.width, top

    @property
    def teeth(self) -> Span:
        """Of sun and ring, which are wider than the planets so that these bear in full."""
        return self.planets[0] - WASHER_MM / 2, self.planets[1] + WASHER_MM / 2

    @property
    def carrier_plate(self) -> Span:
        top = self.planets[0] - WASHER_MM
        return top - 2 * self.stage.screw.diameter_mm, top

    @property
    def floor(self) -> Span:
        """Of the gear chamber."""
        top = self.carrier_plate[0] - GAP_MM
        return top - 8, top

    @property
    def output_bearings(self) -> Span:
        top = self.floor[1] - GAP_MM - self.output.nut.width_mm
        return top - self.output.length, top

    @property
    def cover(self) -> Span:
        top = self.output_bearings[0] - GAP_MM
        return top - self.output.plate, top

    @property
    def thread(self) -> Span:
        """For the collet nut. Its lower end is the spindle's face."""
        top = self.cover[0] - GAP_MM - FLATS_MM
        return top - (self.collet.nut_length_mm - head_length(self.collet) + 2), top

    @property
    def nose(self) -> float:
        return self.thread[0] - head_length(self.collet)

    # From the axis out.

    @property
    def neck_diameter(self) -> float:
        """Below the sun, where its cutter runs out."""
        return math.floor(2 * self.stage.gears[0].root_diameter - 1) / 2

    @property
    def chamber(self) -> float:
        ring = self.stage.gears[2].root_diameter + 2 + 2 * COLLAR_MM
        return math.ceil(max(ring, self.shank.bore + 2, self.output.outside + 2))

    @property
    def rim(self) -> float:
        return max(self.chamber + 2 * self.shank.plate + 2, self.shank.outside)

    @property
    def rim_circle(self) -> float:
        return self.chamber + self.shank.plate + 1

    @cached_property
    def spindle_steps(self) -> list[tuple[float, float]]:
        """(diameter, length) from the face up to the sun."""
        row = self.output.row
        ends = [
            (self.collet.thread_mm, self.thread[1]),
            (row.shaft_shoulder_mm, self.output_bearings[0]),
            (row.bore_mm, self.floor[1] - GAP_MM / 2),
            (self.neck_diameter, self.teeth[0]),
        ]
        starts = [self.thread[0], *(end for _, end in ends)]
        return [(diameter, end - start) for (diameter, end), start in zip(ends, starts, strict=False)]


def output_misfit(output: Pair, stage: Stage, collet: ColletRow) -> str:
    if output.row.bore_mm < stage.gears[0].tip_diameter + 0.5:
        return "the bearings do not pass over the sun"
    if output.row.shaft_shoulder_mm < collet.thread_mm + 1:
        return "the collet's thread is wider than the bearings' shoulder"
    if output.span < output.row.width_mm + 4:
        return "the bearings are too wide for output.span"
    return ""
