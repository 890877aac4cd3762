"""The solids of a feed axis: what is welded to its base and its carriage, and what is bolted to each."""

from machinegen.catalog import StepperRow
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.rack_solids import mount_gearbox, mount_rack, pinion_part
from machinegen.components.feed_axis.room import PAD_MM, SWITCH_PAD_MM
from machinegen.components.feed_axis.screw_solids import mount_nut, mount_screw, screw_shaft
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, MINUS_Z, Bounds, Frame, X, at
from machinegen.core.mass import Scale
from machinegen.core.shapes import Span, box, centred
from machinegen.core.tree import Group
from machinegen.parts import accessories, guides
from machinegen.structure.bolting import bolted
from machinegen.structure.weldment import Weldment

COVER_HEIGHT_MM = 25.0
SHOULDER_CLEARANCE_MM = 1.0  # under the blocks


def turning_inertia(name: str, layout: AxisLayout, scale: Scale) -> float:
    """Of the screw's or the pinion's solid, in kg m2."""
    part = (pinion_part if layout.parts.rack else screw_shaft)(name, layout)
    return float(scale.part(part).inertia_kg_m2[2, 2])


def mount_on_base(name: str, layout: AxisLayout, base: Weldment) -> Group:
    """The base is drawn in the axis frame, and so is the group."""
    group = Group(f"{name}-axis", groups=[_rails(name, layout, base)])
    (mount_rack if layout.parts.rack else mount_screw)(name, layout, base, group)
    group.groups.append(_stops(name, layout, base))
    return group


def mount_on_carriage(
    name: str, layout: AxisLayout, carriage: Weldment, frame: Frame, *, thickness: float, thread_depth: float
) -> Group:
    """`frame` is the axis frame, moved to the carriage's edge, in the carriage's coordinates; so is the group.

    The carriage is solid for `thickness` above each block, and may be tapped `thread_depth` deep above the nut.
    The pinion of a rack is a body of its own: see `rack_drive.add_pinion`.
    """
    room, guide, group = layout.packaging, layout.parts.guide, Group(f"{name}-carriage", frame)
    pad_z = (room.gap - PAD_MM, room.gap)
    for x, y in block_seats(layout):
        center = sum(x) / 2, sum(y) / 2
        carriage.block(f"{name}-block-pad", x, y, pad_z, frame, machined=True, face="low")
        group.add(guides.block(guide, layout.parts.preload), at(*center, room.bar_height))
        joint = bolted(
            room.stock.screw(guide.block_thread), at(*center, pad_z[0], MINUS_Z), guides.block_hole_points(guide),
            thickness_mm=PAD_MM + thickness, thread_mm=guide.block_thread_depth_mm, sunk=True,
        )  # fmt: skip
        carriage.drill(joint.clearance_holes, frame)
        group.instances += joint.screws

    pad = "housing-pad" if layout.parts.rack else "nut-pad"
    carriage.block(f"{name}-{pad}", *nut_seat(layout), pad_z, frame, machined=True, face="low")
    carriage.drill((mount_gearbox if layout.parts.rack else mount_nut)(name, room, group, PAD_MM + thread_depth), frame)
    return group


def block_seats(layout: AxisLayout) -> list[tuple[Span, Span]]:
    """(x, y) on the carriage, from its edge."""
    (length, width), given = layout.packaging.block_seat, layout.arrangement
    return [
        (centred(length, x), centred(width, side * given.rail_spacing / 2))
        for side in (-1, 1)
        for x in given.block_positions
    ]


def nut_seat(layout: AxisLayout) -> tuple[Span, Span]:
    room = layout.packaging
    return (room.nut_inset, room.nut_inset + room.housing_length), centred(2 * room.housing_half_width)


def cover_spaces(layout: AxisLayout) -> list[Bounds]:
    """In the axis frame: where each cover lies when the carriage has closed it."""
    room, given = layout.packaging, layout.arrangement
    half_width = (given.rail_spacing + max(room.bar_width, room.block_seat[1])) / 2
    near = layout.lead_in - room.overhang - given.overtravel
    far = layout.lead_in + given.carriage_length + given.travel + given.overtravel
    return [
        Bounds((start, -half_width, room.gap), (start + given.cover_stack, half_width, room.gap + COVER_HEIGHT_MM))
        for start in (near - given.cover_stack, far)
    ]


