"""The solids of the saddle and the cross slide."""

from machinegen.components.feed_axis.solids import mount_on_base, mount_on_carriage
from machinegen.core.frames import Frame, at
from machinegen.core.materials import MACHINED, ORANGE
from machinegen.core.shapes import centred
from machinegen.core.tree import Group
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loads import SADDLE, SLIDE
from machinegen.structure.weldment import Weldment

CORNER_MM = 8.0
UNDER_THREAD_MM = 2.0  # left below a blind hole


def build_saddle(layout: Layout) -> Group:
    """One cross-shaped plate, drawn in the X axis's frame: the X rails on it, the Z blocks under its wings."""
    axis, room, thickness = layout.x_axis, layout.rooms["x"], layout.saddle_thickness
    weldment = Weldment(SADDLE, ORANGE, layout.needs.stock)
    rear, front = centred(layout.saddle_width, layout.x_frame.origin[1])
    narrow, wide, end = layout.slide_width / 2, layout.saddle_length / 2, max(axis.base_length, front)
    start = room.end_plate_thickness
    half = [(start, narrow), (rear, narrow), (rear, wide), (front, wide)]
    if end > front:
        corner = min(CORNER_MM, end - front, end - axis.rail_span[1])
        half += [(front, narrow), (end - corner, narrow), (end, narrow - corner)]
    outline = [*half, *((x, -y) for x, y in reversed(half))]
    weldment.plate("plate", at(z=-thickness), outline, thickness, machined=True)
    # It covers the plate's end, so that no screw of the drive meets the weld between the two.
    across, height = centred(2 * max(narrow, room.bearing_plate_half_width)), max(room.least_base_depth, thickness)
    weldment.block("motor-plate", (0, start), across, (-height, 0), normal="x", machined=True, face="low")

    on_top = mount_on_base("x", axis, weldment)
    edge, depth = layout.x_frame.inverse @ layout.edges["z"], thickness - UNDER_THREAD_MM
    below = mount_on_carriage("z", layout.z_axis, weldment, edge, thickness=thickness, thread_depth=depth)
    unit = Group("saddle-unit", layout.x_frame, groups=[weldment.group("saddle-weldment"), on_top, below])
    return Group(SADDLE, groups=[unit])


def build_slide(layout: Layout) -> Group:
    axis, thickness, edge, gap = layout.x_axis, layout.slide_thickness, layout.edges["x"], layout.rooms["x"].gap
    weldment, depth = Weldment(SLIDE, MACHINED, layout.needs.stock), thickness - UNDER_THREAD_MM
    along, across = (0, axis.arrangement.carriage_length), centred(layout.slide_width)
    weldment.block("plate", along, across, (gap, gap + thickness), machined=True)
    below = mount_on_carriage("x", axis, weldment, Frame(), thickness=thickness, thread_depth=depth)

    tip, height = Frame(layout.tip), layout.centre - layout.slide_top
    weldment.drill([layout.post.stud_hole(height, depth)], edge.inverse @ tip)
    slide = Group("cross-slide-unit", edge, groups=[weldment.group("cross-slide-weldment"), below])
    return Group(SLIDE, groups=[slide, layout.post.group(tip, height, depth, layout.needs.stock)])
