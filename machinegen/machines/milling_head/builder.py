"""The solids of a milling head, and what is measured on them."""

from dataclasses import dataclass, field

from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, ORIGIN, Y, Z, at
from machinegen.core.mass import MassProperties, Scale
from machinegen.core.tree import Group, Machine, RotaryJoint
from machinegen.machines.milling_head.castings import cradle, fork, turn_housing
from machinegen.machines.milling_head.layout import Layout
from machinegen.parts.motor_spindle import motor_spindle, spindle_bolt_points
from machinegen.parts.torque_motor import rotor
from machinegen.structure.bolt_circle import ring_points, thread_depth
from machinegen.structure.bolting import bolted

HOUSING, FORK, HEAD = "housing", "fork", "head"
MOUNTING_SCREWS = 12
# The frame of the drawing in the machine's. Horizontal, the head points along +X.
MOUNTINGS = {"vertical": ORIGIN, "horizontal": at(facing=MINUS_X)}


@dataclass(frozen=True, eq=False)
class Measured:
    """From the pivot, with both axes at 0 and C along z. Neither holds the tool."""

    fork: MassProperties
    head: MassProperties
    rotor_inertias: dict[str, float] = field(default_factory=dict)  # of one motor of each axis, in kg m2


def build_head(layout: Layout, mounting: str, turn_deg: float) -> Machine:
    tilt, placed, pivot = layout.tilt, MOUNTINGS[mounting], at(z=layout.pivot_z)
    turn_frame, screw = pivot.inverse @ layout.turn_frame, layout.mounting_screw
    back, points = layout.turn.rear - layout.turn.cover, ring_points(layout.mounting_circle, MOUNTING_SCREWS)
    size = screw.clearance_hole_mm
    holes = [Hole.clearance(at(x, y, back), size, layout.turn.cover) for x, y in points]
    turn, arm = layout.turn.build("c", layout.flange_diameter, holes), tilt.drive.build("a")

    housing = Group(HOUSING, placed @ layout.turn_frame, turn.standing)
    housing.add(turn_housing(layout, turn.housing_holes))

    carrier = Group(FORK, placed @ pivot, groups=[Group("c-rotor", turn_frame, turn.turning)])
    head = Group(HEAD, placed @ pivot)
    fork_holes = [hole.placed(turn_frame) for hole in layout.turn.hub.carried_joint.tapped_holes]
    cradle_holes = []
    for side, frame in zip(("left", "right"), tilt.drive_frames, strict=True):
        carrier.groups.append(Group(f"a-stator-{side}", frame, arm.standing))
        head.groups.append(Group(f"a-rotor-{side}", frame, arm.turning))
        fork_holes += [hole.placed(frame) for hole in arm.housing_holes]
        cradle_holes += [hole.placed(frame) for hole in tilt.drive.hub.carried_joint.tapped_holes]
    carrier.add(fork(layout, fork_holes))

    row, face, screw = tilt.spindle, at(z=tilt.cradle_z[0]), tilt.spindle_screw
    joint = bolted(
        screw, face, spindle_bolt_points(row), thickness_mm=row.flange_thickness_mm, thread_mm=thread_depth(screw)
    )
    head.add(cradle(tilt, [*cradle_holes, *joint.tapped_holes]))
    head.add(motor_spindle(row, screw.clearance_hole_mm), face)
    head.instances += joint.screws

    centre = (placed @ pivot).origin
    machine = Machine({HOUSING: housing, FORK: carrier, HEAD: head}, accessories=_accessories(layout))
    for name, parent, child, along, swivel in (
        ("c", HOUSING, FORK, Z, turn_deg),
        ("a", FORK, HEAD, Y, tilt.swivel_deg),
    ):
        direction, limits = placed.direction(along), (-swivel, swivel)
        machine.joints[name] = RotaryJoint(name, parent, child, direction, pivot_mm=centre, limits_deg=limits)
    return machine


def measure_head(layout: Layout, machine: Machine, scale: Scale) -> Measured:
    carrier = machine.bodies[FORK]
    head = machine.bodies[HEAD]
    rotors = {"a": rotor(layout.tilt.drive.motor, ()), "c": rotor(layout.turn.motor, ())}
    return Measured(
        fork=scale.group(carrier, carrier.frame.inverse),
        head=scale.group(head, head.frame.inverse),
        rotor_inertias={axis: float(scale.part(part).inertia_kg_m2[2, 2]) for axis, part in rotors.items()},
    )


def _accessories(layout: Layout) -> list[Accessory]:
    screw = layout.mounting_screw.designation
    return [
        Accessory(
            AccessoryKind.MOUNTING_SCREW,
            "mounting screw",
            MOUNTING_SCREWS,
            f"{screw} on a circle of {layout.mounting_circle:g} mm",
        ),
        Accessory(AccessoryKind.ENCODER, "angle encoder", 2, "absolute, with a hollow shaft; one for A and one for C"),
        Accessory(
            AccessoryKind.BRAKE,
            "holding brake",
            2,
            "closed by springs; a direct drive falls to its balance when the power is cut",
        ),
        Accessory(
            AccessoryKind.COOLING,
            "cooling",
            1,
            "water for the three stators and the spindle, with the O-rings of the jackets",
        ),
        Accessory(AccessoryKind.CABLES, "hoses and cables", 1, "through the hub of C and the bridge"),
    ]
