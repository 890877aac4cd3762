"""The plate between a rotary table and the T-slots of a machine's table. Millimetres; z = 0 is that table's top."""

from collections.abc import Sequence
from dataclasses import dataclass

from machinegen.catalog.stock import Stock
from machinegen.components.rotary_table.layout import TableLayout
from machinegen.core.frames import ORIGIN, X, at
from machinegen.core.materials import BLACKENED, HARDENED_STEEL, LIGHT_GREY
from machinegen.core.part import Part
from machinegen.core.shapes import Span, box, centred, cylinder, mirrored, prism
from machinegen.core.tree import Group
from machinegen.parts.made import cut_plate
from machinegen.structure.bolt_circle import thread_depth
from machinegen.structure.bolting import bolted

NUT_PLAY_MM = 2.0  # above and below a T-nut


@dataclass(frozen=True)
class Slots:
    """They run along x."""

    width: float
    undercut_width: float
    undercut_height: float
    depth: float
    ys: Sequence[float]


def sub_plate_thickness(layout: TableLayout, stock: Stock) -> float:
    return stock.plate(thread_depth(layout.body.mounting_screw) + 2)


def sub_plate_size(layout: TableLayout, slots: Slots) -> tuple[Span, Span]:
    """It passes the table's foot at both ends, where its own screws are, and covers two slots at least."""
    ear, stations, margin = layout.body.ear, layout.mounting_stations, 2.5 * slots.width
    second_slot = sorted(map(abs, slots.ys))[min(1, len(slots.ys) - 1)]
    half = max(layout.mounting_points[-1][1] + ear / 2, second_slot + slots.width)
    return (stations[0] - ear - margin, stations[-1] + ear + margin), centred(2 * half)


def sub_plate(layout: TableLayout, slots: Slots, stock: Stock) -> Group:
    """With its T-nuts and screws, and the screws that hold the rotary table on it."""
    (x, y), thickness, screw = (
        sub_plate_size(layout, slots),
        sub_plate_thickness(layout, stock),
        layout.body.mounting_screw,
    )
    points = [(along, -across) for along, across in layout.mounting_points]
    face = at(z=thickness).flipped()
    above = bolted(screw, face, points, thickness_mm=layout.body.base, thread_mm=thread_depth(screw))

    clamp, inset, nut_height = stock.screw(f"M{slots.width - 2:g}"), 1.25 * slots.width, slots.depth - 2 * NUT_PLAY_MM
    places = [
        (end, at_y) for end in (x[0] + inset, x[1] - inset) for at_y in slots.ys if abs(at_y) <= y[1] - slots.width
    ]
    face, points = at(z=-NUT_PLAY_MM).flipped(), [(along, -across) for along, across in places]
    below = bolted(clamp, face, points, thickness_mm=thickness + NUT_PLAY_MM, thread_mm=nut_height)

    holes, description = [*above.tapped_holes, *below.clearance_holes], "Joins the rotary table to the T-slots"
    group = Group("rotary-sub-plate-parts", instances=[*above.screws, *below.screws])
    group.add(
        cut_plate("rotary-sub-plate", box(x, y, (0, thickness)), thickness, description, holes, LIGHT_GREY), ORIGIN
    )
    nut = _t_nut(slots, clamp.diameter_mm)
    for place in places:
        group.add(nut, at(*place))
    return group


def _t_nut(slots: Slots, thread: float) -> Part:
    """In its slot, drawn up against the undercut."""
    foot, neck = slots.undercut_width / 2 - 1, slots.width / 2 - 0.15
    floor, roof = NUT_PLAY_MM - slots.depth, slots.undercut_height - slots.depth
    section = mirrored([(foot, floor), (foot, roof), (neck, roof), (neck, -NUT_PLAY_MM)])
    shape = prism(section, centred(2 * foot)).placed(at(facing=X)).cut(cylinder(thread, (floor, 0)))
    size = f"M{thread:g}x{slots.width:g}"
    order = f"DIN 508 {size}"
    return Part(f"t-nut-{size}", shape, "bought", HARDENED_STEEL, BLACKENED, "T-nut", order, estimated=("envelope",))
