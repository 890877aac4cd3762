"""The sizes of the housing, in mm and in the spindle's coordinates: x across, y up, z from the nose to the rear.

A closed box holds the bearings. Behind it, two cheeks rise on either side of the belt and carry the motor plate.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.components.belt_drive.layout import BeltDrive
from machinegen.components.belt_drive.mount import EDGE, MotorMount
from machinegen.components.spindle_head.requirements import HeadRequirements
from machinegen.components.spindle_unit.cartridge import Cartridge
from machinegen.components.spindle_unit.layout import SpindleLayout
from machinegen.core.shapes import Span
from machinegen.errors import InputError
from machinegen.parts.pulley import Pulley
from machinegen.parts.release_cylinder import ReleaseCylinder

CORE_GAP_MM = 12.0  # between a boss or a pulley and a wall
PAD_MM = 4.0  # by which the mounting faces stand out of the floor
REAR_PLATE_MM = 15.0
PLATE_MARGIN_MM = 8.0
CAP_RIM_MM = 22.0
COVER_LAP_MM = 16.0  # of the inspection cover, around its opening
CHEEK_SLOPE = 0.35
# The usual wall is a tenth of the front bearings' outside diameter, and a little more.
BEARING_OVER_WALL = 10
WALL_EXTRA_MM = 4
LEAST_WALL_MM = 14
BEHIND_THREADS_MM = 3
BOSS_RIM_MM = 3  # around a bearing's cover
OPENING_MARGIN_MM = 6
FOOT_SCREWS_MM = (12, 16, 20, 24, 30)
FOOT_SCREW_OVER_WALL = 0.85  # at least
FOOT_WIDTH = 3.2  # diameters of its screws
BAY_LENGTH = 6  # at least, in those diameters, between two ribs on a foot
LEAST_BAYS = 2
MOST_BAYS = 4


@dataclass(frozen=True)
class BearingBox:
    """This is the part of the housing that the spindle alone decides."""

    spindle: SpindleLayout
    drive: BeltDrive
    requirements: HeadRequirements

    @cached_property
    def cartridge(self) -> Cartridge | None:
        """Return the sleeve that holds the bearings, if the spindle needs one."""
        return Cartridge(self.spindle) if self.spindle.core.sleeved else None

    @property
    def front(self) -> float:
        """Return the z of the front face."""
        return self.cartridge.flange_back if self.cartridge else self.spindle.front_face

    @property
    def front_wall(self) -> float:
        """Return the thickness of the front wall, which holds the threads of a cartridge's screws."""
        return max(self.wall, self.cartridge.joint.tapped_depth_mm + BEHIND_THREADS_MM) if self.cartridge else self.wall

    @property
    def wall(self) -> float:
        """Return the thickness of the casting's walls."""
        usual = round(WALL_EXTRA_MM + self.spindle.front.bearings.row.outer_diameter_mm / BEARING_OVER_WALL)
        return self.requirements.wall_mm or max(usual, LEAST_WALL_MM)

    @property
    def boss_diameters(self) -> tuple[float, float]:
        """Return the outside diameters of the front and the rear boss."""
        if self.cartridge:
            return self.cartridge.diameter + 2 * self.wall, self.cartridge.diameter + 2 * self.wall
        return self.spindle.front_cover_diameter + 2 * BOSS_RIM_MM, self.spindle.rear_cover_diameter + 2 * BOSS_RIM_MM

    @property
    def ceiling(self) -> float:
        """Return the y of the inside of the box's top."""
        behind_flange = self.cartridge.flange_size / 2 if self.cartridge else 0
        return math.ceil(max(max(self.boss_diameters) / 2 + CORE_GAP_MM, behind_flange))

    @property
    def top(self) -> float:
        """Return the y of its outside."""
        return self.ceiling + self.wall

    @cached_property
    def pulley(self) -> Pulley:
        """Return the spindle's pulley."""
        start, end = self.spindle.hub
        return self.drive.spindle_pulley(self.spindle.key, end - start)

    @property
    def back(self) -> float:
        """Return the z of the faces that the motor plate and the rear plate lie on."""
        return self.spindle.belt_middle + self.drive.plate_face

    @property
    def end_diameter(self) -> float:
        """Return the diameter of what turns in the rear plate."""
        return max(self.pulley.hub_diameter, self.spindle.end_nut.outer_diameter_mm)

    @cached_property
    def cylinder(self) -> ReleaseCylinder | None:
        """Return the cylinder that releases the tool, if the nose has one."""
        return self.requirements.nose.cylinder(self.spindle, self.back + REAR_PLATE_MM, self.end_diameter)

    @property
    def rear_fitting_diameter(self) -> float:
        """Return the diameter of the release cylinder's flange, or of the cap over the spindle's end."""
        return self.cylinder.flange_diameter if self.cylinder else self.end_diameter + 2 * CAP_RIM_MM

    @property
    def rear_plate_top(self) -> float:
        """Return the y of the rear plate's upper edge."""
        return math.ceil(self.rear_fitting_diameter / 2 + PLATE_MARGIN_MM)

    @property
    def radius(self) -> float:
        """Return the height above the axis that the drive must stay out of."""
        return max(self.top, self.rear_plate_top)


