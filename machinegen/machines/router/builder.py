"""The solids of the router, and what the sizing measures on them."""

from machinegen.components.feed_axis.solids import (
    axis_accessories,
    cover_spaces,
    mount_on_base,
    mount_on_carriage,
    turning_inertia,
)
from machinegen.components.spindle_clamp import clamped_spindle
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, Frame, X, Y, Z, at
from machinegen.core.mass import Scale
from machinegen.core.materials import FRAME_BLUE, LIGHT_GREY, MDF, ORANGE
from machinegen.core.part import Color
from machinegen.core.shapes import box, centred
from machinegen.core.tree import Group, Joint, Machine, Space
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.router.layout import END_PLATE, LEG_PLATE, SIDES, Layout, leg_bottom_z
from machinegen.machines.router.needs import Needs
from machinegen.parts.accessories import levelling_foot
from machinegen.parts.made import machined
from machinegen.structure.bolting import BoltedJoint, bolted
from machinegen.structure.girder_plates import add_slab
from machinegen.structure.ladder_plates import add_ladder
from machinegen.structure.weldment import Weldment

BOARD_BROWN: Color = (0.76, 0.63, 0.44)
BOARD_SCREW, BEAM_SCREW = "M6", "M10"
BOARD_SCREW_PITCH = 400.0


def build_router(needs: Needs, layout: Layout) -> Machine:
    bodies = {
        "frame": Group("frame", groups=[_bed(needs, layout)]),
        "portal": _portal(needs, layout),
        "saddle": Group("saddle", groups=[_saddle(needs, layout)]),
        "ram": Group("ram", groups=[_ram(needs, layout)]),
    }
    chain = {"x": ("frame", "portal", X), "y": ("portal", "saddle", Y), "z": ("saddle", "ram", Z)}
    joints = {
        name: Joint(name, *chain[name], axis.arrangement.travel, axis.arrangement.overtravel)
        for name, axis in layout.axes.items()
    }
    bases = [
        *(("x", "frame", layout.side_frame(side)) for side in SIDES.values()),
        ("y", "portal", layout.beam_frame),
        ("z", "ram", layout.ram_frame),
    ]
    spaces = [
        Space(f"{name.upper()} cover, {end}", body, bounds.placed(frame))
        for name, body, frame in bases
        for end, bounds in zip(("motor end", "far end"), cover_spaces(layout.axes[name]), strict=True)
    ]
    return Machine(bodies, joints, spaces, _accessories(needs, layout))


def measure_router(layout: Layout, machine: Machine, scale: Scale) -> Masses:
    measured = {name: scale.group(body) for name, body in machine.bodies.items()}
    return Masses(
        {name: body.mass_kg for name, body in measured.items()},
        {name: body.center_mm for name, body in measured.items() if name != "frame"},
        {name: turning_inertia(name, axis, scale) for name, axis in layout.axes.items()},
    )


def _bed(needs: Needs, layout: Layout) -> Group:
    """Two ladders stand on legs. At each rung, two cross tubes with a post between them join the ladders."""
    ladder, row, foot, length = layout.side, layout.side.row, layout.chosen.foot, layout.cross_length
    weldment, one_side, group = (
        Weldment("bed", FRAME_BLUE, needs.stock),
        Weldment("side", FRAME_BLUE, needs.stock),
        Group("bed-unit"),
    )
    add_ladder(one_side, ladder)
    axis = mount_on_base("x", layout.x_axis, one_side)
    bottom, underside = leg_bottom_z(foot), layout.side_z - ladder.width / 2
    for name, side in SIDES.items():
        weldment.include(one_side, layout.side_frame(side))
        group.groups.append(axis.copy(name, layout.side_frame(side)))
        for x in layout.leg_xs:
            y, stud = side * (length + row.size_mm) / 2, foot.stud_diameter_mm
            weldment.square_tube("leg", at(x, y, bottom + LEG_PLATE), row, underside - bottom - LEG_PLATE)
            weldment.block("leg-plate", centred(row.size_mm, x), centred(row.size_mm, y), (bottom, bottom + LEG_PLATE))
            weldment.drill([Hole.tapped(at(x, y, bottom), stud, LEG_PLATE, through=True)])
            group.add(levelling_foot(foot), at(x, y))
    for x in layout.cross_xs:
        for z in (layout.side_z - ladder.tube_y, layout.side_z + ladder.tube_y):
            weldment.square_tube("cross-tube", at(x, -length / 2, z, Y), row, length)
        weldment.square_tube("post", at(x, 0, layout.side_z - ladder.rung_length / 2), row, ladder.rung_length)

    (front, rear), width, top = layout.board_span, layout.board_width, layout.table_z - layout.board
    count = round((width - 40) / BOARD_SCREW_PITCH) + 1
    ys = [(width - 40) * (index / count - 0.5) for index in range(count + 1)]
    points = [(x, y) for x in layout.cross_xs if x < rear for y in ys]
    joint = bolted(
        needs.stock.screw(BOARD_SCREW), at(z=top, facing=MINUS_Z), points,
        thickness_mm=layout.board, thread_mm=row.wall_mm, sunk=True,
    )  # fmt: skip
    weldment.drill(joint.tapped_holes)
    board = box((front, rear), centred(width), (top, layout.table_z))
    group.add(
        machined(
            "spoilboard",
            board,
            "Is skimmed flat by the machine itself",
            joint.clearance_holes,
            color=BOARD_BROWN,
            material=MDF,
        )
    )
    group.instances += joint.screws
    group.groups.insert(0, weldment.group("bed-weldment"))
    return group


