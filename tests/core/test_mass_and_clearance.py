import math

import numpy as np
import pytest
from pytest import approx

from machinegen.core.frames import Bounds, X, Y, at
from machinegen.core.materials import GROUND, STRUCTURAL_STEEL
from machinegen.core.part import Part
from machinegen.core.shapes import box, stepped
from machinegen.core.tree import Group, Instance, Joint, Machine, Space
from machinegen.errors import GeometryError
from machinegen.kernel.clearance import clearance_checks, common_volume
from machinegen.kernel.mass import group_mass, part_mass


def part(name, shape, **more):
    return Part(name, shape, "made", STRUCTURAL_STEEL, GROUND, "", **more)


CUBE = part("cube", box((-5, 5), (-5, 5), (-5, 5)))


def test_a_tube_laid_along_x_has_the_closed_form_tensor():
    tube = part("tube", stepped((100, 400), bore=60))
    measured = group_mass(Group("g", instances=[Instance(tube, at(10, 20, 30, X))]))
    mass, radii = 7850 * math.pi * (0.05**2 - 0.03**2) * 0.4, 0.05**2 + 0.03**2
    across = mass * (3 * radii + 0.4**2) / 12
    assert measured.mass_kg == approx(mass)
    assert measured.center_mm == approx([210, 20, 30])
    assert measured.inertia_kg_m2 == approx(np.diag([mass * radii / 2, across, across]), abs=1e-9)


def test_off_diagonal_terms_are_minus_the_products_of_inertia():
    weight = part("weight", CUBE.shape, catalog_mass_kg=2.0)
    pair = Group("g", instances=[Instance(weight, at(100, 200)), Instance(weight, at(-100, -200))])
    assert group_mass(pair).inertia_kg_m2[0, 1] == approx(-2 * 2.0 * 0.1 * 0.2)
    assert part_mass(weight).inertia_kg_m2[0, 0] == approx(2.0 * 0.01**2 / 6)


def test_a_part_in_two_pieces_is_refused_by_name():
    halves = part("split", box((0, 30), (0, 10), (0, 10)).cut(box((10, 20), (0, 10), (0, 10))))
    with pytest.raises(GeometryError, match="split"):
        part_mass(halves)


def machine_with(obstacle_at, spaces=()):
    bodies = {"base": Group("base"), "slide": Group("slide"), "cross": Group("cross")}
    bodies["base"].add(part("post", CUBE.shape), at(*obstacle_at))
    bodies["slide"].add(part("rider", CUBE.shape), at(z=-100))
    bodies["cross"].add(CUBE)
    joints = {"x": Joint("x", "base", "slide", X, 1000, 15), "y": Joint("y", "slide", "cross", Y, 300)}
    return Machine(bodies, joints, list(spaces))


@pytest.mark.parametrize(
    ("place", "volume"),
    [((337, 121, 0), 1000), ((1021, 0, 0), 400), ((1025, 0, 0), 0), ((337, 121, 10), 0), ((337, 121, 9), 100)],
    ids=["inside both travels", "in the overtravel", "past it", "touching", "grazing"],
)
def test_a_collision_is_found_anywhere_in_the_travel(place, volume):
    (check,) = clearance_checks(machine_with(place))
    assert check.value == approx(volume, abs=1e-6)
    assert check.passed == (volume == 0)


def test_a_part_that_enters_reserved_space_is_named():
    space = Space("chain", "base", Bounds((500, 100, 0), (600, 200, 50)))
    clearance, reserved = clearance_checks(machine_with((0, 0, 500), [space]))
    assert clearance.passed and not reserved.passed
    assert "'cube' runs into 'chain'" in reserved.advice


@pytest.mark.parametrize(("along", "inside"), [(-2, 3), (0, 5), (1234.5, 10), (3001, 4), (3005, 0)])
def test_a_cube_meets_a_long_bar_by_the_same_volume_whichever_comes_first(along, inside):
    bar = box((0, 40), (0, 20), (0, 3000)).placed(at(100, 0, 0, Y))
    cube = at(100, 0, 0, Y) @ at(-3, 10, along)
    assert common_volume(bar, CUBE.shape, cube) == approx(2 * 10 * inside, abs=1e-6)
    assert common_volume(CUBE.shape, bar, cube.inverse) == approx(2 * 10 * inside, abs=1e-6)
