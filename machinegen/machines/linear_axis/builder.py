"""The solids of the axis, and what the sizing measures on them."""

from dataclasses import dataclass

from machinegen.components.feed_axis.rack_solids import add_pinion
from machinegen.components.feed_axis.solids import (
    axis_accessories,
    block_seats,
    cover_spaces,
    mount_on_base,
    mount_on_carriage,
    nut_seat,
    turning_inertia,
)
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Z, Array, at
from machinegen.core.mass import Scale, combine
from machinegen.core.materials import FRAME_BLUE, ORANGE
from machinegen.core.shapes import centred
from machinegen.core.tree import Group, Joint, Machine, Space
from machinegen.machines.linear_axis.layout import Layout, foot_thickness
from machinegen.machines.linear_axis.needs import Needs
from machinegen.structure.girder_plates import End, add_girder, add_slab
from machinegen.structure.weldment import Weldment

PINION = "x-pinion"


@dataclass(frozen=True)
class Measured:
    """Of all that moves. The centre is seen from the carriage's frame."""

    kg: float
    center_mm: Array
    turning_inertia: float | None = None


def build_axis(needs: Needs, layout: Layout) -> Machine:
    axis, given = layout.axis, layout.axis.arrangement
    level = needs.attitude.inverse @ layout.frame
    covers = zip(("motor end", "far end"), cover_spaces(axis), strict=True)
    screws = Accessory(
        AccessoryKind.MOUNTING_SCREW,
        "Mounting screw",
        2 * layout.foot_count,
        f"{layout.foot_bolt.designation}, to suit what the feet stand on",
    )
    machine = Machine(
        {"base": _base(needs, layout), "carriage": _carriage(needs, layout)},
        {"x": Joint("x", "base", "carriage", layout.frame.x_axis, given.travel, given.overtravel)},
        [Space(f"X cover, {end}", "base", bounds.placed(level)) for end, bounds in covers],
        [*axis_accessories("x", axis), screws],
        frame=needs.attitude,
    )
    if axis.parts.rack:
        add_pinion(machine, "x", axis, layout.frame, PINION)
    return machine


def measure_axis(layout: Layout, machine: Machine, scale: Scale) -> Measured:
    moving = combine(scale.group(machine.bodies[body], layout.carriage_frame.inverse) for body in machine.moved_by("x"))
    return Measured(moving.mass_kg, moving.center_mm, turning_inertia("x", layout.axis, scale))


def payload_holes(layout: Layout) -> tuple[str, list[tuple[float, float]]]:
    """The thread and the (x, y) of a grid on the carriage, less what would meet the screws of blocks and drive."""
    slab = layout.carriage
    diameter, pitch = (6, 25) if slab.width < 200 else (8, 50) if slab.width < 450 else (12, 100)
    pitch *= 1 + int(max(slab.length, slab.width) / (12 * pitch))
    along, across = (int((size / 2 - 1.5 * diameter) / pitch + 0.5) for size in (slab.length, slab.width))
    grid = (
        (slab.length / 2 + (i + 0.5) * pitch, (j + 0.5) * pitch)
        for i in range(-along, along)
        for j in range(-across, across)
    )
    taken = [*block_seats(layout.axis), nut_seat(layout.axis)]
    return f"M{diameter}", [
        point
        for point in grid
        if not any(
            all(low - diameter < at < high + diameter for at, (low, high) in zip(point, seat, strict=True))
            for seat in taken
        )
    ]


def _base(needs: Needs, layout: Layout) -> Group:
    girder, bolt, weldment = layout.base, layout.foot_bolt, Weldment("base", FRAME_BLUE, needs.stock)
    flanged = bool(layout.axis.packaging.end_plate_thickness)
    add_girder(weldment, girder, ends=(End("motor-plate", machined=True) if flanged else End(), End()))
    axis = mount_on_base("x", layout.axis, weldment)
    size, thickness, hole = layout.foot_width, foot_thickness(bolt), bolt.clearance_hole_mm
    for x in layout.foot_xs:
        below = (-girder.depth - thickness, -girder.depth)
        weldment.block("foot", centred(size, x), centred(girder.width + 2 * size), below, machined=True, face="low")
        mouths = (at(x, side * (girder.width + size) / 2, -girder.depth, MINUS_Z) for side in (-1, 1))
        weldment.drill(Hole.clearance(mouth, hole, thickness) for mouth in mouths)
    return Group("base", groups=[Group("base-unit", layout.frame, groups=[weldment.group("base-weldment"), axis])])


def _carriage(needs: Needs, layout: Layout) -> Group:
    slab, axis, weldment = layout.carriage, layout.axis, Weldment("carriage", ORANGE, needs.stock)
    add_slab(weldment, slab, [*block_seats(axis), nut_seat(axis)])
    below = at(z=-slab.depth - axis.packaging.gap)
    parts = mount_on_carriage("x", axis, weldment, below, thickness=slab.depth, thread_depth=slab.depth - 2)
    thread, points = payload_holes(layout)
    diameter = needs.stock.screw(thread).diameter_mm
    depth = min(2 * diameter, slab.plate - 2)
    weldment.drill(Hole.tapped(at(x, y, facing=MINUS_Z), diameter, depth) for x, y in points)
    unit = Group("carriage-unit", layout.carriage_frame, groups=[weldment.group("carriage-weldment"), parts])
    return Group("carriage", groups=[unit])
