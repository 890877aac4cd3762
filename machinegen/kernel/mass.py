"""Mass, centre and inertia tensor, measured on the solids."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from machinegen.core.frames import ORIGIN, Array, Frame
from machinegen.core.part import Part
from machinegen.core.tree import Group
from machinegen.errors import GeometryError


@dataclass(frozen=True, eq=False)
class MassProperties:
    """The tensor is about the centre; its off-diagonal terms are minus the products of inertia."""

    mass_kg: float
    center_mm: Array
    inertia_kg_m2: Array

    def placed(self, frame: Frame) -> "MassProperties":
        rotation = frame.rotation
        center = rotation @ self.center_mm + frame.origin
        return MassProperties(self.mass_kg, center, rotation @ self.inertia_kg_m2 @ rotation.T)


def combine(items: Iterable[MassProperties]) -> MassProperties:
    """The parallel-axis sum."""
    items = list(items)
    masses = np.array([item.mass_kg for item in items])
    centers = np.array([item.center_mm for item in items])
    center = masses @ centers / masses.sum()
    arms_m = (centers - center) / 1000
    spread = (masses * arms_m.T) @ arms_m
    own = np.sum([item.inertia_kg_m2 for item in items], axis=0)
    return MassProperties(float(masses.sum()), center, own + np.trace(spread) * np.eye(3) - spread)


@lru_cache(maxsize=4096)
def part_mass(part: Part) -> MassProperties:
    """In the part's own coordinates. A catalogue mass is spread evenly over the solid."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(part.solid.wrapped, properties)
    volume_mm3 = properties.Mass()
    if volume_mm3 <= 0:
        raise GeometryError(f"part '{part.name}' has no volume; change the sizes that are pinned near it")
    mass = part.catalog_mass_kg or volume_mm3 * part.material.density_kg_m3 * 1e-9
    matrix = properties.MatrixOfInertia()
    tensor_mm5 = np.array([[matrix.Value(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)])
    return MassProperties(mass, np.array(properties.CentreOfMass().Coord()), tensor_mm5 * mass / volume_mm3 * 1e-6)


def group_mass(group: Group, parent: Frame = ORIGIN) -> MassProperties:
    return combine(part_mass(instance.part).placed(instance.frame) for instance in group.walk(parent))
