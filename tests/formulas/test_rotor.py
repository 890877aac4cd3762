"""Friswell's overhung rotor, a headstock's rotor as ROSS solves it, and closed forms."""

import json
import math
from pathlib import Path

from pytest import approx

from machinegen.formulas.constants import RPM, STEEL_DENSITY, STEEL_MODULUS
from machinegen.formulas.rotor import Disc, Rotor, Section, Support
from machinegen.formulas.shaft import nose_compliance, second_moment


def hertz(roots):
    return [root / math.tau for root in roots]


def test_friswell_example_5_9_9_converged():
    disc = Section(1.465, 1.535, 0.350, 0.050, 7810).disc
    rotor = Rotor((Section(0, 1.5, 0.050, 0, 7810),), (disc,), (Support(0, 1e7), Support(1, 1e7)), 211e9, 81.2e9)
    assert hertz(rotor.natural_frequencies()) == approx([14.347, 100.35, 132.15], rel=0.001)


def test_the_published_headstock_as_ross_solves_it():
    """The file holds the beam model from result.json, and what benchmarks/ross_agreement.py printed for it."""
    model = json.loads(Path(__file__).with_name("ross_rotor.json").read_text(encoding="utf-8"))
    rotor = Rotor(
        tuple(Section(*(size / 1000 for size in row[:4]), row[4]) for row in model["sections"]),
        tuple(Disc(row[0] / 1000, *row[1:]) for row in model["discs"]),
        tuple(Support(place / 1000, stiffness * 1e6) for place, stiffness in model["supports"]),
    )
    assert hertz(rotor.natural_frequencies()) == approx(model["ross_natural_frequencies_hz"], rel=0.005)
    assert [speed / RPM for speed in rotor.critical_speeds()] == approx(model["ross_critical_speeds_rpm"], rel=0.005)


def test_a_slender_pinned_shaft():
    rotor = Rotor((Section(0, 2, 0.010, 0),), (), (Support(0, 1e12), Support(2, 1e12)))
    first = (math.pi / 2) ** 2 * 0.010 / 4 * math.sqrt(STEEL_MODULUS / STEEL_DENSITY)
    assert rotor.natural_frequencies() == approx([first, 4 * first, 9 * first], rel=0.001)


def test_spin_stiffens_an_overhung_disc():
    """A thin disc on a massless cantilever whirls where K^4 + (4 / D - 12) K^2 - 12 / D = 0 (Den Hartog)."""
    length, mass, diametral, rigidity = 1.0, 10.0, 0.5, STEEL_MODULUS * second_moment(0.010, 0)
    clamp = Support(-0.1, 1e12), Support(0, 1e12)
    disc = Disc(length, mass, 2 * diametral, diametral)
    rotor = Rotor((Section(-0.1, 0, 0.2, 0, 0), Section(0, length, 0.010, 0, 0)), (disc,), clamp)
    effect = diametral / (mass * length**2)
    squared = (6 - 2 / effect) + math.sqrt((6 - 2 / effect) ** 2 + 12 / effect)
    assert rotor.critical_speeds()[0] == approx(math.sqrt(squared * rigidity / (mass * length**3)), rel=0.002)


def test_a_slender_spindle_has_the_stiffness_of_the_beam_formula():
    moment = second_moment(0.020, 0.010)
    rotor = Rotor((Section(0, 1.2, 0.020, 0.010),), (), (Support(0.3, 2e5), Support(1.2, 1e5)))
    expected = nose_compliance(
        overhang=0.3, span=0.9, span_moment=moment, overhang_moment=moment, front=5e-6, rear=1e-5
    )
    assert 1 / rotor.stiffness_at(0) == approx(expected, rel=0.002)
