"""The published headstock's and lathe's spindles, and Peterson's charts."""

import pytest
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.formulas import disc_spring, shaft

SUPPORTS = {"front": 1 / 1270e6, "rear": 1 / 1270e6}
SPAN_MOMENT, OVERHANG_MOMENT = shaft.second_moment(0.130, 0.035), shaft.second_moment(0.130, 0.055)
# Up is positive, and the front support is at 0.
HEADSTOCK_LOADS = [(-0.207, -11144), (0.281, -1301), (0.650, 13025)]


def compliance(span):
    return shaft.nose_compliance(
        overhang=0.091, span=span, span_moment=SPAN_MOMENT, overhang_moment=OVERHANG_MOMENT, **SUPPORTS
    )


def test_published_best_span_corrected():
    span = shaft.best_span(overhang=0.091, span_moment=SPAN_MOMENT, **SUPPORTS)
    assert span == approx(0.4606, rel=0.001)
    assert compliance(span) < min(compliance(span - 0.001), compliance(span + 0.001))


def test_published_nose_deflection():
    assert (11144 * compliance(0.480), 1 / compliance(0.480)) == approx((18.76e-6, 594e6), rel=0.01)


def test_published_reactions():
    assert shaft.reactions(HEADSTOCK_LOADS, 0, 0.480) == approx((21102, -21682), rel=0.001)


def test_published_lathe_reactions_in_two_planes():
    front, rear = shaft.reactions([(-0.180, 706.25 + 1940.4j), (0.215, 146.28 - 233.58j)], 0, 0.171)
    assert (abs(front), abs(rear)) == approx((4282.5, 2402.3), rel=0.001)


def test_bending_moment_at_the_supports_and_the_free_end():
    moments = [abs(shaft.bending_moment(HEADSTOCK_LOADS, 0, 0.480, place)) for place in (0, 0.480, 0.7)]
    assert moments == approx([11144 * 0.207, 13025 * 0.170, 0], abs=1e-6)


def test_published_stress_at_the_front_support():
    stresses = shaft.nominal_stresses(2335, 1393, 0.130, 0.044)
    assert stresses == approx((10.97e6, 3.27e6), rel=0.01)
    assert (shaft.von_mises(*stresses), 420e6 / shaft.von_mises(*stresses)) == approx((12.35e6, 34), rel=0.01)


def test_published_stress_at_the_shoulder_corrected():
    stresses = shaft.nominal_stresses(1028, 1393, 0.110, 0.0415)
    assert stresses == approx((8.03e6, 5.44e6), rel=0.01)
    peak = shaft.von_mises(*stresses, (2, 1.8))
    assert (peak, 420e6 / peak) == approx((23.4e6, 18.0), rel=0.01)


def test_published_key():
    assert shaft.key_force(1393, 0.110) == approx(25327, rel=0.001)
    assert shaft.key_length(1393, shaft=0.110, width=0.028, depth=0.0061, pressure=105e6) == approx(0.0675, rel=0.001)
    assert next(row for row in load_catalog().keys if row.up_to_shaft_mm >= 110).width_mm == 28


def test_shoulder_notch_against_the_charts():
    """Peterson's charts at D / d = 1.5, as Shigley reads them: a round fillet, and a sharp one in bending."""
    assert shaft.shoulder_notch(1, 1.5, 0.1) == approx((1.68, 1.42), rel=0.05)
    assert shaft.shoulder_notch(1, 1.5, 0.02)[0] == approx(2.7, rel=0.05)


@pytest.mark.parametrize(
    ("size", "tabulated"),
    [((25, 12.2, 1.5, 0.55), 2910), ((28, 14.2, 1.5, 0.65), 2850), ((31.5, 16.3, 1.75, 0.7), 3900)],
)
def test_disc_spring_against_din_2093(size, tabulated):
    outer, inner, thickness, cone = (value / 1000 for value in size)
    force = disc_spring.force(0.75 * cone, outer=outer, inner=inner, thickness=thickness, cone_height=cone)
    assert force == approx(tabulated, rel=0.01)
