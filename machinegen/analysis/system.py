"""The whole machine at one pose: the reduced members, joined by their springs."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, block_diag, cho_factor, cho_solve, eigh

from machinegen.analysis.jobs import RIGID, Reduced
from machinegen.analysis.links import Link, Links
from machinegen.analysis.runner import MemberError
from machinegen.core.frames import Array, Point
from machinegen.formulas.constants import GRAVITY

LEAST_PIVOT = 1e-13  # of its diagonal entry; below this, something is free to move


class System:
    def __init__(self, members: Mapping[str, Reduced], links: Links, in_series: Mapping[str, Point]) -> None:
        self.members, self.links = members, links
        self._in_series = {name: 1e-3 / np.array(n_per_um) for name, n_per_um in in_series.items()}
        starts = np.cumsum([0, *(len(member.mass_matrix) for member in members.values())]).tolist()
        self.slices = {name: slice(start, end) for name, start, end in zip(members, starts, starts[1:], strict=False)}
        self._size = starts[-1]
        self._tool = self._measures(links.cutting)

        weight = np.zeros(self._size)
        for name, member in members.items():
            weight[self.slices[name]] = member.mass_matrix[2]  # the third shape is the shift along Z
        for payload in links.payloads:
            weight += payload.values[2] * self._measures(payload)[2]
        loads = np.column_stack([self._tool.T, -1000 * GRAVITY * weight])
        solved = cho_solve(self._factor(), loads)
        self.under_unit_forces: Array = solved[:, :3]
        self.under_gravity: Array = solved[:, 3]

    @cached_property
    def compliance(self) -> Array:
        """(3, 3) between tool and work, in mm/N."""
        return self._tool @ self.under_unit_forces + np.diag(sum(self._in_series.values(), np.zeros(3)))

    @property
    def sag(self) -> Array:
        """Of the tool against the work."""
        return self._tool @ self.under_gravity

    def shares(self, shapes: Array) -> dict[str, Array]:
        """Twice the strain energy in each member and kind of spring, for each column of `shapes`."""
        energies: dict[str, Array] = defaultdict(lambda: np.zeros(shapes.shape[1]))
        for name, rows in self.slices.items():
            energies[name] += np.square(shapes[rows][RIGID:]).sum(axis=0)
        for spring in self.links.springs:
            energies[spring.name] += spring.values @ np.square(self._measures(spring) @ shapes)
        return dict(energies)

    def compliance_parts(self, direction: Array) -> dict[str, float]:
        """They add up to the compliance along `direction`."""
        inner = {
            name: float(part[0]) for name, part in self.shares(self.under_unit_forces @ direction[:, None]).items()
        }
        return inner | {name: float(along @ direction**2) for name, along in self._in_series.items()}

    def modes(self, count: int) -> tuple[Array, Array, Array]:
        """Frequencies in Hz; shapes of unit strain energy as columns; and each mode's (3,) compliance at the tool."""
        mass = block_diag(*(member.mass_matrix for member in self.members.values()))
        for payload in self.links.payloads:
            measures = self._measures(payload)
            mass += measures.T @ (payload.values[:, None] * measures)
        inverse_squares, shapes = eigh(mass, self._stiffness(), subset_by_index=(self._size - count, self._size - 1))
        shapes = shapes[:, ::-1]
        return 1 / np.sqrt(inverse_squares[::-1]) / math.tau, shapes, np.square(self._tool @ shapes).T

    def peak_stresses(self, force_n: float) -> dict[str, tuple[float, int]]:
        """Each member's greatest von Mises stress and its sample, with the force either way along X, Y or Z."""
        shapes = np.column_stack([self.under_gravity, force_n * self.under_unit_forces]).astype(np.float32)
        cases = np.vstack([np.ones(6), np.hstack([np.eye(3), -np.eye(3)])]).astype(np.float32)
        peaks = {}
        for name, member in self.members.items():
            if count := len(member.stresses):
                stress = (member.stresses.reshape(6 * count, -1) @ shapes[self.slices[name]] @ cases).reshape(-1, 6, 6)
                normal, shear = stress[:, :3], stress[:, 3:]
                squares = np.square(normal - np.roll(normal, 1, axis=1)).sum(axis=1) / 2 + 3 * np.square(shear).sum(
                    axis=1
                )
                peaks[name] = math.sqrt(squares.max()), int(squares.max(axis=1).argmax())
        return peaks

    def _measures(self, link: Link) -> Array:
        rows = np.zeros((len(link.values), self._size))
        for end in link.ends:
            rows[:, self.slices[end.member]] += end.wrenches @ self.members[end.member].motions[end.patch]
        return rows

    def _stiffness(self) -> Array:
        elastic = np.concatenate([np.arange(rows.stop - rows.start) >= RIGID for rows in self.slices.values()])
        rows = np.concatenate([np.sqrt(link.values)[:, None] * self._measures(link) for link in self.links.springs])
        return np.diag(elastic.astype(float)) + rows.T @ rows

    def _factor(self) -> tuple[Array, bool]:
        stiffness = self._stiffness()
        try:
            factor = cho_factor(stiffness)
            if (np.square(np.diag(factor[0])) > LEAST_PIVOT * np.diag(stiffness)).all():
                return factor
        except LinAlgError:
            pass
        scale = 1 / np.sqrt(np.maximum(np.diag(stiffness), np.finfo(float).tiny))
        free = np.abs(eigh(stiffness * scale * scale[:, None], subset_by_index=(0, 0))[1][:, 0])
        loose = max(self.slices, key=lambda name: free[self.slices[name]].max())
        raise MemberError(f"member '{loose}' is free to move: the machine names too few springs or screws to hold it")
