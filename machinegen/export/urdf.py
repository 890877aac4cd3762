"""URDF: a link for each body with its measured mass and tensor, and a joint for each axis and gear. SI units.

Every link's frame is the machine's, with the axes at 0, so a joint's position is the axis's. The frame of a link that
turns is shifted to its pivot.
"""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from machinegen.core.frames import Frame
from machinegen.core.part import Color
from machinegen.core.tree import Group, Joint, RotaryJoint
from machinegen.engine.result import Result
from machinegen.export.mesh import Mesh
from machinegen.export.names import file_stem, printable
from machinegen.export.stl import write_stl
from machinegen.kernel.mass import group_mass
from machinegen.results.linear_axis import LinearAxisResult
from machinegen.results.rotary_axis import RotaryAxisResult
from machinegen.results.sections import AxisResult

Origins = Mapping[str, Frame]  # of each link, in machine coordinates


def write_urdf(path: Path, result: Result, meshes: Mapping[str, Mesh], tolerance_mm: float) -> None:
    """The meshes go into a folder beside `path`."""
    machine = result.machine
    (path.parent / "meshes").mkdir(parents=True)
    for name, mesh in meshes.items():
        write_stl(path.parent / _mesh_file(name), [mesh], tolerance_mm)

    robot = Element("robot", name=printable(result.name) or result.kind)
    # Left to itself, MuJoCo drops the meshes, their folder and the links that do not move.
    SubElement(SubElement(robot, "mujoco"), "compiler", discardvisual="false", strippath="false", fusestatic="false")
    for color in dict.fromkeys(part.color for part in machine.quantities()):
        SubElement(SubElement(robot, "material", name=_color_name(color)), "color", rgba=_numbers((*color, 1)))
    every_joint = (*machine.joints.values(), *machine.geared.values())
    pivots = {joint.child: Frame(joint.pivot_mm) for joint in every_joint if isinstance(joint, RotaryJoint)}
    origins = dict.fromkeys(machine.bodies, Frame()) | pivots
    for name, body in machine.bodies.items():
        _link(robot, name, Group(name, origins[name].inverse, groups=[body]))
    ground, *also_fixed = (name for name in machine.bodies if not machine.chain(name))
    for name in also_fixed:
        _joint(robot, f"{name}-fixed", "fixed", ground, name)
    for name, joint in {**machine.joints, **machine.geared}.items():
        if isinstance(joint, RotaryJoint):
            _rotary_axis(robot, joint, result.axes.get(name), origins)
        else:
            _linear_axis(robot, joint, result.axes.get(name))
        if name in machine.geared:
            driver, ratio = joint.driver
            # A linear axis is in metres here, and the joint in radians.
            factor = math.radians(1000 * ratio) if driver in machine.travels_mm else ratio
            SubElement(robot[-1], "mimic", joint=driver, multiplier=_numbers([factor]))
    indent(robot)
    ElementTree(robot).write(path, encoding="utf-8", xml_declaration=True)


def _link(robot: Element, name: str, body: Group) -> None:
    link, measured = SubElement(robot, "link", name=name), group_mass(body)
    inertial = SubElement(link, "inertial")
    SubElement(inertial, "origin", xyz=_numbers(measured.center_mm / 1000), rpy="0 0 0")
    SubElement(inertial, "mass", value=_numbers([measured.mass_kg]))
    terms = {f"i{'xyz'[i]}{'xyz'[j]}": measured.inertia_kg_m2[i, j] for i in range(3) for j in range(i, 3)}
    SubElement(inertial, "inertia", {key: _numbers([value]) for key, value in terms.items()})
    for instance in body.walk():
        visual, frame = SubElement(link, "visual"), instance.frame
        SubElement(
            visual, "origin", xyz=_numbers(mm / 1000 for mm in frame.origin), rpy=_numbers(_roll_pitch_yaw(frame))
        )
        geometry = SubElement(visual, "geometry")
        SubElement(geometry, "mesh", filename=_mesh_file(instance.part.name), scale="0.001 0.001 0.001")
        SubElement(visual, "material", name=_color_name(instance.part.color))


def _joint(robot: Element, name: str, kind: str, parent: str, child: str) -> Element:
    element = SubElement(robot, "joint", name=name, type=kind)
    SubElement(element, "parent", link=parent)
    SubElement(element, "child", link=child)
    return element


def _linear_axis(robot: Element, joint: Joint, axis: AxisResult | None) -> None:
    element = _joint(robot, joint.name, "prismatic", joint.parent, joint.child)
    SubElement(element, "axis", xyz=_numbers(joint.direction))
    force_n, speed_m_s = _drive_limits(axis) if isinstance(axis, LinearAxisResult) else (0.0, 0.0)
    limits = {"lower": 0, "upper": joint.travel_mm / 1000, "effort": force_n, "velocity": speed_m_s}
    SubElement(element, "limit", {key: _numbers([value]) for key, value in limits.items()})


def _rotary_axis(robot: Element, joint: RotaryJoint, axis: AxisResult | None, origins: Origins) -> None:
    element = _joint(robot, joint.name, "revolute" if joint.limits_deg else "continuous", joint.parent, joint.child)
    offset = origins[joint.parent].inverse @ origins[joint.child]
    SubElement(element, "origin", xyz=_numbers(mm / 1000 for mm in offset.origin), rpy="0 0 0")
    SubElement(element, "axis", xyz=_numbers(joint.direction))
    limits = {"effort": 0.0, "velocity": 0.0}  # for a joint that has no drive of its own
    if isinstance(axis, RotaryAxisResult):
        limits = {"effort": axis.peak_torque_nm, "velocity": axis.speed_rpm * math.tau / 60}
    if joint.limits_deg:
        limits |= dict(zip(("lower", "upper"), map(math.radians, joint.limits_deg), strict=True))
    SubElement(element, "limit", {key: _numbers([value]) for key, value in limits.items()})


def _drive_limits(axis: LinearAxisResult) -> tuple[float, float]:
    """Return the thrust of the motors' peak torque without losses, and the speed of the fastest duty point."""
    metres_a_turn = axis.lead_mm / 1000 / axis.ratio
    torque_nm = max(point.peak_nm for point in axis.motor.curve) * axis.drives
    speed_rpm = max(abs(point.speed_rpm) for point in axis.motor.duty_points)
    return torque_nm * 2 * math.pi / metres_a_turn, speed_rpm / 60 * metres_a_turn


def _roll_pitch_yaw(frame: Frame) -> tuple[float, float, float]:
    """About the fixed x, y and z, in that order."""
    r = frame.rotation
    level = math.hypot(r[0, 0], r[1, 0])
    pitch = math.atan2(-r[2, 0], level)
    if level < 1e-9:  # roll and yaw turn about one line
        return math.atan2(-r[1, 2], r[1, 1]), pitch, 0.0
    return math.atan2(r[2, 1], r[2, 2]), pitch, math.atan2(r[1, 0], r[0, 0])


def _mesh_file(part: str) -> str:
    return f"meshes/{file_stem(part)}.stl"


def _color_name(color: Color) -> str:
    return "color-" + bytes(round(255 * channel) for channel in color).hex()


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value + 0.0:.12g}" for value in values)
