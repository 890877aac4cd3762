"""The pull-out curve against a direct solution of the winding's equation."""

import numpy as np
import pytest
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.formulas.constants import RPM
from machinegen.formulas.stepper import PullOutCurve

ROW = load_catalog().steppers.get("QSH8618-80-55-460")


def test_at_rest_it_is_the_holding_torque_less_the_detent():
    assert PullOutCurve(ROW, 48).peak(0) == approx(4.6 - 0.117)


@pytest.mark.parametrize("rpm", [600, 1200, 2400])
def test_at_speed_it_is_the_most_that_any_load_angle_gives(rpm):
    """As phasors, V = (R + jX) I + K w, and the torque is K times the part of I that is in phase with the back EMF."""
    speed, constant = rpm * RPM, 4.6 / (5.5 * 2**0.5)
    voltages = 48 * np.exp(1j * np.linspace(0, np.pi, 2000))
    currents = (voltages - constant * speed) / (0.42 + 50j * speed * 3.5e-3)
    assert PullOutCurve(ROW, 48).peak(speed) == approx(constant * currents.real.max() - 0.117, rel=1e-4)


def test_it_never_rises_with_speed_and_a_higher_supply_carries_it_further():
    low, high = ([PullOutCurve(ROW, volts).peak(rpm * RPM) for rpm in range(0, 3001, 100)] for volts in (24, 80))
    assert low == sorted(low, reverse=True) and all(a <= b for a, b in zip(low, high, strict=True))
    assert high[15] > 3 * low[15]
