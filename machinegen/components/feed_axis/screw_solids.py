"""A feed screw with its nut, its supports, its coupling and its motor, in the axis frame."""

from collections.abc import Iterable

from machinegen.catalog import PillowBlockRow, SupportRow
from machinegen.components.feed_axis import mounts
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.motor_solids import mount_motor
from machinegen.components.feed_axis.packaging import Packaging
from machinegen.components.feed_axis.pillow_room import PillowRoom
from machinegen.components.feed_axis.room import PAD_MM
from machinegen.components.feed_axis.screw_room import ScrewRoom
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, MINUS_Y, MINUS_Z, Frame, X, at
from machinegen.core.part import Part
from machinegen.core.shapes import centred
from machinegen.core.tree import Group
from machinegen.parts import ball_screws, servo
from machinegen.structure.bolting import BoltedJoint, bolted, four_corners
from machinegen.structure.weldment import Weldment


def screw_shaft(name: str, layout: AxisLayout) -> Part:
    return ball_screws.screw_shaft(layout.parts.screwed.screw, ScrewRun(layout).steps, name)


def mount_screw(name: str, layout: AxisLayout, base: Weldment, group: Group) -> None:
    room, far_x = layout.packaging, ScrewRun(layout).far_seat_x
    if isinstance(room, PillowRoom):
        near, far = _fork_end(name, room, base), Group(f"{name}-far-end")
        _mount_block(far, room, room.far_support, at(far_x, 0, room.screw_height, X), base)
    else:
        near, far = _flange_end(name, room, base), _far_bracket_end(name, room, far_x, base)
    coupling = servo.coupling(
        room.parts.coupling, room.parts.drive.output.shaft_diameter_mm, room.parts.screwed.coupling_seat_mm
    )
    near.add(coupling, at(room.coupling_x, 0, room.screw_height, X))
    group.groups += [near, far]
    group.add(screw_shaft(name, layout), at(room.screw_start, 0, room.screw_height, X))


def mount_nut(name: str, room: ScrewRoom, group: Group, thread_mm: float) -> list[Hole]:
    """From the carriage's edge. Returns the holes that the carriage needs, at most `thread_mm` deep."""
    reach = room.housing_length / 2 - room.bolt_margin
    to_carriage = bolted(
        room.bolt, at(sum(room.housing_span) / 2, 0, room.gap - PAD_MM), four_corners(reach, room.housing_bolt_y),
        thickness_mm=2 * room.housing_half_height, thread_mm=thread_mm, sunk=True,
    )  # fmt: skip
    screw, seat = room.parts.screwed.screw, at(room.nut_inset, 0, room.screw_height, X)
    to_nut = bolted(
        room.stock.screw(screw.nut_thread), seat, ball_screws.nut_bolt_points(screw),
        thickness_mm=screw.flange_thickness_mm, thread_mm=room.housing_length - 2,
    )  # fmt: skip
    holes = _seen_from(seat, to_carriage.clearance_holes, to_nut.tapped_holes)
    group.add(mounts.nut_housing(f"{name}-nut-housing", room, holes), seat)
    group.add(ball_screws.ball_nut(screw), seat)
    group.instances += to_carriage.screws + to_nut.screws
    return to_carriage.tapped_holes


def _fork_end(name: str, room: PillowRoom, base: Weldment) -> Group:
    group, drive_face = Group(f"{name}-drive"), at(room.drive_face_x, 0, room.screw_height, X)
    (bottom, top), (inner, outer), length = room.cheek_heights, room.cheek_span, room.cheek_length
    for side in (-1, 1):
        base.block("fork-pad", (0, length), (side * inner, side * outer), (0, bottom), machined=True)
    reach = length / 2 - room.bolt_margin
    xs = (-reach, reach) if reach > room.bolt.counterbore_diameter_mm / 2 + 1 else (0.0,)
    points = [(x, side * (inner + outer) / 2) for x in xs for side in (-1, 1)]
    to_base = bolted(
        room.bolt, at(length / 2, 0, bottom, MINUS_Z), points,
        thickness_mm=top - bottom, thread_mm=bottom - 1, sunk=True,
    )  # fmt: skip
    base.drill(to_base.tapped_holes)
    group.instances += to_base.screws
    for_motor = mount_motor(group, room, drive_face, room.drive_flange_thickness - 1)
    holes = _seen_from(drive_face, to_base.clearance_holes, for_motor)
    group.add(mounts.motor_fork(f"{name}-motor-fork", room, holes), drive_face)
    _mount_block(group, room, room.support, Frame((room.thread_start, 0, room.screw_height), MINUS_Y, MINUS_X), base)
    return group


