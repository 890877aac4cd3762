"""A ball screw drive as springs in series between the locked motor and the carriage."""

import math

from machinegen.formulas.constants import STEEL_SHEAR_MODULUS
from machinegen.formulas.screw import SCREW_MODULUS, Ends


def drive_compliance(
    *,
    root_diameter: float,
    lead: float,
    ends: Ends,
    span: float,
    nearest: float,
    farthest: float,
    nut_stiffness: float,
    bearing_stiffness: float,
    coupling_stiffness: float,
    gearbox_stiffness: float = math.inf,
) -> dict[str, float]:
    """Return the axial compliance of each element in m/N, at the nut position where their sum is greatest.

    The nut travels from `nearest` to `farthest`, measured from the motor-end bearing; `span` is between the bearings.
    `bearing_stiffness` is for one end. Coupling and gearbox are in N m/rad at the screw, and a torsional compliance
    counts (lead / 2 pi)^2 times. With one fixed end the shaft adds x / EA. With two, the paths x / EA + 1 / kb and (L -
    x) / EA + 1 / kb act in parallel, and each element is charged with its share of the strain energy.
    """
    stretch = 4 / (SCREW_MODULUS * math.pi * root_diameter**2)  # m/N for each metre of shaft
    lever_squared = (lead / math.tau) ** 2
    twist = 32 * lever_squared / (STEEL_SHEAR_MODULUS * math.pi * root_diameter**4)  # m/N for each metre of shaft
    bearing = 1 / bearing_stiffness

    if ends == "fixed-fixed":
        both_paths = stretch * span + 2 * bearing
        # The axial part is a parabola with its top at mid-span; twist moves the top away from the motor.
        worst = min(max(span / 2 + twist * both_paths / (2 * stretch**2), nearest), farthest)
        far_share = (stretch * worst + bearing) / both_paths
    elif ends == "fixed-supported":
        worst = farthest
        far_share = 0.0
    else:
        raise ValueError(f"unknown screw ends {ends!r}; choose from fixed-supported, fixed-fixed")
    near_share = 1 - far_share

    return {
        "screw": stretch * (near_share**2 * worst + far_share**2 * (span - worst)),
        "screw_torsion": twist * worst,
        "nut": 1 / nut_stiffness,
        "bearings": bearing * (near_share**2 + far_share**2),
        "coupling": lever_squared / coupling_stiffness,
        "gearbox": lever_squared / gearbox_stiffness,
    }


def natural_frequency(compliance: float, mass: float) -> float:
    """Return the frequency in Hz of one mass on one spring, f = 1 / (2 pi sqrt(c m))."""
    return 1 / (math.tau * math.sqrt(compliance * mass))


def positioning_error(lead_error: float, play: float, force: float, compliance: float) -> float:
    """Return the worst-case error with the encoder on the motor, e = lead error + play + |F| c."""
    return lead_error + play + abs(force) * compliance
