"""The solids that the layouts share, the machine made of them, and what the sizing measures on it."""

from collections.abc import Mapping, Sequence

from machinegen.components.feed_axis.solids import axis_accessories, cover_spaces, turning_inertia
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.frames import MINUS_X, Frame, X, Y, Z, at
from machinegen.core.mass import Scale, combine
from machinegen.core.materials import FRAME_BLUE, MACHINED
from machinegen.core.shapes import Span, centred, mirrored, prism
from machinegen.core.tree import Group, Joint, Machine, Space
from machinegen.machines.gantry_mill.columns import Columns
from machinegen.machines.gantry_mill.head_builder import chain_spaces, start_crossbeam
from machinegen.machines.gantry_mill.layout import Layout
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.table import Table
from machinegen.structure.bolting import BoltedJoint, bolted
from machinegen.structure.girder_plates import End, add_girder, add_slab
from machinegen.structure.weldment import Weldment

SIDES = {"right": -1, "left": 1}
LEAST_GUSSET_MM = 30.0


def build_columns(needs: Needs, layout: Layout, columns: Columns) -> tuple[list[Group], BoltedJoint]:
    """Both columns and the crossbeam, and the joint at a column's foot in the column's own frame."""
    girder, flange = columns.girder, columns.flange
    weldment, end = Weldment("column", FRAME_BLUE, needs.stock), End("flange", flange.outer_width, machined=True)
    add_girder(weldment, girder, ends=(end, end))
    foot, top = (
        bolted(
            flange.bolt, at(x, 0, -girder.depth / 2, facing), flange.points,
            thickness_mm=flange.thickness, thread_mm=flange.pad - 1,
        )
        for x, facing in ((0, MINUS_X), (girder.length, X))
    )  # fmt: skip
    weldment.drill(foot.clearance_holes + top.clearance_holes)
    groups = [
        Group(
            f"column-{name}", columns.frame(side), foot.screws + top.screws, [weldment.group(f"column-{name}-weldment")]
        )
        for name, side in SIDES.items()
    ]
    return [*groups, _crossbeam_on(needs, layout, columns, top)], foot


def start_table(needs: Needs, table: Table, posts: Sequence[tuple[Span, Span]]) -> Weldment:
    """With its T-slots. What holds it is still to be welded and drilled."""
    slab, slot, weldment = table.slab, table.slot, Weldment("table", MACHINED, needs.stock)
    add_slab(weldment, slab, posts)
    neck, undercut, roof = slot.width / 2, slot.undercut_width / 2, slot.undercut_height - slot.depth
    section = mirrored([(undercut, -slot.depth), (undercut, roof), (neck, roof), (neck, 0)])
    weldment.mill(*(prism(section, (0, slab.length)).placed(at(y=y, facing=X)) for y in table.slot_ys))
    return weldment


def machine_of(
    needs: Needs, layout: Layout, bodies: dict[str, Group], x_body: str, x_frames: Sequence[Frame], x_chain: Space
) -> Machine:
    """`x_body` is the one that X moves, and `x_frames` are the frames of its axes."""
    head, portal = layout.head, x_body if needs.portal_moves else "frame"
    chain = {"x": ("frame", x_body, X), "y": (portal, "saddle", Y), "z": ("saddle", "ram", Z)}
    joints = {
        name: Joint(name, *chain[name], axis.arrangement.travel, axis.arrangement.overtravel)
        for name, axis in layout.axes.items()
    }
    bases = [
        *(("x", "frame", frame) for frame in x_frames),
        ("y", portal, head.beam_frame),
        ("z", "ram", head.ram_frame),
    ]
    spaces = [
        Space(f"{name.upper()} cover, {end}", body, bounds.placed(frame))
        for name, body, frame in bases
        for end, bounds in zip(("motor end", "far end"), cover_spaces(layout.axes[name]), strict=True)
    ]
    chains = chain_spaces(head, layout.chosen.portal_eye)
    spaces += [x_chain, Space("Y cable chain", portal, chains["y"]), Space("Z cable chain", "ram", chains["z"])]
    return Machine(bodies, joints, spaces, _accessories(needs, layout, len(x_frames)))


def measure(layout: Layout, units: Mapping[str, Sequence[Group]], machine: Machine, scale: Scale) -> Masses:
    moving = [machine.joints[name].child for name in "xyz"]
    measured = {name: combine(map(scale.group, groups)) for name, groups in units.items()}
    screws = {name: turning_inertia(name, axis, scale) for name, axis in layout.axes.items()}
    kg = {name: unit.mass_kg for name, unit in measured.items()}
    return Masses(kg, {name: measured[name].center_mm for name in moving}, screws)


def _crossbeam_on(needs: Needs, layout: Layout, columns: Columns, column_top: BoltedJoint) -> Group:
    """It lies on two pads. Where a column is deeper than the crossbeam, gussets carry the pad's overhang."""
    head, flange, column = layout.head, columns.flange, columns.girder
    girder, overhang = head.crossbeam, column.depth - head.crossbeam.depth
    weldment, group = start_crossbeam(needs, head, layout.chosen.portal_eye, columns.y)
    for side in (-1, 1):
        middle, underside = girder.length / 2 - side * columns.y, -girder.width / 2
        pad = centred(flange.outer_width, middle), (underside - flange.pad, underside), (-column.depth, 0)
        weldment.block("column-pad", *pad, normal="y", machined=True, face="low")
        weldment.drill(column_top.tapped_holes, head.beam_frame.inverse @ columns.frame(side))
        outline = [(0, 0), (0, -overhang), (15, -overhang), (girder.width - 10, -15), (girder.width - 10, 0)]
        for x in (middle - column.width / 2, middle + column.width / 2 - column.wall) * (overhang >= LEAST_GUSSET_MM):
            weldment.plate("gusset", at(x, underside, -girder.depth, X), outline, column.wall)
    group.groups.insert(0, weldment.group("crossbeam-weldment"))
    return group


def _accessories(needs: Needs, layout: Layout, x_drives: int) -> list[Accessory]:
    spindle = needs.spindle
    items = [
        item
        for name, axis in layout.axes.items()
        for item in axis_accessories(name, axis, drives=x_drives if name == "x" else 1)
    ]
    items.append(
        Accessory(
            AccessoryKind.AMPLIFIER,
            "Spindle inverter, chiller and cables",
            1,
            f"for {spindle.designation}, {spindle.power_kw:g} kW",
        )
    )
    items.append(
        Accessory(AccessoryKind.LOCKNUT, "Foot locknut", layout.foot_count, f"M{layout.chosen.foot.stud_diameter_mm:g}")
    )
    if layout.chosen.z.cylinder:
        items.append(
            Accessory(
                AccessoryKind.ACCUMULATOR,
                "Counterbalance accumulator",
                1,
                "charged as in the check z.counterbalance.pressure",
            )
        )
    return items
