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


@dataclass(frozen=True)
class BearingBox:
    """The part of the housing that the spindle alone decides."""

    spindle: SpindleLayout
    drive: BeltDrive
    requirements: HeadRequirements

    @cached_property
    def cartridge(self) -> Cartridge | None:
        return Cartridge(self.spindle) if self.spindle.core.sleeved else None

    @property
    def front(self) -> float:
        """The z of the front face."""
        return self.cartridge.flange_back if self.cartridge else self.spindle.front_face

    @property
    def front_wall(self) -> float:
        return max(self.wall, self.cartridge.joint.tapped_depth_mm + 3) if self.cartridge else self.wall

    @property
    def wall(self) -> float:
        usual = round(4 + self.spindle.front.bearings.row.outer_diameter_mm / 10)
        return self.requirements.wall_mm or max(usual, 14)

    @property
    def boss_diameters(self) -> tuple[float, float]:
        if self.cartridge:
            return self.cartridge.diameter + 2 * self.wall, self.cartridge.diameter + 2 * self.wall
        return self.spindle.front_cover_diameter + 6, self.spindle.rear_cover_diameter + 6

    @property
    def ceiling(self) -> float:
        behind_flange = self.cartridge.flange_size / 2 if self.cartridge else 0
        return math.ceil(max(max(self.boss_diameters) / 2 + CORE_GAP_MM, behind_flange))

    @property
    def top(self) -> float:
        return self.ceiling + self.wall

    @cached_property
    def pulley(self) -> Pulley:
        start, end = self.spindle.hub
        return self.drive.spindle_pulley(self.spindle.key, end - start)

    @property
    def back(self) -> float:
        """The z of the faces that the motor plate and the rear plate lie on."""
        return self.spindle.belt_middle + self.drive.plate_face

    @property
    def end_diameter(self) -> float:
        """Of what turns in the rear plate."""
        return max(self.pulley.hub_diameter, self.spindle.end_nut.outer_diameter_mm)

    @cached_property
    def cylinder(self) -> ReleaseCylinder | None:
        return self.requirements.nose.cylinder(self.spindle, self.back + REAR_PLATE_MM, self.end_diameter)

    @property
    def rear_fitting_diameter(self) -> float:
        """Of the release cylinder's flange, or of the cap over the spindle's end."""
        return self.cylinder.flange_diameter if self.cylinder else self.end_diameter + 2 * CAP_RIM_MM

    @property
    def rear_plate_top(self) -> float:
        return math.ceil(self.rear_fitting_diameter / 2 + PLATE_MARGIN_MM)

    @property
    def radius(self) -> float:
        """Above the axis, that the drive must stay out of."""
        return max(self.top, self.rear_plate_top)


@dataclass(frozen=True)
class HousingLayout:
    box: BearingBox
    unplaced_mount: MotorMount
    drive_reach: float  # the least z of anything on the driving shaft, from the middle of the belt
    raised_to: float = 0.0  # a centre height that the machine asks for

    @cached_property
    def inner(self) -> float:
        """Half the width between the walls, which run in line with the motor plate's screws."""
        box, clamp = self.box, self.unplaced_mount.clamp
        pulleys = max(box.pulley.flange_diameter, box.drive.motor_pulley.flange_diameter) / 2 + CORE_GAP_MM
        under_screws = self.unplaced_mount.bolt_line - box.wall - EDGE * clamp.diameter_mm
        return math.ceil(max(box.ceiling, pulleys, box.rear_fitting_diameter / 2, under_screws))

    @property
    def outer(self) -> float:
        return self.inner + self.box.wall

    @cached_property
    def mount(self) -> MotorMount:
        mount = self.unplaced_mount
        return MotorMount(mount.drive, mount.clamp, mount.tension_screw, self.inner)

    @property
    def flange_half_width(self) -> float:
        """Of the cheeks' rear flanges."""
        return max(self.mount.half_width, self.outer)

    @property
    def flange_thickness(self) -> float:
        return max(self.box.wall, 2 * self.mount.clamp.diameter_mm + 6)

    @cached_property
    def centre_height(self) -> float:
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
        return PAD_MM - self.centre_height

    @property
    def floor(self) -> float:
        return self.underside + self.box.wall

    @property
    def cheek_top(self) -> float:
        return self.box.drive.centres + self.mount.top + self.mount.rise

    @property
    def cheek_front(self) -> float:
        """The z of the cheeks' top front corner."""
        spindle = self.box.spindle
        return math.floor(min(spindle.rear_face - self.box.wall, spindle.belt_middle + self.drive_reach - CORE_GAP_MM))

    @property
    def cheek_foot(self) -> float:
        """The z at which their sloping edges meet the box. They leave the front nut within reach."""
        sloped = self.cheek_front - CHEEK_SLOPE * (self.cheek_top - self.box.top)
        return math.floor(min(max(sloped, self.box.spindle.front_nut[1] + 3 * COVER_LAP_MM), self.cheek_front))

    @property
    def opening(self) -> Span:
        """The z range of the opening in the top, which holds the core and lets a spanner in."""
        box = self.box
        return box.front + box.front_wall + 6, min(self.cheek_foot - COVER_LAP_MM - 6, box.spindle.rear_face - box.wall)

    @property
    def foot_screw(self) -> float:
        return next(size for size in (12, 16, 20, 24, 30) if size >= min(0.85 * self.box.wall, 30))

    @property
    def foot_edge(self) -> float:
        return max(self.outer + 3.2 * self.foot_screw, self.flange_half_width)

    @property
    def foot_top(self) -> float:
        return self.floor + self.foot_screw / 2

    @property
    def gusset_places(self) -> list[float]:
        """z of the ribs on the feet. A mounting screw stands between each two."""
        start = self.box.front + self.box.wall / 2
        end = self.box.back - self.flange_thickness / 2
        bays = max(2, min(4, int((end - start) / (6 * self.foot_screw + self.box.wall))))
        return [start + (end - start) * index / bays for index in range(bays + 1)]
