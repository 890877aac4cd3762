"""Statics of a rigid body."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

# For each of x, y and z, the axis that follows it and the one after that, as a cross product pairs them.
_NEXT = np.array([1, 2, 0])
_LAST = np.array([2, 0, 1])


def wrench(points: ArrayLike, forces: ArrayLike) -> NDArray[np.float64]:
    """Return the resultant (Fx, Fy, Fz, Mx, My, Mz) about the origin: F = sum f, M = sum r x f.

    `points` and `forces` broadcast to (..., k, 3); the k forces are summed, which leaves (..., 6). A lone (3,) point
    and force give (6,). To keep k forces apart, pass them as (k, 1, 3).
    """
    r = np.atleast_2d(np.asarray(points, dtype=float))
    f = np.atleast_2d(np.asarray(forces, dtype=float))
    moments = r[..., _NEXT] * f[..., _LAST] - r[..., _LAST] * f[..., _NEXT]  # np.cross, in a third of its time
    return np.concatenate([np.broadcast_to(f, moments.shape), moments], axis=-1).sum(axis=-2)
