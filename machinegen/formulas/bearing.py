"""Preloaded sets of angular-contact ball bearings: ISO 281, ISO 76, and NSK's factors for sets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from machinegen.formulas import life


@dataclass(frozen=True)
class Arrangement:
    """`carrying` rows take the thrust of the cut, and stand back to back with `opposing` rows.

    The three factors turn a pair's preload and stiffness into the set's. `speed_factors` are by preload class.
    """

    carrying: int
    opposing: int
    preload_factor: float
    axial_factor: float
    radial_factor: float
    speed_factors: tuple[float, float, float, float]

    @property
    def rows(self) -> int:
        return self.carrying + self.opposing


PRELOAD_CLASSES = ("EL", "L", "M", "H")
# NSK Super Precision Bearings, table B of p. 157 and table 5.1 of p. 170.
ARRANGEMENTS = {
    "DB": Arrangement(1, 1, 1.0, 1.0, 1.0, (0.85, 0.80, 0.65, 0.55)),
    "DBD": Arrangement(2, 1, 1.36, 1.48, 1.54, (0.75, 0.70, 0.55, 0.40)),
    "DBB": Arrangement(2, 2, 2.0, 2.0, 2.0, (0.80, 0.75, 0.60, 0.45)),
}


@dataclass(frozen=True)
class LoadFactors:
    """P = X Fr + Y Fa. Up to Fa / Fr = e, a single row has X = 1 and Y = 0, and a pair X = 1 and `pair_y_low`."""

    e: float
    x: float
    y: float
    pair_y_low: float
    pair_x: float
    pair_y: float


# ISO 281, as NSK prints it in table 1.1 of p. 139. At 15 deg the factors follow i f0 Fa / C0.
_RELATIVE_LOADS = (0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35)
_AT_15 = (
    (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56),
    (0.44,) * 8,
    (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00),
    (1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12),
    (0.72,) * 8,
    (2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63),
)
_BY_ANGLE = {
    18: LoadFactors(0.57, 0.43, 1.00, 1.09, 0.70, 1.63),
    25: LoadFactors(0.68, 0.41, 0.87, 0.92, 0.67, 1.41),
    30: LoadFactors(0.80, 0.39, 0.76, 0.78, 0.63, 1.24),
}


@lru_cache(maxsize=4096)
def load_factors(contact_angle_deg: float, relative_axial_load: float) -> LoadFactors:
    """Those of the next smaller tabulated angle, which errs on the safe side."""
    if tabulated := [angle for angle in _BY_ANGLE if angle <= contact_angle_deg]:
        return _BY_ANGLE[tabulated[-1]]
    return LoadFactors(*(float(np.interp(relative_axial_load, _RELATIVE_LOADS, column)) for column in _AT_15))


def set_rating(one_bearing: float, rows: int) -> float:
    """The dynamic rating of a matched set: i^0.7 C (ISO 281)."""
    return float(rows**0.7) * one_bearing


def lift_off(preload: float, carrying: int, opposing: int) -> float:
    """The axial force that unloads the opposing rows: Fp (1 + (m / n)^(2/3))^(3/2), from Hertz's d ~ F^(2/3)."""
    return preload * float((1 + (carrying / opposing) ** (2 / 3)) ** 1.5)


@lru_cache(maxsize=4096)
def carried_thrust(thrust: float, preload: float, carrying: int, opposing: int) -> float:
    """The axial load on the carrying rows. It rises from the preload to the whole thrust at lift-off."""
    closing = (carrying / opposing) ** (2 / 3)  # the carrying rows' approach at lift-off, over that under preload
    relief = np.linspace(0, 1, 33)
    loaded, relieved = preload * (1 + closing * relief) ** 1.5, preload * (1 - relief) ** 1.5
    return thrust + float(np.interp(thrust, loaded - relieved, relieved))


def equivalent_load(
    radial: float, thrust: float, carried: float, *, contact_angle_deg: float, f0: float, static_rating: float
) -> float:
    """The greater of two: the set as a double-row bearing under the thrust, and its carrying side with the preload.

    `static_rating` is one bearing's.
    """
    pair = load_factors(contact_angle_deg, 2 * f0 * thrust / static_rating)
    side = load_factors(contact_angle_deg, f0 * carried / static_rating)
    mostly_radial = thrust <= pair.e * radial
    as_pair = radial + pair.pair_y_low * thrust if mostly_radial else pair.pair_x * radial + pair.pair_y * thrust
    as_side = radial if carried <= side.e * radial else side.x * radial + side.y * carried
    return max(as_pair, as_side)


def static_equivalent_load(radial: float, axial: float, contact_angle_deg: float) -> float:
    """P0 = Fr + Y0 Fa, with the Y0 of a double-row bearing (ISO 76)."""
    return radial + float(np.interp(contact_angle_deg, (15, 20, 25, 30), (0.92, 0.84, 0.76, 0.66))) * axial


def life_hours(rating: float, loads: Sequence[float], speeds: Sequence[float], shares: Sequence[float]) -> float:
    """L10h over a duty cycle. Speeds are in rad/s, and shares are of the time."""
    turns_per_second = np.multiply(speeds, shares) / math.tau
    mean = float(life.mean_load(loads, turns_per_second, 3))
    return life.revolutions(rating, mean) / float(turns_per_second.sum()) / 3600


def radial_over_axial_stiffness(contact_angle_deg: float, preload_class: str) -> float:
    """NSK's table A of p. 156, linear between its angles."""
    at_15 = (6.5, 6.0, 5.0, 4.5)[PRELOAD_CLASSES.index(preload_class)]
    return float(np.interp(contact_angle_deg, (15, 18, 25, 30), (at_15, 4.5, 2.0, 1.4)))


def speed_factor(speed: float, mean_diameter: float) -> float:
    """n dm in mm/min, by which greases are rated, from rad/s and m."""
    return speed * 60 / math.tau * mean_diameter * 1000
