"""The solids of the ram, the saddle and the crossbeam."""

from machinegen.catalog import CylinderRow, EyeRow
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.solids import block_seats, mount_on_base, mount_on_carriage, nut_seat
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_X, Bounds, Frame, X, Y, at
from machinegen.core.materials import FRAME_BLUE, LIGHT_GREY, ORANGE
from machinegen.core.shapes import Span, centred
from machinegen.core.tree import Group
from machinegen.machines.gantry_mill.head import CHAIN_MM, Head, collar_radius
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.parts.accessories import COLLAR_MM, cylinder_barrel, cylinder_rod
from machinegen.parts.fasteners import lifting_eye
from machinegen.parts.motor_spindle import motor_spindle, spindle_bolt_points
from machinegen.structure.bolting import bolted
from machinegen.structure.girder_plates import End, add_girder, add_slab
from machinegen.structure.weldment import Weldment

CLAMP_MM = 15.0  # thickness of the plates that hold the counterbalance
PISTON_CLEARANCE_MM = 5.0


def build_ram(needs: Needs, head: Head) -> Group:
    girder, axis, spindle = head.slide.ram, head.slide.z_axis, needs.spindle
    weldment = Weldment("ram", LIGHT_GREY, needs.stock)
    free_of_bolts = 2 * (-girder.inner_center_z - axis.packaging.least_base_depth)
    inside = girder.tube[0] - 2 * girder.tube[1] if girder.tube else 0.4 * min(girder.inner_width, girder.inner_depth)
    top = End("top-plate", opening=5 * (min(free_of_bolts, inside) // 5), machined=True)
    add_girder(weldment, girder, ends=(top, End("spindle-plate", machined=True)))
    group = Group("ram-unit", head.ram_frame, groups=[mount_on_base("z", axis, weldment)])

    seat, bolt = at(girder.length, 0, girder.inner_center_z, MINUS_X), needs.stock.screw(spindle.bolt_thread)
    joint = bolted(
        bolt, seat, spindle_bolt_points(spindle), thickness_mm=spindle.flange_thickness_mm, thread_mm=girder.ends[1] - 1
    )
    bore = Hole.bore(seat, spindle.body_diameter_mm, girder.ends[1], Fit.H7)
    weldment.drill([bore, *joint.tapped_holes])
    group.add(motor_spindle(spindle, bolt.clearance_hole_mm), seat)
    group.instances += joint.screws
    if cylinder := axis.parts.cylinder:
        _hold_barrel(weldment, group, head, cylinder)
    return Group("ram", groups=[_with_weldment(group, weldment)])


def build_saddle(needs: Needs, head: Head) -> Group:
    slide, slab = head.slide, head.slide.saddle
    weldment, z_axis, y_axis = Weldment("saddle", ORANGE, needs.stock), slide.z_axis, head.y_axis
    y_frame = at(z=-slab.depth - slide.y_room.gap)
    z_frame = head.saddle_frame.inverse @ head.ram_frame.shifted(z_axis.lead_in)
    behind_z_blocks = [_footprint(z_frame, *seat) for seat in block_seats(z_axis)]
    add_slab(weldment, slab, [*block_seats(y_axis), nut_seat(y_axis), *behind_z_blocks])
    group = Group("saddle-unit", head.saddle_frame)
    group.groups = [
        mount_on_carriage("y", y_axis, weldment, y_frame, thickness=slab.depth, thread_depth=slab.depth - 3),
        mount_on_carriage("z", z_axis, weldment, z_frame, thickness=slab.depth, thread_depth=slab.plate - 3),
    ]
    if cylinder := z_axis.parts.cylinder:
        _hold_rod(weldment, group, head, cylinder)
    return Group("saddle", groups=[_with_weldment(group, weldment)])


def start_crossbeam(needs: Needs, head: Head, eye: EyeRow, eye_y: float) -> tuple[Weldment, Group]:
    """With its axis and its lifting eyes. What it stands on is still to be welded to it."""
    girder, weldment = head.crossbeam, Weldment("crossbeam", FRAME_BLUE, needs.stock)
    add_girder(weldment, girder, ends=(End("motor-plate", machined=True), End()))
    group = Group("crossbeam-unit", head.beam_frame, groups=[mount_on_base("y", head.y_axis, weldment)])
    size, thickness = round_up(eye.collar_diameter_mm + 10, 5), needs.stock.plate(eye.thread_length_mm + 2)
    top, z = girder.width / 2 + thickness, -size / 2 - 5
    for x in (girder.length / 2 - eye_y, girder.length / 2 + eye_y):
        weldment.block("eye-pad", centred(size, x), (girder.width / 2, top), centred(size, z), normal="y")
        seat = at(x, top, z, Y)
        weldment.drill([Hole.tapped(seat.flipped(), eye.thread_diameter_mm, thickness, through=True)])
        group.add(lifting_eye(eye), seat)
    return weldment, group


def chain_spaces(head: Head, eye: EyeRow) -> dict[str, Bounds]:
    """For Y on top of the crossbeam behind the eyes, and for Z beside the ram."""
    slide, (width, height) = head.slide, CHAIN_MM
    front, top = slide.beam_face_x + eye.outer_diameter_mm + 15, head.beam_z + head.crossbeam.width / 2
    reach, side = head.y_axis.arrangement.travel / 2, head.spindle_y + slide.ram.width / 2
    return {
        "y": Bounds((front, -reach, top), (front + width, reach, top + height)),
        "z": Bounds(
            (slide.ram_face_x - height, side, head.ram_top_z - slide.ram.length / 2),
            (slide.ram_face_x, side + width, head.ram_top_z),
        ),
    }


def _with_weldment(group: Group, weldment: Weldment) -> Group:
    group.groups.insert(0, weldment.group(f"{weldment.name}-weldment"))
    return group


def _footprint(frame: Frame, x: Span, y: Span) -> tuple[Span, Span]:
    box = Bounds((x[0], y[0], 0), (x[1], y[1], 0)).placed(frame)
    return (box.low[0], box.high[0]), (box.low[1], box.high[1])


def _stroke(head: Head) -> float:
    axis = head.slide.z_axis
    return round_up(axis.arrangement.travel + 2 * axis.run_out, 10)


def _collar_gap(head: Head) -> float:
    """Above the rod's foot, with the ram at 0."""
    return head.slide.z_axis.run_out + PISTON_CLEARANCE_MM


def _hold_barrel(ram: Weldment, group: Group, head: Head, row: CylinderRow) -> None:
    """The barrel's collar lifts the lower of two plates on the ram's side."""
    foot_x, y, z = head.ram_frame.inverse.point(head.cylinder_foot)
    collar_x, radius, stroke = foot_x - _collar_gap(head), collar_radius(row), _stroke(head)
    group.add(cylinder_barrel(row, stroke), at(collar_x, y, z, MINUS_X))
    across = (y - radius, -head.slide.ram.width / 2)
    for x in (collar_x - COLLAR_MM - CLAMP_MM, max(collar_x - stroke, 0.0)):
        ram.block("cylinder-clamp", (x, x + CLAMP_MM), across, centred(2 * radius, z), normal="x")
        ram.drill([Hole.bore(at(x, y, z, X), row.outer_diameter_mm, CLAMP_MM, Fit.H9)])


def _hold_rod(saddle: Weldment, group: Group, head: Head, row: CylinderRow) -> None:
    """The rod stands on a bracket that reaches out from the saddle's face."""
    x, y, z = head.saddle_frame.inverse.point(head.cylinder_foot)
    stud, radius = 2.0 * (0.4 * row.rod_mm // 1), collar_radius(row)
    thickness = saddle.stock.plate(1.5 * stud)
    saddle.block("cylinder-bracket", centred(2 * radius, x), (y - thickness, y), (0, z + radius), normal="y")
    gusset = Frame((x - CLAMP_MM / 2, y - thickness, 0), Y, X)
    drop = min(0.7 * z, head.slide.saddle.width / 2 - thickness - 5)
    saddle.plate(
        "cylinder-gusset", gusset, [(0, 0), (0, z - radius), (-10, z - radius), (-drop, 10), (-drop, 0)], CLAMP_MM
    )
    seat = at(x, y, z, Y)
    saddle.drill([Hole.tapped(seat.flipped(), stud, thickness, through=True)])
    length = _stroke(head) + 0.75 * row.dead_length_mm
    group.add(cylinder_rod(row, length, (stud, thickness)), seat)
