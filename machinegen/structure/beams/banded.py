"""A stiffness matrix in band storage. The nodes are renumbered so that the band is narrow, which makes it quick."""

import numpy as np
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from machinegen.core.frames import Array
from machinegen.errors import GeometryError
from machinegen.structure.beams.mesh import Indices

# Rounding can leave a pivot of this share of its diagonal where nothing holds a member. Machines have 1e-9 or more.
LEAST_PIVOT = 1e-13
_LOOSE = "a member of the frame is free to move: too few connections hold it"
_SIX = np.arange(6)
_ROWS, _COLUMNS = np.tril_indices(12)


def unknowns(nodes: Indices) -> Indices:
    """Return the indices of the six unknowns of each node, side by side along the last axis."""
    return (6 * nodes[..., None] + _SIX).reshape(*nodes.shape[:-1], -1)


class BandedStiffness:
    """The sum of (pair, 12, 12) `matrices` between `pairs` of `count` nodes, factorised after Cholesky."""

    def __init__(self, count: int, pairs: Indices, matrices: Array) -> None:
        nodes = _narrow_order(count, pairs)
        self._order = unknowns(nodes)  # the unknown at each place of the band
        placed = np.argsort(nodes)[pairs]
        width = 6 * int(np.abs(placed[:, 0] - placed[:, 1]).max()) + 6
        places = unknowns(placed)
        rows = places[:, _ROWS]
        columns = places[:, _COLUMNS]
        cells = np.minimum(rows, columns) * width + np.abs(rows - columns)
        band = np.bincount(cells.ravel(), matrices[:, _ROWS, _COLUMNS].ravel(), 6 * count * width).reshape(-1, width)
        diagonal = band[:, 0].copy()
        try:
            self._factor = cholesky_banded(band.T, lower=True, overwrite_ab=True, check_finite=False)
        except LinAlgError:
            raise GeometryError(_LOOSE) from None
        if (self._factor[0] ** 2 < LEAST_PIVOT * diagonal).any():
            raise GeometryError(_LOOSE)

    def solve(self, loads: Array) -> Array:
        """Return the motion of the nodes under each column of `loads`."""
        motions = np.empty_like(loads)
        motions[self._order] = cho_solve_banded((self._factor, True), loads[self._order], check_finite=False)
        return motions


def _narrow_order(count: int, pairs: Indices) -> Indices:
    """Return the nodes in the reverse order of Cuthill and McKee."""
    both_ways = np.concatenate([pairs, pairs[:, ::-1]])
    rows, columns = np.divmod(np.unique(both_ways[:, 0] * count + both_ways[:, 1]), count)
    starts = np.searchsorted(rows, np.arange(count + 1))
    graph = csr_array((np.ones(len(rows)), columns, starts), shape=(count, count))
    return np.asarray(reverse_cuthill_mckee(graph, symmetric_mode=True), dtype=np.intp)
