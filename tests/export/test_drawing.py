import re
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from export.toy.build import only
from export.toy.designer import made
from export.toy.drill import AWKWARD_NAME

from machinegen.core.frames import MINUS_Y, ORIGIN, X, at
from machinegen.core.shapes import box, centred, cylinder, prism, stepped
from machinegen.export.drawing.projection import section_loops, visible_lines
from machinegen.export.mesh import tessellate

WINDOW = np.array([(-100.0, -100.0), (100.0, 100.0)])


def mesh_of(shape):
    return tessellate([made("shape", shape)], 0.01)["shape"]


def block(*sizes):
    return mesh_of(box(*map(centred, sizes)))


def drawn_length(parts, **options):
    ends = np.sort(visible_lines(parts, WINDOW, **options).round(3).view(complex)[..., 0], axis=1)
    return abs(np.diff(np.unique(ends, axis=0))).sum()


@pytest.mark.parametrize(
    ("place", "length"),
    [(at(z=-50), 400), (at(z=50), 400 + 80), (at(x=50, z=-50), 400 + 40), (at(x=50, z=50), 400 - 20 + 80)],
)
def test_a_small_block_shows_where_a_large_one_does_not_hide_it(place, length):
    assert drawn_length([(block(100, 100, 10), ORIGIN), (block(20, 20, 20), place)]) == pytest.approx(length, abs=0.5)


def test_a_shaft_shows_its_outline_and_none_of_its_facets():
    shaft = mesh_of(cylinder(20, (-50, 50)))
    assert drawn_length([(shaft, at(facing=X))]) == pytest.approx(2 * 100 + 2 * 20, abs=0.5)


def test_a_shallow_crease_is_drawn():
    roof = mesh_of(prism([(-50, 0), (50, 0), (50, 10), (0, 12), (-50, 10)], (0, 40)))
    assert drawn_length([(roof, at(facing=MINUS_Y))]) == pytest.approx(200 + 3 * 40, abs=0.5)


def test_what_is_cut_away_hides_nothing_and_the_window_clips():
    parts = [(block(100, 100, 10), at(z=50)), (block(300, 20, 20), at(z=-50))]
    assert drawn_length(parts, nearest=0) == pytest.approx(2 * 200, abs=1)


def test_a_section_of_a_tube_is_two_rings():
    tube = mesh_of(stepped((40, 50), bore=20))
    radii = sorted(np.linalg.norm(loop, axis=1).mean() for loop in section_loops(tube, ORIGIN, 1.0))
    assert radii == pytest.approx([10, 20], rel=2e-3) and section_loops(tube, at(z=100), 1.0) == []


class Drawing:
    def __init__(self, path):
        self.root = ElementTree.parse(path).getroot()
        self.texts = [text.text for text in self.root.findall(".//{*}text")]
        paper, model = next(found for text in self.texts if (found := re.match(r"(.+):(.+) on A3", text))).groups()
        self.scale = float(model) / float(paper)

    def points(self, element):
        """In model mm, with y up."""
        return np.array(re.findall(r"([-\d.]+),([-\d.]+)", element.get("d")), dtype=float) * (self.scale, -self.scale)

    def dimensions(self, style):
        """Each text, with the distance between its arrows."""
        groups = self.root.findall(f"{{*}}g[@class='{style}']")
        tips = ([self.points(arrow)[0] for arrow in group.findall("*[@class='arrow']")] for group in groups)
        return {group.findtext("{*}text"): np.linalg.norm(a - b) for group, (a, b) in zip(groups, tips, strict=True)}


def test_the_three_views_are_to_scale_and_dimensioned(built, result):
    drawing = Drawing(built / "drawings/general-arrangement.svg")
    x, y, z = np.ptp(trimesh.load_mesh(only(built, "*.stl"), process=False).vertices, axis=0)
    views = {name: drawing.points(drawing.root.find(f"*[@id='{name}']")) for name in ("front", "left", "top")}
    close = {"abs": 0.03 * drawing.scale}
    assert np.ravel([np.ptp(view, axis=0) for view in views.values()]) == pytest.approx([x, z, y, z, x, y], **close)
    assert (
        views["front"][:, 0].max() < views["left"][:, 0].min() and views["top"][:, 1].max() < views["front"][:, 1].min()
    )
    on_paper = abs(np.concatenate(list(views.values()))) / drawing.scale
    assert (on_paper > 10).all() and (on_paper < (410, 287)).all()

    overall = drawing.dimensions("dimension")
    assert sorted(map(float, overall)) == pytest.approx(sorted({x, y, z}), abs=0.51)
    assert list(overall.values()) == pytest.approx(list(map(float, overall)), abs=0.5 + close["abs"])
    linear = {name: joint["travel_mm"] for name, joint in result["joints"].items() if "pivot_mm" not in joint}
    travels = {f"{name.upper()} travel {travel:g}": travel for name, travel in linear.items()}
    assert drawing.dimensions("travel") == pytest.approx(travels, **close)
    assert result["name"] in drawing.texts


def test_first_angle_puts_the_back_of_the_machine_next_to_the_front_view(drill_folder):
    drawing = Drawing(drill_folder / "drawings/general-arrangement.svg")
    left = drawing.points(drawing.root.find("*[@id='left']"))
    # The drill's tall parts stand at the back, and its bed reaches 150 mm further forward.
    tall = left[left[:, 1] > left[:, 1].min() + 100]
    assert left[:, 0].max() - tall[:, 0].max() == pytest.approx(150, abs=0.2)
    assert {"610 x 340 x 630", "X 100, Z 30", AWKWARD_NAME} <= set(drawing.texts)


def test_every_spindle_has_a_section(built, result):
    if "spindle" not in result:
        assert not (built / "drawings/spindle-section.svg").exists()
        return
    drawing = Drawing(built / "drawings/spindle-section.svg")
    length = result["spindle"]["length_mm"]
    assert drawing.dimensions("dimension") == pytest.approx({f"{length:.0f}": length}, abs=0.03 * drawing.scale)
    assert len(drawing.root.findall(".//*[@class='cut']")) >= len(drawing.root.findall("*[@class='balloon']")) >= 2


def test_the_section_has_the_areas_of_the_parts_and_lists_them(drill_folder):
    drawing = Drawing(drill_folder / "drawings/spindle-section.svg")

    def area(cut):
        loops = [drawing.points({"d": loop}) for loop in cut.get("d").split("Z")[:-1]]
        return sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in (loop.T for loop in loops))

    housing, shaft, bearing = (100 - 60) * 200, (50 - 12) * 20 + (30 - 12) * 220, (60 - 30) * 13
    areas = [area(cut) for cut in drawing.root.findall(".//*[@class='cut']")]
    assert areas == pytest.approx([housing, shaft, bearing, bearing], rel=0.01)
    assert "7006 CD: Angular contact bearing" in drawing.texts
