"""Levelling feet and lifting eyes, each on a gusseted lug at the foot of a wall."""

from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, Frame, X, at
from machinegen.core.shapes import centred
from machinegen.core.tree import Group
from machinegen.parts.accessories import levelling_foot
from machinegen.parts.fasteners import lifting_eye
from machinegen.structure.footing import GUSSET, Footing
from machinegen.structure.weldment import Weldment


def add_foot(weldment: Weldment, group: Group, footing: Footing, wall: Frame, wall_height: float) -> None:
    """`wall` lies on the wall's lower edge, with x out of the wall and z up."""
    size = footing.lug_width
    _lug(weldment, "foot", wall, size, footing.lug_thickness, footing.foot.stud_diameter_mm, wall_height)
    group.add(levelling_foot(footing.foot), wall.shifted(size / 2, 0, -footing.underside_z))


def add_eye(weldment: Weldment, group: Group, footing: Footing, wall: Frame, wall_height: float) -> None:
    size, thickness = footing.eye_lug_width, footing.eye_lug_thickness
    _lug(weldment, "eye", wall, size, thickness, footing.eye.thread_diameter_mm, wall_height)
    group.add(lifting_eye(footing.eye), wall.shifted(size / 2, 0, thickness))


def _lug(
    weldment: Weldment, use: str, wall: Frame, size: float, thickness: float, thread: float, height: float
) -> None:
    weldment.block(f"{use}-lug", (0, size), centred(size), (0, thickness), wall)
    weldment.drill([Hole.tapped(at(size / 2, 0, thickness, MINUS_Z), thread, thickness, through=True)], wall)
    rise = min(0.8 * size, height - thickness - 5)
    outline = [(0, 0), (size - 5, 0), (size - 5, 8), (8, rise), (0, rise)]
    for y in (size / 2, GUSSET - size / 2):
        weldment.plate(f"{use}-gusset", wall @ Frame((0, y, thickness), X, MINUS_Y), outline, GUSSET)
