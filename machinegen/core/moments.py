"""The volume integrals of the primitive shapes, in closed form.

The *moments* of a shape are the 4 x 4 integral of p p^T over its volume, where p = (x, y, z, 1). They hold its volume,
its centre and its inertia. The moments of separate shapes add up, and those of a cavity are subtracted.
"""

import math
from functools import lru_cache

import numpy as np

from machinegen.core.contours import ContourPrism, ContourTurned, polygon
from machinegen.core.frames import Array, Frame
from machinegen.core.shapes import Outline, Prism, Shape, Thread, Torus, Turned

# The three-point Gauss rule on the span from 0 to 1, which is exact up to the fifth degree.
_GAUSS_SHARES = 0.5 + math.sqrt(0.15) * np.array([[-1.0], [0.0], [1.0]])
_GAUSS_WEIGHTS = np.array([[5.0], [8.0], [5.0]]) / 18


def volume(moments: Array) -> float:
    return float(moments[3, 3])


def transform(frame: Frame) -> Array:
    """Return the 4 x 4 matrix that takes (x, y, z, 1) from `frame` to its parent."""
    first, second, third = frame.rows
    x, y, z = frame.origin
    return np.array([(*first, x), (*second, y), (*third, z), (0.0, 0.0, 0.0, 1.0)])


def primitive_moments(shape: Shape) -> Array:
    straight = straight_sided(shape)
    return _prism_moments(straight) if isinstance(straight, Prism) else _turned_moments(straight)


@lru_cache(maxsize=4096)
def straight_sided(shape: Shape) -> Prism | Turned:
    """Return the extruded or revolved polygon that stands for a primitive shape."""
    match shape:
        case Prism() | Turned():
            return shape
        case ContourPrism(contour, height, hole):
            outline = polygon(contour)
            return Prism(_with_hole(outline, polygon(hole)) if hole else outline, height)
        case ContourTurned(contour):
            return Turned(polygon(contour))
        case Torus(ring, section):
            circle = ((ring, section, ring - section, 0.0), (ring, -section, ring + section, 0.0))
            return Turned(polygon(circle))
        case Thread():
            return _as_rings(shape)
    raise TypeError(f"there is no rule to weigh a {type(shape).__name__}")


def _with_hole(outline: Outline, hole: Outline) -> Outline:
    """Return one polygon that runs round the outline, and through a slit the other way round the hole."""
    if _signed_area(outline) * _signed_area(hole) > 0:
        hole = hole[::-1]
    return (*outline, outline[0], *hole, hole[0], outline[0])


def _as_rings(thread: Thread) -> Turned:
    """A ring for each turn has the thread's volume, and its inertia about the axis."""
    half_length = thread.length / 2
    profile = [(0.0, -half_length)]
    for turn in range(thread.turns):
        crest = (turn + 0.5) * thread.pitch - half_length
        profile += [
            (thread.root_radius, crest - thread.pitch / 2),
            (thread.root_radius, crest - thread.width_at_root / 2),
            (thread.tip_radius, crest - thread.width_at_tip / 2),
            (thread.tip_radius, crest + thread.width_at_tip / 2),
            (thread.root_radius, crest + thread.width_at_root / 2),
        ]
    return Turned((*profile, (thread.root_radius, half_length), (0.0, half_length)))


def _prism_moments(prism: Prism) -> Array:
    area, x, y, xx, xy, yy = _area_integrals(prism.outline, [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
    mean_z = prism.height / 2
    mean_zz = prism.height**2 / 3
    return math.copysign(prism.height, area) * np.array(
        [
            [xx, xy, x * mean_z, x],
            [xy, yy, y * mean_z, y],
            [x * mean_z, y * mean_z, area * mean_zz, area * mean_z],
            [x, y, area * mean_z, area],
        ]
    )


def _turned_moments(turned: Turned) -> Array:
    """An element of the profile sweeps a ring of 2 pi r times its area, on which x^2 and y^2 average r^2 / 2."""
    r, rz, rzz, rrr = _area_integrals(turned.profile, [(1, 0), (1, 1), (1, 2), (3, 0)])
    return math.copysign(math.tau, r) * np.array(
        [
            [rrr / 2, 0, 0, 0],
            [0, rrr / 2, 0, 0],
            [0, 0, rzz, rz],
            [0, 0, rz, r],
        ]
    )


def _signed_area(outline: Outline) -> float:
    return _area_integrals(outline, [(0, 0)])[0]


def _area_integrals(outline: Outline, powers: list[tuple[int, int]]) -> list[float]:
    """Integrate a^i b^j over a polygon of (a, b) points for each (i, j). A clockwise polygon gives the negatives.

    By Green's theorem, that is the integral of a^(i+1) b^j / (i+1) db along the edges.
    """
    corners = np.array((*outline, outline[0])).T
    starts = corners[:, :-1]
    edges = corners[:, 1:] - starts
    a = starts[0] + _GAUSS_SHARES * edges[0]
    b = starts[1] + _GAUSS_SHARES * edges[1]
    db = _GAUSS_WEIGHTS * edges[1]
    return [float(np.vdot(a ** (i + 1) * b**j, db)) / (i + 1) for i, j in powers]
