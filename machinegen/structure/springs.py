"""Springs in series and in parallel, all referred to the tool. Units are the caller's.

A spring is six uncoupled compliances, for forces along and moments about the machine's axes, at a point. Any of them
may be an array over poses.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
_IDENTITY = np.eye(6)


def transfer(arm: Array) -> Array:
    """(..., 6, 6): turns a wrench at the end of `arm` into the wrench at its start."""
    matrix = np.empty((*arm.shape[:-1], 6, 6))
    matrix[...] = _IDENTITY
    x, y, z = arm[..., 0], arm[..., 1], arm[..., 2]
    matrix[..., 3, 1], matrix[..., 3, 2] = -z, y
    matrix[..., 4, 0], matrix[..., 4, 2] = z, -x
    matrix[..., 5, 0], matrix[..., 5, 1] = -y, x
    return matrix


def at_tool(compliances: ArrayLike, arm: ArrayLike) -> Array:
    """The (..., 6, 6) compliance that a spring adds at the tool, which is `arm` away from it: A^T diag(c) A."""
    matrix = transfer(np.asarray(arm, dtype=float))
    return np.swapaxes(matrix, -1, -2) @ (np.asarray(compliances, dtype=float)[..., None] * matrix)


def load_shares(branches: Sequence[Array]) -> list[Array]:
    """For compliances side by side, the matrix that gives each one's wrench from the whole wrench."""
    stiffnesses = [np.linalg.inv(branch) for branch in branches]
    together = np.linalg.inv(np.sum(stiffnesses, axis=0))
    return [stiffness @ together for stiffness in stiffnesses]


def carrying(share: Array, compliance: Array) -> Array:
    """What a spring adds at the tool when it carries only `share` of the wrench."""
    return np.swapaxes(share, -1, -2) @ compliance @ share
