"""A rotor's masses before it is built, from plain rings."""

from collections.abc import Iterable

from machinegen.components.spindle_unit.checks import RotorMass
from machinegen.components.spindle_unit.layout import SpindleLayout
from machinegen.core.shapes import Span
from machinegen.formulas.rotor import Disc, Section


def steel_ring(z: Span, outer: float, bore: float) -> Disc:
    """From sizes in mm."""
    return Section(z[0] / 1000, z[1] / 1000, outer / 1000, bore / 1000).disc


def estimate_rotor(layout: SpindleLayout, others: Iterable[Disc]) -> RotorMass:
    """The shaft with its nuts and rings, and `others`."""
    front, rear = layout.front, layout.rear
    rings = [
        ((layout.front_set[1], layout.front_nut[0]), front.bearings.row.housing_shoulder_mm, layout.journal),
        ((layout.rear_set[1], layout.rear_nut[0]), rear.bearings.row.housing_shoulder_mm, rear.nut.thread_mm),
        (layout.rear_nut, rear.nut.face_diameter_mm, rear.nut.thread_mm),
        ((layout.hub[1], layout.length), layout.end_nut.face_diameter_mm, layout.end_nut.thread_mm),
        ((layout.front_nut[0], layout.rear_set[0]), layout.sleeve_diameter, layout.journal)
        if layout.sleeved
        else (layout.front_nut, front.nut.face_diameter_mm, layout.journal),
    ]
    mass, inertia = (sum(getattr(each, name) for each in layout.sections) for name in ("mass", "polar_inertia"))
    return RotorMass(mass, inertia, (*(steel_ring(*ring) for ring in rings), *others))
