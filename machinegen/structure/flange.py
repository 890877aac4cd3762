"""A bolted flange with a row of screws along two opposite sides. Millimetres and newtons; x is normal to the joint."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from machinegen.catalog import FastenerRow
from machinegen.catalog.stock import round_up
from machinegen.structure.girder import E, G

# Threads in structural steel take the preload of a class 8.8 screw: 70 % of its 640 MPa.
PRELOAD_STRESS = 0.7 * 640


@dataclass(frozen=True)
class Flange:
    """The rows stand beside a member that is `width` along y and `depth` along z, centred on the origin."""

    bolt: FastenerRow
    count: int
    thickness: float
    width: float
    depth: float

    @property
    def offset(self) -> float:
        """From the member to a row: room for the weld and the head."""
        return math.ceil(self.bolt.head_diameter_mm / 2 + 0.5 * self.bolt.diameter_mm)

    @property
    def margin(self) -> float:
        return math.ceil(1.25 * self.bolt.diameter_mm)

    @property
    def lip(self) -> float:
        return self.offset + self.margin

    @property
    def outer_width(self) -> float:
        return self.width + 2 * self.lip

    @property
    def pad(self) -> float:
        """The thickness of the tapped plate that it is screwed to."""
        return round_up(1.75 * self.bolt.diameter_mm, 5)

    @staticmethod
    def least_depth(bolt: FastenerRow, count: int) -> float:
        return 2 * math.ceil(1.25 * bolt.diameter_mm) + (math.ceil(count / 2) - 1) * (bolt.head_diameter_mm + 4)

    @cached_property
    def points(self) -> list[tuple[float, float]]:
        """(y, z). An odd screw goes to the row at +y."""
        reach = self.depth / 2 - self.margin
        rows = (1, (self.count + 1) // 2), (-1, self.count // 2)
        return [
            (side * (self.width / 2 + self.offset), round(z, 1))
            for side, count in rows
            for z in np.linspace(-reach, reach, count).tolist()
        ]

    @property
    def preload(self) -> float:
        return PRELOAD_STRESS * self.bolt.stress_area_mm2

    @cached_property
    def compliances(self) -> tuple[float, float, float, float, float, float]:
        """For Fx, Fy, Fz, Mx, My and Mz. Each screw clamps a cone (Roetscher), and the flange bends up to it."""
        diameter, head = self.bolt.diameter_mm, self.bolt.head_diameter_mm
        clamped = math.pi / 4 * ((head + self.thickness / 2) ** 2 - self.bolt.clearance_hole_mm**2)
        cone = (self.thickness + diameter) / (E * clamped)
        strip = min(2 * self.depth / self.count, head + 2 * self.offset)
        bending = self.offset**3 / (E * strip * self.thickness**3) + 1.2 * self.offset / (G * strip * self.thickness)
        normal, tangential = cone + bending, cone * E / G
        y2, z2 = np.square(self.points).sum(axis=0).tolist()
        sliding = tangential / self.count
        return normal / self.count, sliding, sliding, tangential / (y2 + z2), normal / z2, normal / y2

    def greatest_tension(self, wrenches: NDArray[np.float64]) -> float:
        """On any screw, for wrenches (..., 6) with Fx pulling the joint open."""
        y, z = np.transpose(self.points)
        shares = np.array([np.full(self.count, 1 / self.count), z / (z @ z), -y / (y @ y)])
        return float((wrenches[..., [0, 4, 5]] @ shares).max())
