"""A bolted flange with a row of screws along two opposite sides. Millimetres and newtons; x is normal to the joint."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from machinegen.catalog import FastenerRow
from machinegen.catalog.stock import round_up

# Threads in structural steel take the preload of a class 8.8 screw: 70 % of its 640 MPa.
PRELOAD_STRESS = 0.7 * 640
# The flange screws, by the least depth of member that takes them.
FLANGE_BOLTS = {"M12": 0.0, "M16": 200.0, "M20": 320.0, "M24": 500.0, "M30": 800.0}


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
