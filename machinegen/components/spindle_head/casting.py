"""The cast housing, before its bores and holes."""

from collections.abc import Iterable
from itertools import pairwise

from machinegen.components.spindle_head.layout import CORE_GAP_MM, COVER_LAP_MM, HousingLayout
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, MINUS_Y, Frame, Z, at
from machinegen.core.materials import CAST_IRON, FRAME_BLUE
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, Span, box, centred, chamfered_rectangle, cylinder, prism
from machinegen.parts.made import machined

RIB = 0.8  # of the wall
SIDES = (-1, 1)
_SIDE_VIEW = Frame(x_axis=Z, z_axis=MINUS_X)  # its x and y are the housing's z and y
ROOM_FOR_CRADLE = 5  # rib thicknesses, between the bosses
FOOT_SCREW_INSET = 1.5  # diameters from the foot's edge


def side_profile(outline: Iterable[tuple[float, float]], half_width: float) -> Shape:
    """Return an outline of (z, y) points, drawn out across the housing."""
    return prism(outline, centred(2 * half_width)).placed(_SIDE_VIEW)


def housing(layout: HousingLayout, bores: Iterable[Shape], holes: Iterable[Hole]) -> Part:
    """Return the casting, with the spindle's `bores` and with `holes` besides those in its feet."""
    shape = _shell(layout).joined(*_bosses(layout), *_flanges(layout), *_gussets(layout)).cut(*bores)
    description = "Casting; bore both seats in one setting"
    return machined("housing", shape, description, (*holes, *_foot_holes(layout)), color=FRAME_BLUE, material=CAST_IRON)


def _shell(layout: HousingLayout) -> Shape:
    bearing_box = layout.box
    wall = layout.box.wall
    front = bearing_box.front
    rear = bearing_box.spindle.rear_face
    back = bearing_box.back
    outline = [
        *((front, layout.underside), (back, layout.underside), (back, layout.cheek_top)),
        *((layout.cheek_front, layout.cheek_top), (layout.cheek_foot, bearing_box.top), (front, bearing_box.top)),
    ]
    above = layout.cheek_top + 1
    belt_room = [(rear, layout.floor), (back, layout.floor), (back, above), (front, above), (front, bearing_box.top)]
    height = bearing_box.ceiling - layout.floor
    middle = (bearing_box.ceiling + layout.floor) / 2
    cavity = prism(
        chamfered_rectangle(2 * layout.inner, height, CORE_GAP_MM), (front + bearing_box.front_wall, rear - wall)
    )
    opening = box(
        centred(2 * (layout.inner - COVER_LAP_MM)), (bearing_box.ceiling - 1, bearing_box.top), layout.opening
    )
    cores = side_profile([*belt_room, (rear, bearing_box.top)], layout.inner), cavity.placed(at(y=middle)), opening
    return side_profile(outline, layout.outer).cut(*cores)


def _bosses(layout: HousingLayout) -> list[Shape]:
    """Return each boss on three webs, and a cradle rib between them where there is room."""
    bearing_box = layout.box
    spindle = layout.box.spindle
    rib = RIB * layout.box.wall
    across = centred(2 * layout.inner + bearing_box.wall)
    front_boss = (bearing_box.front, max(spindle.front_boss_end, bearing_box.front + bearing_box.front_wall))
    rear_boss = (min(spindle.rear_boss_start, spindle.rear_face - bearing_box.wall), spindle.rear_face)
    shapes = []
    for diameter, z in zip(bearing_box.boss_diameters, (front_boss, rear_boss), strict=True):
        shapes += [cylinder(diameter, z), box(across, centred(rib), z), box(centred(rib), (layout.underside, 0), z)]
    free: Span = spindle.front_nut[1], rear_boss[0]
    if free[1] - free[0] > ROOM_FOR_CRADLE * rib:
        z = centred(rib, sum(free) / 2)
        passing = bearing_box.cartridge.diameter if bearing_box.cartridge else spindle.front.nut.outer_diameter_mm
        clearing = cylinder(passing + 2 * CORE_GAP_MM, free)
        shapes.append(box(across, (layout.underside, 0), z).cut(clearing))
    return shapes


def _flanges(layout: HousingLayout) -> list[Shape]:
    """Return the feet, and the rear flanges of the cheeks."""
    back = layout.box.back
    shapes = []
    for side in SIDES:
        feet = (side * layout.inner, side * layout.foot_edge)
        cheeks = (side * layout.inner, side * layout.flange_half_width)
        shapes.append(box(feet, (-layout.centre_height, layout.foot_top), (layout.box.front, back)))
        shapes.append(box(cheeks, (layout.underside, layout.cheek_top), (back - layout.flange_thickness, back)))
    return shapes


def _gussets(layout: HousingLayout) -> list[Shape]:
    root = layout.outer - 1
    rib = RIB * layout.box.wall
    outline = [(root, layout.floor), (layout.foot_edge, layout.floor), (layout.foot_edge, layout.foot_top)]
    outline += [(layout.outer, layout.box.ceiling), (root, layout.box.ceiling)]
    return [prism([(side * x, y) for x, y in outline], centred(rib, z)) for side in SIDES for z in layout.gusset_places]


def foot_points(layout: HousingLayout) -> list[tuple[float, float]]:
    """Return the (x, z) of the mounting screws."""
    line = layout.foot_edge - FOOT_SCREW_INSET * layout.foot_screw
    return [(side * line, round((start + end) / 2)) for side in SIDES for start, end in pairwise(layout.gusset_places)]


def _foot_holes(layout: HousingLayout) -> list[Hole]:
    diameter = round(1.1 * layout.foot_screw + 0.2)  # near the medium series of ISO 273
    depth = layout.foot_top + layout.centre_height
    return [Hole.clearance(at(x, layout.foot_top, z, MINUS_Y), diameter, depth) for x, z in foot_points(layout)]
