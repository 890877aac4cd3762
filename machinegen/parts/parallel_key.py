"""A round-ended parallel key, and its keyways in shaft and hub."""

import math
from dataclasses import dataclass

from machinegen.catalog import KeyRow
from machinegen.core.contours import extruded, obround
from machinegen.core.frames import Frame, Y
from machinegen.core.materials import BRASS, MACHINING_STEEL
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, Span, box, centred
from machinegen.parts.bought import bought


@dataclass(frozen=True)
class KeyFit:
    """A key in the top (+y) of a shaft along z."""

    row: KeyRow
    shaft_mm: float
    length_mm: float

    @property
    def floor_mm(self) -> float:
        """From the axis to the bottom of the shaft's keyway."""
        return self.shaft_mm / 2 - self.row.shaft_depth_mm

    @property
    def reach_mm(self) -> float:
        """From the axis to the corners of the hub's keyway."""
        return math.hypot(self.shaft_mm / 2 + self.row.hub_depth_mm, self.row.width_mm / 2)

    def frame(self, middle: float) -> Frame:
        """Of the key, whose middle is at that z."""
        return Frame((0, self.floor_mm, middle), z_axis=Y)

    def shaft_keyway(self, middle: float) -> Shape:
        return self._shape().placed(self.frame(middle))

    def hub_keyway(self, z: Span) -> Shape:
        return box(centred(self.row.width_mm), (0, self.shaft_mm / 2 + self.row.hub_depth_mm), z)

    def part(self) -> Part:
        variant = f"x {self.length_mm:g}"
        return bought(
            "key",
            self.row,
            self._shape(),
            BRASS,
            "Parallel key",
            mass_kg=None,
            variant=variant,
            material=MACHINING_STEEL,
        )

    def _shape(self) -> Shape:
        return extruded(obround(self.row.width_mm, centred(self.length_mm)), (0, self.row.height_mm))
