"""Audits a build's output folder with OpenCASCADE and trimesh alone. It shares no code with machinegen.

`audit(folder)` returns the problems, each as "<kind>: <what>". `python tests/step_reader.py DIR...` prints them.
"""

import csv
import itertools
import json
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import trimesh
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.TopAbs import TopAbs_SOLID
from step_fit import fit_problems
from step_model import Leaf, Model, Product, read_step, sub_shapes
from trimesh.transformations import rotation_matrix, translation_matrix

AGREEMENT = 0.005
MESH_VOLUME_AGREEMENT = 0.03


def audit(folder, corners: bool = True) -> list[str]:
    """With `corners`, the bodies are also moved to every corner of the travel, along the joints in result.json."""
    folder = Path(folder)
    steps = sorted(folder.glob("*.step"))
    if len(steps) != 1:
        return [f"files: {len(steps)} STEP files in {folder}, not one"]
    expected = (steps[0].with_suffix(".stl").name, "bom.csv", "accessories.csv", "result.json")
    if missing := [name for name in expected if not (folder / name).is_file()]:
        return [f"files: {name} is missing" for name in missing]
    model = read_step(steps[0])
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    with (folder / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        bom = list(csv.DictReader(file))
    return [
        *product_problems(model),
        *count_problems(model, bom, result),
        *mass_problems(model, result),
        *part_file_problems(folder / "parts", model, result),
        *fit_problems(model.leaves),
        *(corner_problems(model, result) if corners else ()),
    ]


def _differ(first: float, second: float, share: float = AGREEMENT) -> bool:
    return not abs(first - second) <= share * abs(second)


_valid: dict[bytes, bool] = {}


def product_problems(model: Model):
    for product in model.products:
        # OpenCASCADE makes up these names for a product that has none.
        if product.name in ("", "SOLID", "COMPOUND") or product.name.startswith("Open CASCADE"):
            yield f"unnamed: a product of {product.volume:.0f} mm3 has no name"
        if product.colour is None:
            yield f"uncoloured: {product.name}"
        if (solids := len(sub_shapes(product.shape, TopAbs_SOLID))) != 1:
            yield f"solids: {product.name} has {solids}, not one"
        if product.fingerprint not in _valid:
            _valid[product.fingerprint] = BRepCheck_Analyzer(product.shape).IsValid()
        if not _valid[product.fingerprint]:
            yield f"invalid: {product.name}"
        if not product.volume > 0:
            yield f"volume: {product.name} has none"
    product_names = [*model.assembly_names, *(product.name for product in model.products)]
    for kind, names in (("product", product_names), ("instance", model.instance_names)):
        yield from (
            f"duplicate: {count} {kind}s are named {name}" for name, count in Counter(names).items() if count > 1
        )


def count_problems(model: Model, bom: list[dict], result: dict):
    in_step = Counter(leaf.product.name for leaf in model.leaves)
    for name, rows in Counter(row["part"] for row in bom).items():
        if rows > 1:
            yield f"count: {name} has {rows} rows in bom.csv"
    listings = {
        "bom.csv": {row["part"]: int(row["quantity"]) for row in bom},
        "result.json": {name: part["quantity"] for name, part in result["parts"].items()},
    }
    for file, listed in listings.items():
        for name in sorted(in_step.keys() | listed.keys()):
            if in_step[name] != listed.get(name):
                yield f"count: {name} is {in_step[name]} times in the STEP and {listed.get(name, 0)} times in {file}"
    in_bodies = {leaf.body for leaf in model.leaves}
    if sorted(model.bodies) != sorted(result["bodies"]) or in_bodies != set(model.bodies):
        yield f"bodies: the STEP's first level is {sorted(in_bodies)}, result.json has {sorted(result['bodies'])}"


def mass_problems(model: Model, result: dict):
    masses = {}
    for product in model.products:
        if (entry := result["parts"].get(product.name)) and product.volume > 0:
            from_geometry = entry["mass_source"] == "geometry"
            if entry["kind"] == "made" and not from_geometry:
                yield f"mass: {product.name} is made, but its mass is not from its geometry"
            masses[product] = product.volume * entry["density_kg_m3"] * 1e-9 if from_geometry else entry["mass_kg"]
            if _differ(entry["mass_kg"], masses[product]):
                yield f"mass: {product.name} weighs {masses[product]:.6g} kg, not {entry['mass_kg']:.6g}"
    weighed = [leaf for leaf in model.leaves if leaf.product in masses]
    total = sum(masses[leaf.product] for leaf in weighed)
    if _differ(result["mass_kg"], total):
        yield f"mass: the machine weighs {total:.6g} kg, not {result['mass_kg']:.6g}"
    for name, stated in result["bodies"].items():
        if leaves := [leaf for leaf in weighed if leaf.body == name]:
            yield from _body_problems(name, stated, leaves, masses)


def _body_problems(name: str, stated: dict, leaves: list[Leaf], masses: dict[Product, float]):
    # Moments about the origin: each solid's own, turned, plus those of its mass at its centre.
    mass, first_moment, second_moment = 0.0, np.zeros(3), np.zeros((3, 3))
    for leaf in leaves:
        properties, weight, rotation = leaf.product.properties, masses[leaf.product], leaf.matrix[:3, :3]
        matrix = properties.MatrixOfInertia()
        own = np.array([[matrix.Value(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)]) * weight / properties.Mass()
        at = (leaf.matrix @ (*properties.CentreOfMass().Coord(), 1))[:3]
        mass += weight
        first_moment += weight * at
        second_moment += rotation @ own @ rotation.T + weight * _point_tensor(at)
    centre = first_moment / mass
    tensor = (second_moment - mass * _point_tensor(centre)) * 1e-6
    if _differ(stated["mass_kg"], mass):
        yield f"mass: body {name} weighs {mass:.6g} kg, not {stated['mass_kg']:.6g}"
    gyration_radius_mm = 1000 * np.sqrt(np.trace(tensor) / 2 / mass)
    if not np.linalg.norm(centre - stated["center_of_mass_mm"]) <= AGREEMENT * gyration_radius_mm:
        yield f"centre: body {name} has it at {centre.round(2).tolist()}, not {stated['center_of_mass_mm']}"
    scale = np.sqrt(np.outer(tensor.diagonal(), tensor.diagonal()))
    if not (abs(tensor - stated["inertia_kg_m2"]) <= AGREEMENT * scale).all():
        yield f"tensor: body {name} has {tensor.round(6).tolist()}, not {stated['inertia_kg_m2']}"


def _point_tensor(point: np.ndarray) -> np.ndarray:
    return point @ point * np.eye(3) - np.outer(point, point)


def part_file_problems(folder: Path, model: Model, result: dict):
    volumes = {product.name: product.volume for product in model.products}
    made = [name for name, part in result["parts"].items() if part["kind"] == "made"]
    for name in (*made, *result.get("weldments", ())):
        if not all((folder / f"{name}.{suffix}").is_file() for suffix in ("step", "stl")):
            yield f"files: parts/{name}.step or .stl is missing"
            continue
        mesh = trimesh.load_mesh(folder / f"{name}.stl")
        if not (mesh.is_watertight and mesh.is_winding_consistent):
            yield f"mesh: parts/{name}.stl is not watertight"
        elif name in volumes and _differ(mesh.volume, volumes[name], MESH_VOLUME_AGREEMENT):
            yield f"mesh: parts/{name}.stl holds {mesh.volume:.0f} mm3, and the solid {volumes[name]:.0f}"


def corner_problems(model: Model, result: dict):
    joints, exported = result.get("joints", {}), result.get("pose_mm", {}) | result.get("pose_deg", {})
    if joints.keys() != exported.keys():
        yield f"files: result.json has a pose for {list(exported)} and joints for {list(joints)}"
        return
    if not joints:
        return
    carried_by = {j["child"]: (name, j) for name, j in {**joints, **result.get("geared_joints", {})}.items()}

    def placement(body, pose):
        if body not in carried_by:
            return np.eye(4)
        name, joint = carried_by[body]
        position = joint.get("ratio", 1) * pose[joint.get("follows", name)]
        if "pivot_mm" in joint:
            motion = rotation_matrix(np.radians(position), joint["direction"], joint["pivot_mm"])
        else:
            motion = translation_matrix(position * np.array(joint["direction"]))
        return placement(joint["parent"], pose) @ motion

    def stops(joint):
        """An axis without ends is tried at one angle that no tooth or bolt pitch divides."""
        return (101.3,) if joint.get("endless") else joint.get("range_deg") or (0, joint["travel_mm"])

    for corner in itertools.product(*map(stops, joints.values())):
        pose = dict(zip(joints, corner, strict=True))
        where = " ".join(f"{axis}={position:g}" for axis, position in pose.items())
        motions = {body: placement(body, pose) @ np.linalg.inv(placement(body, exported)) for body in model.bodies}
        leaves = [leaf.moved(motions[leaf.body]) for leaf in model.leaves]
        yield from (f"{problem}, at {where}" for problem in fit_problems(leaves, within_bodies=False))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("usage: python tests/step_reader.py DIR...")
    problems = [f"{folder}: {problem}" for folder in sys.argv[1:] for problem in audit(folder)]
    print("\n".join(problems) or "no problems")
    sys.exit(1 if problems else 0)
