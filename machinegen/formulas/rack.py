"""A spur pinion, shrunk on a gearbox's shaft, in a straight rack. SI, but for names in mm."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from machinegen.catalog import RackRow
from machinegen.core.checks import Check
from machinegen.formulas import servo
from machinegen.formulas.constants import STEEL_DENSITY
from machinegen.formulas.gear import PRESSURE_ANGLE, RACK_TEETH, SOLID_RIM, Gear, Mesh

PINION_TEETH = (18, 20, 22, 25, 28, 32, 36, 40)  # a rack's tips would dig into 17
PINION_STEEL = "case-hardened"
EFFICIENCY = 0.97
APPLICATION_FACTOR = 1.25
FLANK_SAFETY, ROOT_SAFETY, SLIP_SAFETY = 1.0, 1.4, 1.5
TOOTH_STIFFNESS = 14e9  # N/m for each metre of width: c' of one pair of teeth (ISO 6336-1)
FIT_PRESSURE, FIT_FRICTION = 100e6, 0.14  # of the shrink fit


@dataclass(frozen=True)
class RackDrive:
    """It moves like a screw of `lead`, so the formulas for a screw's speed, torque and inertia hold for it."""

    row: RackRow
    teeth: int
    bore_mm: float
    seat_mm: float  # the length of shaft that the pinion sits on

    @property
    def pinion_mm(self) -> Gear:
        return Gear(self.row.module_mm, self.teeth)

    @property
    def width_mm(self) -> float:
        """Of the pinion's teeth, which overhang the rack on both sides."""
        return self.row.width_mm + 2

    @property
    def hub_mm(self) -> tuple[float, float]:
        """Diameter and length of the hub behind the teeth."""
        return math.floor(self.pinion_mm.root_diameter - 1), max(self.seat_mm - self.width_mm, 0.0)

    @property
    def radius(self) -> float:
        return self.pinion_mm.pitch_diameter / 2000

    @property
    def lead(self) -> float:
        """The travel for one turn of the pinion, pi m z."""
        return math.tau * self.radius

    @property
    def pinion_inertia(self) -> float:
        """An estimate, from discs of the pitch and the hub diameter."""
        discs = (self.pinion_mm.pitch_diameter, self.width_mm), self.hub_mm
        return sum(math.pi / 32 * (d**4 - self.bore_mm**4) * length for d, length in discs) * 1e-15 * STEEL_DENSITY

    def pinion_speed(self, feed_rate: float) -> float:
        return feed_rate / self.radius

    def pinion_torque(self, force: float) -> float:
        return force * self.radius / EFFICIENCY

    def separating_force(self, force: float) -> float:
        """Pushes the pinion out of the rack; the guides carry it."""
        return abs(force) * math.tan(PRESSURE_ANGLE)

    def reflected_inertia(self, mass: float, ratio: float, pinion_inertia: float | None = None) -> float:
        """(m r^2 + J_pinion) / i^2 at the motor, without the gearbox's own."""
        pinion = self.pinion_inertia if pinion_inertia is None else pinion_inertia
        return servo.reflected_mass(mass, self.lead, ratio) + pinion / ratio**2

    def compliances(self, gearbox_stiffness: float) -> dict[str, float]:
        """In m/N along the rack, wherever the pinion stands. The gearbox's stiffness is in N m/rad at its output."""
        teeth = 1 / (TOOTH_STIFFNESS * self.row.width_mm / 1000)
        return {"teeth": teeth, "gearbox": self.radius**2 / gearbox_stiffness}

    def play(self, gearbox_backlash: float) -> float:
        """Lost on reversal. The gearbox's backlash is in rad."""
        return self.row.backlash_mm / 1000 + gearbox_backlash * self.radius

    def pitch_error(self, travel: float) -> float:
        """Without compensation, and with every length's error in the same direction."""
        return self.row.pitch_error_um_per_m * 1e-6 * max(travel, 1.0)

    def checks(self, name: str, peak_force: float, speed: float, advice: str) -> Iterator[Check]:
        """With ids that start with `name`. An axis reverses, so the roots bend both ways."""
        row, module = self.row, self.row.module_mm / 1000
        pinion, rack, force = Gear(module, self.teeth), Gear(module, RACK_TEETH), APPLICATION_FACTOR * abs(peak_force)
        mesh = Mesh(pinion, rack, row.width_mm / 1000, max(force, 1.0), speed, row.quality)
        for what, gear, steel in (("rack", rack, row.steel), ("pinion", pinion, PINION_STEEL)):
            estimated = row.is_estimated("steel", "quality")
            yield mesh.flank_check(f"{name}.{what}", steel, FLANK_SAFETY, advice, estimated)
            yield mesh.root_check(f"{name}.{what}", gear, steel, ROOT_SAFETY, advice, both_ways=True)
        yield Check(
            f"{name}.pinion.slip",
            SLIP_SAFETY * abs(self.pinion_torque(peak_force)),
            "at most",
            FIT_FRICTION * FIT_PRESSURE * math.pi * self.bore_mm**2 * self.seat_mm / 2e9,
            "N m",
            "1.5 times the greatest torque, against a shrink fit: 0.14 p pi d^2 l / 2 at 100 MPa",
            {"bore_mm": self.bore_mm, "seat_mm": self.seat_mm},
            advice,
        )


def rack_drives(
    rows: Iterable[RackRow], shaft_mm: float, free_length_mm: float, teeth: Iterable[int] = PINION_TEETH
) -> list[RackDrive]:
    """Every pinion that leaves a rim around that shaft and sits on it for most of its width; the smallest first."""
    drives = (RackDrive(row, count, shaft_mm, free_length_mm) for count in teeth for row in rows)
    fitting = (
        drive
        for drive in drives
        if drive.pinion_mm.root_diameter >= shaft_mm + 2 * SOLID_RIM * drive.row.module_mm
        and free_length_mm >= 0.75 * drive.width_mm
    )
    return sorted(fitting, key=lambda drive: (drive.radius, drive.row.module_mm, drive.row.is_generic))
