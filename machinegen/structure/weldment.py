"""A weldment: stock plates and tubes cut to fit, then machined as a whole."""

import copy
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from machinegen.catalog import SquareTubeRow
from machinegen.catalog.stock import Stock
from machinegen.core.features import Hole, MachinedFace
from machinegen.core.frames import ORIGIN, Bounds, Frame, X, Y, Z
from machinegen.core.materials import STRUCTURAL_STEEL
from machinegen.core.part import Color, Part
from machinegen.core.shapes import Shape, Span, box, chamfered_rectangle, prism, stepped
from machinegen.core.tree import Group, Instance, Splitter

ALLOWANCE_MM = 3.0  # on a face that is machined after welding
INNER_CORNER = 0.4  # of a square tube's wall: the chamfer that stands for its inner radius
SMALLEST_OFFCUT = 4.0  # in cubes of its thickness: a smaller piece of a fitted plate is not worth welding in
THICKEST_OFFCUT_MM = 20.0  # a thicker plate counts as this thick

Face = Literal["low", "high"]  # of a plate's two, by its place on the axis that the thickness lies along
FACES: tuple[Face, Face] = ("low", "high")


@dataclass(frozen=True)
class _Member:
    role: str
    shape: Shape  # in its own frame
    frame: Frame
    stock: str
    thickness_mm: float | None
    blank: Shape | None  # None: it is cut from the stock as `shape` has it
    machined: tuple[Face, float] | None = None  # the face that is finished after welding, and the thickness then
    least_piece_mm3: float | None = None  # set for a plate that is fitted around others, and may fall into pieces


