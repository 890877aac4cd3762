"""Which points lie inside a shape, worked out from its recipe."""

from bisect import bisect
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from machinegen.core.frames import Array, Bounds
from machinegen.core.moments import straight_sided
from machinegen.core.shapes import Difference, Enveloped, Intersection, Outline, Placed, Prism, Shape, Union

Mask = NDArray[np.bool_]


def contains(shape: Shape, points: Array) -> Mask:
    """Tell for each point whether it is inside. `points` has a row each for x, y and z, and a column for a point."""
    match shape:
        case Placed(inner, frame):
            return contains(inner, frame.rotation.T @ (points - np.reshape(frame.origin, (3, 1))))
        case Enveloped(inner):
            return contains(inner, points)
        case Intersection(first, second):
            return contains(first, points) & contains(second, points)
        case Union(shapes):
            return in_any(shapes, points)
        case Difference(blank, tools):
            return contains(blank, points) & ~in_any(tools, points)
    x, y, z = points
    primitive = straight_sided(shape)
    if isinstance(primitive, Prism):
        return (z > 0) & (z < primitive.height) & _in_polygon(primitive.outline, x, y)
    return _in_polygon(primitive.profile, np.sqrt(x * x + y * y), z)


def in_any(shapes: tuple[Shape, ...], points: Array) -> Mask:
    """Tell for each point whether one of the shapes holds it."""
    found = np.zeros(points.shape[1], dtype=bool)
    if shapes and found.size:
        cloud = Bounds(tuple(points.min(axis=1).tolist()), tuple(points.max(axis=1).tolist()))
        for shape in shapes:
            if all(shape.bounds.low[i] <= cloud.high[i] and cloud.low[i] <= shape.bounds.high[i] for i in range(3)):
                found |= contains(shape, points)
    return found


def _in_polygon(outline: Outline, a: Array, b: Array) -> Mask:
    """A point is inside if a ray from it along +a crosses the outline an odd number of times."""
    levels, offsets, slopes = _strips(outline)
    strip = np.searchsorted(levels, b)
    inside = np.zeros(len(a), dtype=bool)
    for offset, slope in zip(offsets, slopes, strict=True):
        inside ^= a < offset[strip] + slope[strip] * b
    return inside


@lru_cache(maxsize=4096)
def _strips(outline: Outline) -> tuple[Array, Array, Array]:
    """Cut a polygon into strips at each corner's b, so that a point is tested only against the edges beside it.

    Return those levels of b, and each edge as a = offset + slope * b: a column for a strip, and a row for each of its
    edges. The first strip lies below the polygon and the last above it. No ray crosses the offsets that fill the rest.
    """
    levels = sorted({b for _, b in outline})
    lines: list[list[tuple[float, float]]] = [[] for _ in range(len(levels) + 1)]
    for (a0, b0), (a1, b1) in pairwise((*outline, outline[0])):
        below, above = sorted((bisect(levels, b0), bisect(levels, b1)))
        for strip in range(below, above):
            slope = (a1 - a0) / (b1 - b0)
            lines[strip].append((a0 - slope * b0, slope))
    most = max(map(len, lines))
    table = np.array([edges + [(-np.inf, 0.0)] * (most - len(edges)) for edges in lines])
    offsets, slopes = np.ascontiguousarray(table.reshape(len(lines), most, 2).T)
    return np.array(levels), offsets, slopes
