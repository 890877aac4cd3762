"""The masses of a rotary table: estimated from plain discs for the first pass, and then weighed on its parts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from machinegen.components.rotary_table.layout import TableLayout
from machinegen.components.rotary_table.solids import PLATE, WORM
from machinegen.core.mass import Scale
from machinegen.core.tree import Group
from machinegen.formulas import shaft
from machinegen.formulas.constants import MM_PER_M, STEEL_DENSITY

# For the estimate.
TURNING_OVER_PLATE = 1.4  # with the hub and the wheel
TOTAL_OVER_TURNING = 3
GYRATION_SQUARED = 0.42  # of the plate's radius squared
CENTRE_HEIGHT = 0.1  # of the plate's radius
WORM_LENGTH = 30  # modules


@dataclass(frozen=True)
class TableMasses:
    """These are in SI. Inertias are about each part's own axis."""

    total: float
    turning: float
    turning_inertia: float
    turning_height: float  # of its centre, over the bearing's middle
    worm_inertia: float  # with the coupling


def estimate(layout: TableLayout) -> TableMasses:
    """Estimate the masses of a table that has not been built."""
    radius = layout.body.diameter / 2 / MM_PER_M
    thickness_mm = layout.plate_z[1] - layout.plate_z[0]
    turning = TURNING_OVER_PLATE * STEEL_DENSITY * math.pi * radius**2 * thickness_mm / MM_PER_M
    worm = layout.worm.in_si
    polar_moment = 2 * shaft.second_moment(worm.worm_diameter, 0)
    worm_inertia = STEEL_DENSITY * polar_moment * WORM_LENGTH * worm.module
    return TableMasses(
        total=TOTAL_OVER_TURNING * turning,
        turning=turning,
        turning_inertia=GYRATION_SQUARED * turning * radius**2,
        turning_height=CENTRE_HEIGHT * radius,
        worm_inertia=worm_inertia + layout.servo.coupling.inertia_kg_m2,
    )


def measure_table(layout: TableLayout, fixed: Group, bodies: Mapping[str, Group], scale: Scale) -> TableMasses:
    """Weigh a table whose housing is `fixed`, and whose plate and worm are among `bodies`."""
    placed = fixed.frame
    turning = scale.group(bodies[PLATE], placed.inverse)
    worm = scale.group(bodies[WORM], (placed @ layout.worm_frame).inverse)
    over_bearing_mm = turning.center_mm[2] - layout.deck[1] - layout.hub.row.outer_ring_height_mm / 2
    return TableMasses(
        total=scale.group(fixed).mass_kg + turning.mass_kg + worm.mass_kg,
        turning=turning.mass_kg,
        turning_inertia=float(turning.inertia_kg_m2[2, 2]),
        turning_height=float(over_bearing_mm) / MM_PER_M,
        worm_inertia=float(worm.inertia_kg_m2[2, 2]),
    )
