"""The bought parts of an axis, and which of them fit together."""

from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import (
    BufferRow,
    CouplingRow,
    CylinderRow,
    GearboxRow,
    GuideRow,
    PillowBlockRow,
    Preload,
    ScrewRow,
    ServoRow,
    StepperBrakeRow,
    SupportRow,
    SwitchRow,
)
from machinegen.catalog.drives import MotorRow
from machinegen.catalog.row import thread_diameter_mm
from machinegen.formulas.rack import RackDrive
from machinegen.formulas.screw import Ends

SCREW_PASSAGE_MM = 4.0  # on the diameter, where the screw passes through a plate
_SHAFT_DIAMETERS_MM = (4, 5, 6, 8, 10, 12, 14, 15, 17, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 65)

EndBearing = SupportRow | PillowBlockRow


@dataclass(frozen=True)
class Screwed:
    """A screw between its supports. A far support of the fixed kind holds that end axially too."""

    screw: ScrewRow
    support: EndBearing
    far_support: EndBearing

    @property
    def lead(self) -> float:
        return self.screw.lead_mm / 1000

    @property
    def ends(self) -> Ends:
        return "fixed-fixed" if self.far_support.role == "fixed" else "fixed-supported"

    @property
    def starting_torque_nm(self) -> float:
        return self.support.starting_torque_nm + self.far_support.starting_torque_nm

    @cached_property
    def coupling_seat_mm(self) -> float:
        """The locknut must pass over it."""
        return float(max((d for d in _SHAFT_DIAMETERS_MM if d <= self.support.journal_diameter_mm - 2), default=3))


@dataclass(frozen=True)
class Drive:
    motor: MotorRow
    brake: bool
    gearbox: GearboxRow | None
    coupling: CouplingRow | None = None  # a pinion sits on the gearbox's own shaft
    stepper_brake: StepperBrakeRow | None = None

    @property
    def ratio(self) -> float:
        return self.gearbox.ratio if self.gearbox else 1.0

    @property
    def output(self) -> MotorRow | GearboxRow:
        """What is bolted to the motor bracket."""
        return self.gearbox or self.motor

    @property
    def rotor_inertia(self) -> float:
        if self._braked:
            return self._braked.rotor_inertia_with_brake_kg_m2
        return self.motor.rotor_inertia_kg_m2 + (self.stepper_brake.inertia_kg_m2 if self.stepper_brake else 0.0)

    @property
    def brake_torque(self) -> float:
        if self.stepper_brake:
            return self.stepper_brake.holding_torque_nm
        return (self._braked and self._braked.brake_torque_nm) or 0.0

    @property
    def mass_kg(self) -> float:
        motor = self._braked.mass_with_brake_kg if self._braked else self.motor.mass_kg
        return motor + sum(row.mass_kg for row in (self.gearbox, self.stepper_brake) if row)

    @property
    def _braked(self) -> ServoRow | None:
        return self.motor if self.brake and isinstance(self.motor, ServoRow) else None


@dataclass(frozen=True)
class AxisParts:
    guide: GuideRow
    preload: Preload
    feed: Screwed | RackDrive
    drive: Drive
    buffer: BufferRow
    switch: SwitchRow
    cylinder: CylinderRow | None = None

    @property
    def screwed(self) -> Screwed:
        assert isinstance(self.feed, Screwed)
        return self.feed

    @property
    def coupling(self) -> CouplingRow:
        """Of a screw."""
        assert self.drive.coupling
        return self.drive.coupling

    @property
    def rack(self) -> RackDrive | None:
        return self.feed if isinstance(self.feed, RackDrive) else None


def support_fits(screw: ScrewRow, support: EndBearing) -> bool:
    """The journal is turned from the screw's core, and the screw passes through the plate that holds the support."""
    journal, nominal = support.journal_diameter_mm, screw.nominal_diameter_mm
    if isinstance(support, PillowBlockRow):
        widest_passage = support.crown_width_mm
    elif support.pilot_length_mm:
        widest_passage = support.pilot_diameter_mm
    else:
        widest_passage = support.bolt_circle_mm - thread_diameter_mm(support.bolt_thread) - 2
    return 0.45 * nominal <= journal <= screw.root_diameter_mm and nominal + SCREW_PASSAGE_MM <= widest_passage


def gearbox_fits(motor: MotorRow, gearbox: GearboxRow) -> bool:
    depth = gearbox.flange_mm if gearbox.right_angle else gearbox.length_mm - gearbox.flange_thickness_mm - 2
    return (
        motor.shaft_diameter_mm <= gearbox.max_motor_shaft_mm
        and motor.flange_mm <= gearbox.max_motor_flange_mm
        and motor.shaft_length_mm <= depth
    )


def coupling_fits(coupling: CouplingRow, *shafts_mm: float) -> bool:
    return all(coupling.min_bore_mm <= shaft <= coupling.max_bore_mm for shaft in shafts_mm)
