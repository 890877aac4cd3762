"""The masses of a fork head: estimated from plain blocks for the first pass, and then weighed on its parts."""

import math
from dataclasses import dataclass, field

import numpy as np

from machinegen.components.fork_head.layout import ForkLayout, Tilt
from machinegen.components.fork_head.solids import FORK, HEAD
from machinegen.core.mass import MassProperties, Scale, combine
from machinegen.core.tree import Machine
from machinegen.formulas.constants import M2_PER_MM2, M3_PER_MM3, STEEL_DENSITY
from machinegen.parts.torque_motor import rotor

# The estimate takes each body as a uniform block. These say how the real one differs from that.
SPINDLE_SIDE = 0.87  # of its diameter: the square with the inertia of the circle
SPINDLE_CENTRE = 0.46  # of its length, from the nose
CRADLE_SECTION = 0.95  # what the chamfers leave of the rectangle
CRADLE_DENSITY = 0.92 * STEEL_DENSITY  # cast iron
ROTOR_WITH_HUB = 1.9  # times the rotor's mass
ROTOR_SIDE = 0.9  # of the air gap's diameter
ROTOR_SPREAD = 1.15  # of the fork's length, since the two rotors lie at its ends
FORK_DENSITY = 0.27 * STEEL_DENSITY  # over the box around it
FORK_CENTRE = 0.45  # of its height


@dataclass(frozen=True, eq=False)
class ForkMasses:
    """Both bodies are given from the pivot, with both axes at 0 and C along z. Neither holds the tool."""

    fork: MassProperties
    head: MassProperties
    rotor_inertias: dict[str, float] = field(default_factory=dict)  # of one motor of each axis, in kg m2


def measure_fork_head(layout: ForkLayout, machine: Machine, scale: Scale) -> ForkMasses:
    """Weigh the two bodies that turn, and the motors' rotors."""
    fork = machine.bodies[FORK]
    head = machine.bodies[HEAD]
    rotors = {"a": rotor(layout.tilt.drive.motor, ()), "c": rotor(layout.turn.motor, ())}
    return ForkMasses(
        fork=scale.group(fork, fork.frame.inverse),
        head=scale.group(head, head.frame.inverse),
        rotor_inertias={axis: float(scale.part(part).inertia_kg_m2[2, 2]) for axis, part in rotors.items()},
    )


def estimate(layout: ForkLayout) -> ForkMasses:
    """Estimate the masses of a head that has not been built."""
    head = combine([_spindle(layout.tilt), _cradle(layout.tilt), _tilt_rotors(layout)])
    return ForkMasses(fork=_fork(layout), head=head)


def _spindle(tilt: Tilt) -> MassProperties:
    row = tilt.spindle
    side = SPINDLE_SIDE * row.body_diameter_mm
    return _block(row.mass_kg, (side, side, row.length_mm), z=SPINDLE_CENTRE * row.length_mm - tilt.pivot)


def _cradle(tilt: Tilt) -> MassProperties:
    low, high = tilt.cradle_z
    gap = 2 * tilt.half_gap
    section = CRADLE_SECTION * tilt.cradle_width * gap - math.pi / 4 * tilt.spindle.body_diameter_mm**2
    volume = section * (high - low)
    return _block(CRADLE_DENSITY * volume * M3_PER_MM3, (tilt.cradle_width, gap, high - low), z=(low + high) / 2)


def _tilt_rotors(layout: ForkLayout) -> MassProperties:
    drive = layout.tilt.drive
    mass = 2 * (ROTOR_WITH_HUB * drive.motor.rotor_mass_kg + drive.hub.row.mass_kg)
    side = ROTOR_SIDE * drive.motor.air_gap_diameter_mm
    fork_length = 2 * layout.arm[1]
    return _block(mass, (side, ROTOR_SPREAD * fork_length, side), z=0)


def _fork(layout: ForkLayout) -> MassProperties:
    width = layout.tilt.drive.outside
    length = 2 * layout.arm[1]
    height = layout.bridge[1] - layout.pivot_z + width / 2
    mass = FORK_DENSITY * width * length * height * M3_PER_MM3 + 2 * layout.turn.motor.rotor_mass_kg
    return _block(mass, (width, length, height), z=FORK_CENTRE * height - width / 2)


def _block(mass: float, size_mm: tuple[float, float, float], z: float) -> MassProperties:
    squares = np.square(size_mm) * M2_PER_MM2
    return MassProperties(mass, np.array([0.0, 0.0, z]), mass / 12 * np.diag(squares.sum() - squares))
