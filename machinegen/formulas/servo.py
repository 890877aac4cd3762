"""Servo motors: inertia, torque demand and the torque available."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from machinegen.formulas.life import mean_load


def reflected_mass(mass: float, lead: float, ratio: float = 1) -> float:
    """Return the inertia of a sliding mass at the motor, J = m (lead / (2 pi i))^2.

    The ratio i is the motor's speed over the screw's.
    """
    return mass * (lead / (math.tau * ratio)) ** 2


@dataclass(frozen=True)
class TorqueCurve:
    """This torque-speed curve is drawn from catalogue points.

    Both limits fall at constant power from the rated speed on, although most motors hold their peak torque further. The
    formulas carry on past `max_speed`, so that a motor that is too slow fails the speed check and no other.
    """

    rated_torque: float
    peak_torque: float
    rated_speed: float
    max_speed: float
    stall_torque: float | None = None

    def continuous(self, speed: float) -> float:
        """Return the torque that the motor can give for any length of time.

        It follows a straight line from the stall torque (the rated one, if unknown) to the rated point, and then T = Tr
        wr / w.
        """
        relative = abs(speed) / self.rated_speed
        if relative >= 1:
            return self.rated_torque / relative
        stall = self.rated_torque if self.stall_torque is None else self.stall_torque
        return stall + (self.rated_torque - stall) * relative

    def peak(self, speed: float) -> float:
        """Return the torque for a short time: the peak torque up to the rated speed, and then T = Tp wr / w."""
        return self.peak_torque / max(abs(speed) / self.rated_speed, 1.0)


def accelerating_torque(inertia: float, speed: float, ramp_time: float) -> float:
    """Return T = J w / t for a linear ramp, with no efficiency applied (THK). Add the steady torque to it."""
    return inertia * speed / ramp_time


def rms_torque(torques: ArrayLike, time_shares: ArrayLike) -> float:
    """Return the constant torque that heats the windings as much, sqrt(sum T^2 t / sum t), rest included (THK)."""
    return float(mean_load(torques, time_shares, exponent=2))
