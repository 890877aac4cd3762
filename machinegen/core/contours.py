"""Outlines of lines and arcs, for teeth, balls and round-ended slots."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from machinegen.core.frames import Bounds, at
from machinegen.core.shapes import Outline, Shape, Span

# (a, b) is reached by a line; (via_a, via_b, a, b) by an arc through the first two. The last step closes the outline.
Contour = tuple[tuple[float, ...], ...]

CHORD_ANGLE_RAD = math.radians(3)  # a polygon of such chords has 0.05 % less area than its circle


@dataclass(frozen=True)
class ContourPrism(Shape):
    """A contour in the xy plane, less `hole`, extruded from z = 0 to `height`."""

    contour: Contour
    height: float
    hole: Contour = ()

    @cached_property
    def bounds(self) -> Bounds:
        corners = Bounds.around([(x, y, 0) for x, y in polygon(self.contour, math.tau)])
        return Bounds.union([corners, corners.placed(at(z=self.height))])


@dataclass(frozen=True)
class ContourTurned(Shape):
    """A contour in radius and z, revolved about z."""

    contour: Contour

    @cached_property
    def bounds(self) -> Bounds:
        profile = polygon(self.contour, math.tau)
        return Bounds.around([(side * radius, side * radius, z) for radius, z in profile for side in (-1, 1)])


def polygon(contour: Contour, chord_angle_rad: float = CHORD_ANGLE_RAD) -> Outline:
    """Replace each arc by chords. The polygon keeps the contour's extreme points, so both have the same bounds."""
    points: list[complex] = []
    here = complex(*contour[-1][-2:])
    for step in contour:
        there = complex(*step[-2:])
        if len(step) == 4:
            points += _within_arc(here, complex(*step[:2]), there, chord_angle_rad)
        points.append(there)
        here = there
    return tuple((point.real, point.imag) for point in points)


def _within_arc(start: complex, via: complex, end: complex, chord_angle_rad: float) -> Iterator[complex]:
    """Yield the points between the ends of an arc, in order. A point (a, b) is the complex number a + bi."""
    ratio = (end - start) / (via - start)
    centre = start + (via - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)  # of the circle through all three
    sense = math.copysign(1, ratio.imag)  # 1 is anticlockwise
    first = cmath.phase(start - centre)

    def turned_to(angle: float) -> float:
        return sense * (angle - first) % math.tau

    sweep = turned_to(cmath.phase(end - centre))
    chords = math.ceil(sweep / chord_angle_rad)
    even = [sweep * index / chords for index in range(1, chords)]
    extremes = [turned_to(quarter * math.pi / 2) for quarter in range(4)]
    for angle in sorted(even + extremes):
        if 0 < angle < sweep:
            yield centre + cmath.rect(abs(start - centre), first + sense * angle)


def extruded(contour: Iterable[tuple[float, ...]], z: Span, hole: Iterable[tuple[float, ...]] = ()) -> Shape:
    return ContourPrism(tuple(contour), z[1] - z[0], tuple(hole)).placed(at(z=z[0]))


def obround(width: float, y: Span, x: float = 0.0) -> Contour:
    """Return the contour of a round-ended slot along y, with `y` its overall extent."""
    radius = width / 2
    low, high = y[0] + radius, y[1] - radius
    return ((x + radius, high), (x, y[1], x - radius, high), (x - radius, low), (x, y[0], x + radius, low))
