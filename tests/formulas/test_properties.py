"""What must hold for any input: more load never lengthens a life, and the like."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from machinegen.formulas import cutting, drive, guide, life, screw, servo
from machinegen.formulas.work_materials import WORK_MATERIALS

seeded = settings(derandomize=True, deadline=None, max_examples=50)
ROUNDING = 1 + 1e-9

more = st.floats(1, 10)
force = st.floats(1, 1e5)
signed_force = st.integers(-100_000, 100_000).map(float)
duty = st.lists(st.tuples(signed_force, st.floats(0.01, 1)), min_size=1, max_size=6).map(lambda rows: np.array(rows).T)
diameter, length = st.floats(0.008, 0.1), st.floats(0.2, 6)
ends = st.sampled_from(["fixed-supported", "fixed-fixed"])
materials = st.sampled_from(list(WORK_MATERIALS.values()))


@seeded
@given(force, force, force, more, st.sampled_from([3, 10 / 3]))
def test_more_load_or_preload_never_lengthens_a_guides_life(rating, load, preload, factor, exponent):
    def distance(load, preload):
        return guide.guide_life(rating, guide.with_preload(load, preload), exponent=exponent, basis=50e3)

    assert distance(load * factor, preload) <= distance(load, preload) * ROUNDING
    assert distance(load, preload * factor) <= distance(load, preload) * ROUNDING
    assert guide.static_safety(rating, load * factor) <= guide.static_safety(rating, load)


@seeded
@given(force, force, st.sampled_from([3, 10 / 3]))
def test_a_guides_life_does_not_depend_on_the_rating_basis(rating, load, exponent):
    converted = guide.convert_rating(rating, exponent=exponent, from_basis=50e3, to_basis=100e3)
    assert guide.guide_life(converted, load, exponent=exponent, basis=100e3) == pytest.approx(
        guide.guide_life(rating, load, exponent=exponent, basis=50e3)
    )


@seeded
@given(st.lists(st.floats(0.1, 1), min_size=1, max_size=3), length, st.floats(-1, 1), st.tuples(*[signed_force] * 6))
def test_block_loads_balance_any_wrench(gaps, gauge, shift, wrench):
    blocks = np.array([(x + shift, y + shift) for x in np.cumsum([0, *gaps]) for y in (0, gauge)])
    radial, lateral = guide.block_loads(blocks, wrench)
    x, y = blocks.T
    assert [lateral.sum(), radial.sum(), radial @ y, -radial @ x, lateral @ x] == pytest.approx(wrench[1:], abs=1e-4)


@seeded
@given(duty, st.floats(1, 4))
def test_a_mean_load_lies_between_the_least_and_the_greatest(states, exponent):
    sizes = np.abs(states[0])
    assert sizes.min() / ROUNDING <= life.mean_load(*states, exponent) <= sizes.max() * ROUNDING


@seeded
@given(force, duty, st.just(0) | force, more)
def test_more_load_never_lengthens_a_screws_life(rating, states, preload, factor):
    loads, shares = states
    before = screw.screw_life(rating, loads, shares, preload=preload)
    assert screw.screw_life(rating, loads * factor, shares, preload=preload) <= before * ROUNDING
    assert screw.screw_life(rating, loads, shares, preload=preload * factor) <= before * ROUNDING
    assert screw.screw_life(rating, -loads, shares, preload=preload) == pytest.approx(before)


@seeded
@given(signed_force, force)
def test_the_halves_of_a_preloaded_nut_only_push_and_balance_the_load(load, preload):
    forward, backward = screw.preloaded_pair_loads(load, preload)
    assert min(forward, backward) >= -1e-9
    assert forward - backward == pytest.approx(load, abs=1e-6)


@seeded
@given(diameter, length, ends, more)
def test_a_longer_thinner_or_less_fixed_screw_whips_and_buckles_sooner(root, free, held, factor):
    for limit in (screw.critical_speed, screw.buckling_load):
        assert limit(root, free * factor, held) <= limit(root, free, held) <= limit(root * factor, free, held)
        assert limit(root, free, "fixed-supported") < limit(root, free, "fixed-fixed")


@seeded
@given(diameter, length, ends, st.floats(0.002, 0.04), st.floats(1e8, 2e9), st.floats(0, 1), more)
def test_a_drive_is_rated_at_its_softest_position(root, span, held, lead, bearing, place, factor):
    stiff = {"nut_stiffness": 5e8, "bearing_stiffness": bearing, "coupling_stiffness": 1e4}
    base = {"root_diameter": root, "lead": lead, "ends": held, "span": span, "nearest": 0, "farthest": span, **stiff}

    def compliance(**changes):
        return sum(drive.drive_compliance(**base | changes).values())

    worst = compliance() * ROUNDING
    assert compliance(nearest=place * span, farthest=place * span) <= worst
    assert compliance(ends="fixed-fixed") <= worst
    assert all(compliance(**{name: base[name] * factor}) <= worst for name in ("root_diameter", *stiff))


@seeded
@given(st.floats(0, 700), more, st.floats(10, 15))
def test_a_servo_has_no_more_torque_at_a_higher_speed(speed, factor, stall):
    curve = servo.TorqueCurve(rated_torque=10, peak_torque=30, rated_speed=300, max_speed=600, stall_torque=stall)
    assert curve.continuous(speed * factor) <= curve.continuous(speed) * ROUNDING
    assert curve.continuous(speed) <= curve.peak(speed) and curve.peak(speed * factor) <= curve.peak(speed)


@seeded
@given(materials, st.integers(1, 16), st.floats(0.02, 1), st.floats(0.3, math.pi / 2), st.booleans(), more)
def test_a_heavier_milling_cut_never_needs_less(material, teeth, engagement, entering_angle, centered, factor):
    tool = {"diameter": 0.1, "teeth": teeth, "entering_angle": entering_angle, "rake_angle": 0.1, "centered": centered}
    cut = {"width": 0.1 * engagement, "depth": 0.002, "feed_per_tooth": 1e-4, "cutting_speed": 3}
    light = cutting.milling(material, **tool, **cut)
    assert light.power == pytest.approx(light.torque * light.spindle_speed)
    assert light.torque <= light.peak_torque * ROUNDING and light.mean_plane_force <= light.plane_force * ROUNDING
    for change in ({"depth": 0.002 * factor}, {"feed_per_tooth": 1e-4 * factor}):
        heavy = cutting.milling(material, **tool, **cut | change)
        assert heavy.power >= light.power / ROUNDING and heavy.plane_force >= light.plane_force / ROUNDING
    wide = cutting.milling(material, **tool, **cut | {"width": 0.1 * min(engagement * factor, 1)})
    assert wide.power >= light.power * 0.999  # the error of the quadrature
