"""The published gantry mill's servos, THK's horizontal axis (General Catalog, A-722 to A-735), and closed forms."""

import pytest
from pytest import approx

from machinegen.formulas import screw
from machinegen.formulas.constants import GRAVITY, RPM
from machinegen.formulas.servo import TorqueCurve, accelerating_torque, reflected_mass, rms_torque


@pytest.mark.parametrize(
    ("mass", "lead", "shaft", "coupling", "rotor", "steady_force", "working_load", "published"),
    [
        (450, 0.010, 2.6e-4, 2.19e-5, 9.2e-4, 450 * GRAVITY, 4415, (2.34e-3, 2.54, 9.9)),
        (1250, 0.005, 1.094e-3, 5.83e-5, 13.9e-4, 0.005 * 1250 * GRAVITY, 5297, (3.33e-3, 2.40, 7.3)),
    ],
    ids=["z", "x"],
)
def test_published_gantry_mill(mass, lead, shaft, coupling, rotor, steady_force, working_load, published):
    inertia = reflected_mass(mass, lead) + shaft + coupling + rotor
    torque = (
        accelerating_torque(inertia, screw.screw_speed(10 / 60, lead), 0.1)
        + screw.drive_torque(steady_force, lead, 1)
        + screw.preload_drag_torque(0.35 * working_load, lead, 0.92)
    )
    assert (inertia, inertia / rotor, torque) == approx(published, rel=0.01)


def test_published_lathe_with_a_gearbox():
    inertia = reflected_mass(35, 0.005, 5) + (5.01e-6 + 2.056e-5) / 5**2 + 7.8e-6 + 1.8e-5
    assert inertia == approx(2.77e-5, rel=0.01)


def test_thk_motor():
    load_inertia = reflected_mass(80, 0.040) + screw.shaft_inertia(0.020, 1.2)
    speed = screw.screw_speed(1.0, 0.040)
    assert (load_inertia, speed / RPM, accelerating_torque(1, speed, 0.15)) == approx((3.39e-3, 1500, 1050), rel=0.01)
    steady = screw.drive_torque(17, 0.040, 0.9)  # THK carries the rounded 17 N forward
    inertial = accelerating_torque(load_inertia + 1e-3, speed, 0.15)
    assert (steady, inertial) == approx((0.120, 4.61), rel=0.01)
    torques = [steady + inertial, steady, steady - inertial, 0]
    assert (torques[0], torques[2]) == approx((4.730, -4.490), rel=0.01)
    assert rms_torque(torques, [0.15, 0.85, 0.15, 2.6]) == approx(1.305, rel=0.01)


def test_the_curve_is_flat_up_to_rated_speed_and_then_keeps_its_power():
    curve = TorqueCurve(rated_torque=6, peak_torque=18, rated_speed=100, max_speed=200)
    speeds = [0, 50, 100, 200, -200, 300]
    assert [curve.continuous(speed) for speed in speeds] == approx([6, 6, 6, 3, 3, 2])
    assert [curve.peak(speed) for speed in speeds] == approx([18, 18, 18, 9, 9, 6])


def test_continuous_torque_falls_from_stall_to_rated():
    curve = TorqueCurve(6, 18, 100, 200, stall_torque=8)
    assert [curve.continuous(speed) for speed in (0, 50, 100)] == approx([8, 7, 6])