@dataclass(frozen=True)
class HousingLayout:
    """The whole housing is the bearing box, its feet, and the cheeks that carry the motor plate."""

    box: BearingBox
    unplaced_mount: MotorMount
    drive_reach: float  # the least z of anything on the driving shaft, from the middle of the belt
    raised_to: float = 0.0  # a centre height that the machine asks for

    @cached_property
    def inner(self) -> float:
        """Return half the width between the walls, which run in line with the motor plate's screws."""
        box = self.box
        clamp = self.unplaced_mount.clamp
        pulleys = max(box.pulley.flange_diameter, box.drive.motor_pulley.flange_diameter) / 2 + CORE_GAP_MM
        under_screws = self.unplaced_mount.bolt_line - box.wall - EDGE * clamp.diameter_mm
        return math.ceil(max(box.ceiling, pulleys, box.rear_fitting_diameter / 2, under_screws))

    @property
    def outer(self) -> float:
        """Return half the width over the walls."""
        return self.inner + self.box.wall

    @cached_property
    def mount(self) -> MotorMount:
        """Return the motor plate, as wide as the cheeks need it."""
        mount = self.unplaced_mount
        return MotorMount(mount.drive, mount.clamp, mount.tension_screw, self.inner)

    @property
    def flange_half_width(self) -> float:
        """Return half the width over the cheeks' rear flanges."""
        return max(self.mount.half_width, self.outer)

    @property
    def flange_thickness(self) -> float:
        """Return the thickness of those flanges, which hold the threads of the clamp screws."""
        return max(self.box.wall, 2 * self.mount.clamp.diameter_mm + 2 * BEHIND_THREADS_MM)

    @cached_property
    def centre_height(self) -> float:
        """Return the height of the spindle's axis over the mounting faces."""
        box = self.box
        room = max(box.ceiling, box.pulley.flange_diameter / 2 + CORE_GAP_MM, box.rear_plate_top)
        least = room + box.wall + PAD_MM
        if not (pinned := box.requirements.centre_height_mm):
            return max(10 * math.ceil(least / 10), self.raised_to)
        if pinned < least:
            raise InputError(
                f"housing.centre_height: the bearings and the pulley need {math.ceil(least)} mm; raise it, or remove it"
            )
        return pinned

    @property
    def underside(self) -> float:
        """Return the y of the casting's underside, between the mounting faces."""
        return PAD_MM - self.centre_height

    @property
    def floor(self) -> float:
        """Return the y of the floor inside."""
        return self.underside + self.box.wall

    @property
    def cheek_top(self) -> float:
        """Return the y of the cheeks' top, where the tension bar lies."""
        return self.box.drive.centres + self.mount.top + self.mount.rise

    @property
    def cheek_front(self) -> float:
        """Return the z of the cheeks' top front corner."""
        spindle = self.box.spindle
        return math.floor(min(spindle.rear_face - self.box.wall, spindle.belt_middle + self.drive_reach - CORE_GAP_MM))

    @property
    def cheek_foot(self) -> float:
        """Return the z at which their sloping edges meet the box. They leave the front nut within reach."""
        sloped = self.cheek_front - CHEEK_SLOPE * (self.cheek_top - self.box.top)
        return math.floor(min(max(sloped, self.box.spindle.front_nut[1] + 3 * COVER_LAP_MM), self.cheek_front))

    @property
    def opening(self) -> Span:
        """Return the z range of the opening in the top, which holds the core and lets a spanner in."""
        box = self.box
        start = box.front + box.front_wall + OPENING_MARGIN_MM
        end = min(self.cheek_foot - COVER_LAP_MM - OPENING_MARGIN_MM, box.spindle.rear_face - box.wall)
        return start, end

    @property
    def foot_screw(self) -> float:
        """Return the diameter of the mounting screws."""
        return next(
            (size for size in FOOT_SCREWS_MM if size >= FOOT_SCREW_OVER_WALL * self.box.wall), FOOT_SCREWS_MM[-1]
        )

    @property
    def foot_edge(self) -> float:
        """Return half the width over the feet."""
        return max(self.outer + FOOT_WIDTH * self.foot_screw, self.flange_half_width)

    @property
    def foot_top(self) -> float:
        """Return the y of the feet's upper faces."""
        return self.floor + self.foot_screw / 2

    @property
    def gusset_places(self) -> list[float]:
        """Return the z of the ribs on the feet. A mounting screw stands between each two."""
        start = self.box.front + self.box.wall / 2
        end = self.box.back - self.flange_thickness / 2
        fitting = int((end - start) / (BAY_LENGTH * self.foot_screw + self.box.wall))
        bays = max(LEAST_BAYS, min(MOST_BAYS, fitting))
        return [start + (end - start) * index / bays for index in range(bays + 1)]
