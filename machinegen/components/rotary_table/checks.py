"""A rotary table under its workpiece and its cuts. SI."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.rotary_axis.drive import DutyPoint, MotorLoad, axis_duty, mean_speed
from machinegen.components.rotary_axis.keys import RotaryTable
from machinegen.components.rotary_table.layout import TableLayout
from machinegen.components.rotary_table.solids import TableMasses
from machinegen.core.checks import Check
from machinegen.formulas import life, servo, shaft
from machinegen.formulas.constants import GRAVITY, RPM, STEEL_DENSITY
from machinegen.formulas.rotary_bearing import ROLLER_EXPONENT, BearingLoad, bearing_checks, friction_torque, life_hours
from machinegen.formulas.worm import SHEAR_LIMIT, tapered_loads
from machinegen.structure.flange import PRELOAD_STRESS

REFERENCE_DIAMETER = 0.52  # of the published table, which takes 1000 N m and 1000 kg
LEAST_SUPPORT = 0.65  # the bearing's outer diameter over the plate's
APPLICATION_FACTOR = 1.25
WORM_YIELD, WORM_SAFETY = 550e6, 3.0


@dataclass(frozen=True)
class TableDuty:
    """`prefix` leads to the table's keys in the design file, and `axis` starts the ids of its checks."""

    keys: RotaryTable
    axis: str = "c"
    prefix: str = ""

    @property
    def upright(self) -> bool:
        return self.keys.table.mounting == "upright"

    @property
    def torque(self) -> float:
        return self.keys.table.torque or 1000 * (self.keys.table.diameter / REFERENCE_DIAMETER) ** 2

    @property
    def force(self) -> float:
        return self.keys.table.force or 2 * self.torque / self.keys.table.diameter

    @property
    def payload(self) -> float:
        usual = (500 if self.upright else 1000) * (self.keys.table.diameter / REFERENCE_DIAMETER) ** 3
        return usual if self.keys.workpiece.mass is None else self.keys.workpiece.mass

    @property
    def radius(self) -> float:
        return (self.keys.workpiece.diameter or self.keys.table.diameter) / 2

    @property
    def height(self) -> float:
        return self.keys.workpiece.height or self.payload / (STEEL_DENSITY * math.pi * self.radius**2)

    @property
    def offset(self) -> float:
        return self.keys.table.diameter / 20 if self.keys.workpiece.offset is None else self.keys.workpiece.offset

    @property
    def payload_inertia(self) -> float:
        return self.payload * (self.radius**2 / 2 + self.offset**2)

    def advice(self, *pins: str, ease: str = "table.torque") -> str:
        return f"release {' and '.join(f'{self.prefix}drive.{pin}' for pin in pins)}, or lower {self.prefix}{ease}"


def estimate(layout: TableLayout) -> TableMasses:
    """From plain discs, for the first pass."""
    radius, worm = layout.body.diameter / 2000, layout.worm.in_si
    turning = 1.4 * STEEL_DENSITY * math.pi * radius**2 * (layout.plate_z[1] - layout.plate_z[0]) / 1000
    screw = STEEL_DENSITY * 2 * shaft.second_moment(worm.worm_diameter, 0) * 30 * worm.module
    return TableMasses(
        3 * turning, turning, 0.42 * turning * radius**2, 0.1 * radius, screw + layout.servo.coupling.inertia_kg_m2
    )


