"""The solids of a moving-table mill, and its load path for the finite-element analysis."""

from machinegen.components.feed_axis.packaging import PAD_MM
from machinegen.components.feed_axis.selection import SizedAxis
from machinegen.components.feed_axis.solids import block_seats, cover_spaces, mount_on_base, mount_on_carriage, nut_seat
from machinegen.components.feed_axis.springs import axis_springs
from machinegen.core.frames import MINUS_X, MINUS_Y, Bounds, Frame, X, Y, Z, at
from machinegen.core.materials import FRAME_BLUE
from machinegen.core.shapes import centred
from machinegen.core.tree import Group, Machine, Space
from machinegen.machines.gantry_mill.builder import SIDES, build_columns, machine_of, start_table
from machinegen.machines.gantry_mill.head_builder import build_ram, build_saddle
from machinegen.machines.gantry_mill.layout import CHAIN_WIDTH
from machinegen.machines.gantry_mill.moving_table.layout import TableLayout
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.structure.bolting import BoltedJoint
from machinegen.structure.footing_plates import add_eye, add_foot
from machinegen.structure.girder_plates import End, add_girder
from machinegen.structure.load_path import Member, Spring
from machinegen.structure.weldment import Weldment


def build(needs: Needs, layout: TableLayout) -> Machine:
    portal, column_foot = build_columns(needs, layout, layout.columns)
    head, base = layout.head, _bed(needs, layout, column_foot)
    moving = {"table": _table(needs, layout), "saddle": build_saddle(needs, head), "ram": build_ram(needs, head)}
    bodies = {"frame": Group("frame", groups=[base, *portal]), **moving}
    return machine_of(needs, layout, bodies, "table", [layout.bed_frame], _chain_space(layout))


def units(machine: Machine) -> dict[str, list[Group]]:
    base, *portal = machine.bodies["frame"].groups
    return {"base": [base], "portal": portal, **{name: [machine.bodies[name]] for name in ("table", "saddle", "ram")}}


def load_path(layout: TableLayout, x_axis: SizedAxis) -> tuple[list[Member], list[Spring]]:
    columns = [Member(f"column-{name}", layout.columns.girder, "z") for name in SIDES]
    springs = axis_springs("x", x_axis, "bed", "table", layout.bed_frame, layout.x_axis.arrangement.travel)
    return [Member("bed", layout.bed, "x"), *columns], springs


def _bed(needs: Needs, layout: TableLayout, column_foot: BoltedJoint) -> Group:
    bed, cross_box, footing, flange = layout.bed, layout.cross_box, layout.footing, layout.flange
    weldment, into_bed = Weldment("bed", FRAME_BLUE, needs.stock), layout.bed_frame.inverse
    add_girder(weldment, bed, ends=(End("motor-plate", machined=True), End()))
    group = Group("bed-unit", layout.bed_frame, groups=[mount_on_base("x", layout.x_axis, weldment)])
    for side, outwards in ((-1, MINUS_Y), (1, Y)):
        box_frame = Frame((layout.cross_box_x, side * bed.width / 2, 0), outwards, Z)
        add_girder(weldment, cross_box, box_frame, prefix="cross-box-")
        middle = layout.columns.y - bed.width / 2
        pad = centred(flange.outer_width, middle), centred(flange.depth), (0, flange.pad)
        weldment.block("column-pad", *pad, box_frame, machined=True)
        weldment.drill(column_foot.tapped_holes, into_bed @ layout.columns.frame(side))
        for y in footing.across(cross_box.width):
            add_foot(weldment, group, footing, box_frame.shifted(cross_box.length, y, -bed.depth), bed.depth)
        for x in layout.foot_xs:
            add_foot(weldment, group, footing, Frame((x, side * bed.width / 2, -bed.depth), outwards, Z), bed.depth)
        for x, facing in ((0, MINUS_X), (bed.length, X)):
            corner = Frame((x, side * (bed.width - footing.eye_lug_width) / 2, -bed.depth), facing, Z)
            add_eye(weldment, group, footing, corner, footing.least_height)
    group.groups.insert(0, weldment.group("bed-weldment"))
    return group


def _table(needs: Needs, layout: TableLayout) -> Group:
    axis, slab, slot = layout.x_axis, layout.table.slab, layout.table.slot
    weldment = start_table(needs, layout.table, [*block_seats(axis), nut_seat(axis)])
    carriage = mount_on_carriage(
        "x", axis, weldment, at(z=-slab.depth - axis.packaging.gap),
        thickness=slab.depth, thread_depth=slab.depth - slot.depth - 2,
    )  # fmt: skip
    unit = Group("table-unit", layout.table_frame, groups=[weldment.group("table-weldment"), carriage])
    return Group("table", groups=[unit])


def _chain_space(layout: TableLayout) -> Space:
    """Beside the rails, under the table."""
    axis, top = layout.x_axis, layout.bed_top_z
    beside, reach = cover_spaces(axis)[0].high[1], axis.arrangement.travel / 2
    bounds = Bounds((-reach, beside, top), (reach, beside + CHAIN_WIDTH, top + axis.packaging.gap - PAD_MM))
    return Space("X cable chain", "frame", bounds)
