"""Disc springs after Almen and Laszlo (DIN 2092)."""

import math

MODULUS = 206e9  # Pa
POISSON = 0.3


def force(deflection: float, *, outer: float, inner: float, thickness: float, cone_height: float) -> float:
    """Of one disc without contact flats."""
    ratio = outer / inner
    shape = ((ratio - 1) / ratio) ** 2 / ((ratio + 1) / (ratio - 1) - 2 / math.log(ratio)) / math.pi
    cone, travel = cone_height / thickness, deflection / thickness
    scale = 4 * MODULUS / (1 - POISSON**2) * thickness**4 / (shape * outer**2)
    return scale * travel * ((cone - travel) * (cone - travel / 2) + 1)
