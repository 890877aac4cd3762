"""The solids of the tailstock. The origin is on the axis, at the front of the barrel."""

import math
from dataclasses import dataclass

from machinegen.components.feed_axis.packaging import PAD_MM
from machinegen.components.feed_axis.room import Room
from machinegen.components.turning.tailstock_sizing import CENTRE_HALF_ANGLE, COLLAR, QUILL_OUT, Tailstock
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_X, MINUS_Y, MINUS_Z, Frame, X, Y, Z, at
from machinegen.core.materials import BRASS, CAST_IRON, FRAME_BLUE, GROUND, HARDENED_STEEL
from machinegen.core.part import Material, Part
from machinegen.core.shapes import Shape, Span, box, centred, chamfered_rectangle, cylinder, prism, stepped, turned
from machinegen.core.tree import Group
from machinegen.parts import guides, handles
from machinegen.parts.fasteners import socket_screw
from machinegen.parts.made import machined
from machinegen.structure.bolting import BoltedJoint, bolted

BRONZE = Material("CuSn12", 8800.0)
ALONG = at(facing=X)  # for turned parts
BASE_MM, CAP_MM, HUB_MM, LUG_MM = 24.0, 14.0, 32.0, 18.0
KEY_X, KEYWAY_DEPTH = 20.0, 3.0
LEVER_LIFT_MM = 4.0  # of a clamp lever's hub, so that its screw presses
CLAMP_LUG = 36.0  # between the blocks


@dataclass(frozen=True)
class TailstockSeat:
    """A tailstock on the Z rails of a bed. Heights are from the bed's face, and x is the machine's."""

    tailstock: Tailstock
    room: Room  # of the Z axis, whose rails it shares
    rail_spacing: float
    bed_width: float
    base_x: Span
    base_width: float
    barrel_x: float  # the barrel's front
    axis_z: float  # above the floor
    centre: float
    saddle_top: float


def build_tailstock(site: TailstockSeat) -> Group:
    stock, group = site.tailstock, Group("tailstock-unit", at(site.barrel_x, 0, site.axis_z))
    holes = [
        Hole.bore(ALONG, stock.quill, stock.barrel_length, Fit.H6),
        *_add_blocks(site, group),
        *_add_clamps(site, group),
        *_add_cap(site, group).tapped_holes,
        _add_key(site, group),
    ]
    description = "Casting; bore it on the machine's own rails"
    group.add(machined("tailstock-body", _body(site), description, holes, color=FRAME_BLUE, material=CAST_IRON))
    _add_quill(stock, group)
    _add_screw(stock, group)
    return Group("tailstock", groups=[group])


def _base_x(site: TailstockSeat) -> tuple[float, float]:
    start, end = site.base_x
    return start - site.barrel_x, end - site.barrel_x


def _block_places(site: TailstockSeat) -> list[tuple[float, float]]:
    (start, end), half = _base_x(site), site.room.parts.guide.block_length_mm / 2
    return [(x, side * site.rail_spacing / 2) for x in (start + half, end - half) for side in (-1, 1)]


def _barrel_section(stock: Tailstock) -> list[tuple[float, float]]:
    return chamfered_rectangle(2 * stock.half_barrel, 2 * stock.half_barrel, round(0.25 * stock.half_barrel))


def _body(site: TailstockSeat) -> Shape:
    stock, guide, (start, end) = site.tailstock, site.room.parts.guide, _base_x(site)
    underside, half = site.room.gap - site.centre, stock.half_barrel
    top, inner = underside + BASE_MM, site.bed_width / 2 + 2
    base = box((start, end), centred(site.base_width), (underside, top))
    pads = (
        box(centred(guide.block_body_length_mm, x), centred(guide.block_width_mm, y), (underside - PAD_MM, underside))
        for x, y in _block_places(site)
    )
    lug_x, lug_z = centred(CLAMP_LUG, (start + end) / 2), (-site.centre - stock.clamp_thread - 4, top)
    lugs = (box(lug_x, (side * inner, side * (inner + LUG_MM)), lug_z) for side in (-1, 1))
    bridge = box(lug_x, centred(2 * inner + LUG_MM), (underside, top))
    over_saddle = max(site.saddle_top + 6 - site.centre, top)
    side_view = [(start, top), (end, top), (stock.barrel_length, -half), (stock.barrel_length, 0), (0, 0), (0, -half)]
    web = prism([*side_view, (start, over_saddle)], centred(1.2 * half)).placed(at(facing=MINUS_Y))
    barrel = prism(_barrel_section(stock), (0, stock.barrel_length)).placed(ALONG)
    height = -half - top
    core = cylinder(0.5 * min(height, stock.barrel_length - start), centred(4 * half))
    window = core.placed(at((start + stock.barrel_length) / 2, 0, top + height / 2, Y))
    return base.joined(*pads, *lugs, bridge, web, barrel).cut(window)


def _add_blocks(site: TailstockSeat, group: Group) -> list[Hole]:
    room, guide, holes = site.room, site.room.parts.guide, []
    for x, y in _block_places(site):
        group.add(guides.block(guide, site.room.parts.preload), at(x, y, room.bar_height - site.centre))
        joint = bolted(
            room.stock.screw(guide.block_thread),
            at(x, y, room.gap - PAD_MM - site.centre, MINUS_Z),
            guides.block_hole_points(guide),
            thickness_mm=PAD_MM + BASE_MM,
            thread_mm=guide.block_thread_depth_mm,
            sunk=True,
        )
        group.instances += joint.screws
        holes += joint.clearance_holes
    return holes


