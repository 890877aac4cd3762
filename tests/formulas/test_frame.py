"""Beams, springs and flanges against closed forms (Roark's Formulas for Stress and Strain)."""

import numpy as np
import pytest
from machinegen.components.spring_chain import Network, Spring
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.structure.flange import Flange
from machinegen.structure.girder import E, G, Girder
from machinegen.structure.slab import Slab

SAME = (0, 1, 2)
RIGID = [Spring("ground", (1e-18,) * 6, SAME, (0, 0, 0))]


def section(profile, **more):
    return Girder(4000, 200, 300, 10, 10, 10, (10, 10), profile, **more)


def test_second_moments_of_a_box_and_an_i():
    box = section("closed").second_moments
    assert box == approx(((200 * 300**3 - 180 * 280**3) / 12, (300 * 200**3 - 280 * 180**3) / 12))
    assert section("I").second_moments[0] == approx((200 * 300**3 - 190 * 280**3) / 12)


def test_a_closed_box_twists_after_bredt_and_an_open_one_after_saint_venant():
    bredt = 4 * (190 * 290) ** 2 * 10 / (2 * (190 + 290))
    assert section("closed", rib_pitch=4000).torsion_constant == approx(bredt, rel=0.03)  # less its access holes
    assert section("open").torsion_constant == approx((200 + 2 * 290) * 10**3 / 3)


def test_diagonal_ribs_help_an_open_section_most_and_a_closed_one_still_wins():
    ribbed = {
        rib: section("open", ribs=frozenset([rib])).torsion_constant
        for rib in ("transverse", "longitudinal", "diagonal")
    }
    assert max(ribbed, key=ribbed.get) == "diagonal"
    assert ribbed["diagonal"] < section("closed").torsion_constant


def test_a_cantilever_bends_and_shears():
    girder, length = section("closed"), 1500
    beam = Spring("beam", girder.beam(length), SAME, (length / 2, 0, 0))
    compliance = Network(np.array([[length, 0.0, 0.0]]), [beam], [RIGID]).compliance[0]
    bending = length**3 / (3 * E * girder.second_moments[0])
    assert compliance[2, 2] == approx(bending + length / (G * girder.shear_areas[1]))
    assert girder.shear_areas[1] == approx(2 * 10 * 290, rel=0.1)
    assert compliance[0, 0] == approx(length / (E * (200 * 300 - 180 * 280)))


@pytest.mark.parametrize("a", [1000, 2000])
def test_two_branches_are_a_beam_fixed_at_both_ends(a):
    b, rigidity = 4000 - a, 1e12

    def slender(length):
        return (1e-12, *[length**3 / (12 * rigidity)] * 2, *[length / rigidity] * 3)

    branches = [[Spring("left", slender(a), SAME, (-a / 2, 0, 0))], [Spring("right", slender(b), SAME, (b / 2, 0, 0))]]
    network = Network(np.zeros((1, 3)), [], branches)
    deflection = a**3 * b**3 / (3 * rigidity * 4000**3)
    assert network.compliance[0, 2, 2] == approx(deflection)
    assert network.shares[0][0, 2, 2] == approx(b**2 * (3 * a + b) / 4000**3)
    assert sum(network.worst()[2].values()) == approx(deflection)


def test_a_plain_slab_is_a_rectangular_beam():
    bending = Slab(1000, 400, 30, 0, 0).lengthwise
    assert bending.mid_span(800) == approx(800**3 / (4 * E * 400 * 30**3) + 0.3 * 800 / (G * 400 * 30))


def test_a_flange_shares_a_pull_and_a_moment_among_its_screws():
    flange = Flange(load_catalog([]).fasteners.get("M20"), 4, 30, 200, 250)
    assert flange.greatest_tension(np.array([4000.0, 0, 0, 0, 2e6, 0])) == approx(4000 / 4 + 2e6 / 200 / 2)
