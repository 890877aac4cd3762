"""Rolling-contact fatigue, common to guides, screws and bearings."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

_RATED_REVOLUTIONS = 1e6  # the life under a load that equals the dynamic rating


def mean_load(loads: ArrayLike, weights: ArrayLike, exponent: float) -> NDArray[np.float64]:
    """Return the constant load that does the same damage, Pm = (sum w |P|^p / sum w)^(1 / p), over the last axis.

    The weights are distances or revolutions, never times, on any scale (Palmgren-Miner; ISO 14728-1, ISO 3408-5).
    """
    w = np.asarray(weights, dtype=float)
    total = w.sum(axis=-1)
    if not (total > 0).all():
        raise ValueError("the weights of a mean must add up to more than zero")
    return ((np.abs(loads) ** exponent * w).sum(axis=-1) / total) ** (1 / exponent)


def revolutions(c: float, load: float, exponent: float = 3, load_factor: float = 1) -> float:
    """Return the nominal life L10 = (C / (fw P))^p 1e6 revolutions (ISO 281, ISO 3408-5).

    It is infinite without load.
    """
    return float(c / (load_factor * abs(load))) ** exponent * _RATED_REVOLUTIONS if load else math.inf
