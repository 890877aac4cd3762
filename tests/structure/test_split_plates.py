"""A plate that is fitted around others is one part until the kernel splits it."""

from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.core.frames import at
from machinegen.core.materials import GROUND
from machinegen.core.recipe_scale import RecipeScale
from machinegen.core.shapes import box
from machinegen.core.tree import Group
from machinegen.kernel.mass import SolidScale
from machinegen.kernel.solids import pieces
from machinegen.structure.weldment import Weldment

STEEL_KG_MM3 = 7.85e-6


def test_each_piece_becomes_a_part_and_the_offcut_is_dropped():
    weldment = Weldment("frame", GROUND, Stock(load_catalog([])))
    posts = [box(span, (-10, 60), (-10, 20)) for span in ((100, 120), (278, 298))]
    weldment.block("rib", (0, 300), (0, 50), (0, 10), machined=True, around=posts)
    first = weldment.group()
    both = Group("both", groups=[first, first.copy("second", at(y=100))])
    assert [instance.part.name for instance in first.walk()] == ["frame-rib"]
    assert RecipeScale().group(first).mass_kg == approx(260 * 500 * STEEL_KG_MM3)

    both.split_plates(pieces)
    assert [instance.part.name for instance in both.walk()] == ["frame-rib-1", "frame-rib-2"] * 2
    assert SolidScale().group(first).mass_kg == approx(258 * 500 * STEEL_KG_MM3)
    assert sorted(instance.part.machined_faces[0].extent_mm[0] for instance in first.walk()) == approx([100, 158])