def _mount_block(group: Group, room: PillowRoom, row: PillowBlockRow, seat: Frame, base: Weldment) -> None:
    """`seat` lies on the journal's shoulder, with z away from the thread and y off the base."""
    screw, height, (start, _, _), way = (
        room.stock.screw(row.bolt_thread),
        room.pad_height(row),
        seat.origin,
        seat.z_axis[0],
    )
    along = (start + way * row.lid_length_mm, start + way * row.length_mm)
    base.block("block-seat", along, centred(row.width_mm), (0, height), machined=True)
    joint = bolted(
        screw, at(start, 0, height, MINUS_Z), [(way * z, x) for x, z in ball_screws.pillow_bolt_points(row)],
        thickness_mm=row.shoulder_height_mm - row.counterbore_depth_mm, thread_mm=height - 1,
    )  # fmt: skip
    base.drill(joint.tapped_holes)
    group.add(ball_screws.pillow_block(row, screw.head_diameter_mm), seat)
    if row.role == "fixed":
        group.add(ball_screws.locknut(row), seat.shifted(z=row.length_mm))
    group.instances += joint.screws


def _flange_end(name: str, room: Packaging, base: Weldment) -> Group:
    group, thickness = Group(f"{name}-drive"), room.bearing_plate_thickness
    plate_face = at(-thickness, 0, room.screw_height, X)
    drive_face = at(room.drive_face_x, 0, room.screw_height, X)

    to_base = bolted(
        room.bolt, at(facing=X), room.bearing_plate_bolts,
        thickness_mm=thickness, thread_mm=room.end_plate_thickness - 1, sunk=True,
    )  # fmt: skip
    offset = room.bracket_bolt_offset
    to_plate = bolted(
        room.bolt, plate_face, four_corners(offset, offset),
        thickness_mm=room.bracket_foot_thickness, thread_mm=thickness - 1,
    )  # fmt: skip
    to_support = _mount_support(group, room, room.support, plate_face.flipped(), thickness)
    for_motor = mount_motor(group, room, drive_face, room.drive_flange_thickness - 1)
    base.drill(to_base.tapped_holes)
    group.instances += to_base.screws + to_plate.screws

    holes = _seen_from(plate_face, to_base.clearance_holes, to_plate.tapped_holes, to_support.tapped_holes)
    group.add(mounts.bearing_plate(f"{name}-bearing-plate", room, holes), plate_face)
    holes = _seen_from(drive_face, to_plate.clearance_holes, for_motor)
    bracket = mounts.motor_bracket(f"{name}-motor-bracket", room, -thickness - room.drive_face_x, holes)
    group.add(bracket, drive_face)
    return group


def _far_bracket_end(name: str, room: Packaging, x: float, base: Weldment) -> Group:
    group = Group(f"{name}-far-end")
    thickness = room.far_bracket_thickness
    along = (x, x + thickness)
    for side in (-1, 1):
        across = centred(2 * room.bolt_margin, side * room.far_bolt_y)
        base.block("bracket-pad", along, across, (0, room.far_pad_height), machined=True)
    to_base = bolted(
        room.bolt, at(sum(along) / 2, 0, room.far_pad_height, MINUS_Z), [(0, -room.far_bolt_y), (0, room.far_bolt_y)],
        thickness_mm=room.far_ear_height, thread_mm=room.far_pad_height - 1, sunk=True,
    )  # fmt: skip
    base.drill(to_base.tapped_holes)
    group.instances += to_base.screws

    own = at(along[0], 0, room.screw_height, X)
    to_support = _mount_support(group, room, room.far_support, own.shifted(z=thickness), thickness)
    holes = _seen_from(own, to_base.clearance_holes, to_support.tapped_holes)
    group.add(mounts.far_bracket(f"{name}-far-bracket", room, holes), own)
    return group


def _mount_support(group: Group, room: Packaging, row: SupportRow, seat: Frame, thickness: float) -> BoltedJoint:
    """`seat` lies on the face of a plate of that `thickness`, with z out of it."""
    screw = room.stock.screw(row.bolt_thread)
    joint = bolted(
        screw, seat.flipped(), [(x, -y) for x, y in ball_screws.support_bolt_points(row)],
        thickness_mm=row.flange_thickness_mm - row.counterbore_depth_mm, thread_mm=thickness - 1,
    )  # fmt: skip
    group.add(ball_screws.support(row, screw.head_diameter_mm), seat)
    if row.role == "fixed":
        group.add(ball_screws.locknut(row), seat.shifted(z=row.length_mm - row.pilot_length_mm))
    group.instances += joint.screws
    return joint


def _seen_from(frame: Frame, *patterns: Iterable[Hole]) -> list[Hole]:
    return [hole.placed(frame.inverse) for pattern in patterns for hole in pattern]
