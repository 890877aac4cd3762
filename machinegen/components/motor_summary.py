"""A motor's torque curves, as the results give them."""

import numpy as np

from machinegen.formulas.constants import RPM
from machinegen.formulas.servo import TorqueCurve
from machinegen.formulas.stepper import PullOutCurve
from machinegen.results.motor import TorqueLimit

CURVE_POINTS = 25


def torque_limits(curve: TorqueCurve | PullOutCurve) -> list[TorqueLimit]:
    """Return the curves at even steps of speed, and at their corner."""
    speeds = sorted({*np.linspace(0, curve.max_speed, CURVE_POINTS).tolist(), curve.rated_speed})
    return [
        TorqueLimit(speed_rpm=speed / RPM, continuous_nm=curve.continuous(speed), peak_nm=curve.peak(speed))
        for speed in speeds
    ]
