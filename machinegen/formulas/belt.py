"""Two-pulley toothed belt drives, after Optibelt's technical manual. Any one length unit serves for the geometry."""

import math
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

MACHINE_TOOL_SERVICE_FACTOR = 1.8  # an electric motor on a machine tool, up to 16 h a day
SHAFT_LOAD_OVER_PULL = 1.1
TENSIONING_TRAVEL = 0.004  # of the centre distance
FULL_MESH_TEETH = 6


def pitch_diameter(teeth: int, pitch: float) -> float:
    return teeth * pitch / math.pi


def outside_diameter(teeth: int, pitch: float, pitch_line_offset: float) -> float:
    return pitch_diameter(teeth, pitch) - 2 * pitch_line_offset


def span_angle(first: float, second: float, centres: float) -> float:
    """Between a free span and the line of centres, for two pitch diameters; positive if `second` is the larger."""
    return math.asin((second - first) / (2 * centres))


def span_length(first: float, second: float, centres: float) -> float:
    return centres * math.cos(span_angle(first, second, centres))


def pitch_length(first: float, second: float, centres: float) -> float:
    """Two tangents and two arcs, exactly."""
    arcs = math.pi * (first + second) / 2 + span_angle(first, second, centres) * (second - first)
    return 2 * span_length(first, second, centres) + arcs


def centre_distance(first: float, second: float, length: float) -> float:
    """The inverse of `pitch_length`, by Newton's method. The belt must be long enough to keep the pulleys apart."""
    if length <= pitch_length(first, second, (first + second) / 2):
        raise ValueError("the belt is too short for its pulleys")
    centres, step = length / 2, math.inf
    while abs(step) > 1e-13 * length:
        step = (pitch_length(first, second, centres) - length) / (2 * math.cos(span_angle(first, second, centres)))
        centres -= step
    return centres


def teeth_in_mesh(small_teeth: int, small: float, large: float, centres: float) -> float:
    """On the small pulley: z (1/2 - angle / pi)."""
    return small_teeth * (0.5 - span_angle(small, large, centres) / math.pi)


def mesh_factor(teeth: float) -> float:
    """c1: 1 from six whole teeth in mesh, and 0.2 less for each one fewer."""
    return min(max(0.2 * (math.floor(teeth + 1e-9) - 1), 0.0), 1.0)


def length_factor(length: float, limits: Sequence[float], factors: Sequence[float]) -> float:
    """c7: a short belt bends more often. Each factor holds up to and including its limit."""
    return factors[bisect_left(limits, length)]


def speed_up_addition(ratio: float) -> float:
    """c3, added to the service factor when the driven pulley is the faster. `ratio` is input over output speed."""
    return 0.1 * sum(round(ratio, 2) < limit for limit in (0.80, 0.57, 0.40, 0.28))


def rated_power(speed: ArrayLike, speeds: Sequence[float], powers: Sequence[float]) -> NDArray[np.float64]:
    """Linear in the maker's table, and at constant torque below it. Above it, the last figure stands."""
    return np.asarray(np.interp(np.asarray(speed, dtype=float), (0.0, *speeds), (0.0, *powers)))


def pull(torque: float, diameter: float) -> float:
    """The circumferential force: tight side minus slack side."""
    return 2 * torque / diameter


def shaft_load(greatest_pull: float) -> float:
    """The static load on each shaft, with the belt tensioned for its greatest pull. Each span carries half."""
    return SHAFT_LOAD_OVER_PULL * greatest_pull


def span_frequency(tension: float, mass_per_length: float, span: float) -> float:
    """The plucked span, as a string, in Hz: f = sqrt(T / m) / 2L. All in SI."""
    return math.sqrt(tension / mass_per_length) / (2 * span)
