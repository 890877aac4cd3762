"""Involute teeth as lines and arcs. Root fillets are left out."""

import cmath
import math
from functools import cache
from itertools import pairwise

from machinegen.core.contours import Contour, extruded
from machinegen.core.part import Material
from machinegen.core.shapes import Shape, Span
from machinegen.formulas.gear import PRESSURE_ANGLE, Gear, involute

CASE_HARDENED_STEEL = Material("16MnCr5, case-hardened", 7850.0)
THINNING = 0.03  # modules off each tooth; two of them make the backlash
ONE_ARC_TEETH = 64  # from here on, one arc stays within 0.005 modules of a flank; below, two do


def teeth(gear: Gear, z: Span, thinning: float = THINNING) -> Shape:
    """A solid gear with a tooth on +x; of an internal gear, the void within it, with a tooth space on +x."""
    return extruded(tooth_contour(gear, thinning), z)


@cache
def tooth_contour(gear: Gear, thinning: float = THINNING) -> Contour:
    inner, outer = sorted((gear.root_diameter / 2, gear.tip_diameter / 2))
    base = gear.base_diameter / 2
    half_at_base = (math.pi / 2 - gear.sign * thinning) / gear.teeth + involute(PRESSURE_ANGLE)

    def on_flank(roll: float) -> complex:
        """The flank at negative angles, where the generating line has rolled by that angle."""
        return cmath.rect(base * math.hypot(1, roll), roll - math.atan(roll) - half_at_base)

    first, last = (math.sqrt(max(radius / base, 1) ** 2 - 1) for radius in (inner, outer))
    arcs = 1 if gear.teeth >= ONE_ARC_TEETH else 2
    # Between even steps of roll and of radius, which evens out the error.
    shares = (step / (2 * arcs) for step in range(2 * arcs + 1))
    rising = [on_flank((first**1.5 + share * (last**1.5 - first**1.5)) ** (2 / 3)) for share in shares]
    falling = [point.conjugate() for point in reversed(rising)]
    foot = cmath.rect(inner, cmath.phase(rising[0]))
    pitch = cmath.rect(1, math.tau / gear.teeth)

    def flank(points: list[complex]) -> list[tuple[complex, ...]]:
        return [tuple(pair) for pair in pairwise(points[1:])][::2]

    steps = [*flank(rising), (complex(outer), falling[0]), *flank(falling)]
    if inner < base:
        steps = [(rising[0],), *steps, (foot.conjugate(),)]
    steps.append((foot * pitch,))
    return tuple(
        tuple(value for point in step for turned in [point * pitch**tooth] for value in (turned.real, turned.imag))
        for tooth in range(gear.teeth)
        for step in steps
    )
