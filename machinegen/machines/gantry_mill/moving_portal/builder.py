"""The solids of a mill with a fixed table, and its load path for the finite-element analysis."""

from itertools import pairwise

from machinegen.components.feed_axis.rack_solids import add_pinion
from machinegen.components.feed_axis.selection import SizedAxis
from machinegen.components.feed_axis.solids import cover_spaces, mount_on_base, mount_on_carriage
from machinegen.components.feed_axis.springs import axis_springs
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, Bounds, Frame, Y, Z, at
from machinegen.core.materials import FRAME_BLUE, ORANGE
from machinegen.core.shapes import centred
from machinegen.core.tree import Group, Machine, Space
from machinegen.machines.gantry_mill.builder import SIDES, build_columns, machine_of, start_table
from machinegen.machines.gantry_mill.head import CHAIN_MM
from machinegen.machines.gantry_mill.head_builder import build_ram, build_saddle, start_crossbeam
from machinegen.machines.gantry_mill.moving_portal.layout import PortalLayout, riser
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.table import FIXED_TABLE_SCREW, POST
from machinegen.structure.bolting import BoltedJoint, bolted
from machinegen.structure.footing_plates import add_eye, add_foot
from machinegen.structure.girder_plates import End, add_girder, add_slab
from machinegen.structure.load_path import Member, Spring
from machinegen.structure.weldment import Weldment


def build(needs: Needs, layout: PortalLayout) -> Machine:
    head, columns = layout.head, layout.columns
    if columns:
        carried, foot = build_columns(needs, layout, columns)
        tapped = [hole.placed(columns.frame(1)) for hole in foot.tapped_holes]
    else:
        crossbeam, tapped = _crossbeam_on_shoes(needs, layout)
        carried = [crossbeam]
    table, table_screws = _table(needs, layout)
    base = _base(needs, layout, table_screws)
    moving = {
        "portal": Group("portal", groups=[*_shoes(needs, layout, tapped), *carried]),
        "saddle": build_saddle(needs, head),
        "ram": build_ram(needs, head),
    }
    bodies = {"frame": Group("frame", groups=[base, table]), **moving}
    runways = [layout.runway_frame(side) for side in SIDES.values()]
    machine = machine_of(needs, layout, bodies, "portal", runways, _chain_space(layout))
    for name, runway in zip(SIDES, runways, strict=True) if layout.chosen.x.rack else ():
        add_pinion(machine, "x", layout.x_axis, runway, f"x-pinion-{name}")
    return machine


def units(machine: Machine) -> dict[str, list[Group]]:
    base, *table = machine.bodies["frame"].groups
    moving = {name: [machine.bodies[name]] for name in ("portal", "saddle", "ram")}
    moving["portal"] += [machine.bodies[joint.child] for joint in machine.geared.values() if joint.parent == "portal"]
    return {"base": [base], "table": table, **moving}


def load_path(layout: PortalLayout, x_axis: SizedAxis) -> tuple[list[Member], list[Spring]]:
    members, springs, travel = [Member("bed", layout.bed, "x")], [], layout.x_axis.arrangement.travel
    for name, side in SIDES.items():
        members.append(Member(f"shoe-{name}", along="x"))
        if layout.columns:
            members.append(Member(f"column-{name}", layout.columns.girder, "z"))
        springs += axis_springs("x", x_axis, "bed", f"shoe-{name}", layout.runway_frame(side), travel)
    return members, springs


def _table(needs: Needs, layout: PortalLayout) -> tuple[Group, BoltedJoint]:
    """Screwed down through its posts. The joint is in the table's frame."""
    table, depth = layout.table, layout.table.slab.depth
    points = [(x, side * table.spacing / 2) for x in table.seat_xs for side in (-1, 1)]
    weldment = start_table(needs, table, [(centred(POST, x), centred(POST, y)) for x, y in points])
    joint = bolted(
        needs.stock.screw(FIXED_TABLE_SCREW), at(z=-depth, facing=MINUS_Z), points,
        thickness_mm=depth, thread_mm=layout.table_z - depth - layout.bed_top_z - 1, sunk=True,
    )  # fmt: skip
    weldment.drill(joint.clearance_holes)
    return Group("table-unit", layout.table_frame, joint.screws, [weldment.group("table-weldment")]), joint


