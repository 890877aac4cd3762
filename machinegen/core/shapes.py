"""Shapes as recipes: small, hashable descriptions that need no geometry kernel.

Equal recipes are one STEP product. `kernel/solids.py` builds each of them once, and `core/recipe_scale.py` weighs them
without building them. Lengths are in mm.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from machinegen.core.frames import ORIGIN, Bounds, Frame, at

Outline = tuple[tuple[float, float], ...]
Span = tuple[float, float]


class Shape:
    """A recipe for a solid. Each subclass is a frozen dataclass."""

    @cached_property
    def bounds(self) -> Bounds:
        """Return a box that holds the shape; it need not be the tightest."""
        raise NotImplementedError

    @property
    def envelope(self) -> "Shape":
        """Return a simpler shape that holds this one."""
        return self

    def placed(self, frame: Frame) -> "Shape":
        return Placed(self, frame)

    def joined(self, *others: "Shape") -> "Shape":
        return Union((self, *others)) if others else self

    def cut(self, *tools: "Shape") -> "Shape":
        return Difference(self, tools) if tools else self

    def within(self, other: "Shape") -> "Shape":
        return Intersection(self, other)


def _outline(points: Iterable[tuple[float, float]]) -> Outline:
    """Round the points and drop repeated ones, so that a step of zero size leaves no degenerate edge."""
    rounded = [(round(a, 8) + 0.0, round(b, 8) + 0.0) for a, b in points]
    return tuple(point for point, before in zip(rounded, rounded[-1:] + rounded[:-1], strict=True) if point != before)


@dataclass(frozen=True)
class Prism(Shape):
    """A polygon in the xy plane, extruded from z = 0 to `height`."""

    outline: Outline
    height: float

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds.around([(x, y, z) for x, y in self.outline for z in (0, self.height)])


@dataclass(frozen=True)
class Turned(Shape):
    """A polygon of (radius, z) points, revolved about z."""

    profile: Outline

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

    @cached_property
    def bounds(self) -> Bounds:
        reach = self.ring_radius + self.section_radius
        return Bounds((-reach, -reach, -self.section_radius), (reach, reach, self.section_radius))


@dataclass(frozen=True)
class Thread(Shape):
    """A right-handed, single-start thread with straight flanks, on a solid core.

    It lies along z and is centred on z = 0, where a crest lies on +x. `turns` is even.
    """

    pitch: float
    turns: int
    root_radius: float
    tip_radius: float
    width_at_root: float  # of the ridge, along z
    width_at_tip: float

    @property
    def length(self) -> float:
        return self.turns * self.pitch

    @cached_property
    def bounds(self) -> Bounds:
        tip = self.tip_radius
        return Bounds((-tip, -tip, -self.length / 2), (tip, tip, self.length / 2))


@dataclass(frozen=True)
class Placed(Shape):
    """A shape that is drawn in `frame`."""

    shape: Shape
    frame: Frame

    @cached_property
    def bounds(self) -> Bounds:
        return self.shape.bounds.placed(self.frame)

    def placed(self, frame: Frame) -> Shape:
        return Placed(self.shape, frame @ self.frame)


@dataclass(frozen=True)
class Union(Shape):
    """The shapes, fused into one."""

    shapes: tuple[Shape, ...]

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds.union(shape.bounds for shape in self.shapes)


@dataclass(frozen=True)
class Difference(Shape):
    """What is left of `shape` once the tools are cut from it."""

    shape: Shape
    tools: tuple[Shape, ...]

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
    """What lies in both shapes."""

    shape: Shape
    other: Shape

    @cached_property
    def bounds(self) -> Bounds:
        return self.shape.bounds.common(self.other.bounds)


@dataclass(frozen=True)
class Enveloped(Shape):
    """A shape of many faces, such as a gear, with a plain one that holds it and spares most clearance tests."""

    shape: Shape
    hull: Shape

    @cached_property
    def bounds(self) -> Bounds:
        return self.hull.bounds

    @property
    def envelope(self) -> Shape:
        return self.hull


@dataclass(frozen=True)
class Piece(Shape):
    """One of the solids that a cut left. Only the kernel can find them, so it also supplies their bounds."""

    shape: Shape
    index: int
    measured_bounds: Bounds = field(compare=False)

    @cached_property
    def bounds(self) -> Bounds:
        return self.measured_bounds


def prism(outline: Iterable[tuple[float, float]], z: Span) -> Shape:
    """Extrude a polygon of (x, y) points between two heights."""
    low, high = sorted(z)
    shape = Prism(_outline(outline), round(high - low, 8))
    return shape.placed(at(z=low)) if low else shape


def box(x: Span, y: Span, z: Span) -> Shape:
    return prism([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], z)


def centred(size: float, centre: float = 0.0) -> Span:
    return (centre - size / 2, centre + size / 2)


def turned(profile: Iterable[tuple[float, float]]) -> Shape:
    """Revolve a polygon of (radius, z) points about z."""
    return Turned(_outline(profile))


@lru_cache(maxsize=4096)  # a machine has hundreds of holes, of a few kinds
def stepped(*steps: tuple[float, float], start: float = 0.0, bore: float = 0.0) -> Shape:
    """Return a shaft or stepped hole along z from `start`: one (diameter, length) after another."""
    profile = [(bore / 2, start)]
    z = start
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
    """Return a closed outline from its half at positive x."""
    return [*right_half, *((-x, y) for x, y in reversed(right_half))]


def on_circle(diameter: float, angles_deg: Iterable[float]) -> list[tuple[float, float]]:
    angles = map(math.radians, angles_deg)
    return [(diameter / 2 * math.cos(angle), diameter / 2 * math.sin(angle)) for angle in angles]


def hexagon(across_flats: float) -> list[tuple[float, float]]:
    return on_circle(across_flats / math.cos(math.pi / 6), range(0, 360, 60))
