"""Preloaded sets of angular-contact ball bearings: ISO 281, ISO 76, and NSK's factors for sets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from machinegen.formulas import life
from machinegen.formulas.constants import MM_PER_M, SECONDS_PER_HOUR, SECONDS_PER_MINUTE


@dataclass(frozen=True)
class Arrangement:
    """A set in which `carrying` rows take the thrust of the cut, and stand back to back with `opposing` rows.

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
        """Return the number of bearings in the set."""
        return self.carrying + self.opposing


PRELOAD_CLASSES = ("EL", "L", "M", "H")
# NSK Super Precision Bearings, table B of p. 157 and table 5.1 of p. 170.
ARRANGEMENTS = {
    "DB": Arrangement(
        carrying=1,
        opposing=1,
        preload_factor=1.0,
        axial_factor=1.0,
        radial_factor=1.0,
        speed_factors=(0.85, 0.80, 0.65, 0.55),
    ),
    "DBD": Arrangement(
        carrying=2,
        opposing=1,
        preload_factor=1.36,
        axial_factor=1.48,
        radial_factor=1.54,
        speed_factors=(0.75, 0.70, 0.55, 0.40),
    ),
    "DBB": Arrangement(
        carrying=2,
        opposing=2,
        preload_factor=2.0,
        axial_factor=2.0,
        radial_factor=2.0,
        speed_factors=(0.80, 0.75, 0.60, 0.45),
    ),
}


@dataclass(frozen=True)
class LoadFactors:
    """These are the factors of the equivalent load P = X Fr + Y Fa (ISO 281).

    Up to Fa / Fr = e, a single row has X = 1 and Y = 0, and a pair has X = 1 and Y = `pair_y_low`.
    """

    e: float
    x: float
    y: float
    pair_y_low: float
    pair_x: float
    pair_y: float


# ISO 281, as NSK prints it in table 1.1 of p. 139. At 15 deg the factors follow i f0 Fa / C0.
_RELATIVE_LOADS = (0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35)
_FACTORS_AT_15_DEG = {
    "e": (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56),
    "x": (0.44, 0.44, 0.44, 0.44, 0.44, 0.44, 0.44, 0.44),
    "y": (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00),
    "pair_y_low": (1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12),
    "pair_x": (0.72, 0.72, 0.72, 0.72, 0.72, 0.72, 0.72, 0.72),
    "pair_y": (2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63),
}
_BY_ANGLE = {
    18: LoadFactors(e=0.57, x=0.43, y=1.00, pair_y_low=1.09, pair_x=0.70, pair_y=1.63),
    25: LoadFactors(e=0.68, x=0.41, y=0.87, pair_y_low=0.92, pair_x=0.67, pair_y=1.41),
    30: LoadFactors(e=0.80, x=0.39, y=0.76, pair_y_low=0.78, pair_x=0.63, pair_y=1.24),
}
_RELIEF_STEPS = 33  # points on the curve from the preload to lift-off


@lru_cache(maxsize=4096)
def load_factors(contact_angle_deg: float, relative_axial_load: float) -> LoadFactors:
    """Return the factors of the next smaller tabulated contact angle, which errs on the safe side."""
    if tabulated := [angle for angle in _BY_ANGLE if angle <= contact_angle_deg]:
        return _BY_ANGLE[tabulated[-1]]
    factors = {
        name: float(np.interp(relative_axial_load, _RELATIVE_LOADS, column))
        for name, column in _FACTORS_AT_15_DEG.items()
    }
    return LoadFactors(**factors)


def set_rating(one_bearing: float, rows: int) -> float:
    """Return the dynamic rating of a matched set, i^0.7 C (ISO 281)."""
    return float(rows**0.7) * one_bearing


def lift_off(preload: float, carrying: int, opposing: int) -> float:
    """Return the axial force that unloads the opposing rows.

    It is Fp (1 + (m / n)^(2/3))^(3/2) for m carrying and n opposing rows, from Hertz's d ~ F^(2/3).
    """
    return preload * float((1 + (carrying / opposing) ** (2 / 3)) ** 1.5)


@lru_cache(maxsize=4096)
def carried_thrust(thrust: float, preload: float, carrying: int, opposing: int) -> float:
    """Return the axial load on the carrying rows. It rises from the preload to the whole thrust at lift-off."""
    closing = (carrying / opposing) ** (2 / 3)  # the carrying rows' approach at lift-off, over that under preload
    relief = np.linspace(0, 1, _RELIEF_STEPS)
    loaded = preload * (1 + closing * relief) ** 1.5
    relieved = preload * (1 - relief) ** 1.5
    return thrust + float(np.interp(thrust, loaded - relieved, relieved))


def equivalent_load(
    radial: float, thrust: float, carried: float, *, contact_angle_deg: float, f0: float, static_rating: float
) -> float:
    """Return the dynamic equivalent load of a set, P = X Fr + Y Fa (ISO 281).

    It is the greater of two loads: that of the set as a double-row bearing under the thrust, and that of its carrying
    side with the preload. `static_rating` is that of one bearing.
    """
    pair = load_factors(contact_angle_deg, 2 * f0 * thrust / static_rating)
    side = load_factors(contact_angle_deg, f0 * carried / static_rating)
    mostly_radial = thrust <= pair.e * radial
    as_pair = radial + pair.pair_y_low * thrust if mostly_radial else pair.pair_x * radial + pair.pair_y * thrust
    as_side = radial if carried <= side.e * radial else side.x * radial + side.y * carried
    return max(as_pair, as_side)


def static_equivalent_load(radial: float, axial: float, contact_angle_deg: float) -> float:
    """Return P0 = Fr + Y0 Fa, with the Y0 of a double-row bearing (ISO 76)."""
    y0 = float(np.interp(contact_angle_deg, xp=(15, 20, 25, 30), fp=(0.92, 0.84, 0.76, 0.66)))
    return radial + y0 * axial


def life_hours(rating: float, loads: Sequence[float], speeds: Sequence[float], shares: Sequence[float]) -> float:
    """Return the life L10h over a duty cycle (ISO 281). Speeds are in rad/s, and shares are of the time."""
    turns_per_second = np.multiply(speeds, shares) / math.tau
    mean = float(life.mean_load(loads, turns_per_second, exponent=3))
    return life.revolutions(rating, mean) / float(turns_per_second.sum()) / SECONDS_PER_HOUR


def radial_over_axial_stiffness(contact_angle_deg: float, preload_class: str) -> float:
    """Return the ratio of the two stiffnesses from NSK's table A of p. 156, linear between its angles."""
    at_15 = (6.5, 6.0, 5.0, 4.5)[PRELOAD_CLASSES.index(preload_class)]
    return float(np.interp(contact_angle_deg, xp=(15, 18, 25, 30), fp=(at_15, 4.5, 2.0, 1.4)))


def speed_factor(speed: float, mean_diameter: float) -> float:
    """Return n dm in mm/min, by which greases are rated, from a speed in rad/s and a diameter in m."""
    speed_rpm = speed * SECONDS_PER_MINUTE / math.tau
    return speed_rpm * mean_diameter * MM_PER_M
