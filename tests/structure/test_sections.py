"""The sections of girders, slabs and ladders against closed forms (Roark's Formulas for Stress and Strain)."""

from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.structure.girder import E, G, Girder
from machinegen.structure.ladder import Ladder
from machinegen.structure.slab import Slab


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


def test_the_walls_of_a_box_carry_its_shear():
    assert section("closed").shear_areas[1] == approx(2 * 10 * 290, rel=0.1)


def test_a_plain_slab_is_a_rectangular_beam():
    bending = Slab(1000, 400, 30, 0, 0).lengthwise
    assert bending.mid_span(800) == approx(800**3 / (4 * E * 400 * 30**3) + 0.3 * 800 / (G * 400 * 30))


def test_a_ladder_has_the_section_of_its_tubes_and_plates():
    row = load_catalog().square_tubes.get("square 100x5")
    ladder = Ladder.of(row, 1000, 300, (5.0, 5.0), 0.0, ())
    area, own = 100**2 - 90**2, (100**4 - 90**4) / 12
    assert ladder.area == approx(2 * area + 2 * 1500)
    expected = 2 * own + 2 * 1500 * 52.5**2, 2 * (own + area * 100**2) + 10 * 300**3 / 12
    assert ladder.second_moments == approx(expected, rel=0.005)
    bare = Ladder.of(row, 1000, 300, (5.0, 0.0), 0.0, ())
    assert bare.torsion_constant == approx(2 * 4 * (95**2) ** 2 / (4 * 95 / 5))
    assert ladder.torsion_constant > 2 * bare.torsion_constant
