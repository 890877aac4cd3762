"""How plates give way where a block or a screw loads them, which a beam's section cannot show. Millimetres and newtons.

A side load acts at the raceway, above the plates, so it also rolls them. That is often softer than the block itself.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from machinegen.structure.girder import POISSON, E, G, Girder
from machinegen.structure.slab import Bending, Slab

HARMONICS = np.arange(1, 25)


@dataclass(frozen=True)
class Leg:
    """One of the two plates of a corner. Its far edge is welded to another plate, or free."""

    thickness: float
    breadth: float
    free: bool = False


@dataclass(frozen=True)
class Footprint:
    """Where a load enters: the size of the pad, and how far above the member's surface the load acts."""

    length: float
    width: float
    height: float


def plate_rigidity(thickness: float) -> float:
    return E * thickness**3 / (12 * (1 - POISSON**2))


def bar_torsion(width: float, height: float) -> float:
    """Saint-Venant's constant of a rectangle."""
    thin, thick = sorted((width, height))
    return thick * thin**3 * (1 / 3 - 0.21 * thin / thick * (1 - (thin / thick) ** 4 / 12))


@lru_cache(maxsize=4096)
def corner_roll(legs: tuple[Leg, ...], span: float, loaded: float, bar: float = 0.0, *, centred: bool = False) -> float:
    """rad/(N mm) of a welded corner under a torque spread over `loaded`, between two cross plates `span` apart.

    A sine series. For the wave number a, a leg resists with D sqrt((4 / b)^2 + (2 a)^2), which joins the strip and the
    half-plane, and a bar of torsion constant `bar` with G J a^2. The load is `centred`, or else anywhere alike.
    """
    waves = HARMONICS * math.pi / span
    resistance = G * bar * waves**2
    for leg in legs:
        twisted = 2 * (1 - POISSON) * waves**2 * leg.breadth
        edge = np.minimum(2 * waves, twisted) if leg.free else np.hypot(4 / leg.breadth, 2 * waves)
        resistance = resistance + plate_rigidity(leg.thickness) * edge
    weights = 2 * (HARMONICS % 2) if centred else 1
    return float((weights * np.sinc(waves * min(loaded, span) / math.tau) ** 2 / resistance).sum() / span)


def edge_dent(thickness: float, breadth: float, loaded: float) -> float:
    """mm/N of a plate's edge under a load in its plane, until it has spread over the breadth (Flamant)."""
    return 2 / (math.pi * E * thickness) * math.log(math.hypot(1, breadth / (2 * loaded)))


def under_rail(girder: Girder, rail: Footprint, span: float) -> tuple[float, float]:
    """mm/N sideways and square to the face, for one block on a rail and bar that stand over a wall.

    The footprint has the block's length, the bar's width and the raceway's height. `span` is between cross plates.
    """
    legs = Leg(girder.face, girder.inner_width), Leg(girder.wall, girder.inner_depth, not girder.back)
    roll = corner_roll(legs, span, rail.length, bar_torsion(rail.width, rail.height + girder.face))
    spread = rail.length + 2 * rail.height
    upright = (
        (1.2 / G + 4 / E * (rail.height / rail.width) ** 2) * rail.height / rail.width / (rail.length + rail.height)
    )
    sideways = roll * (rail.height + girder.face / 2) ** 2 + upright + edge_dent(girder.face, girder.width, spread)
    return sideways, roll * ((rail.width - girder.wall) / 2) ** 2 + edge_dent(girder.wall, girder.depth, spread)


def at_end_plate(girder: Girder, width: float, height: float) -> float:
    """mm/N of a screw that stands `height` above the face, on a bearing plate of that `width` across the first end."""
    legs = Leg(girder.face, girder.free_span), Leg(girder.ends[0], girder.inner_depth, not girder.back)
    roll = corner_roll(legs, girder.inner_width, width, centred=True)
    return roll * (height + girder.face / 2) ** 2 + edge_dent(girder.face, girder.width, width)


def under_pad(slab: Slab, strip: Bending, pad: Footprint, lever: float, span: float, breadth: float) -> float:
    """mm/N sideways for one of two pads, `span` apart, whose moments bend a `strip` of that `breadth` into an S.

    `lever` is from the load to the strip's neutral axis. In a plain plate, the moment first spreads over the breadth.
    """
    turn = span / (6 * strip.rigidity) + 2 / (span * strip.shear_rigidity)
    if not slab.ribs:
        turn += math.log(max(breadth / pad.length, 1.0)) / (math.pi * plate_rigidity(slab.plate))
    # The pad also slides and rocks on the metal right under it, as a disc does on a half-space.
    radius = math.sqrt(pad.length * pad.width / math.pi)
    return turn * lever**2 + ((2 - POISSON) + 3 * (1 - POISSON) * (pad.height / radius) ** 2) / (8 * G * radius)


def bored_plate(girder: Girder, bore: float, bolt_circle: float) -> tuple[float, float]:
    """The sag in mm/N and the tilt in rad/(N mm) of a circle of screws round a bore in the far end plate.

    The plate turns inside out as a ring, against the four walls. Under a moment the ring's torsion resists too.
    """
    thickness, across = girder.ends[1], min(girder.inner_width, girder.inner_depth)
    lever = max(across - bolt_circle, 0.0) / 2
    ring = math.tau * E * thickness**3 / 12 * math.log(max(across, 1.05 * bore) / bore)
    walls = math.tau * (plate_rigidity(girder.face) + 3 * plate_rigidity(girder.wall))
    sheared = 1.2 * lever / (G * math.pi * bolt_circle * thickness)
    tilting = lever**2 / (ring * (1 + 4 * G / E) + walls) + sheared
    return lever**2 / (ring + walls) + sheared, 8 * tilting / bolt_circle**2
