"""Members and guides as springs between tool and workpiece, over several poses. Millimetres and newtons."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.structure.girder import Girder
from machinegen.structure.springs import Array, at_tool, carrying, load_shares

Order = tuple[int, int, int]  # which of a member's own axes lies along the machine's X, Y and Z
Place = tuple[ArrayLike, ArrayLike, ArrayLike]


@dataclass(frozen=True)
class Spring:
    """Compliances for the member's own Fx, Fy, Fz, Mx, My and Mz; these and the place may vary over the poses."""

    name: str
    own: ArrayLike
    order: Order
    place: Place

    @property
    def compliances(self) -> Array:
        x, y, z = self.order
        return np.asarray(self.own).take((x, y, z, x + 3, y + 3, z + 3), axis=-1)


def beam(girder: Girder, lengths: Array) -> Array:
    return _beams(girder, tuple(lengths.tolist()))


@lru_cache(maxsize=1024)
def _beams(girder: Girder, lengths: tuple[float, ...]) -> Array:
    each = {length: girder.beam(length) for length in set(lengths)}
    return np.array([each[length] for length in lengths])


def twisting(compliance: float) -> tuple[float, ...]:
    return (0.0, 0.0, 0.0, compliance, 0.0, 0.0)


def pushing(compliance: float) -> tuple[float, ...]:
    return (compliance, 0.0, 0.0, 0.0, 0.0, 0.0)


def blocks(axis: AxisLayout, each: float | None = None) -> tuple[float, ...]:
    """A rigid carriage on its blocks, or on any supports of compliance `each` in their places."""
    each = 1e-3 / axis.parts.guide.stiffness_n_per_um(axis.parts.preload) if each is None else each
    given = axis.arrangement
    count, xx = 2 * len(given.block_positions), 2 * given.block_spread
    return (0.0, each / count, each / count, each / (count * given.rail_spacing**2 / 4), each / xx, each / xx)


class Network:
    """Springs in series with one set of branches side by side."""

    def __init__(self, tool: Array, series: Sequence[Spring], branches: Sequence[Sequence[Spring]]) -> None:
        self.tool, self._springs = tool, [*series, *(spring for branch in branches for spring in branch)]
        compliances, places = np.empty((len(self._springs), len(tool), 6)), np.empty((len(self._springs), len(tool), 3))
        for index, spring in enumerate(self._springs):
            compliances[index] = spring.compliances
            places[index, :, 0], places[index, :, 1], places[index, :, 2] = spring.place
        self._each = at_tool(compliances, tool - places)
        edges = np.cumsum([len(series), *map(len, branches)]).tolist()
        self._branches = [slice(start, end) for start, end in pairwise(edges)]
        sums = [self._each[branch].sum(axis=0) for branch in self._branches]
        self.shares = load_shares(sums)
        side_by_side = sum(carrying(share, total) for share, total in zip(self.shares, sums, strict=True))
        self.compliance: Array = (self._each[: len(series)].sum(axis=0) + side_by_side)[:, :3, :3]

    @property
    def principal(self) -> Array:
        """(pose, 3) compliances."""
        return np.asarray(np.linalg.eigvalsh(self.compliance), dtype=float)

    def worst(self) -> tuple[int, Array, dict[str, float]]:
        """The softest pose and direction, and the compliance there of each name."""
        values, vectors = np.linalg.eigh(self.compliance)
        pose = int(values[:, -1].argmax())
        direction = vectors[pose, :, -1]
        each = self._each[:, pose].copy()
        for branch, share in zip(self._branches, self.shares, strict=True):
            each[branch] = carrying(share[pose], each[branch])
        by_name: dict[str, float] = {}
        for spring, matrix in zip(self._springs, each, strict=True):
            by_name[spring.name] = by_name.get(spring.name, 0.0) + float(direction @ matrix[:3, :3] @ direction)
        return pose, direction, by_name
