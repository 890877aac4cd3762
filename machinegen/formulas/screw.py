"""Ball screws, after ISO 3408 and the THK General Catalog. The shaft is a plain bar of the root diameter."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from machinegen.formulas.constants import MM_PER_M, RPM, STEEL_DENSITY
from machinegen.formulas.life import mean_load, revolutions

Ends = Literal["fixed-supported", "fixed-fixed"]

SPEED_FACTOR = 0.8  # usable share of the critical speed
BUCKLING_FACTOR = 0.5  # usable share of the buckling load
SCREW_MODULUS = 206e9  # Pa, THK's figure for screw shafts; 2 % below structural steel
ALLOWED_STRESS = 147e6  # Pa, in tension or compression
LIFT_OFF = 2**1.5  # axial load over preload at which one half of a pair of ball contacts goes slack

_BENDING_EIGENVALUE: dict[Ends, float] = {"fixed-supported": 3.9266, "fixed-fixed": 4.7300}
_EULER_FACTOR: dict[Ends, float] = {"fixed-supported": 2.0457, "fixed-fixed": 4.0}
_NUT_STIFFNESS_FACTOR = 0.8  # the share of the catalogue's stiffness that a whole nut reaches


def critical_speed(root_diameter: float, free_length: float, ends: Ends) -> float:
    """Return the first bending mode in rad/s, with no safety factor.

    The shaft is an Euler-Bernoulli beam: w = (lambda / L)^2 (d / 4) sqrt(E / rho).
    """
    return (_BENDING_EIGENVALUE[ends] / free_length) ** 2 * root_diameter / 4 * math.sqrt(SCREW_MODULUS / STEEL_DENSITY)


def buckling_load(root_diameter: float, free_length: float, ends: Ends) -> float:
    """Return Euler's load, F = n pi^2 E I / L^2 with I = pi d^4 / 64, with no safety factor."""
    return _EULER_FACTOR[ends] * math.pi**3 * SCREW_MODULUS * root_diameter**4 / (64 * free_length**2)


def tension_limit(root_diameter: float) -> float:
    """Return the allowed axial force on the root section, F = 147 MPa pi d^2 / 4 (THK)."""
    return ALLOWED_STRESS * math.pi * root_diameter**2 / 4


def dn_speed_limit(dn_limit_mm_rpm: float, diameter: float) -> float:
    """Return the speed in rad/s that the ball return allows, n = DN / d (THK).

    DN is in the makers' mm rpm, and the diameter is in m.
    """
    return dn_limit_mm_rpm / (diameter * MM_PER_M) * RPM


def screw_speed(feed_rate: float, lead: float) -> float:
    """Return the screw's speed in rad/s, w = 2 pi v / lead."""
    return math.tau * feed_rate / lead


def preloaded_pair_loads(axial_loads: ArrayLike, preload: float) -> NDArray[np.float64]:
    """Return the loads (2, ...) on the half that carries positive force, and on the half that carries negative force.

    The working half takes Fpr (1 + |F| / (2^1.5 Fpr))^1.5 and the other that less |F|. Past lift-off they take |F| and
    nothing (ISO 3408-5).
    """
    loads = np.asarray(axial_loads, dtype=float)
    size = np.abs(loads)
    lift_off = LIFT_OFF * preload
    working = np.where(size < lift_off, preload * (1 + size / lift_off) ** 1.5, size) if preload else size
    return np.array([working - np.maximum(-loads, 0.0), working - np.maximum(loads, 0.0)])


def screw_life(
    c: float, axial_loads: ArrayLike, revolution_shares: ArrayLike, *, preload: float = 0, load_factor: float = 1
) -> float:
    """Return the nominal life in revolutions under signed loads. It also serves a preloaded pair of thrust bearings.

    Each load direction has its own flank, with L = (C / (fw Fm))^3 1e6 and Fm the cubic mean over all revolutions.
    Without preload the worse flank decides (THK). With it, C rates one half and the halves combine as L = (L1^(-10/9) +
    L2^(-10/9))^(-9/10) (ISO 3408-5).
    """
    first, second = mean_load(preloaded_pair_loads(axial_loads, preload), revolution_shares, exponent=3).tolist()
    # Since L goes with Fm^-3, combining the lives is the same as combining the mean loads with the exponent 10/3.
    load = (first ** (10 / 3) + second ** (10 / 3)) ** 0.3 if preload else max(first, second)
    return revolutions(c, load, exponent=3, load_factor=load_factor)


def preload_drag_torque(preload: float, lead: float, efficiency: float) -> float:
    """Return the friction of a preloaded nut, T = Fpr lead (1 - eta^2) / 2 pi, as in the published gantry mill."""
    return preload * lead * (1 - efficiency**2) / math.tau


def drive_torque(force: float, lead: float, efficiency: float) -> float:
    """Return the torque that moves the nut against a force, T = F lead / (2 pi eta) (THK)."""
    return force * lead / (math.tau * efficiency)


def backdrive_torque(force: float, lead: float, efficiency: float) -> float:
    """Return the torque that a force on the nut puts on the screw, T = F lead eta / 2 pi (HIWIN).

    This is the torque that a brake must hold.
    """
    return force * lead * efficiency / math.tau


def shaft_inertia(diameter: float, length: float) -> float:
    """Return the inertia of a solid steel cylinder about its axis, J = pi rho L d^4 / 32."""
    return math.pi * STEEL_DENSITY * length * diameter**4 / 32


def nut_stiffness(catalog_stiffness: float, reference_load: float, load: float) -> float:
    """Return K = 0.8 Kcat (F / Fref)^(1/3), with the cube root of Hertz contact (HIWIN Ballscrews catalogue).

    `load` is the preload, or the axial force for a nut without one. HIWIN quotes Kcat at 0.1 C and 0.28 C for these.
    """
    return _NUT_STIFFNESS_FACTOR * catalog_stiffness * (abs(load) / reference_load) ** (1 / 3)
