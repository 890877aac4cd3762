"""Bending of a stepped hollow rotor on springs, by Timoshenko beam elements (Friswell et al., chapter 5).

The rotor and its supports are the same in every plane through the axis, so one plane is enough. Spin enters as the
gyroscopic matrix G: forward whirl at the running speed solves (K - w^2 (M - G)) x = 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from machinegen.formulas.constants import STEEL_DENSITY, STEEL_MODULUS, STEEL_SHEAR_MODULUS
from machinegen.formulas.shaft import second_moment

Array = NDArray[np.float64]

_MIN_ELEMENTS = 24
_SAME_NODE = 1e-4  # m


@dataclass(frozen=True)
class Section:
    """A section is a length of shaft with one outer diameter and one bore, in SI."""

    start: float
    end: float
    outer: float
    bore: float
    density: float = STEEL_DENSITY

    @property
    def area(self) -> float:
        """Return the area of the cross-section."""
        return math.pi * (self.outer**2 - self.bore**2) / 4

    @property
    def mass(self) -> float:
        """Return the section's mass."""
        return self.density * self.area * (self.end - self.start)

    @property
    def polar_inertia(self) -> float:
        """Return the inertia about the axis, m (D^2 + d^2) / 8."""
        return self.mass * (self.outer**2 + self.bore**2) / 8

    @property
    def disc(self) -> "Disc":
        """Return the same ring as a rigid body."""
        diametral = self.polar_inertia / 2 + self.mass * (self.end - self.start) ** 2 / 12
        return Disc(
            position=(self.start + self.end) / 2,
            mass=self.mass,
            polar_inertia=self.polar_inertia,
            diametral_inertia=diametral,
        )


@dataclass(frozen=True)
class Disc:
    """A disc is a rigid body on the axis, fixed to the shaft at its centre of mass."""

    position: float
    mass: float
    polar_inertia: float
    diametral_inertia: float


@dataclass(frozen=True)
class Support:
    """A support is a radial spring to the ground, which leaves the shaft free to tilt."""

    position: float
    stiffness: float


@dataclass(frozen=True)
class Rotor:
    """A rotor's `sections` follow one another without gaps, and reach every disc and support."""

    sections: tuple[Section, ...]
    discs: tuple[Disc, ...]
    supports: tuple[Support, ...]
    modulus: float = STEEL_MODULUS
    shear_modulus: float = STEEL_SHEAR_MODULUS

    @cached_property
    def nodes(self) -> Array:
        """Return the positions of the nodes: one at each step, disc and support, and enough between them."""
        start = self.sections[0].start
        end = self.sections[-1].end
        places = [section.end for section in self.sections]
        places += [disc.position for disc in self.discs] + [support.position for support in self.supports]
        nodes = [start]
        for place in sorted(places):
            if (length := place - nodes[-1]) > _SAME_NODE:
                count = math.ceil(length / (end - start) * _MIN_ELEMENTS)
                nodes += list(np.linspace(nodes[-1], place, count + 1)[1:])
        return np.array(nodes)

    def bending_line(self, position: float, force: float) -> Array:
        """Return the deflection at each node under one force."""
        stiffness, _, _ = self._matrices
        load = np.zeros(len(stiffness))
        load[self._freedom(position)] = force
        return np.asarray(np.linalg.solve(stiffness, load)[::2], dtype=float)

    def stiffness_at(self, position: float) -> float:
        """Return the radial stiffness at the node nearest to a position, in N/m."""
        node = self._freedom(position) // 2
        return 1 / float(self.bending_line(position, force=1.0)[node])

    def natural_frequencies(self, count: int = 3) -> list[float]:
        """Return the lowest natural frequencies at rest, in rad/s."""
        _, mass, _ = self._matrices
        return self._roots(mass)[:count]

    def critical_speeds(self, count: int = 3) -> list[float]:
        """Return the lowest speeds at which unbalance meets a forward whirl, in rad/s."""
        _, mass, gyroscopic = self._matrices
        return self._roots(mass - gyroscopic)[:count]

    def _roots(self, inertia: Array) -> list[float]:
        # Solved for 1 / w^2, since the inertia matrix may be singular or indefinite, and the stiffness matrix is not.
        values = np.linalg.eigvalsh(self._inverse_factor @ inertia @ self._inverse_factor.T)[::-1]
        return [1 / math.sqrt(value) for value in values if value > 0]

    @cached_property
    def _inverse_factor(self) -> Array:
        return np.asarray(np.linalg.inv(np.linalg.cholesky(self._matrices[0])), dtype=float)

    def _freedom(self, position: float) -> int:
        """Return the index of the deflection at the nearest node. The node's slope has the next index."""
        return 2 * int(np.abs(self.nodes - position).argmin())

    @cached_property
    def _matrices(self) -> tuple[Array, Array, Array]:
        """Assemble the stiffness, mass and gyroscopic matrices."""
        stiffness, mass, gyroscopic = np.zeros((3, 2 * len(self.nodes), 2 * len(self.nodes)))
        for index, (start, end) in enumerate(pairwise(self.nodes.tolist())):
            section = next(section for section in self.sections if section.end > (start + end) / 2)
            elastic, translation, rotation = _element(section, end - start, self.modulus, self.shear_modulus)
            block = slice(2 * index, 2 * index + 4)
            stiffness[block, block] += elastic
            mass[block, block] += translation + rotation
            gyroscopic[block, block] += 2 * rotation
        for disc in self.discs:
            at = self._freedom(disc.position)
            mass[at, at] += disc.mass
            mass[at + 1, at + 1] += disc.diametral_inertia
            gyroscopic[at + 1, at + 1] += disc.polar_inertia
        for support in self.supports:
            at = self._freedom(support.position)
            stiffness[at, at] += support.stiffness
        return stiffness, mass, gyroscopic


