"""What an inverter-fed motor gives at the spindle through a gear, and how long it takes to run up and to brake."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

_STEPS = (np.arange(200) + 0.5) / 200
_RATING_ROUNDING = 2e-3  # between a motor's stated torque, power and base speed
_CREEP = 1e-9  # rad/s; keeps a standstill out of the divisions


@dataclass(frozen=True)
class MotorCurve:
    """Constant torque, then constant power, then power falling as 1 / speed under the breakdown torque."""

    torque: float
    power: float
    constant_power_to: float
    max_speed: float

    @property
    def base_speed(self) -> float:
        return self.power / self.torque

    def torque_at(self, speed: ArrayLike) -> NDArray[np.float64]:
        """Continued past `max_speed`, which has a check of its own."""
        speed = np.maximum(speed, _CREEP)
        return np.minimum(self.torque, self.power / speed * np.minimum(1.0, self.constant_power_to / speed))


@dataclass(frozen=True)
class Gear:
    """One path from the motor to the spindle. Speeds and torques are the spindle's."""

    name: str
    motor: MotorCurve
    ratio: float  # motor speed over spindle speed
    efficiency: float
    top_speed: float
    torque_limit: float = math.inf  # set in the inverter

    @property
    def peak_torque(self) -> float:
        return min(self.motor.torque * self.ratio * self.efficiency, self.torque_limit)

    @property
    def corner_speeds(self) -> tuple[float, float]:
        """Where full power begins and where it ends, whether or not the gear runs that fast."""
        return self.motor.power * self.efficiency / self.peak_torque, self.motor.constant_power_to / self.ratio

    def torque_at(self, speed: ArrayLike) -> NDArray[np.float64]:
        at_motor = self.motor.torque_at(np.multiply(speed, self.ratio))
        return np.minimum(at_motor * self.ratio * self.efficiency, self.torque_limit)

    def run_up_time(self, motor_side_inertia: float, spindle_side_inertia: float) -> float:
        """From rest to top speed on continuous torque: t = J integral(dw / T). Losses act on the spindle's side."""
        inertia = motor_side_inertia * self.ratio**2 * self.efficiency + spindle_side_inertia
        return inertia * self._speed_over_torque()

    def braking_time(self, motor_side_inertia: float, spindle_side_inertia: float) -> float:
        """From top speed to rest on the same motor torque. Power flows back, so the losses help."""
        inertia = motor_side_inertia * self.ratio**2 * self.efficiency + spindle_side_inertia * self.efficiency**2
        return inertia * self._speed_over_torque()

    def _speed_over_torque(self) -> float:
        return self.top_speed * float(np.mean(1 / self.torque_at(self.top_speed * _STEPS)))


def available_torque(gears: tuple[Gear, ...], speed: ArrayLike) -> NDArray[np.float64]:
    """In the best gear for each speed. The last gear is the fastest, and takes all that the others cannot reach."""
    torque = gears[-1].torque_at(speed)
    for gear in gears[:-1]:
        torque = np.maximum(torque, np.where(np.less_equal(speed, gear.top_speed), gear.torque_at(speed), 0.0))
    return torque


@dataclass(frozen=True)
class Gap:
    """Speeds at which neither gear gives its full power."""

    start: float
    end: float
    worst_speed: float
    least_power: float


def gap_between(low: Gear, high: Gear) -> Gap | None:
    start, end = min(low.corner_speeds[1], low.top_speed), min(high.corner_speeds[0], high.top_speed)
    if end <= start * (1 + _RATING_ROUNDING):
        return None
    # Low gear's power falls as 1 / speed and high gear's rises with speed: the dip is where they cross.
    crossing = math.sqrt(low.motor.power * low.efficiency * low.corner_speeds[1] / high.peak_torque)
    worst = min(max(crossing, start), low.top_speed, end)
    return Gap(start, end, worst, float(available_torque((low, high), worst * (1 + 1e-9))) * worst)
