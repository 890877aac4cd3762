"""One axis of a milling head under its loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.rotary_axis.direct_drive import DirectDrive
from machinegen.components.rotary_axis.drive import MotorLoad, axis_duty, mean_speed
from machinegen.core.checks import Check
from machinegen.formulas.constants import RPM
from machinegen.formulas.rotary_bearing import bearing_checks, friction_torque
from machinegen.formulas.servo import TorqueCurve
from machinegen.machines.milling_head.design import DirectAxis
from machinegen.machines.milling_head.loads import AxisLoad
from machinegen.results.motor import InertiaItems
from machinegen.results.rotary_axis import RotaryAxisResult, RotaryBearingResult

HOLDING = 1 / math.sqrt(2)  # of the stall torque: at rest, one phase may carry the crest of the current


@dataclass(frozen=True)
class LoadedAxis:
    name: str
    keys: DirectAxis
    drive: DirectDrive
    drives: int
    load: AxisLoad

    @cached_property
    def motor_load(self) -> MotorLoad:
        """Of one motor. Between them the bearings carry the load once, and each has its own drag."""
        load, motor, row = self.load, self.drive.motor, self.drive.hub.row
        friction = friction_torque(row, load.bearing) + (self.drives - 1) * row.friction_torque_nm
        duty = axis_duty(
            self.keys, cutting=load.cutting, unbalance=load.unbalance, friction=friction, inertia=load.inertia
        )
        speed = motor.rated_speed_rpm * RPM
        curve = TorqueCurve(motor.rated_torque_nm, motor.peak_torque_nm, speed, speed, motor.stall_torque_nm)
        return MotorLoad(curve, [replace(p, torque=p.torque / self.drives) for p in duty], self.keys.torque_reserve)

    def checks(self) -> Iterator[Check]:
        yield from self.motor_checks()
        yield from self.bearing_checks()

    def motor_checks(self) -> Iterator[Check]:
        table, estimated = f"axes.{self.name}", self.drive.motor.is_estimated("rated_torque_nm")
        advice = f"release {table}.motor, lighten the cuts, shorten tool.length, or ease {table}.speed and ramp_time"
        yield from self.motor_load.checks(f"{self.name}.motor", advice, estimated)
        yield Check(
            f"{self.name}.motor.holding_torque",
            self.load.unbalance / self.drives,
            "at most",
            HOLDING * self.motor_load.curve.continuous(0),
            "N m",
            "The unbalance at its worst angle, from the solids, against the stall torque over sqrt(2)",
            {"a_deg": self.load.unbalance_angle_deg},
            f"release {table}.motor, or balance the head with head.pivot_length",
            estimated,
        )

    def bearing_checks(self) -> Iterator[Check]:
        keys, hub, points = self.keys, self.drive.hub, self.motor_load.points
        advice = f"release axes.{self.name}.bearing or change its bearing_type, or lighten the cuts"
        yield from bearing_checks(
            f"{self.name}.bearing",
            hub.row,
            self.load.bearing,
            speed=keys.speed,
            mean_speed=mean_speed(points),
            hours=keys.life / 3600,
            safety=keys.static_safety,
            advice=advice,
        )
        yield from hub.slip_checks(f"{self.name}.hub", max(point.torque for point in points), self.load.bearing, advice)

    def result(
        self, bodies: list[str], *, moving_kg: float, payload_kg: float, rotor_inertia: float
    ) -> RotaryAxisResult:
        """Return what is reported of the axis. `rotor_inertia` is that of one motor."""
        load = self.load
        bearing = load.bearing
        load_inertia = load.inertia / self.drives - rotor_inertia
        tool_inertia = load.payload_inertia / self.drives
        empty = {"moving_mass": load_inertia - tool_inertia}
        return RotaryAxisResult(
            bodies=bodies,
            moving_mass_kg=moving_kg,
            payload_kg=payload_kg,
            load_inertia_kg_m2=load_inertia,
            inertia_items_kg_m2=InertiaItems(empty=empty, loaded={**empty, "payload": tool_inertia}),
            swivel_deg=round(math.degrees(self.keys.swivel), 6),
            speed_rpm=self.keys.speed / RPM,
            drives=self.drives,
            ratio=1,
            peak_torque_nm=self.drives * max(point.torque for point in self.motor_load.points),
            cutting_torque_nm=load.cutting,
            unbalance_nm=load.unbalance,
            unbalance_at_a_deg=load.unbalance_angle_deg,
            inertia_kg_m2=load.inertia - load.payload_inertia,
            inertia_at_a_deg=load.inertia_angle_deg,
            payload_inertia_kg_m2=load.payload_inertia,
            bearing=RotaryBearingResult(
                designation=self.drive.hub.row.designation,
                radial_n=bearing.radial,
                axial_n=bearing.axial,
                moment_nm=bearing.moment,
            ),
            motor=self.motor_load.result(self.drive.motor.designation, rotor_inertia=rotor_inertia, brake=False),
        )
