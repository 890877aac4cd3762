import math
import re
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from export.toy.build import only, write_toy
from export.toy.designer import made, toy_machine, toy_result
from export.toy.drill import AWKWARD_NAME
from OCP.Interface import Interface_Static
from step_model import read_step
from step_reader import audit

from machinegen.core import materials
from machinegen.core.frames import Y, at
from machinegen.core.shapes import Torus, box
from machinegen.core.tree import Group
from machinegen.errors import GeometryError


def with_parts(folder, *placed):
    machine = toy_machine()
    for part, frame in placed:
        machine.bodies["base"].add(part, frame)
    return write_toy(folder, toy_result(machine))


def test_the_drill_passes_the_audit(drill_folder):
    assert audit(drill_folder) == []


def test_products_have_their_names_colours_and_places(toy_folder):
    leaves = {leaf.name: leaf for leaf in read_step(toy_folder / "toy.step").leaves}
    assert sorted(leaves) == ["block:1", "bolt-M8:1", "bolt-M8:2", "cone:1", "floor:1", "wall:1"]
    assert leaves["bolt-M8:1"].product is leaves["bolt-M8:2"].product
    assert leaves["block:1"].product.colour == pytest.approx(materials.FRAME_BLUE, abs=1e-6)
    assert leaves["block:1"].box == pytest.approx(np.array([(70, 0, 0), (130, 80, 30)]), abs=1e-6)
    assert leaves["wall:1"].box == pytest.approx(np.array([(-10, 0, -10), (0, 80, 30)]), abs=1e-6)


def test_cadquery_loads_the_tree_with_its_materials(drill_folder):
    assembly = cq.Assembly.load(str(only(drill_folder, "*.step")))
    assert [body.name for body in assembly.children] == ["base", "saddle", "quill"]
    material = next(node for name, node in assembly.traverse() if name == "shaft:1").material
    assert (material.name, material.density) == ("S355J2", pytest.approx(7.85))


def test_density_is_in_grams_a_cubic_centimetre(toy_folder):
    text = (toy_folder / "parts/wall.step").read_text()
    powers = re.findall(r"DERIVED_UNIT_ELEMENT\((#\d+),(.*?)\)", text)
    units = {re.search(rf"\n{unit} = .*SI_UNIT\((.*?)\)", text)[1]: float(power) for unit, power in powers}
    assert units == {"$,.GRAM.": 1, ".CENTI.,.METRE.": -3} and "POSITIVE_RATIO_MEASURE(7.85)" in text


@pytest.mark.parametrize(
    ("options", "schema"), [({}, "AP242_MANAGED_MODEL"), ({"step_schema": "ap214"}, "AUTOMOTIVE_DESIGN")]
)
def test_every_file_has_the_schema_that_was_asked_for(tmp_path, options, schema):
    write_toy(tmp_path, **options)
    assert [f"FILE_SCHEMA(('{schema}" in path.read_text() for path in tmp_path.rglob("*.step")] == [True] * 6
    assert audit(tmp_path, corners=False) == []


def test_every_file_defines_once_all_that_it_refers_to(built):
    for path in built.rglob("*.step"):
        text = re.sub(r"'[^']*'", "", path.read_text(encoding="ascii"))
        defined = re.findall(r"\n#(\d+) = ", text)
        assert len(defined) == len(set(defined)) and set(re.findall(r"#(\d+)", text)) == set(defined), path.name


def test_a_part_file_is_one_solid_and_a_weldment_is_its_plates_at_the_origin(toy_folder):
    (cone,) = read_step(toy_folder / "parts/cone.step").leaves
    assert (cone.product.name, cone.product.volume) == ("cone", pytest.approx(math.pi * 8**2 * 25 / 3))
    weldment = read_step(toy_folder / "parts/welded-base.step")
    assert (weldment.name, weldment.instance_names) == ("welded-base", ["floor:1", "wall:1"])
    assert weldment.leaves[0].box == pytest.approx(np.array([(0, 0, 0), (300, 80, 10)]), abs=1e-6)


def test_solids_of_every_build_come_back_where_they_were(tmp_path):
    """One that carries a placement, a twin of it under another name, one with a void, and one with no plane."""
    cube = box((0, 10), (0, 10), (0, 10))
    raised = made("raised", cube.placed(at(285, 10, 10, facing=Y)))
    hollow = made("hollow", cube.cut(box((2, 8), (2, 8), (2, 8))))
    placed = (raised, at()), (replace(raised, name="twin"), at(y=20)), (hollow, at(285, 50))
    folder = with_parts(tmp_path, *placed, (made("ring", Torus(5, 2)), at(290, 70, 2)))
    assert audit(folder, corners=False) == []
    leaves = {leaf.name: leaf for leaf in read_step(folder / "toy.step").leaves}
    assert leaves["twin:1"].box == pytest.approx(np.array([(285, 30, 0), (295, 40, 10)]), abs=1e-6)
    assert leaves["hollow:1"].product.volume == pytest.approx(10**3 - 6**3)


def test_units_do_not_depend_on_what_else_the_process_wrote(tmp_path):
    cq.Workplane().box(1, 1, 1).val().exportStep(str(tmp_path / "other.stp"))
    Interface_Static.SetCVal_s("write.step.unit", "M")
    try:
        write_toy(tmp_path)
        assert Interface_Static.CVal_s("write.step.unit") == "M"
    finally:
        Interface_Static.SetCVal_s("write.step.unit", "MM")
    assert read_step(tmp_path / "parts/wall.step").products[0].volume == pytest.approx(80 * 40 * 10)


@pytest.mark.parametrize(
    ("name", "in_step"),
    [
        (AWKWARD_NAME, AWKWARD_NAME),
        ("Bob's \\ mill'); #1 = X(", "Bob's \\ mill'); #1 = X("),
        ("/* a; 🛠", "/* a; 🛠"),
        ("two\nlines", "two lines"),
        ("base", "base-assembly"),
        ("cone", "cone-assembly"),
    ],
)
def test_the_design_keeps_its_name(tmp_path, name, in_step):
    model = read_step(only(write_toy(tmp_path, toy_result(name=name), formats="step"), "*.step"))
    assert (model.name, len(model.leaves)) == (in_step, 6)


def test_names_that_would_collide_are_refused(tmp_path):
    machine = toy_machine()
    machine.bodies["base"].groups.append(Group("bolts", instances=machine.bodies["slide"].instances))
    with pytest.raises(GeometryError, match="2 sub-assemblies are named 'bolts'"):
        write_toy(tmp_path, toy_result(machine))
    with pytest.raises(GeometryError, match=r"would be written to parts/welded-base\.step"):
        with_parts(tmp_path, (made("Welded-Base", box((0, 1), (0, 1), (0, 1))), at()))