def axis_accessories(name: str, layout: AxisLayout, *, drives: int = 1, covered: bool = True) -> list[Accessory]:
    """Return what to order for an axis. Each of its `drives` has its own rails and motor, and all share one chain."""
    given = layout.arrangement
    drive = layout.parts.drive
    axis = name.upper()
    stroke = given.travel + 2 * given.overtravel
    amplifier = "stepper drive" if isinstance(drive.motor, StepperRow) else "servo amplifier"
    motor = f"{drive.motor.designation} with brake" if drive.brake else drive.motor.designation
    rail_holes = 2 * len(_rail_holes(layout))
    lubricated = len(layout.block_points()) + 1
    fed = "pinion" if layout.parts.rack else "nut"
    items = []
    if covered:
        width = cover_spaces(layout)[0].size[1]
        sizes = f"{width:.0f} mm wide, {stroke:.0f} mm stroke, {given.cover_stack:.0f} mm closed"
        items.append(Accessory(AccessoryKind.WAY_COVER, f"{axis} way cover", 2 * drives, sizes))
    return [
        *items,
        Accessory(AccessoryKind.CABLE_CHAIN, f"{axis} cable chain", 1, f"for {stroke:.0f} mm of stroke"),
        Accessory(AccessoryKind.AMPLIFIER, f"{axis} {amplifier} and cables", drives, f"for {motor}"),
        Accessory(
            AccessoryKind.CAP, f"{axis} rail hole cap", rail_holes * drives, f"for {layout.parts.guide.rail_thread}"
        ),
        Accessory(
            AccessoryKind.LUBRICATION,
            f"{axis} lubrication point",
            lubricated * drives,
            f"one for each block, and one for the {fed}",
        ),
    ]


def _rail_piece_starts(layout: AxisLayout) -> tuple[list[float], float]:
    start, end = layout.rail_span
    length = round((end - start) / layout.rail_pieces - 0.05, 1) if layout.rail_pieces > 1 else end - start
    return [start + index * length for index in range(layout.rail_pieces)], length


def _rail_holes(layout: AxisLayout) -> list[float]:
    starts, length = _rail_piece_starts(layout)
    return [start + x for start in starts for x in guides.rail_hole_positions(layout.parts.guide, length)]


def _rails(name: str, layout: AxisLayout, base: Weldment) -> Group:
    """The master rail, at +y, is pushed against a shoulder on its outer side; the other is aligned from it."""
    room, guide, group = layout.packaging, layout.parts.guide, Group(f"{name}-rails")
    seat, spacing = room.bar_height, layout.arrangement.rail_spacing
    shoulder = min(guide.block_clearance_mm - SHOULDER_CLEARANCE_MM, 0.2 * guide.rail_height_mm)
    master = centred(room.bar_width, spacing / 2)
    base.block("master-rail-bar", layout.rail_span, master, (0, seat + shoulder), machined=True)
    base.mill(box(layout.rail_span, (master[0], (spacing + guide.rail_width_mm) / 2), (seat, seat + shoulder)))
    base.block("rail-bar", layout.rail_span, centred(room.bar_width, -spacing / 2), (0, seat), machined=True)

    starts, length = _rail_piece_starts(layout)
    for y in (-spacing / 2, spacing / 2):
        for start in starts:
            group.add(guides.rail(guide, length), at(start, y, seat))
        joint = bolted(
            room.stock.screw(guide.rail_thread), at(0, y, seat, MINUS_Z), [(x, 0) for x in _rail_holes(layout)],
            thickness_mm=guide.rail_height_mm - guide.rail_counterbore_depth_mm, thread_mm=seat - 0.5,
        )  # fmt: skip
        base.drill(joint.tapped_holes)
        group.instances += joint.screws
    return group


def _stops(name: str, layout: AxisLayout, base: Weldment) -> Group:
    """A buffer and a limit switch at each end, both worked by the housing."""
    room, group = layout.packaging, Group(f"{name}-stops")
    buffer, switch = layout.parts.buffer, layout.parts.switch
    for tip, way, facing in zip(layout.buffer_tips, (-1, 1), (X, MINUS_X), strict=True):
        face = tip + way * buffer.length_mm
        across, height = centred(buffer.diameter_mm, room.buffer_y), (0, room.screw_height + buffer.diameter_mm / 2)
        base.block("buffer-stop", (face, face + way * room.stop_thickness), across, height, normal="x")
        seat = at(face, room.buffer_y, room.screw_height, facing)
        stud = buffer.stud_diameter_mm
        base.drill([Hole.tapped(seat.flipped(), stud, room.stop_thickness, through=True)])
        group.add(accessories.buffer(buffer), seat)

    pad_height = max(SWITCH_PAD_MM, round(room.screw_height - switch.width_mm / 2))
    screw = room.stock.screw(switch.bolt_thread)
    for x in layout.switch_centers:
        across = (room.switch_y - switch.height_mm, room.switch_y - 2)
        base.block("switch-pad", centred(switch.length_mm, x), across, (0, pad_height))
        seat = at(x, room.switch_y, pad_height)
        points = [(along, -across) for along, across in accessories.switch_hole_points(switch)]
        joint = bolted(screw, seat.flipped(), points, thickness_mm=switch.width_mm, thread_mm=pad_height - 2)
        base.drill(joint.tapped_holes)
        group.add(accessories.limit_switch(switch, screw.clearance_hole_mm), seat)
        group.instances += joint.screws
    return group