def _base(needs: Needs, layout: PortalLayout, table_screws: BoltedJoint) -> Group:
    bed, footing, into_bed = layout.bed, layout.footing, layout.bed_frame.inverse
    weldment, runway = Weldment("bed", FRAME_BLUE, needs.stock), Weldment("runway", FRAME_BLUE, needs.stock)
    add_girder(weldment, bed)
    add_girder(runway, layout.runway, ends=(End("motor-plate", machined=True), End()))
    axis, group = mount_on_base("x", layout.x_axis, runway), Group("bed-unit", layout.bed_frame)
    for name, side in SIDES.items():
        weldment.include(runway, into_bed @ layout.runway_frame(side))
        group.groups.append(axis.copy(name, into_bed @ layout.runway_frame(side)))

    table = into_bed @ layout.table_frame
    for screw in table_screws.frames:
        x, y, top = table.point(screw.origin)
        weldment.block("table-pad", centred(POST, x), centred(POST, y), (0, top), machined=True)
    weldment.drill(table_screws.tapped_holes, table)

    for side, outwards in ((-1, MINUS_Y), (1, Y)):
        inner, outer = side * bed.width / 2, side * (layout.runway_y + layout.runway.width / 2)
        for x in layout.box_xs:
            add_girder(weldment, layout.cross_box, Frame((x, inner, 0), outwards, Z), prefix="cross-box-")
            add_foot(weldment, group, footing, Frame((x, outer, -bed.depth), outwards, Z), bed.depth)
        for x in ((first + second) / 2 for first, second in pairwise(layout.box_xs)):
            add_foot(weldment, group, footing, Frame((x, inner, -bed.depth), outwards, Z), bed.depth)
            add_eye(weldment, group, footing, Frame((x, outer, -bed.depth), outwards, Z), bed.depth)
    group.groups.insert(0, weldment.group("bed-weldment"))
    return group


def _shoes(needs: Needs, layout: PortalLayout, tapped: list[Hole]) -> list[Group]:
    """`tapped` are the holes for the flange on the left one, in machine coordinates."""
    slab, axis, weldment = layout.shoe, layout.x_axis, Weldment("shoe", ORANGE, needs.stock)
    add_slab(weldment, slab, [])
    weldment.drill(tapped, layout.shoe_frame(1).inverse)
    frame = at(z=-slab.depth - axis.packaging.gap)
    carriage = mount_on_carriage("x", axis, weldment, frame, thickness=slab.depth, thread_depth=slab.depth - 3)
    return [
        Group(
            f"shoe-{name}",
            layout.shoe_frame(side),
            groups=[weldment.group(f"shoe-{name}-weldment"), carriage.copy(name)],
        )
        for name, side in SIDES.items()
    ]


def _crossbeam_on_shoes(needs: Needs, layout: PortalLayout) -> tuple[Group, list[Hole]]:
    """A riser and a flange are welded under each end. Also gives the holes in the left shoe."""
    head, flange, girder = layout.head, layout.flange, layout.head.crossbeam
    weldment, group = start_crossbeam(needs, head, layout.chosen.portal_eye, layout.runway_y)
    underside, into_beam = -girder.width / 2, head.beam_frame.inverse
    flange_top, joints = underside - riser(flange), {}
    for side in (-1, 1):
        along = centred(flange.depth, girder.length / 2 - side * layout.runway_y)
        weldment.block("riser", along, (flange_top, underside), (-girder.depth, 0), normal="y")
        across = centred(flange.outer_width, -girder.depth / 2)
        weldment.block(
            "flange", along, (flange_top - flange.thickness, flange_top), across, normal="y", machined=True, face="low"
        )
        joints[side] = joint = bolted(
            flange.bolt, at(layout.shoe_x, side * layout.runway_y, layout.shoe_top_z, MINUS_Z), flange.points,
            thickness_mm=flange.thickness, thread_mm=flange.pad - 1,
        )  # fmt: skip
        weldment.drill(joint.clearance_holes, into_beam)
        for screw in joint.screws:
            group.add(screw.part, into_beam @ screw.frame)
    group.groups.insert(0, weldment.group("crossbeam-weldment"))
    return group, joints[1].tapped_holes


def _chain_space(layout: PortalLayout) -> Space:
    """Outside the left runway, from its top up."""
    (width, height), top = CHAIN_MM, layout.runway_top_z
    beside = max(layout.runway_y + cover_spaces(layout.x_axis)[0].high[1], layout.head.crossbeam.length / 2)
    rise = min(height, layout.shoe_top_z - top)
    ends = layout.shoe_x, layout.shoe_x + layout.x_axis.arrangement.travel
    return Space("X cable chain", "frame", Bounds((ends[0], beside, top), (ends[1], beside + width, top + rise)))