class Weldment:
    """Collects plates, then holes and cuts, which go through every plate that they meet."""

    def __init__(self, name: str, color: Color, stock: Stock) -> None:
        self.name, self.color, self.stock = name, color, stock
        self._members: list[_Member] = []
        self._holes: list[Hole] = []
        self._cuts: list[Shape] = []

    def plate(
        self,
        role: str,
        frame: Frame,
        outline: Iterable[tuple[float, float]],
        thickness: float,
        *,
        openings: Sequence[tuple[float, float, float]] = (),
        machined: bool = False,
        face: Face = "high",
        inside: Shape | None = None,
        around: Iterable[Shape] = (),
    ) -> None:
        """An outline in `frame`, from its z = 0 up, with round `openings` (x, y, diameter) that are cut with it.

        It is trimmed to lie `inside` one shape and fitted `around` others, both in the weldment's coordinates.
        A `machined` plate is cut from thicker stock, and its `face` is finished after welding.
        A fitted plate stays one part, even if it falls into pieces, until `Group.split_plates` is called.
        """
        outline = list(outline)
        stock = self.stock.plate(thickness + ALLOWANCE_MM * machined)

        def cut_out(height: float) -> Shape:
            holes = (stepped((diameter, height)).placed(Frame((x, y, 0))) for x, y, diameter in openings)
            return prism(outline, (0, height)).cut(*holes)

        shape = cut_out(thickness)
        obstacles = [
            other.placed(frame.inverse) for other in around if other.bounds.overlaps(shape.bounds.placed(frame))
        ]
        if inside:
            shape = shape.within(inside.placed(frame.inverse))
        shape = shape.cut(*obstacles)
        member = _Member(
            role,
            shape,
            frame,
            stock=f"plate {stock:g}",
            thickness_mm=stock,
            blank=None if obstacles else cut_out(stock),
            machined=(face, thickness) if machined else None,
            least_piece_mm3=SMALLEST_OFFCUT * min(thickness, THICKEST_OFFCUT_MM) ** 3 if obstacles else None,
        )
        self._members.append(member)

    def block(
        self,
        role: str,
        x: Span,
        y: Span,
        z: Span,
        frame: Frame = ORIGIN,
        *,
        normal: str = "z",
        machined: bool = False,
        face: Face = "high",
        openings: Sequence[tuple[float, float, float]] = (),
        around: Iterable[Shape] = (),
    ) -> Shape:
        """A rectangular plate that fills a box of `frame`, which is returned in the weldment's coordinates.

        Its thickness lies along the axis named by `normal`. Openings are placed from its centre.
        """
        spans = {"x": sorted(x), "y": sorted(y), "z": sorted(z)}
        first, second, axes = {"x": ("y", "z", (Y, X)), "y": ("z", "x", (Z, Y)), "z": ("x", "y", (X, Z))}[normal]
        ox, oy, oz = (span[0] if name == normal else sum(span) / 2 for name, span in spans.items())
        a, b, thickness = (spans[name][1] - spans[name][0] for name in (first, second, normal))
        outline = [(-a / 2, -b / 2), (a / 2, -b / 2), (a / 2, b / 2), (-a / 2, b / 2)]
        own = frame @ Frame((ox, oy, oz), *axes)
        self.plate(role, own, outline, thickness, openings=openings, machined=machined, face=face, around=around)
        return box(x, y, z).placed(frame)

    def tube(self, role: str, frame: Frame, diameter: float, wall: float, length: float) -> None:
        """Along the frame's z."""
        shape = stepped((diameter, length), bore=diameter - 2 * wall)
        self._members.append(_Member(role, shape, frame, f"tube {diameter:g}x{wall:g}", None, None))

    def square_tube(self, role: str, frame: Frame, row: SquareTubeRow, length: float) -> None:
        """Add a square tube along the frame's z."""
        shape = square_tube_shape(row, length)
        self._members.append(_Member(role, shape, frame, row.designation, None, None))

    def include(self, other: "Weldment", frame: Frame, prefix: str = "") -> None:
        """Weld in a copy of another. `prefix` goes before the roles of its plates."""
        self._members += [replace(m, role=prefix + m.role, frame=frame @ m.frame) for m in other._members]
        self.drill(other._holes, frame)
        self.mill(*(tool.placed(frame) for tool in other._cuts))

    def drill(self, holes: Iterable[Hole], frame: Frame = ORIGIN) -> None:
        self._holes += [hole.placed(frame) for hole in holes]

    def mill(self, *tools: Shape) -> None:
        self._cuts += tools

    def group(self, name: str = "", frame: Frame = ORIGIN) -> Group:
        """Equal plates become one part, and unequal ones of the same role are numbered."""
        hole_boxes = _corners([hole.shape.bounds for hole in self._holes])
        finished = [(member, *self._finish(member, hole_boxes)) for member in self._members]
        variants: dict[str, dict[Shape, Part | None]] = defaultdict(dict)
        for member, shape, _ in finished:
            variants[member.role][shape] = None

        group = Group(name or self.name, frame, weldment=self.name)
        for member, shape, holes in finished:
            same_role = variants[member.role]
            number = f"-{list(same_role).index(shape) + 1}" if len(same_role) > 1 else ""
            part = same_role[shape] = same_role[shape] or Part(
                f"{self.name}-{member.role}{number}",
                shape,
                "made",
                STRUCTURAL_STEEL,
                self.color,
                f"{member.role.replace('-', ' ').capitalize()} of the weldment '{self.name}'",
                member.stock,
                plate_thickness_mm=member.thickness_mm,
                blank=member.blank or member.shape,
                holes=holes,
                machined_faces=_machined_faces(member),
            )
            group.add(part, member.frame)
        if any(member.least_piece_mm3 for member in self._members):
            group.splitting = self._with_members(self._members)._split
        return group

    def _split(self, instances: list[Instance], split: Splitter) -> list[Instance]:
        """Return the instances of this weldment's group anew, with a part for each piece of a fitted plate."""
        members = []
        for member in self._members:
            shapes = split(member.shape, member.least_piece_mm3) if member.least_piece_mm3 else [member.shape]
            members += [replace(member, shape=shape, least_piece_mm3=None) for shape in shapes]
        added_since = instances[len(self._members) :]
        return self._with_members(members).group().instances + added_since

    def _with_members(self, members: Iterable[_Member]) -> "Weldment":
        """Return a weldment of those members with today's holes and cuts, which later work on this one leaves alone."""
        other = copy.copy(self)
        other._members = list(members)
        other._holes = list(self._holes)
        other._cuts = list(self._cuts)
        return other

    def _finish(self, member: _Member, hole_boxes: np.ndarray) -> tuple[Shape, tuple[Hole, ...]]:
        own, back = member.shape.bounds, member.frame.inverse
        around = own.placed(member.frame)
        near = (np.minimum(hole_boxes[:, 1], around.high) - np.maximum(hole_boxes[:, 0], around.low) > 1e-6).all(axis=1)
        placed = (self._holes[index].placed(back) for index in np.flatnonzero(near))
        holes = sorted((hole for hole in placed if hole.shape.bounds.overlaps(own)), key=lambda hole: hole.frame.origin)
        cuts = (tool.placed(back) for tool in self._cuts if tool.bounds.overlaps(around))
        return member.shape.cut(*cuts, *(hole.shape for hole in holes)), tuple(holes)


def square_tube_shape(row: SquareTubeRow, length: float) -> Shape:
    """Return a tube from z = 0 up. Its rounded corners are drawn as chamfers."""
    span = (0, round(length, 6))
    inside = row.size_mm - 2 * row.wall_mm
    outside = prism(chamfered_rectangle(row.size_mm, row.size_mm, row.wall_mm), span)
    return outside.cut(prism(chamfered_rectangle(inside, inside, INNER_CORNER * row.wall_mm), span))


def _machined_faces(plate: _Member) -> tuple[MachinedFace, ...]:
    """Return the face that is finished after welding, if there is one. The plate lies from z = 0 up."""
    if not (plate.machined and plate.thickness_mm):
        return ()
    face, thickness = plate.machined
    left, front, _ = plate.shape.bounds.low
    length, width, _ = plate.shape.bounds.size
    underside = Frame((left + length / 2, front + width / 2, 0.0))
    frame = underside.shifted(z=thickness) if face == "high" else underside.flipped()
    return (MachinedFace(frame, (length, width), round(plate.thickness_mm - thickness, 6)),)


def _corners(boxes: Sequence[Bounds]) -> np.ndarray:
    return np.array([(box.low, box.high) for box in boxes]).reshape(-1, 2, 3)
