"""Shapes as hashable recipes. Equal recipes are one STEP product, and the kernel builds each only once."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import cadquery as cq
from OCP.BRepAlgoAPI import BRepAlgoAPI_BooleanOperation, BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf
from OCP.TopTools import TopTools_ListOfShape

from machinegen.core.frames import ORIGIN, Bounds, Frame, at
from machinegen.errors import GeometryError

Outline = tuple[tuple[float, float], ...]
Span = tuple[float, float]


class Shape(ABC):
    """Subclass it as a frozen dataclass for geometry that the primitives below cannot describe."""

    @abstractmethod
    def build(self) -> cq.Shape:
        """Make the geometry. Call `built`, which remembers it."""

    @cached_property
    def bounds(self) -> Bounds:
        """A box that holds the shape; it need not be the tightest."""
        return _measured_bounds(self)

    @property
    def envelope(self) -> "Shape":
        """A simpler shape that holds this one."""
        return self

    def placed(self, frame: Frame) -> "Shape":
        return Placed(self, frame)

    def joined(self, *others: "Shape") -> "Shape":
        return Union((self, *others)) if others else self

    def cut(self, *tools: "Shape") -> "Shape":
        return Difference(self, tools) if tools else self

    def within(self, other: "Shape") -> "Shape":
        return Intersection(self, other)


@lru_cache(maxsize=8192)
def built(shape: Shape) -> cq.Shape:
    try:
        return shape.build()
    except GeometryError:
        raise
    except Exception as error:  # OpenCASCADE's exceptions share no narrower base
        raise GeometryError(f"the geometry kernel failed on a {type(shape).__name__}: {error}") from error


@lru_cache(maxsize=8192)
def _measured_bounds(shape: Shape) -> Bounds:
    box = built(shape).BoundingBox()
    return Bounds((box.xmin, box.ymin, box.zmin), (box.xmax, box.ymax, box.zmax))


def _boolean(operation: BRepAlgoAPI_BooleanOperation, shape: Shape, tools: Sequence[Shape]) -> cq.Shape:
    """On copies: booleans may touch their arguments, and those are shared through the cache."""
    for take, shapes in ((operation.SetArguments, [shape]), (operation.SetTools, tools)):
        copies = TopTools_ListOfShape()
        for each in shapes:
            copies.Append(built(each).copy().wrapped)
        take(copies)
    operation.SetRunParallel(True)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    return cq.Shape.cast(operation.Shape())


def location(frame: Frame) -> cq.Location:
    placement = gp_Trsf()
    placement.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(*frame.origin), gp_Dir(*frame.z_axis), gp_Dir(*frame.x_axis)))
    return cq.Location(placement)


def _face(points: Sequence[tuple[float, float, float]]) -> cq.Face:
    return cq.Face.makeFromWires(cq.Wire.makePolygon(points, close=True))


def _outline(points: Iterable[tuple[float, float]]) -> Outline:
    """Rounded, and with no point repeated, so that a step of zero size leaves no degenerate edge."""
    rounded = [(round(a, 8) + 0.0, round(b, 8) + 0.0) for a, b in points]
    return tuple(point for point, before in zip(rounded, rounded[-1:] + rounded[:-1], strict=True) if point != before)


@dataclass(frozen=True)
class Prism(Shape):
    """A polygon in the xy plane, extruded from z = 0 to `height`."""

    outline: Outline
    height: float

    def build(self) -> cq.Shape:
        return cq.Solid.extrudeLinear(_face([(x, y, 0) for x, y in self.outline]), cq.Vector(0, 0, self.height))

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds.around([(x, y, z) for x, y in self.outline for z in (0, self.height)])


@dataclass(frozen=True)
class Turned(Shape):
    """A polygon of (radius, z) points, revolved about z."""

    profile: Outline

    def build(self) -> cq.Shape:
        return cq.Solid.revolve(_face([(r, 0, z) for r, z in self.profile]), 360, (0, 0, 0), (0, 0, 1))

    @cached_property
    def bounds(self) -> Bounds:
        radii, heights = zip(*self.profile, strict=True)
        radius = max(radii)
        return Bounds((-radius, -radius, min(heights)), (radius, radius, max(heights)))


@dataclass(frozen=True)
class Torus(Shape):
    """A ring about z."""

    ring_radius: float
    section_radius: float

    def build(self) -> cq.Shape:
        return cq.Solid.makeTorus(self.ring_radius, self.section_radius)


@dataclass(frozen=True)
class Placed(Shape):
    shape: Shape
    frame: Frame

    def build(self) -> cq.Shape:
        return built(self.shape).moved(location(self.frame))

    @cached_property
    def bounds(self) -> Bounds:
        return self.shape.bounds.placed(self.frame)

    def placed(self, frame: Frame) -> Shape:
        return Placed(self.shape, frame @ self.frame)


@dataclass(frozen=True)
class Union(Shape):
    shapes: tuple[Shape, ...]

    def build(self) -> cq.Shape:
        return _boolean(BRepAlgoAPI_Fuse(), self.shapes[0], self.shapes[1:]).clean()

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds.union(shape.bounds for shape in self.shapes)


@dataclass(frozen=True)
class Difference(Shape):
    shape: Shape
    tools: tuple[Shape, ...]

    def build(self) -> cq.Shape:
        return _boolean(BRepAlgoAPI_Cut(), self.shape, self.tools)

    @cached_property
    def bounds(self) -> Bounds:
        return self.shape.bounds

    @property
    def envelope(self) -> Shape:
        return self.shape.envelope

    def cut(self, *tools: Shape) -> Shape:
        return Difference(self.shape, self.tools + tools)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Hashed at every lookup, and it may hold hundreds of tools.
        return hash((self.shape, self.tools))


@dataclass(frozen=True)
class Intersection(Shape):
    shape: Shape
    other: Shape

    def build(self) -> cq.Shape:
        return _boolean(BRepAlgoAPI_Common(), self.shape, [self.other])


@dataclass(frozen=True)
class Enveloped(Shape):
    """A shape of many faces, such as a gear, with a plain one that holds it and spares most clearance tests."""

    shape: Shape
    hull: Shape

    def build(self) -> cq.Shape:
        return built(self.shape)

    @cached_property
    def bounds(self) -> Bounds:
        return self.hull.bounds

    @property
    def envelope(self) -> Shape:
        return self.hull


@dataclass(frozen=True)
class Piece(Shape):
    """One of the solids that a cut left."""

    shape: Shape
    index: int

    def build(self) -> cq.Shape:
        return built(self.shape).Solids()[self.index]


def pieces(shape: Shape) -> list[Shape]:
    count = len(built(shape).Solids())
    return [shape] if count == 1 else [Piece(shape, index) for index in range(count)]


def prism(outline: Iterable[tuple[float, float]], z: Span) -> Shape:
    low, high = sorted(z)
    shape = Prism(_outline(outline), round(high - low, 8))
    return shape.placed(at(z=low)) if low else shape


def box(x: Span, y: Span, z: Span) -> Shape:
    return prism([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], z)


def centred(size: float, centre: float = 0.0) -> Span:
    return (centre - size / 2, centre + size / 2)


def turned(profile: Iterable[tuple[float, float]]) -> Shape:
    return Turned(_outline(profile))


@lru_cache(maxsize=4096)  # a machine has hundreds of holes, of a few kinds
def stepped(*steps: tuple[float, float], start: float = 0.0, bore: float = 0.0) -> Shape:
    """A shaft or stepped hole along z from `start`: one (diameter, length) after another."""
    profile, z = [(bore / 2, start)], start
    for diameter, length in steps:
        if length > 0:
            if profile[-1][0] == diameter / 2:
                profile.pop()
            else:
                profile.append((diameter / 2, z))
            z += length
            profile.append((diameter / 2, z))
    return turned([*profile, (bore / 2, z)])


def cylinder(diameter: float, z: Span, frame: Frame = ORIGIN) -> Shape:
    low, high = sorted(z)
    return stepped((diameter, high - low)).placed(frame.shifted(z=low))


def chamfered_rectangle(width: float, height: float, chamfer: float) -> list[tuple[float, float]]:
    a, b = width / 2, height / 2
    right = [(a - chamfer, -b), (a, chamfer - b), (a, b - chamfer), (a - chamfer, b)]
    return right + [(-x, -y) for x, y in right]


def mirrored(right_half: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """A closed outline from its half at positive x."""
    return [*right_half, *((-x, y) for x, y in reversed(right_half))]


def on_circle(diameter: float, angles_deg: Iterable[float]) -> list[tuple[float, float]]:
    angles = map(math.radians, angles_deg)
    return [(diameter / 2 * math.cos(angle), diameter / 2 * math.sin(angle)) for angle in angles]


def hexagon(across_flats: float) -> list[tuple[float, float]]:
    return on_circle(across_flats / math.cos(math.pi / 6), range(0, 360, 60))
