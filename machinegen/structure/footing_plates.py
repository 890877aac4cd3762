"""Levelling feet and lifting eyes, each on a gusseted lug at the foot of a wall."""

from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, Frame, X, at
from machinegen.core.shapes import centred
from machinegen.core.tree import Group
from machinegen.parts.accessories import levelling_foot
from machinegen.parts.fasteners import lifting_eye
from machinegen.structure.footing import GUSSET, Footing
from machinegen.structure.weldment import Weldment

_GUSSET_RISE = 0.8  # of the lug's width
_WELD_ROOM_MM = 5  # between a gusset's tip and the edge of the lug or the wall
_BLUNT_TIP_MM = 8


def add_foot(weldment: Weldment, group: Group, footing: Footing, wall: Frame, wall_height: float) -> None:
    """Add a foot and its lug. `wall` lies on the wall's lower edge, with x out of the wall and z up."""
    size = footing.lug_width
    _add_lug(
        weldment,
        "foot",
        wall,
        size=size,
        thickness=footing.lug_thickness,
        thread=footing.foot.stud_diameter_mm,
        wall_height=wall_height,
    )
    group.add(levelling_foot(footing.foot), wall.shifted(size / 2, 0, -footing.underside_z))


def add_eye(weldment: Weldment, group: Group, footing: Footing, wall: Frame, wall_height: float) -> None:
    """Add a lifting eye and its lug. `wall` lies as it does for a foot."""
    size = footing.eye_lug_width
    thickness = footing.eye_lug_thickness
    _add_lug(
        weldment,
        "eye",
        wall,
        size=size,
        thickness=thickness,
        thread=footing.eye.thread_diameter_mm,
        wall_height=wall_height,
    )
    group.add(lifting_eye(footing.eye), wall.shifted(size / 2, 0, thickness))


def _add_lug(
    weldment: Weldment, use: str, wall: Frame, *, size: float, thickness: float, thread: float, wall_height: float
) -> None:
    weldment.block(f"{use}-lug", (0, size), centred(size), (0, thickness), wall)
    weldment.drill([Hole.tapped(at(size / 2, 0, thickness, MINUS_Z), thread, thickness, through=True)], wall)
    reach = size - _WELD_ROOM_MM
    rise = min(_GUSSET_RISE * size, wall_height - thickness - _WELD_ROOM_MM)
    outline = [(0, 0), (reach, 0), (reach, _BLUNT_TIP_MM), (_BLUNT_TIP_MM, rise), (0, rise)]
    for y in (size / 2, GUSSET - size / 2):
        weldment.plate(f"{use}-gusset", wall @ Frame((0, y, thickness), X, MINUS_Y), outline, GUSSET)