def _add_clamps(site: TailstockSeat, group: Group) -> list[Hole]:
    """Two screws face each other on the bed's sides, so that they load no block. A third holds the quill."""
    stock, thread = site.tailstock, site.tailstock.clamp_thread
    lever = handles.clamp_lever("tailstock-clamp", thread, 2 + LUG_MM + LEVER_LIFT_MM, stock.lever)
    holes = []
    for side, outwards in ((-1, MINUS_Y), (1, Y)):
        seat = at(sum(_base_x(site)) / 2, side * site.bed_width / 2, -site.centre, outwards)
        group.add(lever, seat)
        holes.append(Hole.tapped(seat.shifted(z=2), thread, LUG_MM, through=True))
    seat = at(2.5 * thread, 0, stock.quill / 2 + 0.05)
    group.add(handles.clamp_lever("quill-clamp", thread, stock.barrel_wall + LEVER_LIFT_MM, 1.4 * stock.quill), seat)
    return [
        *holes,
        Hole.tapped(at(2.5 * thread, 0, stock.half_barrel, MINUS_Z), thread, stock.barrel_wall + 3),
    ]


def _add_key(site: TailstockSeat, group: Group) -> Hole:
    """A screw whose end runs in the quill's keyway."""
    stock, screw = site.tailstock, site.room.stock.screw("M6")
    seat = at(KEY_X, stock.half_barrel, 0, MINUS_Y)
    group.add(socket_screw(screw, stock.barrel_wall + KEYWAY_DEPTH - 1), seat)
    return Hole.tapped(seat, screw.thread, stock.barrel_wall + KEYWAY_DEPTH)


def _add_cap(site: TailstockSeat, group: Group) -> BoltedJoint:
    stock, screw = site.tailstock, site.room.stock.screw("M6")
    corner, end = round(0.68 * stock.half_barrel), stock.barrel_length
    points = [(a * corner, b * corner) for a in (-1, 1) for b in (-1, 1)]
    joint = bolted(screw, at(end, facing=MINUS_X), points, thickness_mm=CAP_MM, thread_mm=15, sunk=True)
    group.instances += joint.screws
    bore = Hole.bore(at(end, facing=X), stock.screw.diameter, CAP_MM, Fit.H7)
    shape = prism(_barrel_section(stock), (end, end + CAP_MM)).placed(ALONG)
    group.add(machined("tailstock-cap", shape, "Takes the screw's thrust", [bore, *joint.clearance_holes]))
    return joint


def _add_quill(stock: Tailstock, group: Group) -> None:
    taper, (nut, nut_length), length = stock.taper, stock.nut, stock.quill_length
    gauge, small, shank = taper.gauge_diameter_mm / 2, taper.small_diameter_mm / 2, taper.shank_length_mm
    passage, seat, radius = max(stock.screw.diameter / 2 + 1, small + 0.5), length - nut_length, stock.quill / 2
    passage = min(passage, nut / 2 - 2)
    inside = [
        (nut / 2, length),
        (nut / 2, seat),
        (passage, seat),
        (passage, shank + 2),
        (small, shank + 2),
        (small, shank),
    ]
    shape = turned([(gauge, 0), (radius - 1, 0), (radius, 1), (radius, length), *inside])
    start = QUILL_OUT + KEY_X - 5
    keyway = box((radius - KEYWAY_DEPTH, radius + 1), centred(6.1), (start, start + stock.stroke + 10))
    face, description = ALONG.shifted(z=-QUILL_OUT), f"Hardened and ground, with a {taper.designation} socket"
    group.add(machined("quill", shape.cut(keyway), description, color=GROUND), face)
    bush = stepped((nut, nut_length), start=seat, bore=stock.screw.diameter)
    group.add(machined("quill-nut", bush, f"{stock.screw}; press it in", color=BRASS, material=BRONZE), face)

    cone = gauge / math.tan(CENTRE_HALF_ANGLE) - stock.point_length
    centre = turned([(0, -stock.point_length), (gauge, cone), (gauge, 0), (small, shank), (0, shank)])
    designation = f"DIN 806 {taper.designation}"
    group.add(Part("dead-centre", centre, "bought", HARDENED_STEEL, GROUND, "Centre of 60 deg", designation), face)


def _add_screw(stock: Tailstock, group: Group) -> None:
    """Its collar lies inside the cap and the handwheel's hub outside, held by a pin."""
    diameter, hub = stock.screw.diameter, stock.barrel_length + CAP_MM
    start = stock.quill_length - QUILL_OUT - stock.nut[1] - stock.stroke
    thread = (diameter, stock.barrel_length - COLLAR - start)
    shape = stepped(thread, (stock.collar_diameter, COLLAR), (diameter, CAP_MM + HUB_MM), start=start)
    size = round(0.3 * diameter)
    pin = Hole(Frame((-diameter, 0, 7), Z, X), size, 2 * diameter, through=True, purpose="for the pin")
    group.add(machined("quill-screw", shape, str(stock.screw), [pin.placed(at(z=hub))], color=GROUND), ALONG)

    wheel, rim = ALONG.shifted(z=hub), handles.handwheel_rim(stock.wheel_radius)
    seat = at(0, stock.wheel_radius - rim / 2, HUB_MM)
    tapped = Hole.tapped(seat.flipped(), handles.GRIP_THREAD_MM, rim - 2)
    group.add(handles.handwheel("handwheel", stock.wheel_radius, diameter, HUB_MM, [pin, tapped]), wheel)
    group.add(handles.grip("handwheel-grip", rim - 4), wheel @ seat)
    dowel, designation = stepped((size, 2 * diameter - 2), start=1), f"ISO 8734 {size} x {2 * diameter - 2:g}"
    group.add(Part("handwheel-pin", dowel, "bought", HARDENED_STEEL, GROUND, "Pin", designation), wheel @ pin.frame)
