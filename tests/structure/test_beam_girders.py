"""Girders and tubes in the beam model, against Roark's Formulas for Stress and Strain and Timoshenko's beam."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from structure.specimens import (
    HELD,
    TUBE,
    TUBE_AREA,
    TUBE_MOMENT,
    TUBE_SHEAR_AREA,
    E,
    G,
    clamp,
    load,
    member,
    model_of,
    spot,
    support,
    tube,
)

from machinegen.core.frames import ORIGIN, X, at
from machinegen.core.materials import CAST_IRON
from machinegen.core.tree import Joint
from machinegen.structure.connections import NONE, Connection, Rail
from machinegen.structure.girder import Girder
from machinegen.structure.members import Member
from machinegen.structure.tube import tube_between

BREDT = 4 * (95 * 95) ** 2 * 5 / (4 * 95)  # the tube's torsion constant
BOX = Girder(3000, 200, 300, 10, 10, 10, (10, 10))
BOX_AREA = 200 * 300 - 180 * 280
BOX_MOMENTS = ((200 * 300**3 - 180 * 280**3) / 12, (300 * 200**3 - 280 * 180**3) / 12)


def cantilever(length, arm=0.0):
    """Return the compliance at the tip of a tube, or at the end of a rigid arm that reaches from there along y."""
    tip = (length, 0, 0)
    beam = tube("beam", (0, 0, 0), tip)
    return model_of([beam], [clamp("beam", (0, 0, 0))], load("beam", tip, (length, arm, 0))).compliances[0]


def box_cantilever(beam, *more_connections):
    supports = [clamp("beam", (0, 0, -150)), *more_connections]
    return model_of([beam], supports, load("beam", (BOX.length, 0, -150))).compliances[0]


@pytest.mark.parametrize("length", [600, 3000])
def test_a_cantilever_stretches_bends_and_shears(length):
    """Shear is 7 % of the short one's deflection."""
    stretch = length / (E * TUBE_AREA)
    deflection = length**3 / (3 * E * TUBE_MOMENT) + length / (G * TUBE_SHEAR_AREA)
    assert cantilever(length) == approx(np.diag([stretch, deflection, deflection]), rel=0.01)


def test_a_cantilever_twists_after_bredt():
    length = 1000
    arm = 500
    by_twist = cantilever(length, arm)[2, 2] - cantilever(length)[2, 2]
    assert by_twist == approx(arm**2 * length / (G * BREDT), rel=0.005)


def test_a_box_bends_each_way_with_its_own_second_moment():
    length = BOX.length
    about_y, about_z = BOX_MOMENTS
    expected = [
        length / (E * BOX_AREA),
        length**3 / (3 * E * about_z) + length / (G * 2 * 10 * 180),
        length**3 / (3 * E * about_y) + length / (G * 2 * 10 * 280),
    ]
    assert np.diag(box_cantilever(member("beam", BOX))) == approx(expected, rel=0.005)


def test_a_casting_yields_by_the_ratio_of_the_moduli():
    welded = member("beam", BOX)
    cast = replace(welded, material=CAST_IRON)
    assert np.diag(box_cantilever(cast)) == approx(np.diag(box_cantilever(welded)) * 210 / 110, rel=0.001)


