"""The slotted plate that carries the drive, and the screws that clamp it. y is 0 on the motor's axis."""

import math
from dataclasses import dataclass

from machinegen.catalog import Catalog, FastenerRow
from machinegen.catalog.selection import choose
from machinegen.components.belt_drive.layout import BeltDrive, plate_half_height
from machinegen.core.checks import Check
from machinegen.formulas.constants import GRAVITY

CLAMP_STRESS = 450e6  # Pa; well under a class 12.9 screw's limit, for the thread in cast iron and the head on a slot
FRICTION = 0.12
SLIP_SAFETY = 1.5
SPARE_TRAVEL_MM = 3.0
EDGE = 1.5  # screw diameters, from a hole's axis to an edge


@dataclass(frozen=True)
class MotorMount:
    drive: BeltDrive
    clamp: FastenerRow
    tension_screw: FastenerRow
    open_half_width: float = 0.0  # of the opening in the machine that the plate spans

    @property
    def bolt_line(self) -> float:
        """The x of the slots: outside the opening, and outside the flange that the plate carries."""
        beside_flange = self.drive.train.output.width_mm / 2 + self.clamp.head_diameter_mm / 2 + 4
        return math.ceil(max(self.open_half_width + EDGE * self.clamp.diameter_mm, beside_flange))

    @property
    def half_width(self) -> float:
        return self.bolt_line + EDGE * self.clamp.diameter_mm

    @property
    def bottom(self) -> float:
        return -plate_half_height(self.drive.train, self.drive.row, self.drive.motor_teeth)

    @property
    def top(self) -> float:
        """Higher than the bottom is low, by the depth that the tension screws are tapped."""
        return -self.bottom + 2 * self.tension_screw.diameter_mm

    @property
    def rise(self) -> float:
        """How far the plate can still be drawn up."""
        return math.ceil(self.drive.tensioning_travel + SPARE_TRAVEL_MM)

    @property
    def clamp_points(self) -> list[tuple[float, float]]:
        """Four only, where the slots of six would run together."""
        edge, drop = EDGE * self.clamp.diameter_mm, self.drive.row.fitting_travel_mm
        low, high = self.bottom + edge + self.rise, self.top - edge - drop
        roomy = (high - low) / 2 >= drop + self.rise + 2 * edge
        levels = (low, (low + high) / 2, high) if roomy else (low, high)
        return [(side * self.bolt_line, level) for side in (-1, 1) for level in levels]

    def slip_check(self) -> Check:
        load = self.drive.shaft_load + self.drive.train.mass_kg * GRAVITY
        grip = len(self.clamp_points) * self.clamp.stress_area_mm2 * 1e-6 * CLAMP_STRESS * FRICTION
        return Check(
            "motor_plate.slip",
            grip / load,
            "at least",
            SLIP_SAFETY,
            "",
            "Friction under the clamp screws, over the belt's shaft load and the drive's weight",
            {
                "screws": f"{len(self.clamp_points)} x {self.clamp.designation}",
                "screw_force_n": self.clamp.stress_area_mm2 * 1e-6 * CLAMP_STRESS,
                "friction": FRICTION,
                "load_n": load,
            },
            "release the pins in [belt] for larger pulleys, or set drive.torque_limit",
        )


def select_mount(drive: BeltDrive, catalog: Catalog) -> MotorMount:
    """The smallest clamp screws that hold the plate."""
    screws = sorted(catalog.fasteners, key=lambda row: row.diameter_mm)
    preferred = [row for row in screws if 8 <= row.diameter_mm <= 24 and row.diameter_mm != 14]
    tension = [row for row in preferred if row.diameter_mm <= max(8, drive.plate.thickness_mm / 2)][-1]
    return choose((MotorMount(drive, clamp, tension) for clamp in preferred), lambda mount: [mount.slip_check()])
