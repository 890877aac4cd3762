"""What a shape sweeps as it turns, as a profile in radius and z. Two profiles are compared without the kernel."""

import itertools
import math
from functools import lru_cache

import numpy as np

from machinegen.core.frames import Array, Frame
from machinegen.core.shapes import Outline, Shape, Turned

TOUCHING_MM = 1e-4


def swept_profile(shape: Shape, frame: Frame) -> Outline:
    """Return a profile that holds the placed shape at every angle about z. It is exact for a turned part on z."""
    around = shape.bounds.placed(frame)
    low, high = around.low[2], around.high[2]
    if isinstance(shape, Turned) and abs(frame.z_axis[2]) > 1 - 1e-12:
        x, y, z = frame.origin
        off_axis = math.hypot(x, y)
        radius = max(r for r, _ in shape.profile)
        if off_axis < 1e-6:
            return tuple((r, round(z + frame.z_axis[2] * height, 7)) for r, height in shape.profile)
        near, far = max(off_axis - radius, 0.0), off_axis + radius
    else:
        spans = list(zip(around.low[:2], around.high[:2], strict=True))
        near = math.hypot(*(max(start, -end, 0.0) for start, end in spans))
        far = math.hypot(*(max(-start, end) for start, end in spans))
    near, far, low, high = (round(value, 6) for value in (near, far, low, high))
    return (near, low), (far, low), (far, high), (near, high)


def rings_apart(turned: Shape, other: Shape, other_in_turned: Frame) -> bool:
    """Tell whether `other` surely stays out of a turned part, at every angle about that part's axis."""
    return isinstance(turned, Turned) and _profiles_apart(turned.profile, swept_profile(other, other_in_turned))


@lru_cache(maxsize=8192)
def _profiles_apart(first: Outline, second: Outline) -> bool:
    """Compare two polygons in strips between their corners' heights, where their sides are straight."""
    heights = sorted({z for _, z in (*first, *second)})
    for low, high in itertools.pairwise(heights):
        if high - low > TOUCHING_MM:
            for a, b in itertools.product(_trapezoids(first, low, high), _trapezoids(second, low, high)):
                if (a[1] > b[0] + TOUCHING_MM).any() and (b[1] > a[0] + TOUCHING_MM).any():
                    return False
    return True


def _trapezoids(profile: Outline, low: float, high: float) -> Array:
    """Return a strip's radii, indexed by trapezoid, then inner or outer side, then `low` or `high` end."""
    sides = [
        [r0 + (r1 - r0) * (z - z0) / (z1 - z0) for z in (low, high)]
        for (r0, z0), (r1, z1) in itertools.pairwise((*profile, profile[0]))
        if min(z0, z1) <= low and high <= max(z0, z1)
    ]
    return np.reshape(sorted(sides, key=sum), (-1, 2, 2))
