"""Levelling feet as springs between a bed and a concrete floor, for the finite-element analysis."""

import math

from machinegen.catalog import FootRow
from machinegen.core.tree import Group
from machinegen.parts.accessories import levelling_foot
from machinegen.structure.girder import E, G
from machinegen.structure.load_path import SKIN_MM, Seat, Spring

CONCRETE_MODULUS, CONCRETE_POISSON = 30e3, 0.2  # N/mm2
THREAD_CORE = 0.88  # of the nominal diameter


def foot_springs(member: str, body: Group, foot: FootRow, underside_z: float) -> list[Spring]:
    """One for each foot in `body`. A foot does not slip: its stud is in series with a rigid disc on a half-space."""
    part = levelling_foot(foot)
    core = THREAD_CORE * foot.stud_diameter_mm
    area, moment = math.pi * core**2 / 4, math.pi * core**4 / 64
    length = underside_z - foot.base_height_mm + foot.stud_diameter_mm / 2
    floor = (1 - CONCRETE_POISSON**2) / (CONCRETE_MODULUS * foot.base_diameter_mm)
    floor_sideways = floor * (2 - CONCRETE_POISSON) / (2 - 2 * CONCRETE_POISSON)
    upright = 1e-3 / (length / (E * area) + floor)
    sideways = 1e-3 / (length**3 / (3 * E * moment) + length / (0.9 * G * area) + floor_sideways)
    size = (2 * foot.stud_diameter_mm, 2 * foot.stud_diameter_mm, SKIN_MM)
    lugs = (instance.frame.shifted(z=underside_z) for instance in body.walk() if instance.part == part)
    return [Spring("feet", Seat(member, lug, size), None, lug, (sideways, sideways, upright)) for lug in lugs]
