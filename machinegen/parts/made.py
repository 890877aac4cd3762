"""Parts that are turned, milled or cut from plate to a drawing."""

from collections.abc import Iterable

from machinegen.core.features import Hole
from machinegen.core.materials import MACHINED, MACHINING_STEEL, STRUCTURAL_STEEL
from machinegen.core.part import Color, Material, Part
from machinegen.core.shapes import Shape


def machined(
    name: str,
    shape: Shape,
    description: str,
    holes: Iterable[Hole] = (),
    *,
    color: Color = MACHINED,
    material: Material = MACHINING_STEEL,
) -> Part:
    """Return a part that is turned or milled to `shape`, with the `holes` cut out of it."""
    holes = tuple(holes)
    return Part(name, shape.cut(*(hole.shape for hole in holes)), "made", material, color, description, holes=holes)


def cut_plate(
    name: str, shape: Shape, thickness_mm: float, description: str, holes: Iterable[Hole], color: Color
) -> Part:
    """Return a part that is cut from plate and then drilled. The thickness lies along z."""
    holes = tuple(holes)
    return Part(
        name=name,
        shape=shape.cut(*(hole.shape for hole in holes)),
        kind="made",
        material=STRUCTURAL_STEEL,
        color=color,
        description=description,
        designation=f"plate {thickness_mm:g}",
        plate_thickness_mm=thickness_mm,
        blank=shape,
        holes=holes,
    )
