"""Masses and bounds from recipes, against closed forms and against the kernel's solids."""

import math

import numpy as np
import pytest
from pytest import approx

from machinegen.core.contours import ContourTurned, extruded, obround
from machinegen.core.frames import Frame, X, at
from machinegen.core.materials import GROUND
from machinegen.core.part import Material, Part
from machinegen.core.recipe_scale import RecipeScale
from machinegen.core.shapes import Enveloped, Thread, Torus, box, centred, cylinder, prism, stepped, turned
from machinegen.kernel.mass import SolidScale
from machinegen.kernel.solids import built

KG_A_MM3 = Material("a kilogram a cubic millimetre", 1e9)
TILTED = Frame((10, -20, 30), (0.6, 0.8, 0), (0.48, -0.36, 0.8))
PLATE = box((0, 200), (0, 100), (0, 20))
SPHERE = ContourTurned(((0, -10), (10, 0, 0, 10)))


def weighed(shape, scale=None, **more):
    return (scale or RecipeScale()).part(Part("specimen", shape, "made", KG_A_MM3, GROUND, "", **more))


def test_a_block_with_a_catalogue_mass():
    block = weighed(PLATE, catalog_mass_kg=3.0)
    assert block.mass_kg == 3.0
    assert block.center_mm == approx([100, 50, 10])
    assert block.inertia_kg_m2 == approx(3.0 / 12 * np.diag([0.1**2 + 0.02**2, 0.2**2 + 0.02**2, 0.2**2 + 0.1**2]))


def test_a_cone():
    cone = weighed(turned([(0, 0), (30, 0), (0, 80)]))
    across = 3 / 20 * 0.03**2 + 3 / 80 * 0.08**2
    assert cone.mass_kg == approx(math.pi * 30**2 * 80 / 3)
    assert cone.center_mm == approx([0, 0, 20])
    assert cone.inertia_kg_m2 == approx(cone.mass_kg * np.diag([across, across, 3 / 10 * 0.03**2]))


def test_holes_within_a_plate_are_subtracted_exactly():
    holes = [cylinder(10, (0, 20), at(x, 30)) for x in (20, 60)]
    assert weighed(PLATE.cut(*holes)).mass_kg == approx(400_000 - 2 * math.pi * 25 * 20, rel=1e-12)


CROSS_BAR = cylinder(20, centred(60), at(facing=X))
VOLUMES = {
    "sphere": (SPHERE, 4 / 3 * math.pi * 10**3),
    "torus": (Torus(30, 5), 2 * math.pi**2 * 30 * 5**2),
    "slot": (extruded(obround(10, (0, 50)), (0, 4)), 4 * (40 * 10 + math.pi * 25)),
    "Steinmetz solid": (cylinder(20, centred(60)).within(CROSS_BAR), 16 / 3 * 10**3),
    "crossed bars": (cylinder(20, centred(60)).joined(CROSS_BAR), 2 * math.pi * 100 * 60 - 16 / 3 * 10**3),
    "hole at a corner": (PLATE.cut(cylinder(120, (-50, 50))), 400_000 - math.pi * 60**2 / 4 * 20),
    "the same cut twice": (PLATE.cut(*[box((50, 150), (20, 80), (0, 20))] * 2), 400_000 - 100 * 60 * 20),
    "a cut that misses": (PLATE.cut(cylinder(10, (20, 40))), 400_000),
    "nothing left": (PLATE.cut(PLATE), 0),
}


@pytest.mark.parametrize(("shape", "volume_mm3"), VOLUMES.values(), ids=VOLUMES)
def test_volumes_with_a_closed_form(shape, volume_mm3):
    assert weighed(shape).mass_kg == approx(volume_mm3, rel=0.003)


PRIMITIVES = {
    "clockwise L": prism([(0, 0), (0, 50), (10, 50), (10, 10), (80, 10), (80, 0)], (5, 25)),
    "belt": extruded(obround(40, (0, 200)), (0, 10), hole=obround(36, (2, 198))),
    "clockwise arc": extruded([(30, -5), (-3, 7), (12, 25, 30, 5)], (0, 10)),
    "sphere": SPHERE,
    "torus": Torus(30, 5),
}
BOOLEANS = {
    "slanted bore": PLATE.cut(cylinder(50, (-100, 100), Frame((60, 50, 10), X, (0, 0.6, 0.8)))),
    "crossing cuts": PLATE.cut(box((20, 180), (40, 60), (5, 30)), cylinder(70, (-5, 15), at(150, 50))),
    "nested": Enveloped(PLATE.cut(cylinder(60, (0, 20), at(50, 50))), PLATE)
    .joined(stepped((80, 30), (40, 30), start=10, bore=20).placed(at(140, 50)))
    .cut(cylinder(12, (0, 200), at(0, 50, 10, X))),
}


@pytest.mark.parametrize("shape", (PRIMITIVES | BOOLEANS).values(), ids=PRIMITIVES | BOOLEANS)
def test_it_agrees_with_the_kernel(shape):
    estimated = weighed(shape.placed(TILTED))
    measured = weighed(shape.placed(TILTED), SolidScale())
    assert estimated.mass_kg == approx(measured.mass_kg, rel=0.003)
    assert estimated.center_mm == approx(measured.center_mm, abs=0.003 * max(shape.bounds.size))
    assert estimated.inertia_kg_m2 == approx(measured.inertia_kg_m2, abs=0.01 * measured.inertia_kg_m2.max())


def test_a_thread_has_the_kernels_mass_and_inertia_about_its_axis():
    """It is weighed as rings, so the helix's own unbalance is not in the estimate."""
    thread = Thread(pitch=12, turns=4, root_radius=20, tip_radius=29, width_at_root=9, width_at_tip=3)
    estimated = weighed(thread)
    measured = weighed(thread, SolidScale())
    assert estimated.mass_kg == approx(measured.mass_kg, rel=0.001)
    assert estimated.inertia_kg_m2[2, 2] == approx(measured.inertia_kg_m2[2, 2], rel=0.001)


@pytest.mark.parametrize("shape", PRIMITIVES.values(), ids=PRIMITIVES)
def test_the_bounds_of_a_primitive_are_those_of_its_solid(shape):
    solid = built(shape).BoundingBox()
    assert shape.bounds.low == approx((solid.xmin, solid.ymin, solid.zmin), abs=1e-5)
    assert shape.bounds.high == approx((solid.xmax, solid.ymax, solid.zmax), abs=1e-5)
