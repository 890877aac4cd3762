"""What the spindle must give over its speed range, and whether a motor and its gears give it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from machinegen.catalog import MainMotorRow, TwoSpeedGearboxRow
from machinegen.catalog.main_drives import FlangedDriveRow
from machinegen.core.checks import Check
from machinegen.formulas.constants import RPM
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.main_drive import Gap, Gear, MotorCurve, available_torque, gap_between
from machinegen.inputs.spindle_drive import Belt, Drive

BELT_EFFICIENCY = 0.98


@dataclass(frozen=True, eq=False)
class DriveRequirements:
    """In SI, at the spindle: `torque` from `min_speed` until it is `power`, and that power up to `max_speed`."""

    min_speed: float
    max_speed: float
    torque: float
    power: float
    cuts: Mapping[str, CutResult]
    drive: Drive
    belt: Belt


@dataclass(frozen=True)
class PowerTrain:
    requirements: DriveRequirements
    motor: MainMotorRow
    gearbox: TwoSpeedGearboxRow | None
    belt_ratio: float

    @property
    def output(self) -> FlangedDriveRow:
        """What carries the driving pulley."""
        return self.gearbox or self.motor

    @property
    def units(self) -> dict[str, FlangedDriveRow]:
        return {"motor": self.motor, **({"gearbox": self.gearbox} if self.gearbox else {})}

    @property
    def mass_kg(self) -> float:
        return sum(row.mass_kg for row in self.units.values())

    @property
    def motor_side_inertia(self) -> float:
        return self.motor.rotor_inertia_kg_m2 + (self.gearbox.inertia_kg_m2 if self.gearbox else 0.0)

    @cached_property
    def gears(self) -> tuple[Gear, ...]:
        """Slowest first."""
        row, top, limit = self.motor, self.requirements.max_speed, self.requirements.drive.torque_limit or math.inf
        curve = MotorCurve(row.torque_nm, row.power_kw * 1000, row.constant_power_to_rpm * RPM, row.max_speed_rpm * RPM)
        direct = Gear("high" if self.gearbox else "direct", curve, self.belt_ratio, BELT_EFFICIENCY, top, limit)
        if not self.gearbox:
            return (direct,)
        ratio = self.gearbox.ratio * self.belt_ratio
        low_top = min(top, *(unit.max_speed_rpm * RPM / ratio for unit in self.units.values()))
        return Gear("low", curve, ratio, BELT_EFFICIENCY * self.gearbox.efficiency, low_top, limit), direct

    @property
    def speed_range(self) -> tuple[float, float]:
        """Of the motor."""
        return self.requirements.min_speed * self.gears[0].ratio, max(
            gear.top_speed * gear.ratio for gear in self.gears
        )

    @property
    def gap(self) -> Gap | None:
        return gap_between(*self.gears) if self.gearbox else None

    @property
    def greatest_torque(self) -> float:
        """At the spindle, with no losses taken off: what belt, key and shaft are sized for."""
        return max(gear.peak_torque / gear.efficiency for gear in self.gears)

    def checks(self) -> Iterator[Check]:
        yield from self._speed_checks()
        yield from self._lowest_speed_checks()
        yield from self._gearbox_checks()
        yield self._range_check()
        for name, cut in self.requirements.cuts.items():
            yield Check(
                f"motor.torque.{name}",
                cut.torque,
                "at most",
                float(available_torque(self.gears, cut.spindle_speed)),
                "N m",
                "Mean torque of the cut against the continuous torque in the best gear, after losses",
                {"speed_rpm": cut.spindle_speed / RPM, "power_kw": cut.power / 1000},
                f"lighten cuts.{name}, or release drive.motor, drive.gearbox, drive.torque_limit and belt.ratio",
                self.motor.is_estimated("torque_nm", "constant_power_to_rpm"),
            )

    def run_up_checks(self, spindle_side_inertia: float) -> Iterator[Check]:
        for gear in self.gears:
            yield Check(
                f"drive.run_up.{gear.name}",
                gear.run_up_time(self.motor_side_inertia, spindle_side_inertia),
                "at most",
                self.requirements.drive.run_up_time,
                "s",
                "From rest to the gear's top speed on continuous torque, with the inertia of the solids",
                {
                    "top_speed_rpm": gear.top_speed / RPM,
                    "motor_side_inertia_kg_m2": self.motor_side_inertia,
                    "spindle_side_inertia_kg_m2": spindle_side_inertia,
                    "braking_time_s": gear.braking_time(self.motor_side_inertia, spindle_side_inertia),
                },
                "raise drive.run_up_time, lower spindle.max_speed, or choose aluminium pulleys or a larger motor",
                self.motor.is_estimated("rotor_inertia_kg_m2"),
            )

    def _speed_checks(self) -> Iterator[Check]:
        for name, row in self.units.items():
            yield Check(
                f"{name}.speed",
                self.requirements.max_speed * self.belt_ratio / RPM,
                "at most",
                row.max_speed_rpm,
                "rpm",
                "The maker's limit, at the spindle's top speed",
                {"belt_ratio": self.belt_ratio},
                "lower spindle.max_speed or belt.ratio",
                row.is_estimated("max_speed_rpm"),
            )

    def _lowest_speed_checks(self) -> Iterator[Check]:
        if least := self.motor.min_speed_rpm:
            yield Check(
                "motor.lowest_speed",
                self.speed_range[0] / RPM,
                "at least",
                least,
                "rpm",
                "The motor's lowest speed on its inverter, at the spindle's lowest speed in the slowest gear",
                {"ratio": self.gears[0].ratio},
                "raise spindle.min_speed or belt.ratio, or release drive.motor",
                self.motor.is_estimated("min_speed_rpm"),
            )

    def _gearbox_checks(self) -> Iterator[Check]:
        if row := self.gearbox:
            at_input = max(gear.peak_torque / gear.efficiency / gear.ratio for gear in self.gears)
            for side, torque in (("input", at_input), ("output", self.greatest_torque / self.belt_ratio)):
                yield Check(
                    f"gearbox.{side}_torque",
                    torque,
                    "at most",
                    getattr(row, f"{side}_torque_nm"),
                    "N m",
                    "The maker's limit, at the motor's continuous torque",
                    {"ratio": row.ratio},
                    "release drive.gearbox, or set drive.torque_limit",
                    row.is_estimated(f"{side}_torque_nm"),
                )

    def _range_check(self) -> Check:
        requirements, gap = self.requirements, self.gap
        # Between these speeds the ratio of the two curves only rises or only falls.
        corners = [
            requirements.min_speed,
            requirements.max_speed,
            requirements.power / requirements.torque,
            *([gap.worst_speed] if gap else []),
        ]
        corners += [speed for gear in self.gears for speed in (*gear.corner_speeds, gear.top_speed * (1 + 1e-9))]
        speeds = np.clip(corners, requirements.min_speed, requirements.max_speed)
        wanted, available = (
            np.minimum(requirements.torque, requirements.power / speeds),
            available_torque(self.gears, speeds),
        )
        worst = int(np.argmax(wanted / available))
        return Check(
            "motor.range",
            float(wanted[worst]),
            "at most",
            float(available[worst]),
            "N m",
            "Torque wanted against continuous torque in the best gear, at the worst speed of the whole range",
            {
                "speed_rpm": float(speeds[worst]) / RPM,
                "power_wanted_kw": requirements.power / 1000,
                "torque_wanted_nm": requirements.torque,
                **({"gap_from_rpm": gap.start / RPM, "gap_to_rpm": gap.end / RPM} if gap else {}),
            },
            "lower spindle.power, spindle.torque or spindle.max_speed, or release the pins in [drive] and belt.ratio",
            self.motor.is_estimated("torque_nm", "constant_power_to_rpm"),
        )
