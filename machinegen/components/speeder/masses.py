"""The masses of a speeder head: estimated from plain rings for the first pass, and then weighed on its parts."""

from dataclasses import dataclass

from machinegen.components.speeder.layout import SpeederLayout
from machinegen.components.spindle_unit.masses import as_disc
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.rotor import Disc, Section


@dataclass(frozen=True)
class SpeederMasses:
    """These are in SI. Inertias are about each member's own axis."""

    planet_mass: float
    planet_inertia: float
    carrier_inertia: float
    spindle_inertia: float
    on_spindle: tuple[Disc, ...]  # what turns with it
    hanging_mass: float  # on the input bearings


def estimate(layout: SpeederLayout) -> SpeederMasses:
    """Estimate the masses of a head that has not been built."""
    stage = layout.stage

    def ring(outer: float, bore: float, length: float) -> Section:
        return Section(0.0, length / MM_PER_M, outer / MM_PER_M, bore / MM_PER_M)

    planet = ring(stage.planet.pitch_diameter, stage.cage.outer_diameter_mm, stage.width)
    carrier = ring(stage.carrier_diameter, 0, layout.carrier[1] - layout.carrier_plate[0] - stage.width)
    housing = ring(layout.shank.outside, layout.shank.bore, layout.housing_top - layout.nose)
    return SpeederMasses(
        planet_mass=planet.mass,
        planet_inertia=planet.polar_inertia,
        carrier_inertia=carrier.polar_inertia,
        spindle_inertia=sum(ring(diameter, 0, length).polar_inertia for diameter, length in layout.spindle_steps),
        on_spindle=(),
        hanging_mass=housing.mass,
    )


def measure_speeder(machine: Machine, scale: Scale) -> SpeederMasses:
    """Weigh what turns in a head, and what hangs on its input bearings."""
    bodies = machine.bodies
    planet = scale.part(bodies["planet-1"].instances[0].part)
    shaft, *on_spindle = (as_disc(instance, scale) for instance in bodies["spindle"].walk())
    return SpeederMasses(
        planet_mass=planet.mass_kg,
        planet_inertia=float(planet.inertia_kg_m2[2, 2]),
        carrier_inertia=sum(as_disc(instance, scale).polar_inertia for instance in bodies["carrier"].walk()),
        spindle_inertia=sum(disc.polar_inertia for disc in (shaft, *on_spindle)),
        on_spindle=tuple(on_spindle),
        hanging_mass=scale.group(bodies["housing"]).mass_kg + scale.group(bodies["spindle"]).mass_kg,
    )
