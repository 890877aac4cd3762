"""The solids of the bed and of the stand."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from machinegen.catalog import SquareTubeRow
from machinegen.components.feed_axis.solids import mount_on_base
from machinegen.components.spindle_head.casting import foot_points
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Z, X, Y, at
from machinegen.core.materials import CAST_IRON, FRAME_BLUE, STRUCTURAL_STEEL
from machinegen.core.part import Color, Part
from machinegen.core.shapes import Span, centred, chamfered_rectangle, prism
from machinegen.core.tree import Group
from machinegen.machines.lathe.layout import BED_FOOT, LEG_PLATE, STAND_PAD, Layout
from machinegen.parts.accessories import levelling_foot
from machinegen.structure.bolting import BoltedJoint, bolted
from machinegen.structure.girder_plates import End, add_girder
from machinegen.structure.weldment import Weldment

STAND_GREY: Color = (0.30, 0.32, 0.35)
TRAY_FLOOR_MM = 3.0
RIM = (6.0, 60.0)  # thickness and height
DRAIN_MM = 40.0
STRETCHER_Z = 100.0  # above the leg's lower end


@dataclass(frozen=True)
class Footprint:
    """The outside of the tray, and the height that all above it needs."""

    x: Span
    y: Span
    top: float


def bed_joint(layout: Layout) -> BoltedJoint:
    """The bed's feet on the stand's pads."""
    length, ledge, thickness = BED_FOOT
    reach = (layout.bed.width + ledge) / 2
    points = [(x + a * length / 4, b * reach) for x in layout.foot_xs for a in (-1, 1) for b in (-1, 1)]
    face = at(z=layout.leg_z[1] + STAND_PAD, facing=MINUS_Z)
    return bolted(layout.needs.stock.screw("M12"), face, points, thickness_mm=thickness, thread_mm=STAND_PAD - 2)


def build_bed(layout: Layout) -> Group:
    stock, bed, head, into_bed = layout.needs.stock, layout.bed, layout.head, layout.z_frame.inverse
    weldment = Weldment("bed", FRAME_BLUE, stock)
    add_girder(weldment, bed, ends=(End("motor-plate", machined=True), End()))
    axis = mount_on_base("z", layout.z_axis, weldment)

    seat = (layout.face_z, layout.face_z + layout.head_seat)
    along, across = (-head.box.back, -head.box.front), centred(2 * head.foot_edge)
    weldment.block("headstock-seat", along, across, seat, into_bed, machined=True)
    to_head = bolted(
        stock.screw(f"M{head.foot_screw:g}"),
        at(z=seat[1], facing=MINUS_Z),
        [(-z, x) for x, z in foot_points(head)],
        thickness_mm=head.foot_top + head.centre_height,
        thread_mm=layout.head_seat - 1,
    )
    underside, (length, ledge, thickness), to_stand = layout.face_z - bed.depth, BED_FOOT, bed_joint(layout)
    for x in layout.foot_xs:
        sizes = centred(length, x), centred(bed.width + 2 * ledge), (underside - thickness, underside)
        weldment.block("foot", *sizes, into_bed, machined=True, face="low")
    weldment.drill([*to_head.tapped_holes, *to_stand.clearance_holes], into_bed)

    unit = Group("bed-unit", layout.z_frame, groups=[axis])
    if layout.is_cast:
        unit.add(_casting(weldment.group()))
    else:
        unit.groups.insert(0, weldment.group("bed-weldment"))
    return Group("bed-on-stand", instances=[*to_head.screws, *to_stand.screws], groups=[unit])


def _casting(plates: Group) -> Part:
    """The same walls and ribs in one piece. The openings in its bottom hold the cores."""
    first, *rest = (instance.part.shape.placed(instance.frame) for instance in plates.instances)
    holes = {hole.placed(instance.frame) for instance in plates.instances for hole in instance.part.holes}
    ordered = tuple(sorted(holes, key=lambda hole: hole.frame.origin))
    return Part("bed-casting", first.joined(*rest), "made", CAST_IRON, FRAME_BLUE, "Ribbed casting", holes=ordered)


def build_stand(layout: Layout, footprint: Footprint, rim_holes: Iterable[Hole]) -> Group:
    weldment, group = Weldment("stand", STAND_GREY, layout.needs.stock), Group("stand-unit")
    size, (bottom, top), foot = layout.tube.size_mm, layout.leg_z, layout.foot
    for x in layout.foot_xs:
        for y in _rail_ys(layout, footprint):
            weldment.block("leg-plate", centred(size, x), centred(size, y), (bottom - LEG_PLATE, bottom))
            stud = foot.stud_diameter_mm
            weldment.drill([Hole.tapped(at(x, y, bottom - LEG_PLATE), stud, LEG_PLATE, through=True)])
            group.add(levelling_foot(foot), at(x, y))
    across = centred(layout.bed.width + 2 * BED_FOOT[1])
    pads = [
        weldment.block("bed-pad", centred(BED_FOOT[0], x), across, (top, top + STAND_PAD), machined=True)
        for x in layout.foot_xs
    ]
    (left, right), (front, rear), (rim, height) = footprint.x, footprint.y, RIM
    inside_x, inside_y, rim_z = (left + rim, right - rim), (front + rim, rear - rim), (top, top + height)
    drain = (sum(layout.foot_xs[:2]) / 2 - (left + right) / 2, (rear - front) / 2 - size - DRAIN_MM, DRAIN_MM)
    weldment.block("tray", inside_x, inside_y, (top, top + TRAY_FLOOR_MM), openings=[drain], around=pads)
    for side_y in ((front, inside_y[0]), (inside_y[1], rear)):
        weldment.block("tray-side", footprint.x, side_y, rim_z, normal="y")
    for end_x in ((left, inside_x[0]), (inside_x[1], right)):
        weldment.block("tray-end", end_x, inside_y, rim_z, normal="x")
    weldment.drill([*bed_joint(layout).tapped_holes, *rim_holes])

    frame = weldment.group("stand-weldment")
    _add_tubes(layout, footprint, frame)
    group.groups.append(frame)
    return group


def _rail_ys(layout: Layout, footprint: Footprint) -> Span:
    return footprint.y[0] + layout.tube.size_mm / 2, footprint.y[1] - layout.tube.size_mm / 2


def _add_tubes(layout: Layout, footprint: Footprint, frame: Group) -> None:
    """Two long rails on the legs, cross tubes under the bed's feet and at the ends, and stretchers low down."""
    row, (bottom, top), (left, right) = layout.tube, layout.leg_z, footprint.x
    size, ys = row.size_mm, _rail_ys(layout, footprint)
    upper, lower = top - size / 2, bottom + STRETCHER_Z
    cross = _tube(row, ys[1] - ys[0] - size)
    ends = [x for x in (left + size / 2, right - size / 2) if min(abs(x - leg) for leg in layout.foot_xs) > size + 10]
    for x, z in (*((x, upper) for x in ends), *((x, z) for x in layout.foot_xs for z in (upper, lower))):
        frame.add(cross, at(x, ys[0] + size / 2, z, Y))
    for y in ys:
        frame.add(_tube(row, right - left), at(left, y, upper, X))
        for x in layout.foot_xs:
            frame.add(_tube(row, top - size - bottom), at(x, y, bottom))
        for start, end in pairwise(layout.foot_xs):
            frame.add(_tube(row, end - start - size), at(start + size / 2, y, lower, X))


def _tube(row: SquareTubeRow, length: float) -> Part:
    """From z = 0 up."""
    length, size, inside = round(length, 3), row.size_mm, row.size_mm - 2 * row.wall_mm
    outside = prism(chamfered_rectangle(size, size, row.wall_mm), (0, length))
    shape = outside.cut(prism(chamfered_rectangle(inside, inside, 0.4 * row.wall_mm), (0, length)))
    return Part(
        f"stand-tube-{length:g}", shape, "made", STRUCTURAL_STEEL, STAND_GREY, "Tube of the stand", row.designation
    )
