"""What the sizing needs to know of the masses: estimated from the layout, or measured on the solids."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from machinegen.components.feed_axis.estimates import mass_on_base, mass_on_carriage
from machinegen.core.frames import Array, Point
from machinegen.machines.gantry_mill.head import Head
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.structure.flange import Flange
from machinegen.structure.girder import DENSITY


@dataclass(frozen=True)
class Masses:
    """`kg` has "base", "table", "portal", "saddle" and "ram". Those that move have a centre, at pose 0."""

    kg: Mapping[str, float]
    centers_mm: Mapping[str, Array]
    screw_inertias: Mapping[str, float] = field(default_factory=dict)  # measured only

    def changed_by(self, before: "Masses", after: "Masses") -> "Masses":
        """These measurements, carried over to another layout by the difference of two estimates."""
        kg = {name: max(mass + after.kg[name] - before.kg[name], after.kg[name] / 2) for name, mass in self.kg.items()}
        centers = {name: at + after.centers_mm[name] - before.centers_mm[name] for name, at in self.centers_mm.items()}
        return Masses(kg, centers)


def with_head(needs: Needs, head: Head, kg: Mapping[str, float], centers: Mapping[str, Point]) -> Masses:
    """Estimates for a layout's own units, completed with those of the saddle and the ram."""
    slide, on_ram = head.slide, mass_on_base(head.slide.z_axis)
    saddle = slide.saddle.mass_kg + mass_on_carriage(head.y_axis) + mass_on_carriage(slide.z_axis)
    ram = slide.ram.mass_kg + needs.spindle.mass_kg + on_ram
    centers = {
        **centers,
        "saddle": (slide.saddle_face_x + slide.saddle.depth / 2, head.spindle_y, head.beam_z),
        "ram": (on_ram / ram * slide.ram_face_x, head.spindle_y, head.ram_top_z - slide.ram.length / 2),
    }
    return Masses({**kg, "saddle": saddle, "ram": ram}, {name: np.array(center) for name, center in centers.items()})


def flange_plate(flange: Flange) -> float:
    return flange.outer_width * flange.depth * flange.thickness * DENSITY
