"""The published small lathe, row by row, through the functions that size a lathe.

Its sizing cut, belt pull, reactions, front life, lift-off and grease factor are in tests/formulas.
"""

import math

import numpy as np
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.components.turning.guard import jaw_speed
from machinegen.formulas import bearing, belt, cutting, guide, screw, servo, shaft
from machinegen.formulas.constants import RPM
from machinegen.formulas.main_drive import Gear, MotorCurve
from machinegen.formulas.work_materials import WORK_MATERIALS

CATALOG = load_catalog()
NORD = CATALOG.main_motors.get("90 LH/4")
CURVE = MotorCurve(NORD.torque_nm, NORD.power_kw * 1e3, NORD.constant_power_to_rpm * RPM, NORD.max_speed_rpm * RPM)


def test_the_sizing_cut_at_the_motor():
    available = Gear("direct", CURVE, 1, 0.96, 3950 * RPM).peak_torque
    assert 8.4 / available * NORD.torque_nm == approx(8.75)


def test_the_motor_from_5_to_140_hz():
    assert [hertz * NORD.rpm_per_hz for hertz in (5, 50, 140)] == approx([141.5, 1415, 3962])
    assert CURVE.torque_at([141.5 * RPM, 1415 * RPM, 3962 * RPM]) == approx([10.1, 10.1, 3.61], rel=0.002)


def test_the_belt_is_tensioned_as_optibelt_says():
    """The published shaft load is 1.04 times the pull; Optibelt's rule is 1.1."""
    mass = CATALOG.belts.get("5M").mass_kg_per_m_per_10mm * 2.5
    assert belt.shaft_load(264.5) == approx(275.6, rel=0.06)
    assert belt.span_frequency(275.6 / 2, mass, 0.325) == approx(61.9, rel=0.015)


def test_the_bearings_rows():
    rows = [CATALOG.spindle_bearings.get(name) for name in ("B7209-E", "B7208-E")]
    assert [(row.dynamic_load_n, row.static_load_n, row.preloads_n) for row in rows] == [
        (32000, 23600, (270,)),
        (30500, 21600, (270,)),
    ]
    ratios = [bearing.radial_over_axial_stiffness(angle, "L") for angle in (25, 15)]
    assert ratios == [2, 6]
    assert [row.axial_stiffness_n_per_um[0] * ratios[0] for row in rows] == approx([243.2, 228.4])


def test_the_best_span():
    moment = shaft.second_moment(0.045, 0.016)
    assert shaft.best_span(overhang=0.061, span_moment=moment, front=1 / 243.2e6, rear=1 / 228.4e6) == approx(
        0.171, rel=0.01
    )


def test_the_worst_load():
    """The published feed force is a quarter of the main one. Ours is half, at this entering angle."""
    feed, passive = cutting.force_ratios(math.pi / 2)
    assert 9.7 / 0.005 * passive == approx(706.25, rel=0.001)
    assert 1940.4 * feed == approx(2 * 485.1)


def test_the_rear_bearings_life():
    load = bearing.equivalent_load(2402.3, 0, 270, contact_angle_deg=25, f0=16, static_rating=21600)
    assert bearing.life_hours(30500, [load], [1415 * RPM], [1]) == approx(24106, rel=0.01)


def test_the_shoulder_at_the_front_bearing():
    stresses = shaft.nominal_stresses(332.45, 9.7, 0.045, 0.0206)
    peak = shaft.von_mises(*stresses, (2.4, 1.55))
    assert (stresses[0], peak, 590e6 / peak) == approx((38.87e6, 93.3e6, 6.3), rel=0.01)


def test_the_screws():
    row = CATALOG.screws.get("R16-05T3-DEB")
    assert (row.nominal_diameter_mm, row.lead_mm, row.root_diameter_mm, row.dynamic_load_n) == (16, 5, 13.5, 9600)
    assert screw.screw_speed(6 / 60, 0.005) / RPM == approx(1200)


def load_inertia(mass, gearbox, screw_inertia):
    return servo.reflected_mass(mass, 0.005, 5) + (5.01e-6 + screw_inertia) / 5**2 + gearbox.inertia_kg_m2


def test_the_z_servo():
    """The published 2.77e-5 includes the rotor."""
    gearbox, motor = CATALOG.gearboxes.get("generic-planetary-60-i5"), CATALOG.servos.get("generic-servo-0.46nm")
    total = load_inertia(35, gearbox, 2.056e-5) + motor.rotor_inertia_kg_m2
    speed = screw.screw_speed(6 / 60, 0.005) * gearbox.ratio
    assert (total, total / motor.rotor_inertia_kg_m2, speed / RPM) == approx((2.77e-5, 1.54, 6000), rel=0.01)
    assert servo.accelerating_torque(1, speed, 0.1) == approx(6283, rel=0.001)
    assert servo.accelerating_torque(total, speed, 0.1) / gearbox.efficiency == approx(0.18, rel=0.01)


def test_the_x_servo_is_strong_enough_too():
    gearbox, motor = CATALOG.gearboxes.get("generic-right-angle-60-i5"), CATALOG.servos.get("generic-servo-0.46nm")
    assert (gearbox.right_angle, gearbox.ratio, gearbox.efficiency, gearbox.inertia_kg_m2) == (True, 5, 0.94, 1.89e-5)
    total = load_inertia(15, gearbox, 1.277e-5) + motor.rotor_inertia_kg_m2
    assert servo.accelerating_torque(total, 6000 * RPM, 0.1) / gearbox.efficiency < motor.stall_torque_nm == 0.46


def test_the_guides_with_their_published_ratings():
    assert guide.guide_life(6500, 1440, exponent=3, basis=50e3, load_factor=1) == approx(4596e3, rel=0.01)
    assert guide.static_safety(6000, 1252) == approx(4.79, rel=0.001)


def test_the_thrown_jaw():
    chuck = CATALOG.chucks.get("generic-chuck-100")
    speed = jaw_speed(chuck.diameter_mm / 1000, 3962 * RPM)
    assert (speed, chuck.jaw_mass_kg * speed**2 / 2) == approx((25.93, 27.57), rel=0.001)


def test_the_specific_cutting_forces_in_turning():
    """The published table gives no chip thickness. Each material's range must be met by a usual one."""
    table = {
        "steel": (2100, 2450),
        "alloy-steel": (2500, 2800),
        "bronze": (1100, 1400),
        "aluminium": (850, 1150),
        "cast-iron": (1380, 1580),
    }
    for name, (low, high) in table.items():
        ours = [
            cutting.specific_cutting_force(WORK_MATERIALS[name], chip, 0) / 1e6 for chip in np.linspace(2e-4, 6e-4, 9)
        ]
        assert any(low <= force <= high for force in ours), name
