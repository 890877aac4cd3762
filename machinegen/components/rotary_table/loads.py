"""What the workpiece and the cuts put on a rotary table's bearing, worm and motor. SI."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.rotary_axis.drive import DutyPoint, MotorLoad, axis_duty
from machinegen.components.rotary_table.duty import TableDuty
from machinegen.components.rotary_table.layout import TableLayout
from machinegen.components.rotary_table.masses import TableMasses
from machinegen.formulas import servo
from machinegen.formulas.constants import GRAVITY, MM_PER_M, RPM
from machinegen.formulas.rotary_bearing import BearingLoad, friction_torque
from machinegen.formulas.worm import tapered_loads

APPLICATION_FACTOR = 1.25
PRESSURE_ANGLE = math.radians(20)  # of the worm's thread


@dataclass(frozen=True)
class TableUnderLoad:
    """A table with its masses carries its workpiece through its duty cycle."""

    layout: TableLayout
    duty: TableDuty
    masses: TableMasses

    @cached_property
    def bearing_load(self) -> BearingLoad:
        """Return the load on the rotary bearing, with the cut, the worm's force and the weight added in full."""
        duty = self.duty
        layout = self.layout
        masses = self.masses
        bearing_to_plate = (layout.plate_z[1] - layout.deck[1] - layout.hub.row.outer_ring_height_mm / 2) / MM_PER_M
        weight = (masses.turning + duty.payload) * GRAVITY
        payload_weight = duty.payload * GRAVITY
        worm_force = 2 * duty.torque / layout.worm.in_si.wheel_diameter / math.cos(PRESSURE_ANGLE)
        moment = duty.force * math.hypot(bearing_to_plate + duty.height, duty.radius + duty.offset)
        moment += worm_force * (layout.deck[1] - layout.worm_z) / MM_PER_M
        if duty.upright:
            overhang = payload_weight * (bearing_to_plate + duty.height / 2)
            overhang += masses.turning * GRAVITY * masses.turning_height
            return BearingLoad(radial=duty.force + worm_force + weight, axial=duty.force, moment=moment + overhang)
        off_centre = payload_weight * duty.offset
        return BearingLoad(radial=duty.force + worm_force, axial=duty.force + weight, moment=moment + off_centre)

    @property
    def unbalance(self) -> float:
        """Return the greatest torque of the workpiece's weight. It is none on a table that lies flat."""
        return self.duty.payload * GRAVITY * self.duty.offset if self.duty.upright else 0.0

    @cached_property
    def at_table(self) -> list[DutyPoint]:
        """Return the duty cycle at the table's axis."""
        return axis_duty(
            self.duty.keys.drive,
            cutting=self.duty.torque,
            unbalance=self.unbalance,
            friction=friction_torque(self.layout.hub.row, self.bearing_load),
            inertia=self.masses.turning_inertia + self.duty.payload_inertia,
        )

    @property
    def peak_torque(self) -> float:
        """Return the torque that the wheel is sized for."""
        return APPLICATION_FACTOR * max(point.torque for point in self.at_table)

    @property
    def worm_span(self) -> float:
        """Return the distance between the middles of the worm's bearings."""
        return sum(self.layout.worm.bearings) / MM_PER_M

    def worm_bearing_loads(self, wheel_torque: float, speed: float) -> tuple[float, float]:
        """Return the equivalent dynamic and static load on the worse of the worm's bearings."""
        worm = self.layout.worm
        thrust, across = worm.in_si.forces(wheel_torque, speed)
        radial = across / 2 + thrust * worm.in_si.worm_diameter / 2 / self.worm_span
        return tapered_loads(radial, thrust, worm.bearing.axial_factor or 1)

    @property
    def rotor_inertia(self) -> float:
        """Return the inertia of the motor's rotor, with the brake that an upright table has."""
        motor = self.layout.servo.motor
        return motor.rotor_inertia_with_brake_kg_m2 if self.duty.upright else motor.rotor_inertia_kg_m2

    def inertia_items(self, loaded: bool = True) -> dict[str, float]:
        """Return the inertias at the motor, without its rotor."""
        ratio_squared = self.layout.worm.teeth**2
        items = {
            "moving_mass": self.masses.turning_inertia / ratio_squared,
            "worm_and_coupling": self.masses.worm_inertia,
        }
        if loaded:
            items["payload"] = self.duty.payload_inertia / ratio_squared
        return items

    @cached_property
    def motor_load(self) -> MotorLoad:
        """Return the duty cycle at the motor, with the motor's curve."""
        motor = self.layout.servo.motor
        curve = servo.TorqueCurve(
            rated_torque=motor.rated_torque_nm,
            peak_torque=motor.peak_torque_nm,
            rated_speed=motor.rated_speed_rpm * RPM,
            max_speed=motor.max_speed_rpm * RPM,
            stall_torque=motor.stall_torque_nm,
        )
        return MotorLoad(curve, [self._at_motor(point) for point in self.at_table], self.duty.keys.drive.torque_reserve)

    def _at_motor(self, point: DutyPoint) -> DutyPoint:
        """Take a state through the worm. Friction helps to hold, and is at its worst as a ramp starts."""
        gear = self.layout.worm.in_si
        keys = self.duty.keys.drive
        if not point.speed:
            torque = point.torque / gear.teeth
        elif point.accelerating:
            inertia = self.rotor_inertia + self.masses.worm_inertia
            ramp = servo.accelerating_torque(inertia, keys.speed * gear.teeth, keys.ramp_time)
            torque = gear.worm_torque(point.torque, 0.0) + ramp
        else:
            torque = gear.worm_torque(point.torque, point.speed)
        return replace(point, speed=point.speed * gear.teeth, torque=torque)