def _shear_coefficient(bore_ratio: float, poisson: float) -> float:
    """Return Cowper's shear coefficient of a tube."""
    squared = (1 + bore_ratio**2) ** 2
    return 6 * (1 + poisson) * squared / ((7 + 6 * poisson) * squared + (20 + 12 * poisson) * bore_ratio**2)


def _symmetric(length: float, terms: Sequence[float]) -> Array:
    """Build a beam element's matrix from its six different terms, each given without its powers of the length."""
    a, b, c, d, e, f = terms
    b *= length
    d *= length
    e *= length**2
    f *= length**2
    return np.array([[a, b, c, d], [b, e, -d, f], [c, -d, a, -b], [d, f, -b, e]])


def _element(section: Section, length: float, modulus: float, shear_modulus: float) -> tuple[Array, Array, Array]:
    """Return an element's matrices of stiffness, mass and rotary inertia, for deflection and slope at each end."""
    moment = second_moment(section.outer, section.bore)
    poisson = modulus / (2 * shear_modulus) - 1
    coefficient = _shear_coefficient(section.bore / section.outer, poisson)
    # p is the element's compliance in shear over that in bending.
    p = 12 * modulus * moment / (coefficient * shear_modulus * section.area * length**2)
    elastic = (12, 6, -12, 6, 4 + p, 2 - p)
    translation = (
        312 + 588 * p + 280 * p**2,
        44 + 77 * p + 35 * p**2,
        108 + 252 * p + 140 * p**2,
        -(26 + 63 * p + 35 * p**2),
        8 + 14 * p + 7 * p**2,
        -(6 + 14 * p + 7 * p**2),
    )
    rotation = (36, 3 - 15 * p, -36, 3 - 15 * p, 4 + 5 * p + 10 * p**2, -1 - 5 * p + 5 * p**2)
    return (
        _symmetric(length, elastic) * (modulus * moment / ((1 + p) * length**3)),
        _symmetric(length, translation) * (section.density * section.area * length / (840 * (1 + p) ** 2)),
        _symmetric(length, rotation) * (section.density * moment / (30 * (1 + p) ** 2 * length)),
    )
