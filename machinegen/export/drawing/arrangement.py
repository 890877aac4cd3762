"""The general arrangement: three views in first-angle projection, with overall dimensions and travels."""

import itertools
from collections.abc import Iterable, Mapping

import numpy as np

from machinegen.core.frames import MINUS_X, MINUS_Y, Array, Frame, X, Z
from machinegen.core.tree import Joint, Machine, Pose
from machinegen.engine.result import Result
from machinegen.export.drawing.projection import visible_lines
from machinegen.export.drawing.sheet import BORDER, HEIGHT, TITLE_WIDTH, WIDTH, Sheet, Viewport, fitting_scale
from machinegen.export.mesh import Mesh

# From machine to view coordinates. The frames have x to the right and z towards the eye.
VIEWS = {
    "front": Frame(x_axis=X, z_axis=MINUS_Y).inverse,
    "left": Frame(x_axis=MINUS_Y, z_axis=MINUS_X).inverse,
    "top": Frame(x_axis=X, z_axis=Z).inverse,
}
MARGIN, GAP = 22, 32  # paper mm around and between the views
TITLE_HEIGHT = 42


def arrangement_svg(result: Result, pose: Pose, meshes: Mapping[str, Mesh]) -> str:
    machine = result.machine
    placed = [(meshes[instance.part.name], instance.frame) for instance in machine.instances(pose)]
    boxes = {name: _body_box(machine, name, meshes) for name in machine.bodies}
    box = _around(np.concatenate([_around(mesh.placed(frame).vertices) for mesh, frame in placed]))
    corners = itertools.product(*((0.0, joint.travel_mm) for joint in machine.joints.values()))
    swept = _box_at(machine, boxes, (dict(zip(machine.joints, corner, strict=True)) for corner in corners))
    ports = _lay_out(box)

    facts = [("Mass", f"{result.mass_kg:.0f} kg"), ("Projection", "first angle")]
    if machine.limits_deg:
        units = {axis: " deg" * (axis in machine.limits_deg) for axis in pose}
        facts.append(("Drawn at", ", ".join(f"{axis.upper()} {pose[axis]:g}{unit}" for axis, unit in units.items())))
    elif machine.joints:
        facts += [
            ("Drawn at", ", ".join(f"{axis.upper()} {position:g}" for axis, position in pose.items())),
            ("Over the travel", " x ".join(f"{size:.0f}" for size in np.ptp(swept, axis=0))),
        ]
    sheet = Sheet(result.name, "General arrangement", ports["front"].scale, facts)
    for name, port in ports.items():
        lines = visible_lines([(mesh, VIEWS[name] @ frame) for mesh, frame in placed], port.window)
        sheet.edges(name, port.paper(lines))
        left, top, right, _ = port.box
        sheet.text(((left + right) / 2, top - (4 if name == "top" else 14)), name.capitalize(), anchor="middle")
    _overall_dimensions(sheet, ports, np.ptp(box, axis=0))
    for joint in (machine.joints[axis] for axis in machine.travels_mm):
        _travel(sheet, ports, joint, _box_at(machine, {joint.child: boxes[joint.child]}, [pose]), pose[joint.name])
    return sheet.svg()


def _body_box(machine: Machine, body: str, meshes: Mapping[str, Mesh]) -> Array:
    """Low and high corner, with the axes at 0."""
    clouds = (meshes[instance.part.name].placed(instance.frame).vertices for instance in machine.bodies[body].walk())
    return _around(np.concatenate([_around(cloud) for cloud in clouds]))


def _box_at(machine: Machine, boxes: Mapping[str, Array], poses: Iterable[Pose]) -> Array:
    moved = [box + machine.placement(body, pose).origin for pose in poses for body, box in boxes.items()]
    return _around(np.concatenate(moved))


def _around(points: Array) -> Array:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _lay_out(box: Array) -> dict[str, Viewport]:
    """The view from the left stands right of the front view, and the view from above below it."""
    x, y, z = np.ptp(box, axis=0)
    room = np.array([WIDTH, HEIGHT]) - 2 * (BORDER + MARGIN) - GAP
    # The title block takes the lower right corner.
    needs = (x + y, z + y, x, z), (*room, WIDTH - 2 * (BORDER + MARGIN) - TITLE_WIDTH, room[1] + GAP - TITLE_HEIGHT)
    scale = fitting_scale(*needs)
    spare = room - np.array([x + y, z + y]) / scale
    left = BORDER + MARGIN + min(spare[0] / 2, needs[1][2] - x / scale)
    top = BORDER + MARGIN + min(spare[1] / 2, needs[1][3] - z / scale)
    spots = {"front": (left, top), "left": (left + x / scale + GAP, top), "top": (left, top + z / scale + GAP)}
    return {name: Viewport(_around(box @ VIEWS[name].rotation.T)[:, :2], spot, scale) for name, spot in spots.items()}


def _overall_dimensions(sheet: Sheet, ports: Mapping[str, Viewport], size: Array) -> None:
    left, top, right, bottom = ports["front"].box
    sheet.dimension((left, bottom), (right, bottom), (0, 10), f"{size[0]:.0f}")
    sheet.dimension((left, bottom), (left, top), (-10, 0), f"{size[2]:.0f}")
    left, top, right, bottom = ports["left"].box
    sheet.dimension((left, bottom), (right, bottom), (0, 10), f"{size[1]:.0f}")


def _travel(sheet: Sheet, ports: Mapping[str, Viewport], joint: Joint, body: Array, position: float) -> None:
    """Beside the first view that shows it in full: the path of the middle of the body that the axis carries."""
    name = min(VIEWS, key=lambda name: abs(VIEWS[name].direction(joint.direction)[2]))
    path = body.mean(axis=0) + np.outer((-position, joint.travel_mm - position), joint.direction)
    start, end = ports[name].paper(path @ VIEWS[name].rotation.T)
    _, top, right, _ = ports[name].box
    if abs(end[0] - start[0]) > abs(end[1] - start[1]):
        shift, offset = (0, top - min(start[1], end[1])), (0, -6)
    else:
        shift, offset = (right - max(start[0], end[0]), 0), (9, 0)
    sheet.dimension(start + shift, end + shift, offset, f"{joint.name.upper()} travel {joint.travel_mm:g}", "travel")