def _portal(needs: Needs, layout: Layout) -> Group:
    weldment, portal = Weldment("crossbeam", ORANGE, needs.stock), Group("portal")
    add_ladder(weldment, layout.head.crossbeam)
    axis = mount_on_base("y", layout.head.y_axis, weldment)
    for name, side in SIDES.items():
        joint = _beam_joint(needs, layout, side)
        weldment.drill(joint.tapped_holes, layout.beam_frame.inverse)
        portal.instances += joint.screws
        portal.groups.append(_side_plate(needs, layout, name, joint))
    portal.groups.append(
        Group("crossbeam-unit", layout.beam_frame, groups=[weldment.group("crossbeam-weldment"), axis])
    )
    return portal


def _beam_joint(needs: Needs, layout: Layout, side: int) -> BoltedJoint:
    """In machine coordinates."""
    beam, screw = layout.head.crossbeam, needs.stock.screw(BEAM_SCREW)
    face = at(
        layout.head.beam_face_x + beam.depth / 2, side * beam.length / 2, layout.beam_z, MINUS_Y if side > 0 else Y
    )
    across, up = (size / 2 - 1.4 * screw.diameter_mm for size in (beam.depth, beam.width))
    points = [(a * across, b * up) for a in (-1, 1) for b in (-1, 0, 1)]
    return bolted(screw, face, points, thickness_mm=layout.side_plate, thread_mm=END_PLATE - 1)


def _side_plate(needs: Needs, layout: Layout, name: str, to_beam: BoltedJoint) -> Group:
    """Its front edge falls back to the crossbeam's face, and lets the Y motor pass."""
    axis, beam, side, thickness = layout.x_axis, layout.head.crossbeam, SIDES[name], layout.side_plate
    weldment, frame = Weldment(f"side-{name}", ORANGE, needs.stock), layout.plate_frame(side)
    length, half = axis.arrangement.carriage_length, (axis.arrangement.rail_spacing + axis.packaging.block_seat[1]) / 2
    face, top = frame.origin[0] - layout.head.beam_face_x, layout.beam_z - layout.side_z + beam.width / 2
    back = max(face - beam.depth - 20, 0.0)
    outline = [
        (0, -half),
        (length, -half),
        (length, half),
        (face, top - beam.width),
        (face, top),
        (back, top),
        (0, top - beam.width),
    ]
    weldment.plate("plate", at(z=axis.packaging.gap), [(x, side * y) for x, y in outline], thickness, machined=True)
    parts = mount_on_carriage("x", axis, weldment, at(), thickness=thickness, thread_depth=thickness - 2)
    weldment.drill(to_beam.clearance_holes, frame.inverse)
    return Group(f"side-{name}-unit", frame, groups=[weldment.group(f"side-{name}-weldment"), parts.copy(name)])


def _saddle(needs: Needs, layout: Layout) -> Group:
    head, weldment, into = layout.head, Weldment("saddle", LIGHT_GREY, needs.stock), layout.saddle_frame.inverse
    add_slab(weldment, head.saddle, [])
    edges = {
        "y": layout.beam_frame.shifted(head.y_axis.lead_in + needs.travel_mm["y"]),
        "z": layout.ram_frame.shifted(head.z_axis.lead_in),
    }
    depth = head.saddle.depth
    parts = [
        mount_on_carriage(name, layout.axes[name], weldment, into @ edge, thickness=depth, thread_depth=depth - 2)
        for name, edge in edges.items()
    ]
    return Group("saddle-unit", layout.saddle_frame, groups=[weldment.group("saddle-weldment"), *parts])


def _ram(needs: Needs, layout: Layout) -> Group:
    ram, weldment = layout.head.ram, Weldment("ram", ORANGE, needs.stock)
    add_slab(weldment, ram, [])
    axis = mount_on_base("z", layout.head.z_axis, weldment)
    on_axis = Frame((0, layout.spindle_y, layout.table_z + layout.head.ram_bottom), Y, Z)
    spindle, holes = clamped_spindle(needs.clamp, layout.ram_frame.inverse @ on_axis, ram.plate - 1)
    weldment.drill(holes)
    return Group("ram-unit", layout.ram_frame, groups=[weldment.group("ram-weldment"), axis, spindle])


def _accessories(needs: Needs, layout: Layout) -> list[Accessory]:
    spindle = needs.spindle
    items = [
        item
        for name, axis in layout.axes.items()
        for item in axis_accessories(name, axis, drives=2 if name == "x" else 1)
    ]
    return [
        *items,
        Accessory(
            AccessoryKind.AMPLIFIER,
            "Spindle inverter, water pump and cables",
            1,
            f"for {spindle.designation}, {spindle.power_kw:g} kW",
        ),
        Accessory(AccessoryKind.TOOLING, "Collet set", 1, spindle.collet),
        Accessory(AccessoryKind.CAP, "Tube cap", 8, f"for {layout.side.row.designation}"),
        Accessory(
            AccessoryKind.LOCKNUT, "Foot locknut", 2 * len(layout.leg_xs), f"M{layout.chosen.foot.stud_diameter_mm:g}"
        ),
    ]
