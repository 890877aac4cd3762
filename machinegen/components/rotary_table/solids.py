"""The solids of a rotary table, and what is measured on them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from machinegen.catalog import Catalog
from machinegen.catalog.stock import Stock, round_up
from machinegen.components.rotary_axis.hub import RECESS_MM
from machinegen.components.rotary_table.housing import housing
from machinegen.components.rotary_table.layout import TableLayout
from machinegen.components.rotary_table.worm_drive import build_drive
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import ORIGIN, Frame, X, Y, at
from machinegen.core.mass import Scale
from machinegen.core.materials import CAST_IRON, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import mirrored, prism, turned
from machinegen.core.tree import Group, Instance, RotaryJoint
from machinegen.parts.made import machined
from machinegen.parts.worm import worm_wheel

HOUSING, PLATE, WORM = "rotary-housing", "turntable", "rotary-worm"


@dataclass(frozen=True)
class TableMasses:
    """In SI. Inertias are about each part's own axis."""

    total: float
    turning: float
    turning_inertia: float
    turning_height: float  # of its centre, over the bearing's middle
    worm_inertia: float  # with the coupling


@dataclass(frozen=True)
class BuiltTable:
    """In the coordinates that the mounting face was given in."""

    housing: Group
    bodies: dict[str, Group]  # the plate's and the worm's
    joint: RotaryJoint
    geared: dict[str, RotaryJoint]
    accessories: list[Accessory]


def build_table(
    layout: TableLayout, catalog: Catalog, axis: str, face: Frame = ORIGIN, carrier: str = HOUSING
) -> BuiltTable:
    """On `face`, whose z points up. `carrier` is the body that the housing is, or is put into."""
    hub, worm, seat, placed = layout.hub, layout.worm, at(z=layout.deck[1]), face @ layout.on_ground
    wheel_frame, tail = at(z=layout.wheel_z[0]), layout.wheel_z[1] - RECESS_MM - layout.deck[1]
    to_hub = hub.driven.joint(at(z=tail), worm.width - RECESS_MM, sunk=True)
    standing, turning = hub.parts("rotary-hub", tail, to_hub)

    wheel_holes = [
        Hole.clearance(ORIGIN, hub.bore, worm.width),
        Hole.bore(at(z=worm.width).flipped(), hub.tail_diameter, RECESS_MM, Fit.H6, through=False),
        *(hole.placed(wheel_frame.inverse @ seat) for hole in to_hub.clearance_holes),
    ]
    table = Group(PLATE, placed, groups=[Group("rotary-hub-parts", seat, turning)])
    table.add(worm_wheel("rotary-wheel", worm.wheel, worm.diameter, worm.width, hub.bore, wheel_holes), wheel_frame)
    table.add(_plate(layout, (hole.placed(seat) for hole in hub.carried_joint.tapped_holes)))

    drive = build_drive(layout)
    holes = [*drive.wall_holes, *(hole.placed(seat) for hole in hub.outer_joint.tapped_holes)]
    fixed = housing(layout, Stock(catalog), holes)
    fixed.instances += [Instance(instance.part, seat @ instance.frame) for instance in standing]
    fixed.groups.append(drive.standing)
    fixed.name, fixed.frame = HOUSING, placed

    worm_body, worm_frame = Group(WORM, placed, groups=[drive.turning]), placed @ layout.worm_frame
    # A right-hand thread that turns left-handed seems to advance along +x, as the wheel's teeth do at -y.
    follower = RotaryJoint(
        WORM, carrier, WORM, worm_frame.z_axis, pivot_mm=worm_frame.origin, follows=(axis, -worm.teeth)
    )
    joint = RotaryJoint(axis, carrier, PLATE, placed.z_axis, pivot_mm=placed.origin)
    return BuiltTable(fixed, {PLATE: table, WORM: worm_body}, joint, {WORM: follower}, _accessories(layout))


def measure_table(layout: TableLayout, fixed: Group, bodies: Mapping[str, Group], scale: Scale) -> TableMasses:
    """Weigh a table whose housing is `fixed`, and whose plate and worm are among `bodies`."""
    placed = fixed.frame
    turning = scale.group(bodies[PLATE], placed.inverse)
    worm = scale.group(bodies[WORM], (placed @ layout.worm_frame).inverse)
    over_bearing_mm = turning.center_mm[2] - layout.deck[1] - layout.hub.row.outer_ring_height_mm / 2
    return TableMasses(
        total=scale.group(fixed).mass_kg + turning.mass_kg + worm.mass_kg,
        turning=turning.mass_kg,
        turning_inertia=float(turning.inertia_kg_m2[2, 2]),
        turning_height=float(over_bearing_mm) / 1000,
        worm_inertia=float(worm.inertia_kg_m2[2, 2]),
    )


def _plate(layout: TableLayout, holes: Iterable[Hole]) -> Part:
    (bottom, top), (slot, count), radius = layout.plate_z, layout.body.slots, layout.body.diameter / 2
    spigot, centre = layout.hub.row.shaft_shoulder_mm / 2, round_up(0.2 * radius, 10) / 2
    under = [(0, bottom + RECESS_MM), (spigot, bottom + RECESS_MM), (spigot, bottom), (radius, bottom)]
    over = [(radius, top - 2), (radius - 2, top), (centre, top), (centre, top - slot.depth), (0, top - slot.depth)]
    neck, foot, floor = slot.width / 2, slot.foot_width / 2, top - slot.depth
    section = mirrored(
        [(foot, floor), (foot, floor + slot.foot_height), (neck, floor + slot.foot_height), (neck, top + 1)]
    )
    start = max(centre + 10, (foot + 4) / math.tan(math.pi / count))
    cutter = prism(section, (start, radius + 1)).placed(Frame(x_axis=Y, z_axis=X))
    shape = turned([*under, *over]).cut(*(cutter.placed(ORIGIN.turned(360 * index / count)) for index in range(count)))
    description = f"Table with {count} T-slots of {slot.width:g} mm and a centring bore of {2 * centre:g} H7"
    return machined("rotary-plate", shape, description, holes, color=GROUND, material=CAST_IRON)


def _accessories(layout: TableLayout) -> list[Accessory]:
    screw, worm = layout.body.mounting_screw, layout.worm
    return [
        Accessory(
            AccessoryKind.MOUNTING_SCREW,
            "rotary table mounting screw",
            len(layout.mounting_points),
            f"{screw.designation} with T-nut",
        ),
        Accessory(
            AccessoryKind.LUBRICATION,
            "rotary table oil",
            1,
            "polyglycol ISO VG 220, to cover the worm; with filler and drain plugs",
        ),
        Accessory(
            AccessoryKind.SEAL,
            "rotary table seals",
            1,
            f"for the collar, the cover and the {worm.end_diameter:g} mm worm shaft",
        ),
    ]
