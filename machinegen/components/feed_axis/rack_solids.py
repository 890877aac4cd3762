"""A rack on the base of a feed axis, the gearbox and motor on its carriage, and the pinion between them."""

import numpy as np

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.motor_solids import mount_motor
from machinegen.components.feed_axis.mounts import pinion_housing
from machinegen.components.feed_axis.rack_room import SHOULDER_MM, RackRoom
from machinegen.components.feed_axis.room import PAD_MM
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Z, Frame, at
from machinegen.core.part import Part
from machinegen.core.shapes import box
from machinegen.core.tree import Group, Instance, Machine
from machinegen.formulas.gear import DEDENDUM
from machinegen.parts.rack import RackRun, pinion, pinion_frame, pinion_joint
from machinegen.structure.bolting import bolted, four_corners
from machinegen.structure.weldment import Weldment


def rack_run(layout: AxisLayout[RackRoom]) -> tuple[RackRun, Frame]:
    """The lengths of rack, and their frame in the axis frame."""
    room, given = layout.packaging, layout.arrangement
    reach = room.rack_reach(given.overtravel)
    start = max(layout.lead_in - room.pinion_offset - reach, 0.0)
    return RackRun(room.rack.row, given.travel + 2 * reach), at(start, room.pitch_line_y, room.rack_seat_height)


def mount_rack(name: str, layout: AxisLayout[RackRoom], base: Weldment, group: Group) -> None:
    """The bar ends below the roots of the teeth, since the pinion is wider than the rack."""
    room, (run, frame), racks = layout.packaging, rack_run(layout), Group(f"{name}-rack")
    row, along = run.row, (0.0, run.count * run.piece_mm)
    front, shoulder = -DEDENDUM * row.module_mm, round(0.3 * row.width_mm)
    base.block(
        "rack-bar", along, (run.back - SHOULDER_MM, front), (-room.rack_seat_height, shoulder), frame, machined=True
    )
    base.mill(box(along, (run.back, front), (0, shoulder)).placed(frame))
    joint = bolted(
        room.stock.screw(run.thread), at().flipped(), [(x, -y) for x, y in run.bolt_points],
        thickness_mm=row.width_mm, thread_mm=room.rack_seat_height - 1, sunk=True,
    )  # fmt: skip
    length = run.part(joint.clearance_holes)
    for piece in (frame @ own for own in run.frames):
        racks.add(length, piece)
        racks.instances += [Instance(screw.part, piece @ screw.frame) for screw in joint.screws]
        base.drill(joint.tapped_holes, piece)
    group.groups.append(racks)


def mount_gearbox(name: str, room: RackRoom, group: Group, thread_mm: float) -> list[Hole]:
    """From the carriage's edge. Returns the holes that the carriage needs, at most `thread_mm` deep."""
    deck, length = at(z=room.gap - PAD_MM), room.housing_length
    to_carriage = bolted(
        room.bolt, deck.shifted(length / 2), four_corners(length / 2 - room.bolt_margin, room.housing_bolt_y),
        thickness_mm=room.deck_thickness, thread_mm=thread_mm, sunk=True,
    )  # fmt: skip
    group.instances += to_carriage.screws
    for_gearbox = mount_motor(group, room, deck @ at(-room.pinion_offset, facing=MINUS_Z), room.deck_thickness - 1)
    holes = (hole.placed(deck.inverse) for hole in (*to_carriage.clearance_holes, *for_gearbox))
    group.add(pinion_housing(f"{name}-pinion-housing", room, holes), deck)
    return to_carriage.tapped_holes


def pinion_part(name: str, layout: AxisLayout[RackRoom]) -> Part:
    return pinion(layout.packaging.rack, f"{name}-pinion")


def add_pinion(machine: Machine, name: str, layout: AxisLayout[RackRoom], base: Frame, body: str) -> Group:
    """As a `body` of its own, which turns as the axis `name` moves. `base` is the axis frame in the machine."""
    room, joint, rack_frame = layout.packaging, machine.joints[name], rack_run(layout)[1]
    way = 1 if np.dot(joint.direction, base.x_axis) > 0 else -1
    x = layout.lead_in + joint.travel_mm * (way < 0) - room.pinion_offset
    frame = base @ rack_frame @ pinion_frame(room.rack, x - rack_frame.origin[0])
    machine.bodies[body] = Group(body, instances=[Instance(pinion_part(name, layout), frame)])
    machine.geared[body] = pinion_joint(room.rack, name, joint.child, body, frame, way)
    return machine.bodies[body]
