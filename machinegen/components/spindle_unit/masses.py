"""A rotor's masses: estimated from plain rings before it is built, and then weighed on its parts."""

from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.components.spindle_unit.layout import SpindleLayout
from machinegen.components.spindle_unit.solids import SHAFT_NAME
from machinegen.core.mass import Scale
from machinegen.core.shapes import Span
from machinegen.core.tree import Group, Instance
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.rotor import Disc, Section


@dataclass(frozen=True)
class RotorMass:
    """These are the shaft's own mass and polar inertia, and all that turns with it."""

    shaft_mass: float
    shaft_inertia: float
    discs: tuple[Disc, ...]

    @property
    def mass(self) -> float:
        """Return the mass of the whole rotor."""
        return self.shaft_mass + sum(disc.mass for disc in self.discs)

    @property
    def polar_inertia(self) -> float:
        """Return the polar inertia of the whole rotor."""
        return self.shaft_inertia + sum(disc.polar_inertia for disc in self.discs)


def steel_ring(z: Span, outer: float, bore: float) -> Disc:
    """Return the mass and inertia in SI of a ring whose sizes are in mm."""
    return Section(z[0] / MM_PER_M, z[1] / MM_PER_M, outer / MM_PER_M, bore / MM_PER_M).disc


def estimate_rotor(layout: SpindleLayout, others: Iterable[Disc]) -> RotorMass:
    """Estimate the masses of the shaft with its nuts and rings, and add `others`."""
    front = layout.front
    rear = layout.rear
    end_nut = layout.end_nut
    behind_front_set = (layout.front_set[1], layout.front_nut[0])
    behind_rear_set = (layout.rear_set[1], layout.rear_nut[0])
    rings = [
        steel_ring(behind_front_set, front.bearings.row.housing_shoulder_mm, layout.journal),
        steel_ring(behind_rear_set, rear.bearings.row.housing_shoulder_mm, rear.nut.thread_mm),
        steel_ring(layout.rear_nut, rear.nut.face_diameter_mm, rear.nut.thread_mm),
        steel_ring((layout.hub[1], layout.length), end_nut.face_diameter_mm, end_nut.thread_mm),
    ]
    if layout.sleeved:
        rings.append(steel_ring((layout.front_nut[0], layout.rear_set[0]), layout.sleeve_diameter, layout.journal))
    else:
        rings.append(steel_ring(layout.front_nut, front.nut.face_diameter_mm, layout.journal))
    return RotorMass(
        shaft_mass=sum(section.mass for section in layout.sections),
        shaft_inertia=sum(section.polar_inertia for section in layout.sections),
        discs=(*rings, *others),
    )


def as_disc(instance: Instance, scale: Scale) -> Disc:
    """Return a part's weighed mass and inertia, about the spindle's axis."""
    body = scale.part(instance.part).placed(instance.frame)
    x, y, z = body.center_mm / MM_PER_M
    about_x, about_y, about_z = body.inertia_kg_m2.diagonal()
    off_axis = body.mass_kg * (x**2 + y**2)
    return Disc(
        position=float(z),
        mass=body.mass_kg,
        polar_inertia=float(about_z + off_axis),
        diametral_inertia=float((about_x + about_y + off_axis) / 2),
    )


def measure_rotor(rotor: Group, payload: Iterable[Disc], scale: Scale) -> RotorMass:
    """Weigh a rotor's parts. `payload` is what turns with it and is not modelled."""
    shaft, *others = sorted(rotor.walk(), key=lambda instance: instance.part.name != SHAFT_NAME)
    body = as_disc(shaft, scale)
    discs = [as_disc(instance, scale) for instance in others]
    return RotorMass(body.mass, body.polar_inertia, (*discs, *payload))
