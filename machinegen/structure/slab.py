"""A carriage: a thick plate, with a frame of ribs behind it or without. Millimetres and newtons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from machinegen.core.frames import Point
from machinegen.core.shapes import Outline
from machinegen.results.frame import MemberResult
from machinegen.structure.girder import DENSITY, LEAST_BAY, E, G, Girder, Rib, rib_names


@dataclass(frozen=True)
class Bending:
    """Of a strip of the slab."""

    rigidity: float  # EI
    shear_rigidity: float  # G As

    def mid_span(self, span: float) -> float:
        return span**3 / (48 * self.rigidity) + span / (4 * self.shear_rigidity)

    def share(self, part: float) -> "Bending":
        return Bending(self.rigidity * part, self.shear_rigidity * part)


@dataclass(frozen=True)
class Slab:
    """The axes are a girder's. `slot_depth` is that of lengthwise slots in the face, and `bulkheads` are cross ribs."""

    length: float
    width: float
    plate: float
    rib: float
    rib_depth: float
    ribs: frozenset[Rib] = frozenset()
    rib_pitch: float | None = None
    slot_depth: float = 0.0
    bulkheads: tuple[float, ...] = ()
    outline: Outline = ()  # of a plain plate that is no rectangle; no line along x or y may cross it twice

    @staticmethod
    def shaped(outline: Sequence[tuple[float, float]], plate: float) -> "Slab":
        """Return a plain plate of any outline."""
        xs, ys = zip(*outline, strict=True)
        return Slab(max(xs) - min(xs), max(ys) - min(ys), plate, 0.0, 0.0, outline=tuple(outline))

    def __str__(self) -> str:
        ribs = f"{self.rib_depth:g} x {self.rib:g} mm {rib_names(self.ribs)} ribs" if self.ribs else "no ribs"
        return f"{self.length:g} x {self.width:g} x {self.plate:g} mm, {ribs}"

    def result(self) -> MemberResult:
        """Return what is reported of it."""
        return MemberResult(
            length_mm=self.length,
            width_mm=self.width,
            depth_mm=self.depth,
            plate_mm=self.plate,
            rib_plate_mm=self.rib,
            ribs=sorted(self.ribs),
        )

    @property
    def depth(self) -> float:
        return self.plate + (self.rib_depth if self.ribs else 0.0)

    @property
    def takes_ribs(self) -> bool:
        """Tell whether it could have a frame of ribs, which only a rectangle can."""
        return not self.outline

    @property
    def polygon(self) -> Outline:
        """Return its outline, seen on its face."""
        half = self.width / 2
        return self.outline or ((0.0, -half), (self.length, -half), (self.length, half), (0.0, half))

    @cached_property
    def corners(self) -> tuple[Point, Point]:
        """Return the lowest and the highest corner of the box around it."""
        xs, ys = zip(*self.polygon, strict=True)
        return (min(xs), min(ys), -self.depth), (max(xs), max(ys), 0.0)

    @cached_property
    def girder(self) -> Girder:
        """Plate, rim and ribs. Only for a slab that has ribs."""
        pitch = self.rib_pitch or min(max(self.width / 2, 150.0), 400.0)
        ends = (self.rib, self.rib)
        sizes = self.length, self.width, self.depth, self.plate, self.rib, self.rib
        return Girder(*sizes, ends, "open", self.ribs, pitch, self.bulkheads)

    def braced_at(self, positions: Sequence[float]) -> "Slab":
        """With a cross rib through each row of posts, which a side load would tilt. Near an end, the rim does that."""
        room = LEAST_BAY + 2 * self.rib
        kept: list[float] = []
        for x in positions if self.ribs else ():
            if max([0.0, *kept]) + room <= x <= self.length - room:
                kept.append(x)
        return replace(self, bulkheads=tuple(kept))

    @cached_property
    def lengthwise(self) -> Bending:
        """Of the whole width."""
        webs = 2.0 + ("longitudinal" in self.ribs)
        if "diagonal" in self.ribs:
            webs += math.cos(self._diagonal_angle) ** 3
        if "space-diagonal" in self.ribs:
            webs += math.hypot(self.girder.inner_width, self.rib_depth) / self.rib_depth
        sheared = 2.0 + ("longitudinal" in self.ribs)
        return self._tee(self.width, self.plate - 0.3 * self.slot_depth, webs, sheared)

    @cached_property
    def crosswise(self) -> Bending:
        """Of the whole length. Slots leave only the plate below them."""
        webs = 2.0
        if self.ribs:
            bays = sum(len(self.girder.bays(compartment)) for compartment in self.girder.compartments)
            webs += bays - 1 if "transverse" in self.ribs else len(self.bulkheads)
            webs += bays * math.sin(self._diagonal_angle) ** 3 * ("diagonal" in self.ribs)
        return self._tee(self.length, self.plate - self.slot_depth, webs, webs)

    @cached_property
    def torsional_rigidity(self) -> float:
        return G * (self.girder.torsion_constant if self.ribs else self.width * self.plate**3 / 3)

    @property
    def mass_kg(self) -> float:
        """An estimate until there is a solid."""
        if self.ribs:
            return self.girder.mass_kg
        corners = pairwise((*self.polygon, self.polygon[0]))
        area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in corners)) / 2
        return area * self.plate * DENSITY

    @property
    def _diagonal_angle(self) -> float:
        return math.atan2(self.girder.inner_width, self.girder.longest_bay)

    def _tee(self, breadth: float, plate: float, webs: float, sheared_webs: float) -> Bending:
        height = self.depth - self.plate
        flange, web = breadth * plate, webs * self.rib * height
        moment = (flange * plate**2 + web * height**2) / 12 + flange * web / (flange + web) * (
            (plate + height) / 2
        ) ** 2
        # The plate's own share of the bending shears all its breadth; the rest shears the ribs.
        own = flange * plate**2 / 12 / moment
        through_ribs = sheared_webs * self.rib * (height + plate)
        shear_area = 1 / (own**2 / flange + (1 - own) ** 2 / through_ribs) if self.ribs else flange
        return Bending(E * moment, 5 / 6 * G * shear_area)
