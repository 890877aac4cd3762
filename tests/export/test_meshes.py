"""STL and GLB, read by trimesh. The audit checks that every part's STL is watertight."""

from collections import Counter

import numpy as np
import pytest
import trimesh
from export.toy.build import only, volumes_mm3, write_toy
from export.toy.designer import made, toy_machine, toy_result

from machinegen.core import materials
from machinegen.core.frames import at
from machinegen.core.shapes import cylinder


def test_the_stl_holds_every_part_at_the_pose(toy_folder):
    mesh = trimesh.load_mesh(toy_folder / "toy.stl")
    assert mesh.bounds == pytest.approx(np.array([(-10, 0, -10), (300, 80, 55)]))
    assert mesh.vertices[mesh.vertices[:, 2].argmax()] == pytest.approx((50 + 20 + 45, 30, 55))
    block, bolt, cone = 60 * 80 * 30 - 2 * np.pi * 16 * 20, np.pi * (6.5**2 * 8 + 16 * 20), np.pi * 64 * 25 / 3
    assert mesh.volume == pytest.approx(300 * 80 * 10 + 80 * 40 * 10 + block + 2 * bolt + cone, rel=1e-3)


def test_a_weldment_is_one_closed_shell_a_plate(drill_folder):
    mesh = trimesh.load_mesh(drill_folder / "parts/welded-frame.stl")
    assert mesh.is_watertight and mesh.body_count == 3


def test_triangles_keep_within_the_stated_tolerance_and_use_it(tmp_path):
    machine = toy_machine()
    machine.bodies["base"].add(made("disc", cylinder(600, (0, 10))), at(z=-20))
    for tolerance in (0.02, 1.0, 0.1):
        path = write_toy(tmp_path, toy_result(machine), formats="stl", stl_tolerance_mm=tolerance) / "parts/disc.stl"
        mesh = trimesh.load_mesh(path)
        rim = mesh.triangles[abs(mesh.face_normals[:, 2]) < 0.5]
        sag = 300 - np.linalg.norm((rim + np.roll(rim, 1, axis=1))[:, :, :2] / 2, axis=2).min()
        assert tolerance / 5 < sag <= tolerance and mesh.is_watertight
        assert f"millimetres, tolerance {tolerance:g} mm".encode() in path.read_bytes()[:80]


def test_the_glb_has_the_tree_in_metres_with_y_up(built, result):
    scene = trimesh.load_scene(only(built, "*.glb"), process=False)
    children = scene.graph.transforms.children
    (root,) = children[scene.graph.base_frame]
    assert root.startswith(result["name"]) and sorted(children[root]) == sorted(result["bodies"])
    instances = Counter(node.rpartition(":")[0] for node in scene.graph.nodes_geometry)
    assert instances == {name: part["quantity"] for name, part in result["parts"].items()}
    assert [name for name, mesh in scene.geometry.items() if not mesh.is_watertight] == []
    expected = volumes_mm3(result)
    assert {name: 1e9 * scene.geometry[name].volume for name in expected} == pytest.approx(expected, rel=0.03)

    # Each body's centre of mass, from the meshes and the parts' masses.
    for name, body in result["bodies"].items():
        placed = [scene.graph[node] for node in scene.graph.transforms.successors(name) if node not in children]
        centres = [(matrix @ (*scene.geometry[part].center_mass, 1))[:3] for matrix, part in placed]
        x, y, z = 1000 * np.average(centres, axis=0, weights=[result["parts"][part]["mass_kg"] for _, part in placed])
        assert (x, -z, y) == pytest.approx(body["center_of_mass_mm"], abs=0.5)


def test_glb_colours_are_linear(drill_folder):
    housing = trimesh.load_scene(only(drill_folder, "*.glb")).geometry["housing"]
    assert materials.GREEN == (0.16, 0.50, 0.30)
    assert housing.visual.material.baseColorFactor / 255 == pytest.approx((0.0220, 0.2140, 0.0732, 1), abs=0.003)
