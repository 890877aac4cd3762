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
from machinegen.export.nodes import Node, machine_nodes
from machinegen.export.step import verify_step, write_step

LONG_NAME = "Fräse 铣床, of a name that the kernel must spread over several lines " * 3 + "to its end"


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


def test_the_material_has_the_names_of_the_cax_if_practice(toy_folder):
    """Recommended Practices for Material Identification and Density, release 2.1, section 4."""
    text = re.sub(r"\n\s*", "", (toy_folder / "parts/wall.step").read_text())
    assert "DESCRIPTIVE_REPRESENTATION_ITEM('S355J2','S355J2')" in text
    assert "MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE(7.85)," in text
    assert re.findall(r"PROPERTY_DEFINITION\('material property','(.*?)'", text) == ["material name", "density"]


def test_a_product_has_its_description(tmp_path):
    cube = replace(made("cube", box((0, 10), (0, 10), (0, 10))), description="Bob's \u00d8")
    write_step(tmp_path / "cube.step", Node("cube", at(), cube), "AP242")
    text = re.sub(r"\n\s*", "", (tmp_path / "cube.step").read_text())
    assert r"PRODUCT('cube','cube','Bob\X2\0027\X0\s \X2\00D8\X0\'," in text


@pytest.mark.parametrize(
    ("pattern", "complaint"),
    [
        ("END-ISO-10303-21", "was cut short"),
        ("MANIFOLD_SOLID_BREP", "wrote 4 solids to toy.step, and not 5"),
        (r"PRODUCT(?=\()", "wrote 9 products to toy.step, and not 10"),
        ("NEXT_ASSEMBLY_USAGE_OCCURRENCE", "wrote 9 instances to toy.step, and not 10"),
        ("STYLED_ITEM", "wrote 4 colours to toy.step, and not 5"),
    ],
)
def test_a_file_that_lacks_something_is_refused(toy_folder, tmp_path, pattern, complaint):
    (tmp_path / "toy.step").write_text(re.sub(pattern, "", (toy_folder / "toy.step").read_text(), count=1))
    with pytest.raises(GeometryError, match=complaint):
        verify_step(tmp_path / "toy.step", machine_nodes(toy_result(), {"x": 50.0}))


@pytest.mark.parametrize(
    ("options", "schema"),
    [({}, "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF"), ({"step_schema": "ap214"}, "AUTOMOTIVE_DESIGN")],
)
def test_every_file_has_the_schema_that_was_asked_for(tmp_path, options, schema):
    write_toy(tmp_path, **options)
    assert [re.search(r"FILE_SCHEMA\(\(\s*'(\w+)", path.read_text())[1] for path in tmp_path.rglob("*.step")] == [
        schema
    ] * 6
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
        (LONG_NAME, LONG_NAME),
        ("two\nlines", "two lines"),
        ("base", "base-assembly"),
        ("cone", "cone-assembly"),
        ("Cone", "Cone-assembly"),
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


def test_a_sub_assembly_with_the_name_of_a_part_is_refused(tmp_path):
    machine = toy_machine()
    machine.bodies["slide"].groups[0].name = "Cone"
    with pytest.raises(GeometryError, match="a sub-assembly and a part are both named 'cone'"):
        write_toy(tmp_path, toy_result(machine))


def test_a_body_with_the_name_of_a_part_keeps_it_as_an_instance(tmp_path):
    folder = with_parts(tmp_path, (made("slide", box((0, 10), (0, 10), (0, 10))), at(285)))
    model = read_step(folder / "toy.step")
    assert "slide-assembly" in model.assembly_names and "slide" in model.instance_names
    assert audit(folder, corners=False) == []


def test_names_outside_ascii_come_back_at_every_depth(tmp_path):
    """OpenCASCADE's reader drops an instance's name that has no ASCII character at all, so the slide has a number."""
    cube = made("Würfel", box((0, 10), (0, 10), (0, 10)))
    inner = Node("滑台1", at(), children=(Node("Würfel:1", at(), cube),))
    write_step(tmp_path / "Фреза.step", Node("Фреза", at(), children=(inner,)), "AP214")
    assert (tmp_path / "Фреза.step").read_bytes().isascii()
    model = read_step(tmp_path / "Фреза.step")
    assert (model.assembly_names, model.instance_names) == (["Фреза", "滑台1"], ["滑台1", "Würfel:1"])
    assert model.products[0].name == "Würfel"
