"""Outlines of lines and arcs, for teeth, balls and round-ended slots."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import cadquery as cq

from machinegen.core.frames import at
from machinegen.core.shapes import Shape, Span

# (a, b) is reached by a line; (via_a, via_b, a, b) by an arc through the first two. The last step closes the outline.
Contour = tuple[tuple[float, ...], ...]


def _face(contour: Contour, in_space: Callable[..., cq.Vector]) -> cq.Face:
    edges, here = [], in_space(*contour[-1][-2:])
    for step in contour:
        there = in_space(*step[-2:])
        if len(step) == 4:
            edges.append(cq.Edge.makeThreePointArc(here, in_space(*step[:2]), there))
        else:
            edges.append(cq.Edge.makeLine(here, there))
        here = there
    return cq.Face.makeFromWires(cq.Wire.assembleEdges(edges))


@dataclass(frozen=True)
class ContourPrism(Shape):
    """Extruded from z = 0 to `height`, less `hole`."""

    contour: Contour
    height: float
    hole: Contour = ()

    def build(self) -> cq.Shape:
        outer, *holes = (_face(contour, cq.Vector).outerWire() for contour in (self.contour, self.hole) if contour)
        return cq.Solid.extrudeLinear(outer, holes, cq.Vector(0, 0, self.height))


@dataclass(frozen=True)
class ContourTurned(Shape):
    """A contour in radius and z, revolved about z."""

    contour: Contour

    def build(self) -> cq.Shape:
        return cq.Solid.revolve(_face(self.contour, lambda r, z: cq.Vector(r, 0, z)), 360, (0, 0, 0), (0, 0, 1))


def extruded(contour: Iterable[tuple[float, ...]], z: Span, hole: Iterable[tuple[float, ...]] = ()) -> Shape:
    return ContourPrism(tuple(contour), z[1] - z[0], tuple(hole)).placed(at(z=z[0]))


def obround(width: float, y: Span, x: float = 0.0) -> Contour:
    """Round-ended and along y, with `y` its overall extent."""
    radius = width / 2
    low, high = y[0] + radius, y[1] - radius
    return ((x + radius, high), (x, y[1], x - radius, high), (x - radius, low), (x, y[0], x + radius, low))
