"""The published headstock's cut, motor and gearbox, and closed forms for the run-up."""

import math
from dataclasses import replace

from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.formulas import cutting
from machinegen.formulas.constants import RPM
from machinegen.formulas.main_drive import Gear, MotorCurve, available_torque, gap_between
from machinegen.formulas.work_materials import WORK_MATERIALS

MOTOR = MotorCurve(454, 38e3, 2900 * RPM, 5000 * RPM)
LOW, HIGH = Gear("low", MOTOR, 4, 1, 1250 * RPM), Gear("high", MOTOR, 1, 1, 2865 * RPM)
STEEL = WORK_MATERIALS["alloy-steel"]


def face_mill(diameter, rake_deg=0):
    return cutting.milling(
        STEEL,
        diameter=diameter,
        teeth=6,
        width=diameter,
        depth=0.010,
        feed_per_tooth=0.2e-3,
        cutting_speed=3,
        entering_angle=math.pi / 2,
        rake_angle=math.radians(rake_deg),
    )


def test_published_top_speed():
    assert face_mill(0.020).spindle_speed / RPM == approx(2865, rel=0.001)


def test_published_heaviest_cut_with_its_own_mean_chip():
    cut = face_mill(0.250)
    assert (cut.spindle_speed / RPM, cut.feed_rate * 60e3) == approx((229, 274.8), rel=0.01)
    specific = cutting.specific_cutting_force(STEEL, 0.2e-3 * math.sqrt(250 / 250), 0)
    power = specific * 0.250 * 0.010 * cut.feed_rate
    torque = power / cut.spindle_speed
    assert (specific, power, torque, torque / 0.125) == approx((2916e6, 33.4e3, 1393, 11144), rel=0.01)


def test_published_heaviest_cut_tooth_by_tooth_at_a_rake_of_8_degrees():
    cut = face_mill(0.250, rake_deg=8)
    assert (cut.power, cut.torque, cut.tangential_force) == approx((33.4e3, 1393, 11144), rel=0.01)


def test_published_motor_and_gearbox():
    catalog = load_catalog()
    motor, gearbox = catalog.main_motors.get("1PH8184"), catalog.two_speed_gearboxes.get("2K600")
    curve = MotorCurve(
        motor.torque_nm, motor.power_kw * 1e3, motor.constant_power_to_rpm * RPM, motor.max_speed_rpm * RPM
    )
    assert curve == MOTOR and curve.base_speed / RPM == approx(800, rel=0.002)
    assert (gearbox.ratio, gearbox.input_torque_nm, gearbox.output_torque_nm) == (4, 600, 2400)
    assert gearbox.max_speed_rpm == 5000
    assert LOW.peak_torque == 1816


def test_the_motor_curve_has_three_ranges():
    speeds = [0, 400 * RPM, 1600 * RPM, 2900 * RPM, 5800 * RPM]
    full = 38e3 / (2900 * RPM)
    assert MOTOR.torque_at(speeds) == approx([454, 454, 38e3 / (1600 * RPM), full, full / 4])


def test_the_published_drive_has_a_gap_between_its_gears():
    gap = gap_between(LOW, HIGH)
    assert (gap.start / RPM, gap.end / RPM) == approx((725, 800), rel=0.002)
    sampled = min(available_torque((LOW, HIGH), rpm / 10 * RPM) * rpm / 10 * RPM for rpm in range(7000, 8200))
    assert gap.least_power == approx(sampled, rel=1e-4)
    assert gap.least_power == approx(38e3 * math.sqrt(725 / 800), rel=0.002)


def test_a_closer_ratio_leaves_no_gap_and_a_slow_low_gear_ends_in_a_step():
    assert gap_between(replace(LOW, ratio=3), HIGH) is None
    gap = gap_between(replace(LOW, top_speed=400 * RPM), HIGH)
    assert (gap.worst_speed, gap.least_power) == approx((400 * RPM, 454 * 400 * RPM))


def test_run_up_in_closed_form():
    # Constant torque to the base speed and constant power above: t = J (wb^2 + w^2) / 2P.
    expected = 1.3 * (MOTOR.base_speed**2 + HIGH.top_speed**2) / (2 * 38e3)
    assert HIGH.run_up_time(1.0, 0.3) == approx(expected, rel=1e-4)
    slow = replace(LOW, top_speed=100 * RPM)
    assert slow.run_up_time(1.0, 0.3) == approx((16 + 0.3) * 100 * RPM / 1816)


def test_losses_lengthen_the_run_up_and_shorten_the_braking():
    lossy, ideal = replace(HIGH, efficiency=0.9), HIGH.run_up_time(0, 1)
    assert (lossy.run_up_time(0, 1), lossy.braking_time(0, 1)) == approx((ideal / 0.9, ideal * 0.9))
    assert (lossy.run_up_time(1, 0), lossy.braking_time(1, 0)) == approx((ideal, ideal))


def test_a_torque_limit_moves_the_corner():
    limited = replace(LOW, torque_limit=908)
    assert (limited.peak_torque, limited.corner_speeds[0]) == approx((908, 2 * LOW.corner_speeds[0]))