def test_rails_and_their_bars_bend_with_the_girder_as_one_section():
    rail = Rail((0, BOX.length), bar_width=40, bar_height=20, width=30, height=25, raceway_height=40, block_length=80)
    # Blocks without stiffness lay the two rails, and hold nothing.
    seat = replace(spot("beam", (1500, 0, 0)), rail=(rail, ORIGIN))
    blocks = Connection("blocks", seat, None, seat.frame, NONE, pattern=((0, -80, 0), (0, 80, 0)))

    areas = np.array([BOX_AREA, 2 * 40 * 20, 2 * 30 * 25])
    heights = np.array([-150, 10, 32.5])
    centroid = areas @ heights / areas.sum()
    about_y = BOX_MOMENTS[0] + 2 * (40 * 20**3 + 30 * 25**3) / 12 + areas @ (heights - centroid) ** 2
    about_z = BOX_MOMENTS[1] + 2 * (20 * 40**3 + 25 * 30**3) / 12 + areas[1:].sum() * 80**2
    length = BOX.length
    expected = [
        length / (E * areas.sum()) + (centroid + 150) ** 2 * length / (E * about_y),  # it pulls below the centroid
        length**3 / (3 * E * about_z) + length / (G * 2 * 10 * 180),
        length**3 / (3 * E * about_y) + length / (G * 2 * 10 * 280),
    ]
    assert np.diag(box_cantilever(member("beam", BOX), blocks)) == approx(expected, rel=0.005)


def under_a_slide(span, supports):
    """Return the places of a load that slides from a quarter of a tube's span to its middle, and the model."""
    start = (span / 4, 0, 0)
    slide = tube("slide", start, (span / 4, 0, 100), body="carriage")
    guide = Connection("guide", spot("slide", start), spot("beam", start), at(*start), (HELD,) * 3, (HELD,) * 3, True)
    model = model_of(
        [tube("beam", (0, 0, 0), (span, 0, 0)), slide],
        [*supports, guide],
        load("slide", start),
        joints=(Joint("x", "base", "carriage", X, span / 4),),
    )
    return span * np.array([1 / 4, 3 / 8, 1 / 2]), model


def test_a_simply_supported_girder_under_a_load_that_moves():
    """Shear is 7 % of the deflection at mid span."""
    span = 1200
    pinned = support("beam", (0, 0, 0), (HELD, HELD, HELD), (HELD, 0, 0))
    rolling = support("beam", (span, 0, 0), (0, HELD, HELD))
    a, model = under_a_slide(span, [pinned, rolling])
    b = span - a
    deflections = (a * b) ** 2 / (3 * E * TUBE_MOMENT * span) + a * b / (G * TUBE_SHEAR_AREA * span)
    assert model.compliances[:, 2, 2] == approx(deflections, rel=0.01)
    assert model.compliances[:, 0, 0] == approx(a / (E * TUBE_AREA), rel=0.001)


def test_a_slender_girder_that_is_fixed_at_both_ends():
    """It is so long that shear adds less than 0.2 %."""
    span = 24000
    left = clamp("beam", (0, 0, 0))
    a, model = under_a_slide(span, [left, clamp("beam", (span, 0, 0))])
    b = span - a
    assert model.compliances[:, 2, 2] == approx((a * b) ** 3 / (3 * E * TUBE_MOMENT * span**3), rel=0.005)
    reactions = [model.forces_in(left, pose, model.under_cut(pose))[0, 2, 2] for pose in range(3)]
    assert reactions == approx(b**2 * (3 * a + b) / span**3, rel=0.002)


def test_a_portal_of_welded_tubes_sways_as_a_rigid_frame():
    """The closed form is for centre lines, and knows neither shear nor the size and give of the corners."""
    height = 4000
    span = 6000
    legs = [tube_between("portal", "leg", TUBE, (x, 0, 0), (x, 0, height - 50)) for x in (0, span)]
    beam = tube_between("portal", "beam", TUBE, (-50, 0, height), (span + 50, 0, height))
    feet = clamp("portal", (0, 0, 0), pattern=[(0, 0, 0), (span, 0, 0)])
    model = model_of([Member("portal", "base", (beam, *legs))], [feet], load("portal", (span / 2, 0, height)))

    ratio = height / span  # of the beam's stiffness to a leg's
    sway = height**3 / (12 * E * TUBE_MOMENT) * (3 * ratio + 2) / (6 * ratio + 1)
    sag = span**3 / (96 * E * TUBE_MOMENT) * (2 * ratio + 1) / (ratio + 2)
    assert np.diag(model.compliances[0])[[0, 2]] == approx([sway, sag], rel=0.03)
