"""Optibelt's worked example, the published headstock's and lathe's belts, and closed forms."""

import math

import pytest
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.formulas import belt
from machinegen.formulas.constants import RPM

CATALOG = load_catalog()
SMALL, LARGE = belt.pitch_diameter(36, 8), belt.pitch_diameter(56, 8)


def rating_kw(designation, speed_rpm):
    row = CATALOG.belt_ratings.get(designation)
    return float(belt.rated_power(speed_rpm, row.speeds_rpm, row.powers_kw))


def test_optibelt_geometry():
    assert approx((91.67, 142.60), abs=0.005) == (SMALL, LARGE)
    assert approx(1832, abs=0.5) == 2850 * SMALL / LARGE
    assert belt.pitch_length(SMALL, LARGE, 425) == approx(1219.53, abs=0.01)
    centres = belt.centre_distance(SMALL, LARGE, 1200)
    assert centres == approx(415.219, abs=0.001)
    assert belt.teeth_in_mesh(36, SMALL, LARGE, centres) == approx(17.26, rel=0.01)
    assert belt.span_length(SMALL, LARGE, centres) == approx(414.44, abs=0.01)
    assert belt.TENSIONING_TRAVEL * centres == approx(1.66, abs=0.01)


def test_optibelt_design_power_and_capacity():
    row = CATALOG.belts.get("8M")
    assert 18.5 * (1.6 + belt.speed_up_addition(56 / 36)) == approx(29.6)
    factors = belt.mesh_factor(17.26) * belt.length_factor(1200, row.length_limits_mm, row.length_factors)
    assert 19.68 * row.width_factors[row.widths_mm.index(30)] * factors == approx(31.09, abs=0.01)


def test_optibelt_tension():
    pull = belt.pull(18.5e3 / (2850 * RPM), SMALL / 1000)
    assert (pull, belt.shaft_load(pull)) == approx((1352, 1487.2), rel=0.001)
    mass = CATALOG.belts.get("8M").mass_kg_per_m_per_10mm * 3
    assert belt.span_frequency(belt.shaft_load(pull) / 2, mass, 0.41444) == approx(78.88, rel=0.001)


def test_optibelt_table_is_read_between_its_speeds():
    assert [rating_kw("8M 36", speed) for speed in (2800, 2900, 3000)] == approx([22.70, 23.135, 23.57])
    assert rating_kw("8M 36", 5) == approx(rating_kw("8M 36", 10) / 2)


def test_published_headstock_belt():
    row = CATALOG.belts.get("14M")
    diameter = belt.pitch_diameter(48, row.pitch_mm)
    assert diameter == approx(213.90, abs=0.005)
    assert belt.outside_diameter(48, row.pitch_mm, row.pitch_line_offset_mm) == approx(211.11, abs=0.005)
    trial = belt.pitch_length(diameter, diameter, 500)
    assert trial == approx(1672)
    assert min(length for length in row.lengths_mm if length >= trial) == 1680
    assert belt.centre_distance(diameter, diameter, 1680) == approx(504)
    assert belt.teeth_in_mesh(48, diameter, diameter, 504) == 24
    assert belt.pull(1393, diameter / 1000) == approx(13025, rel=0.001)


def test_published_headstock_belt_passes_at_one_speed_and_fails_in_low_gear():
    row = CATALOG.belts.get("14M")
    design_kw = 38 * (1.9 + 0.2 + belt.speed_up_addition(1))
    assert design_kw == approx(79.8)
    length_factor = belt.length_factor(1680, row.length_limits_mm, row.length_factors)
    capacity = {width: factor * length_factor for width, factor in zip(row.widths_mm, row.width_factors, strict=True)}
    assert min(width for width, factor in capacity.items() if 31.6 * factor >= design_kw) == 115
    assert rating_kw("14M 48", 229) == approx(14.5, rel=0.01)
    assert rating_kw("14M 48", 229) * capacity[115] < design_kw


def test_published_lathe_belt():
    diameter = belt.pitch_diameter(48, 5)
    assert belt.centre_distance(diameter, diameter, 890) == approx(325)
    assert belt.pull(10.1, diameter / 1000) == approx(264.5, rel=0.001)


@pytest.mark.parametrize(("first", "second", "centres"), [(50, 150, 101), (300, 100, 900), (80, 80, 81)])
def test_centre_distance_inverts_the_length(first, second, centres):
    assert belt.centre_distance(first, second, belt.pitch_length(first, second, centres)) == approx(centres)


def test_a_belt_too_short_for_its_pulleys_has_no_centres():
    with pytest.raises(ValueError, match="too short"):
        belt.centre_distance(100, 100, 200 + 100 * math.pi - 1)


def test_optibelt_factor_tables():
    assert [belt.mesh_factor(teeth) for teeth in (2, 3.9, 5, 6, 30)] == approx([0.2, 0.4, 0.8, 1, 1])
    assert [belt.speed_up_addition(i) for i in (2, 0.8, 0.79, 0.57, 0.5, 0.39, 0.27)] == approx(
        [0, 0, 0.1, 0.1, 0.2, 0.3, 0.4]
    )


def test_every_rating_grows_with_the_pulley_at_low_speed_and_names_a_profile():
    for profile in CATALOG.belts:
        rows = [row for row in CATALOG.belt_ratings if row.profile == profile.designation]
        powers = [rating_kw(row.designation, 1000) for row in sorted(rows, key=lambda row: row.teeth)]
        assert len(powers) >= 15 and powers == sorted(set(powers))
    assert all(row.profile in CATALOG.belts for row in CATALOG.belt_ratings)
