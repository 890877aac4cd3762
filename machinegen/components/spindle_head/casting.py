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


def side_profile(outline: Iterable[tuple[float, float]], half_width: float) -> Shape:
    """An outline of (z, y) points, across the housing."""
    return prism(outline, centred(2 * half_width)).placed(_SIDE_VIEW)


def housing(layout: HousingLayout, bores: Iterable[Shape], holes: Iterable[Hole]) -> Part:
    shape = _shell(layout).joined(*_bosses(layout), *_flanges(layout), *_gussets(layout)).cut(*bores)
    description = "Casting; bore both seats in one setting"
    return machined("housing", shape, description, (*holes, *_foot_holes(layout)), color=FRAME_BLUE, material=CAST_IRON)


def _shell(layout: HousingLayout) -> Shape:
    hull, wall = layout.box, layout.box.wall
    front, rear, back = hull.front, hull.spindle.rear_face, hull.back
    outline = [
        *((front, layout.underside), (back, layout.underside), (back, layout.cheek_top)),
        *((layout.cheek_front, layout.cheek_top), (layout.cheek_foot, hull.top), (front, hull.top)),
    ]
    above = layout.cheek_top + 1
    belt_room = [(rear, layout.floor), (back, layout.floor), (back, above), (front, above), (front, hull.top)]
    height, middle = hull.ceiling - layout.floor, (hull.ceiling + layout.floor) / 2
    cavity = prism(chamfered_rectangle(2 * layout.inner, height, CORE_GAP_MM), (front + hull.front_wall, rear - wall))
    opening = box(centred(2 * (layout.inner - COVER_LAP_MM)), (hull.ceiling - 1, hull.top), layout.opening)
    cores = side_profile([*belt_room, (rear, hull.top)], layout.inner), cavity.placed(at(y=middle)), opening
    return side_profile(outline, layout.outer).cut(*cores)


def _bosses(layout: HousingLayout) -> list[Shape]:
    """Each on three webs, and a cradle rib between them where there is room."""
    hull, spindle, rib = layout.box, layout.box.spindle, RIB * layout.box.wall
    across, spans = (
        centred(2 * layout.inner + hull.wall),
        (
            (hull.front, max(spindle.front_boss_end, hull.front + hull.front_wall)),
            (min(spindle.rear_boss_start, spindle.rear_face - hull.wall), spindle.rear_face),
        ),
    )
    shapes = []
    for diameter, z in zip(hull.boss_diameters, spans, strict=True):
        shapes += [cylinder(diameter, z), box(across, centred(rib), z), box(centred(rib), (layout.underside, 0), z)]
    free: Span = spindle.front_nut[1], spans[1][0]
    if free[1] - free[0] > 5 * rib:
        z = centred(rib, sum(free) / 2)
        passing = hull.cartridge.diameter if hull.cartridge else spindle.front.nut.outer_diameter_mm
        clearing = cylinder(passing + 2 * CORE_GAP_MM, free)
        shapes.append(box(across, (layout.underside, 0), z).cut(clearing))
    return shapes


def _flanges(layout: HousingLayout) -> list[Shape]:
    """The feet, and the rear flanges of the cheeks."""
    back, shapes = layout.box.back, []
    for side in SIDES:
        feet, cheeks = ((side * layout.inner, side * edge) for edge in (layout.foot_edge, layout.flange_half_width))
        shapes.append(box(feet, (-layout.centre_height, layout.foot_top), (layout.box.front, back)))
        shapes.append(box(cheeks, (layout.underside, layout.cheek_top), (back - layout.flange_thickness, back)))
    return shapes


def _gussets(layout: HousingLayout) -> list[Shape]:
    root, rib = layout.outer - 1, RIB * layout.box.wall
    outline = [(root, layout.floor), (layout.foot_edge, layout.floor), (layout.foot_edge, layout.foot_top)]
    outline += [(layout.outer, layout.box.ceiling), (root, layout.box.ceiling)]
    return [prism([(side * x, y) for x, y in outline], centred(rib, z)) for side in SIDES for z in layout.gusset_places]


def foot_points(layout: HousingLayout) -> list[tuple[float, float]]:
    """(x, z) of the mounting screws."""
    line = layout.foot_edge - 1.5 * layout.foot_screw
    return [(side * line, round((start + end) / 2)) for side in SIDES for start, end in pairwise(layout.gusset_places)]


def _foot_holes(layout: HousingLayout) -> list[Hole]:
    diameter, depth = round(1.1 * layout.foot_screw + 0.2), layout.foot_top + layout.centre_height
    return [Hole.clearance(at(x, layout.foot_top, z, MINUS_Y), diameter, depth) for x, z in foot_points(layout)]
