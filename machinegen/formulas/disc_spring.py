"""Disc springs after Almen and Laszlo (DIN 2092)."""

import math

MODULUS = 206e9  # Pa
POISSON = 0.3


def force(deflection: float, *, outer: float, inner: float, thickness: float, cone_height: float) -> float:
    """Return the force of one disc without contact flats, in SI (DIN 2092).

    F = 4 E / (1 - nu^2) t^4 / (K1 De^2) (s / t) ((h0 - s) (h0 - s / 2) / t^2 + 1), where K1 follows from De / Di.
    """
    ratio = outer / inner
    shape_factor = ((ratio - 1) / ratio) ** 2 / ((ratio + 1) / (ratio - 1) - 2 / math.log(ratio)) / math.pi
    cone = cone_height / thickness
    travel = deflection / thickness
    scale = 4 * MODULUS / (1 - POISSON**2) * thickness**4 / (shape_factor * outer**2)
    return scale * travel * ((cone - travel) * (cone - travel / 2) + 1)
