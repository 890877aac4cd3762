"""The audit is the judge of every machine, so each of its findings is shown to fire on a planted fault."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import step_reader
from export.toy.build import write_toy
from export.toy.designer import made, toy_machine, toy_result
from step_model import Model, Product
from step_reader import audit

from machinegen.core.frames import at
from machinegen.core.shapes import box, cylinder, prism
from machinegen.kernel.solids import solid_of

CUBE = made("cube", box((0, 10), (0, 10), (0, 10)))
PIN = made("pin", cylinder(8, (0, 10)))


@pytest.fixture
def folder(toy_folder, tmp_path):
    return shutil.copytree(toy_folder, tmp_path / "copy")


def kinds(folder):
    return {problem.split(":")[0] for problem in audit(folder)}


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(encoding="utf-8"), count=1, flags=re.DOTALL)
    assert count
    path.write_text(text, encoding="utf-8")


def with_parts(folder, body, *placed):
    """The toy's floor spans x 0 to 300 and y 0 to 80, below z = 0. Its slide spans x 20 to 80 at the start."""
    machine = toy_machine()
    for part, frame in placed:
        machine.bodies[body].add(part, frame)
    return write_toy(folder, toy_result(machine))


def test_a_sound_build_has_no_problem(toy_folder):
    assert audit(toy_folder) == []


def test_the_reader_imports_nothing_of_the_builder():
    for path in Path(step_reader.__file__).parent.glob("step_*.py"):
        assert not re.search(r"^\s*(from|import) (machinegen|cadquery)", path.read_text(), re.MULTILINE)


def test_an_overlap_is_named_with_its_volume(tmp_path):
    (problem,) = audit(with_parts(tmp_path, "base", (CUBE, at(285, 0, -0.01))))
    assert problem.startswith("overlap: floor:1 and cube:1 share 1.0 mm3")


def test_a_buried_part_overlaps(tmp_path):
    grain = made("grain", box((0, 2), (0, 2), (0, 2)))
    (problem,) = audit(with_parts(tmp_path, "base", (grain, at(100, 40, -6))))
    assert "share 8.0 mm3" in problem


@pytest.mark.parametrize(
    ("last_hole_mm", "expected"),
    [(8, []), (8.18, []), (7.99, ["overlap: rack:1 and pin:4"]), (8.3, ["floating: pin:4"])],
)
def test_one_bad_fit_is_found_among_good_ones(tmp_path, last_hole_mm, expected):
    places = [at(x, 90, 20) for x in (10, 30, 50, 70)]
    holes = [
        cylinder(diameter, (0, 10), place) for diameter, place in zip((8, 8, 8, last_hole_mm), places, strict=True)
    ]
    rack = made("rack", box((0, 80), (80, 100), (20, 30)).cut(*holes).joined(box((0, 4), (80, 100), (-10, 20))))
    problems = audit(with_parts(tmp_path, "base", (rack, at()), *((PIN, place) for place in places)))
    assert [problem.split(" share")[0] for problem in problems if ", at x=" not in problem] == expected


@pytest.mark.parametrize(("gap_mm", "floats"), [(0, False), (0.09, False), (0.11, True)])
def test_a_part_floats_beyond_a_tenth_of_a_millimetre(tmp_path, gap_mm, floats):
    assert kinds(with_parts(tmp_path, "base", (CUBE, at(285, 0, gap_mm)))) == ({"floating"} if floats else set())


def test_parts_that_hold_only_each_other_float(tmp_path):
    problems = audit(with_parts(tmp_path, "base", (CUBE, at(0, 200, 0)), (CUBE, at(10, 200, 0))), corners=False)
    assert problems == ["floating: cube:1, cube:2"]


def test_a_collision_at_a_corner_is_found_by_moving_the_bodies(tmp_path):
    folder = with_parts(tmp_path, "base", (CUBE, at(278, 0, 0)))
    assert audit(folder, corners=False) == []
    (problem,) = audit(folder)
    assert re.fullmatch(r"overlap: cube:1 and block:1 share 200.0 mm3 .*, at x=200", problem)


