"""Mass, centre and inertia tensor, estimated from the shapes' recipes with no geometry kernel.

Primitive shapes have closed forms, and every boolean comes down to the overlap of two shapes. Where one lies wholly in
the other, as most holes do, the overlap is that shape. Otherwise it is integrated on a fixed lattice of points.
"""

import math
from functools import lru_cache

import numpy as np

from machinegen.core.containment import contains, in_any
from machinegen.core.frames import ORIGIN, Array, Bounds, Frame
from machinegen.core.mass import MassProperties, Scale
from machinegen.core.moments import primitive_moments, transform, volume
from machinegen.core.part import Part
from machinegen.core.shapes import Difference, Enveloped, Intersection, Placed, Shape, Union

# Rank-1 lattices: a number of points, and the steps along x, y and z that spread them evenly through a cube.
LATTICES = {101: (1, 40, 85), 597: (1, 63, 169), 2440: (1, 638, 1002), 10007: (1, 544, 5733), 39029: (1, 10607, 26871)}
POINTS_A_PART = 20_000  # an overlap is sampled at least as densely as if so many points filled the part


class RecipeScale(Scale):
    """The scale that needs no solids."""

    estimates = True

    def part(self, part: Part) -> MassProperties:
        return _part_mass(part)


@lru_cache(maxsize=4096)
def _part_mass(part: Part) -> MassProperties:
    moments = shape_moments(part.shape)
    volume_mm3 = volume(moments)
    if volume_mm3 <= 0:  # a fitted plate of which nothing is left
        return MassProperties(0.0, np.zeros(3), np.zeros((3, 3)))
    mass_kg = part.catalog_mass_kg or volume_mm3 * part.material.density_kg_m3 * 1e-9
    center_mm = moments[3, :3] / volume_mm3
    spread_mm2 = moments[:3, :3] / volume_mm3 - np.outer(center_mm, center_mm)
    inertia_kg_mm2 = mass_kg * (np.trace(spread_mm2) * np.eye(3) - spread_mm2)
    return MassProperties(mass_kg, center_mm, inertia_kg_mm2 * 1e-6)


@lru_cache(maxsize=8192)
def shape_moments(shape: Shape) -> Array:
    """Return the moments of any recipe, as `core/moments.py` defines them."""
    match shape:
        case Placed(inner, frame):
            return _placed(shape_moments(inner), frame)
        case Enveloped(inner):
            return shape_moments(inner)
        case Intersection(first, second):
            smaller, larger = sorted((first, second), key=lambda each: volume(shape_moments(each)))
            return _overlap(smaller, larger, (), volume(shape_moments(smaller)))
        case Union((first, *others)):
            moments = shape_moments(first)
            for index, added in enumerate(others, 1):
                moments = moments + shape_moments(added)
                moments = moments - _removed(added, shape.shapes[:index], volume(moments))
            return moments
        case Difference(blank, tools):
            return shape_moments(blank) - _removed(blank, tools, volume(shape_moments(blank)))
    return primitive_moments(shape)


def _removed(blank: Shape, tools: tuple[Shape, ...], part_mm3: float) -> Array:
    """Return the moments of what the tools take from the blank. Where tools overlap, the earliest takes it."""
    lows = np.array([tool.bounds.low for tool in tools])
    highs = np.array([tool.bounds.high for tool in tools])
    reaches = (lows[:, np.newaxis] < highs).all(axis=2)
    boxes_meet = np.tril(reaches & reaches.T, -1)
    moments = np.zeros((4, 4))
    for tool, meets in zip(tools, boxes_meet, strict=True):
        earlier = tuple(tools[index] for index in meets.nonzero()[0])
        moments += _overlap(tool, blank, earlier, part_mm3)
    return moments


def _overlap(tool: Shape, blank: Shape, excluded: tuple[Shape, ...], part_mm3: float) -> Array:
    """Return the moments of what lies in both the tool and the blank, but in none of the excluded shapes."""
    if not tool.bounds.overlaps(blank.bounds):
        return np.zeros((4, 4))
    # The points fill the smaller of two boxes: one along the tool's own axes, and one along the blank's.
    own, frame = (tool.shape, tool.frame) if isinstance(tool, Placed) else (tool, ORIGIN)
    box = tool.bounds.common(blank.bounds)
    own_box = own.bounds if box == tool.bounds else own.bounds.common(blank.bounds.placed(frame.inverse))
    if _box_volume(own_box) <= _box_volume(box) * (1 + 1e-6):
        box = own_box
    else:
        own, frame = tool, ORIGIN
    wanted = POINTS_A_PART * _box_volume(box) / max(part_mm3, 1e-9)
    count = next((count for count in LATTICES if count >= wanted), max(LATTICES))

    points = transform(frame) @ _points_in(own, box, count)
    kept = contains(blank, points[:3])
    if excluded:
        kept &= ~in_any(excluded, points[:3])
    if not kept.any():
        return np.zeros((4, 4))
    if box != own.bounds:
        return _sampled(points[:, kept], _box_volume(box) / count)
    # The whole tool was sampled and its moments are known, so only the lesser share of it need be estimated.
    whole = shape_moments(tool)
    point_mm3 = volume(whole) / kept.size
    if kept.mean() > 0.5:
        return whole - _sampled(points[:, ~kept], point_mm3)
    return _sampled(points[:, kept], point_mm3)


@lru_cache(maxsize=256)  # most holes are of a few kinds
def _points_in(shape: Shape, box: Bounds, count: int) -> Array:
    """Return those points of a lattice in the box that lie in the shape, each as a column (x, y, z, 1)."""
    low = np.reshape(box.low, (3, 1))
    high = np.reshape(box.high, (3, 1))
    points = low + (high - low) * _unit_lattice(count)
    inside = points[:, contains(shape, points)]
    return np.vstack([inside, np.ones(inside.shape[1])])


@lru_cache
def _unit_lattice(count: int) -> Array:
    return (np.outer(LATTICES[count], np.arange(count)) % count + 0.5) / count


def _sampled(points: Array, point_mm3: float) -> Array:
    return point_mm3 * points @ points.T


def _placed(moments: Array, frame: Frame) -> Array:
    matrix = transform(frame)
    return matrix @ moments @ matrix.T


def _box_volume(box: Bounds) -> float:
    return math.prod(high - low for low, high in zip(box.low, box.high, strict=True))
