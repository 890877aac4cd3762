"""Shigley's power screw formulas."""

import math

from pytest import approx

from machinegen.formulas.lead_screw import LeadScrew


def test_torque_to_raise_a_load_on_a_trapezoidal_thread():
    """T = F dm / 2 (l + pi f dm sec a) / (pi dm - f l sec a) + F f dc / 2."""
    friction = 0.12 / math.cos(math.radians(15))
    thread = 1000 * 18 / 2 * (4 + math.pi * friction * 18) / (math.pi * 18 - friction * 4)
    assert LeadScrew(20, 4).torque(1000, 24) == approx(thread + 1000 * 0.12 * 12)


def test_flank_pressure_is_the_force_over_the_rings_of_all_turns():
    turns, ring = 25 / 2, math.pi / 4 * (10**2 - 8**2)
    assert LeadScrew(10, 2).flank_pressure(2000, 25) == approx(2000 / (turns * ring))
