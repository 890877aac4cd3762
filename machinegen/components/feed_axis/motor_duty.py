"""What the duty cycle asks of a motor: inertia and torque, at its shaft."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import StepperRow
from machinegen.components.feed_axis.axis_parts import Drive, Screwed
from machinegen.components.feed_axis.screw_checks import ScrewDuty
from machinegen.formulas import rack, screw, servo
from machinegen.formulas.constants import RPM
from machinegen.formulas.duty import State
from machinegen.formulas.stepper import PullOutCurve

SCREW_EFFICIENCY = 0.92


@dataclass(frozen=True)
class DutyPoint:
    """`torques` are those of each way that the state can run, which share its time equally."""

    state: State
    speed: float
    torques: tuple[float, ...]
    screw_torque: float  # the greatest, on the screw's side of the gearbox

    @property
    def torque(self) -> float:
        return max(map(abs, self.torques))


@dataclass(frozen=True)
class MotorDuty:
    duty: ScrewDuty
    feed: Screwed | rack.RackDrive
    drive: Drive
    screw_inertia: float  # or the pinion's

    @property
    def lead(self) -> float:
        return self.feed.lead

    @property
    def efficiency(self) -> float:
        return SCREW_EFFICIENCY if isinstance(self.feed, Screwed) else rack.EFFICIENCY

    @property
    def curve(self) -> servo.TorqueCurve | PullOutCurve:
        motor = self.drive.motor
        if isinstance(motor, StepperRow):
            return PullOutCurve(motor, self.duty.case.requirements.stepper_voltage)
        speeds = motor.rated_speed_rpm * RPM, motor.max_speed_rpm * RPM
        return servo.TorqueCurve(motor.rated_torque_nm, motor.peak_torque_nm, *speeds, motor.stall_torque_nm)

    def motor_speed(self, feed_rate: float) -> float:
        return screw.screw_speed(feed_rate, self.lead) * self.drive.ratio

    @property
    def mean_speed(self) -> float:
        return self.motor_speed(sum(self.duty.case.distance_rates))

    @cached_property
    def _turning_with_screw(self) -> dict[str, float]:
        if not (isinstance(self.feed, Screwed) and self.drive.coupling):
            return {"pinion": self.screw_inertia}
        locknuts = sum(
            end.locknut_mass_kg * (end.locknut_diameter_mm**2 + end.journal_diameter_mm**2) / 8e6
            for end in (self.feed.support, self.feed.far_support)
        )
        return {"screw": self.screw_inertia, "locknuts": locknuts, "coupling": self.drive.coupling.inertia_kg_m2}

    def inertia_items(self, loaded: bool = True) -> dict[str, float]:
        """Without the rotor."""
        loads, drive = self.duty.case.loads, self.drive
        items = {"moving_mass": servo.reflected_mass(loads.moving_mass, self.lead, drive.ratio)}
        if loaded:
            items["payload"] = servo.reflected_mass(loads.payload, self.lead, drive.ratio)
        items |= {name: inertia / drive.ratio**2 for name, inertia in self._turning_with_screw.items()}
        return items | ({"gearbox": drive.gearbox.inertia_kg_m2} if drive.gearbox else {})

    @cached_property
    def load_inertia(self) -> float:
        return sum(self.inertia_items().values())

    @cached_property
    def points(self) -> list[DutyPoint]:
        states = zip(self.duty.case.loads.states, self.duty.friction, strict=True)
        return [self._point(loads.state, loads.mean_cut_force + friction) for loads, friction in states]

    @property
    def rms_torque(self) -> float:
        shares = [point.state.share / len(point.torques) for point in self.points for _ in point.torques]
        return servo.rms_torque([torque for point in self.points for torque in point.torques], shares)

    def _point(self, state: State, resisting_force: float) -> DutyPoint:
        loads, wanted, drive = self.duty.case.loads, self.duty.case.requirements, self.drive
        if state.motion == "rest":
            holding = abs(loads.holding_force) * self.lead / math.tau
            return DutyPoint(state, 0.0, (holding / drive.ratio,), holding)

        speed = self.motor_speed(state.top_speed(wanted.rapid))
        gearbox_inertia, efficiency = (
            (drive.gearbox.inertia_kg_m2, drive.gearbox.efficiency) if drive.gearbox else (0, 1)
        )
        screw_ramp = servo.accelerating_torque(
            sum(self._turning_with_screw.values()), speed / drive.ratio, wanted.ramp_time
        )
        motor_ramp = servo.accelerating_torque(drive.rotor_inertia + gearbox_inertia, speed, wanted.ramp_time)
        at_screw, at_motor = [], []
        for way, ramp in itertools.product((1, -1), (1, -1) if state.motion == "accelerating" else (0,)):
            force = way * loads.holding_force + resisting_force + ramp * loads.mass * wanted.acceleration
            convert = screw.drive_torque if force > 0 else screw.backdrive_torque
            torque = convert(force, self.lead, self.efficiency) + self._drag + ramp * screw_ramp
            at_screw.append(abs(torque))
            at_motor.append(torque / drive.ratio * (1 / efficiency if torque > 0 else efficiency) + ramp * motor_ramp)
        return DutyPoint(state, speed, tuple(at_motor), max(at_screw))

    @cached_property
    def _drag(self) -> float:
        if not isinstance(self.feed, Screwed):
            return 0.0
        nut = screw.preload_drag_torque(self.duty.nut_preload(self.feed.screw), self.lead, SCREW_EFFICIENCY)
        return nut + self.feed.starting_torque_nm