def test_a_slide_that_leaves_its_guide_floats_at_that_corner(folder):
    edit(folder / "result.json", r'"travel_mm": 200.0', '"travel_mm": 400.0')
    (problem,) = audit(folder)
    assert problem.startswith("floating: ") and problem.endswith("at x=400")


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "kind"),
    [
        ("toy.step", r"PRODUCT\('cone','cone'", "PRODUCT('',''", "unnamed"),
        ("toy.step", r"PRODUCT\('cone','cone'", "PRODUCT('block','block'", "duplicate"),
        ("toy.step", r"PRODUCT\('bolts','bolts'", "PRODUCT('cone','cone'", "duplicate"),
        ("toy.step", r"'bolt-M8:2'", "'bolt-M8:1'", "duplicate"),
        ("toy.step", r"#\d+ = STYLED_ITEM.*?;.*?;", "", "uncoloured"),
        ("toy.step", r"CLOSED_SHELL\('',\(#\d+,", "CLOSED_SHELL('',(", "solids"),
        ("toy.step", r"(CYLINDRICAL_SURFACE\('',#\d+,)4\.(.*)", lambda m: f"{m[1]}31.{m[2]}", "tensor"),
        ("toy.step", r"PRODUCT\('slide','slide'", "PRODUCT('table','table'", "bodies"),
        ("bom.csv", r"bolt-M8,2", "bolt-M8,3", "count"),
        ("bom.csv", r"\ncone,[^\n]*", "", "count"),
        ("bom.csv", r"(\ncone,[^\n]*)", r"\1\1", "count"),
        ("result.json", r'"quantity": 2', '"quantity": 1', "count"),
    ],
)
def test_a_fault_in_a_file_is_found(folder, file, pattern, replacement, kind):
    edit(folder / file, pattern, replacement)
    assert kind in kinds(folder)


def test_a_solid_that_crosses_itself_is_found():
    crossed = made("crossed", prism([(0, 0), (10, 0), (10, 10), (4, -3), (0, 10)], (0, 5)))
    as_built = Model(products=[Product("crossed", solid_of(crossed).wrapped, crossed.color)])
    assert list(step_reader.product_problems(as_built)) == ["invalid: crossed"]


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        (("mass_kg",), "mass"),
        (("parts", "block", "mass_kg"), "mass"),
        (("bodies", "base", "mass_kg"), "mass"),
        (("bodies", "slide", "center_of_mass_mm", 2), "centre"),
        (("bodies", "slide", "inertia_kg_m2", 1, 1), "tensor"),
    ],
)
@pytest.mark.parametrize(("factor", "found"), [(1.004, False), (1.012, True)])
def test_figures_must_agree_within_half_a_percent(folder, path, kind, factor, found):
    result = entry = json.loads((folder / "result.json").read_text())
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] *= factor
    (folder / "result.json").write_text(json.dumps(result))
    assert kinds(folder) == ({kind} if found else set())


def test_a_product_of_inertia_with_the_wrong_sign_is_found(folder):
    result = json.loads((folder / "result.json").read_text())
    result["bodies"]["base"]["inertia_kg_m2"][0][2] *= -1
    (folder / "result.json").write_text(json.dumps(result))
    assert kinds(folder) == {"tensor"}


@pytest.mark.parametrize("name", ["toy.step", "toy.stl", "bom.csv", "parts/cone.step", "parts/welded-base.stl"])
def test_a_missing_file_is_found(folder, name):
    (folder / name).unlink()
    assert kinds(folder) == {"files"}


def test_an_open_mesh_and_the_mesh_of_another_part_are_found(folder):
    content = (folder / "parts/wall.stl").read_bytes()
    (folder / "parts/wall.stl").write_bytes(content[:80] + (11).to_bytes(4, "little") + content[84:-50])
    (folder / "parts/floor.stl").write_bytes(content)
    assert [problem[:28] for problem in audit(folder)] == [
        "mesh: parts/floor.stl holds ",
        "mesh: parts/wall.stl is not ",
    ]


def test_the_script_prints_the_problems(toy_folder, folder):
    (folder / "bom.csv").unlink()
    run = subprocess.run([sys.executable, step_reader.__file__, toy_folder, folder], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (1, f"{folder}: files: bom.csv is missing\n")