@dataclass(frozen=True)
class TableUnderLoad:
    layout: TableLayout
    duty: TableDuty
    masses: TableMasses

    @cached_property
    def bearing_load(self) -> BearingLoad:
        duty, layout = self.duty, self.layout
        face = (layout.plate_z[1] - layout.deck[1] - layout.hub.row.outer_ring_height_mm / 2) / 1000
        weight, payload = (self.masses.turning + duty.payload) * GRAVITY, duty.payload * GRAVITY
        cutting = duty.force * math.hypot(face + duty.height, duty.radius + duty.offset)
        from_worm = 2 * duty.torque / layout.worm.in_si.wheel_diameter / math.cos(math.radians(20))
        cutting += from_worm * (layout.deck[1] - layout.worm_z) / 1000
        if duty.upright:
            leaning = payload * (face + duty.height / 2) + self.masses.turning * GRAVITY * self.masses.turning_height
            return BearingLoad(duty.force + from_worm + weight, duty.force, cutting + leaning)
        return BearingLoad(duty.force + from_worm, duty.force + weight, cutting + payload * duty.offset)

    @property
    def unbalance(self) -> float:
        return self.duty.payload * GRAVITY * self.duty.offset * self.duty.upright

    @cached_property
    def at_table(self) -> list[DutyPoint]:
        return axis_duty(
            self.duty.keys.drive,
            cutting=self.duty.torque,
            unbalance=self.unbalance,
            friction=friction_torque(self.layout.hub.row, self.bearing_load),
            inertia=self.masses.turning_inertia + self.duty.payload_inertia,
        )

    @property
    def peak_torque(self) -> float:
        return APPLICATION_FACTOR * max(point.torque for point in self.at_table)

    @property
    def rotor_inertia(self) -> float:
        motor = self.layout.servo.motor
        return motor.rotor_inertia_with_brake_kg_m2 if self.duty.upright else motor.rotor_inertia_kg_m2

    def inertia_items(self, loaded: bool = True) -> dict[str, float]:
        """At the motor, without its rotor."""
        squared = self.layout.worm.teeth**2
        items = {"moving_mass": self.masses.turning_inertia / squared, "worm_and_coupling": self.masses.worm_inertia}
        return items | ({"payload": self.duty.payload_inertia / squared} if loaded else {})

    @cached_property
    def motor_load(self) -> MotorLoad:
        gear, motor, keys = self.layout.worm.in_si, self.layout.servo.motor, self.duty.keys.drive
        inertia = self.rotor_inertia + self.masses.worm_inertia
        ramp = servo.accelerating_torque(inertia, keys.speed * gear.teeth, keys.ramp_time)

        def at_motor(point: DutyPoint) -> DutyPoint:
            # Friction helps to hold, and is at its worst as a ramp starts.
            if point.accelerating:
                torque = gear.worm_torque(point.torque, 0.0) + ramp
            else:
                torque = gear.worm_torque(point.torque, point.speed)
            return replace(
                point, speed=point.speed * gear.teeth, torque=torque if point.speed else point.torque / gear.teeth
            )

        speeds = motor.rated_speed_rpm * RPM, motor.max_speed_rpm * RPM
        curve = servo.TorqueCurve(motor.rated_torque_nm, motor.peak_torque_nm, *speeds, motor.stall_torque_nm)
        return MotorLoad(curve, [at_motor(point) for point in self.at_table], keys.torque_reserve)

    def checks(self) -> list[Check]:
        return [*self.hub_checks(), *self.worm_checks(), *self.servo_checks(), self.mounting_check()]

    def hub_checks(self) -> Iterator[Check]:
        duty, hub, keys = self.duty, self.layout.hub, self.duty.keys.drive
        advice = duty.advice("bearing", "bearing_type", ease="workpiece.mass")
        yield Check(
            f"{duty.axis}.bearing.support",
            hub.row.outer_diameter_mm / self.layout.body.diameter,
            "at least",
            LEAST_SUPPORT,
            "",
            "The bearing's outer diameter over the plate's, which keeps the plate's rim stiff",
            advice=duty.advice("bearing", "bearing_type", ease="table.diameter"),
        )
        yield from bearing_checks(
            f"{duty.axis}.bearing",
            hub.row,
            self.bearing_load,
            speed=keys.speed,
            mean_speed=mean_speed(self.at_table),
            hours=keys.life / 3600,
            safety=keys.static_safety,
            advice=advice,
        )
        yield from hub.slip_checks(f"{duty.axis}.hub", self.peak_torque, self.bearing_load, duty.advice("bearing"))

    def worm_checks(self) -> Iterator[Check]:
        duty, worm, keys, torque = self.duty, self.layout.worm, self.duty.keys.drive, self.peak_torque
        gear, name, advice = worm.in_si, f"{duty.axis}.worm", duty.advice("module", "diameter_quotient")
        inputs = {"torque_nm": torque, "centres_mm": worm.centres, "module_mm": worm.module, "width_mm": worm.width}
        safety = gear.flank_limit(keys.speed, keys.life / 3600) / gear.flank_stress(torque)
        method = "DIN 3996: the bronze's pitting limit at rapid, over the mean pressure at 1.25 times the peak torque"
        yield Check(f"{name}.flank", safety, "at least", 1.0, "", method, inputs, advice)
        method = "DIN 3996: the bronze's endurance limit over the shear stress at the wheel's roots"
        yield Check(f"{name}.root", SHEAR_LIMIT / gear.root_stress(torque), "at least", 1.1, "", method, inputs, advice)
        span, method = sum(worm.bearings) / 1000, "F l^3 / 48 E I on the root diameter, against 0.04 sqrt(m) mm"
        sag, allowed = 1e6 * gear.deflection(torque, span), 1e6 * gear.allowed_deflection
        yield Check(f"{name}.deflection", sag, "at most", allowed, "um", method, {"span_mm": 1000 * span}, advice)

        row, advice = worm.bearing, duty.advice("worm_bearing", "module", "diameter_quotient")
        stresses = shaft.nominal_stresses(0, gear.worm_torque(torque, 0), worm.end_diameter / 1000, 0)
        stress = shaft.von_mises(*stresses, shaft.shoulder_notch(worm.end_diameter, row.bore_mm, 0.5))
        method, inputs = "Yield strength over the stress at the coupling's end", {"stress_mpa": stress / 1e6}
        yield Check(f"{name}.shaft_safety", WORM_YIELD / stress, "at least", WORM_SAFETY, "", method, inputs, advice)

        def equivalent(wheel_torque: float, speed: float) -> tuple[float, float]:
            thrust, across = gear.forces(wheel_torque, speed)
            return tapered_loads(across / 2 + thrust * gear.worm_diameter / 2 / span, thrust, row.axial_factor or 1)

        loads = [equivalent(point.torque, point.speed)[0] for point in self.at_table]
        mean = float(life.mean_load(loads, [mean_speed([point]) for point in self.at_table], ROLLER_EXPONENT))
        hours, name = life_hours(row.dynamic_load_n, mean, gear.teeth * mean_speed(self.at_table)), f"{name}_bearing"
        method, inputs = "ISO 281 L10h over the duty cycle, with the thrust always one way", {"mean_load_n": mean}
        yield Check(f"{name}.life", hours, "at least", keys.life / 3600, "h", method, inputs, advice)
        safety = row.static_load_n / equivalent(torque, 0)[1]
        yield Check(f"{name}.static_safety", safety, "at least", 3, "", "ISO 76 C0 / P0 at the peak torque", {}, advice)
        speed, advice = keys.speed * gear.teeth / RPM, duty.advice("worm_bearing", ease="drive.speed")
        yield Check(f"{name}.speed", speed, "at most", row.max_speed_rpm, "rpm", "The reference speed", {}, advice)

    def servo_checks(self) -> Iterator[Check]:
        duty, motor, coupling, load = self.duty, self.layout.servo.motor, self.layout.servo.coupling, self.motor_load
        name, advice = (
            f"{duty.axis}.motor",
            duty.advice("motor") + f" or {duty.prefix}drive.speed, or change the ratio",
        )
        yield from load.checks(name, advice, motor.is_estimated("rated_torque_nm"))
        items = self.inertia_items()
        yield Check(
            f"{name}.inertia_ratio",
            1 + sum(items.values()) / self.rotor_inertia,
            "at most",
            duty.keys.drive.inertia_ratio,
            "",
            "(J_rotor + J_load) / J_rotor, loaded; the table counts J / i^2",
            {"rotor_kg_m2": self.rotor_inertia, **{f"{item}_kg_m2": value for item, value in items.items()}},
            duty.advice("motor", ease="workpiece.mass") + ", or raise the ratio",
            motor.is_estimated("rotor_inertia_with_brake_kg_m2" if duty.upright else "rotor_inertia_kg_m2"),
        )
        if duty.upright:
            torque, rating = 2 * self.unbalance / self.layout.worm.teeth, motor.brake_torque_nm or 0.0
            method, advice = (
                "Twice the unbalance, with no help from friction",
                duty.advice("motor", ease="workpiece.offset"),
            )
            estimated = motor.is_estimated("brake_torque_nm")
            yield Check(f"{name}.brake", torque, "at most", rating, "N m", method, {}, advice, estimated)
        name, advice = f"{duty.axis}.coupling", duty.advice("coupling")
        torque, method = 1.5 * max(point.torque for point in load.points), "1.5 times the motor's greatest torque"
        yield Check(f"{name}.torque", torque, "at most", coupling.rated_torque_nm, "N m", method, {}, advice)
        speed = max(point.speed for point in load.points) / RPM
        yield Check(f"{name}.speed", speed, "at most", coupling.max_speed_rpm, "rpm", "The maker's limit", {}, advice)

    def mounting_check(self) -> Check:
        layout, duty, screw = self.layout, self.duty, self.layout.body.mounting_screw
        stations, points = layout.mounting_stations, len(layout.mounting_points)
        lever = layout.on_ground.origin[2] if duty.upright else layout.deck[1]
        moment = self.bearing_load.moment + duty.force * lever / 1000
        return Check(
            f"{duty.axis}.mounting.tension",
            moment / (2 * (stations[-1] - stations[0]) / 1000) + duty.force / points,
            "at most",
            PRELOAD_STRESS * screw.stress_area_mm2 / 2,
            "N",
            "On one of the two screws at an end, against half its preload; the table's own weight is not credited",
            {"moment_nm": moment, "screws": f"{points} x {screw.designation}"},
            f"lower {duty.prefix}workpiece.mass or its height, or choose a larger {duty.prefix}table.diameter",
        )
