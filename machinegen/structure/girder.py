"""A welded member as a beam. Millimetres and newtons.

Its x runs along it, y across its face and z out of the face. The face plate lies below z = 0, and the walls run from
it to z = -depth.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Literal

from machinegen.core.frames import Point
from machinegen.formulas.constants import STEEL_DENSITY, STEEL_MODULUS, STEEL_SHEAR_MODULUS
from machinegen.results.frame import MemberResult

Rib = Literal["transverse", "longitudinal", "diagonal", "space-diagonal"]
Profile = Literal["closed", "open", "I"]

E = STEEL_MODULUS / 1e6  # N/mm2
G = STEEL_SHEAR_MODULUS / 1e6
POISSON = E / (2 * G) - 1
DENSITY = STEEL_DENSITY / 1e9  # kg/mm3
LEAST_BAY = 50.0  # clear, to reach a weld


def rib_names(ribs: frozenset[Rib]) -> str:
    return " + ".join(sorted(ribs))


@dataclass(frozen=True)
class End:
    """An end plate. `width` makes it a flange, and `opening` is the diameter of a hole in its middle."""

    role: str = "end-plate"
    width: float | None = None
    opening: float = 0.0
    machined: bool = False


MOTOR_END = (End("motor-plate", machined=True), End())  # of a girder that a screw's bearing plate is screwed to


@dataclass(frozen=True)
class Strip:
    """A plate in the cross-section: its centre, and its extent along y and z."""

    y: float
    z: float
    span_y: float
    span_z: float
    thickness: float

    @property
    def length(self) -> float:
        return math.hypot(self.span_y, self.span_z)

    @property
    def area(self) -> float:
        return self.length * self.thickness

    def second_moment(self, offset: float, along: float, across: float) -> float:
        return self.area * (offset**2 + (along**2 + (self.thickness * across / self.length) ** 2) / 12)


@dataclass(frozen=True)
class Girder:
    """`bulkheads` are cross plates that take a load in, and stand whatever the rib pattern."""

    length: float
    width: float
    depth: float
    face: float
    wall: float
    rib: float
    ends: tuple[float, float]
    profile: Profile = "closed"
    ribs: frozenset[Rib] = frozenset()
    rib_pitch: float | None = None
    bulkheads: tuple[float, ...] = ()
    tube: tuple[float, float] | None = None  # outer diameter and wall
    ribbed_length: float | None = None  # the rest, at the far end, is kept free inside

    takes_ribs: ClassVar[bool] = True

    def __str__(self) -> str:
        size = f"{self.length:g} x {self.width:g} x {self.depth:g} mm"
        ribs = f"{self.rib:g} mm {rib_names(self.ribs)} ribs" if self.ribs else "no ribs"
        return f"{size}, {self.profile}, {self.face:g} mm face, {self.wall:g} mm walls, {ribs}"

    def result(self) -> MemberResult:
        """Return what is reported of it."""
        return MemberResult(
            length_mm=self.length,
            width_mm=self.width,
            depth_mm=self.depth,
            face_plate_mm=self.face,
            plate_mm=self.wall,
            rib_plate_mm=self.rib,
            section=self.profile,
            ribs=sorted(self.ribs),
            second_moments_mm4=self.second_moments,
            torsion_constant_mm4=self.torsion_constant,
            distortion_rad_per_nm=1000 * self.distortion,
        )

    @property
    def corners(self) -> tuple[Point, Point]:
        """Return the lowest and the highest corner of its outline."""
        return (0.0, -self.width / 2, -self.depth), (self.length, self.width / 2, 0.0)

    @property
    def back(self) -> float:
        return 0.0 if self.profile == "open" else self.face if self.profile == "I" else self.wall

    @property
    def inner_width(self) -> float:
        return self.width if self.profile == "I" else self.width - 2 * self.wall

    @property
    def inner_depth(self) -> float:
        return self.depth - self.face - self.back

    @property
    def inner_center_z(self) -> float:
        return -self.face - self.inner_depth / 2

    @property
    def partition(self) -> float:
        """The thickness of the plate on the centre line: an I section's web, or a longitudinal rib."""
        return self.wall if self.profile == "I" else self.rib * ("longitudinal" in self.ribs)

    @cached_property
    def compartments(self) -> list[tuple[float, float]]:
        """The clear stretches between end plates and bulkheads that take ribs."""
        edges = [self.ends[0], *(x + side * self.rib / 2 for x in self.bulkheads for side in (-1, 1))]
        edges.append(self.ribbed_length or self.length - self.ends[1])
        return list(zip(edges[::2], edges[1::2], strict=True))

    def bays(self, compartment: tuple[float, float]) -> list[tuple[float, float]]:
        """Equal clear stretches with a transverse rib between two. The longest compartment has two, if they fit."""
        start, end = compartment
        pitch = self.rib_pitch or min(max(min(self.inner_width, self.inner_depth), 250.0), 500.0)
        longest = max(high - low for low, high in self.compartments)
        count = max(round((end - start) / pitch), 2 if end - start == longest >= 2 * LEAST_BAY + self.rib else 1)
        between = self.rib * ("transverse" in self.ribs)
        clear = (end - start - (count - 1) * between) / count
        return [(start + k * (clear + between), start + k * (clear + between) + clear) for k in range(count)]

    @cached_property
    def longest_bay(self) -> float:
        return max(end - start for compartment in self.compartments for start, end in self.bays(compartment))

    @cached_property
    def free_span(self) -> float:
        """The longest stretch in which no plate crosses the section."""
        if self.ribs & {"transverse", "diagonal"}:
            return self.longest_bay
        return max(end - start for start, end in self.compartments)

    @property
    def access_diameter(self) -> float:
        """Of the hole that each bay of a closed member has in its back, to weld and paint through."""
        return 5.0 * math.floor(0.07 * min(self.inner_width, self.longest_bay)) if self.profile == "closed" else 0.0

    # The section

    @cached_property
    def strips(self) -> list[Strip]:
        middle, inner = self.inner_center_z, self.inner_depth
        strips = [Strip(0, -self.face / 2, self.width, 0, self.face)]
        if self.back:
            strips.append(Strip(0, self.back / 2 - self.depth, self.width, 0, self.back))
        if self.profile != "I":
            strips += [Strip(side * (self.width - self.wall) / 2, middle, 0, inner, self.wall) for side in (-1, 1)]
        kept = 1 - self.tube[0] / max(inner, self.tube[0]) if self.tube else 1.0  # of a rib that the tube interrupts
        if self.partition and kept:
            strips.append(Strip(0, middle, 0, inner, self.partition * kept))
        if self.profile == "I" and "longitudinal" in self.ribs:  # the web has its place, so it crosses the web
            strips.append(Strip(0, middle, self.width, 0, self.rib))
        if "space-diagonal" in self.ribs:
            cut_out = self.tube[0] / math.hypot(self.inner_width, inner) if self.tube else 0.0
            strips.append(Strip(0, middle, self.inner_width, inner, self.rib * (1 - cut_out)))
        return strips

    @cached_property
    def _tube(self) -> tuple[float, float]:
        """Its area and its second moment."""
        outer, wall = self.tube or (0.0, 0.0)
        inner = outer - 2 * wall
        return math.pi * (outer**2 - inner**2) / 4, math.pi * (outer**4 - inner**4) / 64

    @cached_property
    def area(self) -> float:
        return sum(strip.area for strip in self.strips) + self._tube[0]

    @cached_property
    def centroid_z(self) -> float:
        return (sum(strip.area * strip.z for strip in self.strips) + self._tube[0] * self.inner_center_z) / self.area

    @cached_property
    def second_moments(self) -> tuple[float, float]:
        """About y and about z."""
        tube_area, tube = self._tube
        about_y = sum(s.second_moment(s.z - self.centroid_z, s.span_z, s.span_y) for s in self.strips)
        about_z = sum(s.second_moment(s.y, s.span_y, s.span_z) for s in self.strips)
        return about_y + tube + tube_area * (self.inner_center_z - self.centroid_z) ** 2, about_z + tube

    @cached_property
    def shear_areas(self) -> tuple[float, float]:
        """Along y and along z: the plates that lie that way, half the tube, and diagonal ribs as a truss."""
        along_y = sum(s.area * (s.span_y / s.length) ** 2 for s in self.strips) * 5 / 6 + self._tube[0] / 2
        along_z = sum(s.area * (s.span_z / s.length) ** 2 for s in self.strips) + self._tube[0] / 2
        if "diagonal" in self.ribs:
            angle = self._diagonal_angle
            along_y += E / G * self.rib * self.inner_depth * math.sin(angle) ** 2 * math.cos(angle)
        return along_y, along_z

    @property
    def _diagonal_angle(self) -> float:
        """To the member's axis."""
        return math.atan2(self.inner_width, self.longest_bay)

    @property
    def _midlines(self) -> tuple[float, float]:
        return self.width - self.wall, self.depth - (self.face + self.back) / 2

    @cached_property
    def torsion_constant(self) -> float:
        """Bredt for closed cells, b t^3 / 3 for each plate, and ribs by the energy that a twist puts into them."""
        width, depth = self._midlines
        constant = sum(strip.length * strip.thickness**3 / 3 for strip in self.strips) + 2 * self._tube[1]
        if self.profile == "closed":
            # A round hole in a sheared plate softens it by three times the share of its area.
            holes = 1 + 3 * math.pi * self.access_diameter**2 / 4 / (width * self.longest_bay)
            path = width / self.face + width * holes / self.back + 2 * depth / self.wall
            return constant + 4 * (width * depth) ** 2 / path
        if "space-diagonal" in self.ribs and self.profile == "open":
            path = width / self.face + depth / self.wall + math.hypot(width, depth) / self.rib
            constant += (width * depth) ** 2 / path
        if "diagonal" in self.ribs:
            # A twist bends each diagonal, which the face plate holds along one edge; its shear acts in series.
            angle, held_edge = self._diagonal_angle, self.rib * self.inner_depth**3 / 3
            span = self.inner_width / math.sin(angle)
            bending = E * held_edge / (1 + E * held_edge / (G * self.rib * self.inner_depth * span**2))
            truss = bending * math.sin(2 * angle) ** 2 / math.cos(angle) / G
            # The ribs close the section as a truss would, so its shear flow also passes through the face and the walls.
            walls = (width / self.face + 2 * depth / self.wall) / (2 * width * depth) ** 2 * (self.profile == "open")
            constant += 1 / (1 / truss + walls)
        if "transverse" in self.ribs:
            constant += self.inner_width * self.inner_depth * self.rib**3 / (3 * self.longest_bay)
        return constant

    @cached_property
    def shear_center_z(self) -> float:
        if self.profile != "open" or self.tube or "space-diagonal" in self.ribs:
            return self.centroid_z
        width, depth = self._midlines
        return 3 * depth**2 * self.wall / (6 * depth * self.wall + width * self.face) - self.face / 2

    @cached_property
    def warping_constant(self) -> float:
        width, depth = self._midlines
        if self.profile == "I":
            return self.face * self.width**3 * depth**2 / 24
        if self.profile == "closed":
            return 0.0
        flange, web = depth * self.wall, width * self.face
        return self.wall * depth**3 * width**2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)

    # Compliances, in mm/N and rad/(N mm)

    def twist(self, length: float) -> float:
        """Under a torque, with warping held at both ends (Vlasov): L / GJ (1 - tanh(kL / 2) / (kL / 2))."""
        free = length / (G * self.torsion_constant)
        if not self.warping_constant or not length:
            return free
        half = length / 2 * math.sqrt(G * self.torsion_constant / (E * self.warping_constant))
        # The flanges that carry the warping torque also shear.
        arm, flange = (
            (self._midlines[1], self.width * self.face)
            if self.profile == "I"
            else (self._midlines[0], self.depth * self.wall)
        )
        shear = 1 / (1 / free + 5 / 12 * G * flange * arm**2 / length)
        held = 1 - math.tanh(half) / half
        return free * held + shear * (1 - held)

    @cached_property
    def distortion(self) -> float:
        """Return the extra turn of the face under a torque that enters in the middle of the longest bay."""
        return self.distortion_within(self.free_span)

    @property
    def unskewed_z(self) -> float:
        """Return the height at which a side load skews the section no more than its torque straightens it."""
        return self.depth / 2

    @cached_property
    def _skew_rigidities(self) -> tuple[float, float, float]:
        """Return what resists a skew: the section as a frame, and its plates in bending and in shear."""
        width, depth = self._midlines
        plate = E / (12 * (1 - POISSON**2))
        frame = 24 * plate / (width / min(self.face, self.back or self.face) ** 3 + depth / self.wall**3)
        frame += 12 * plate * self.partition**3 / depth
        if "space-diagonal" in self.ribs:
            frame += E * self.rib * (width * depth) ** 2 / math.hypot(width, depth) ** 3
        bending = E * (width * depth) ** 2 * self.area / 192
        shear = G * self.wall * width * depth * (width + depth) / 8
        return frame, bending, shear

    @cached_property
    def unribbed_distortion(self) -> float:
        """Return the extra turn under a torque far from any cross plate.

        The box acts as a beam on an elastic foundation (Wright, Abdel-Samad and Robinson).
        """
        frame, bending, shear = self._skew_rigidities
        return (frame / (4 * bending)) ** 0.25 / (8 * frame) + 1 / (8 * math.sqrt(frame * shear))

    def distortion_within(self, span: float) -> float:
        """Return the extra turn of the face where a torque enters between two cross plates and skews the section."""
        width, depth = self._midlines
        _, bending, shear = self._skew_rigidities
        crossing = sum(kind in self.ribs for kind in ("transverse", "diagonal"))
        cross_plate = G * self.rib * max(crossing, 1) * width * depth
        between_plates = (span**3 / (96 * bending) + span / (4 * shear) + 1 / (2 * cross_plate)) / 4
        return 1 / (1 / self.unribbed_distortion + 1 / between_plates)

    def torque_entry(self, side: float) -> float:
        """Return the extra turn of a joint that is `side` across, whose torque shears the two bulkheads behind it."""
        return 1 / (2 * G * self.rib * self.width * self.depth)

    @cached_property
    def mass_kg(self) -> float:
        """Of the plates, without holes or pads: an estimate until there is a solid."""
        inner = self.inner_width * self.inner_depth
        volume = self.area * (self.length - sum(self.ends)) + self.width * self.depth * sum(self.ends)
        volume += len(self.bulkheads) * inner * self.rib
        for compartment in self.compartments:
            bays = self.bays(compartment)
            volume += sum(after[0] - before[1] for before, after in pairwise(bays)) * inner
            if "diagonal" in self.ribs:
                volume += sum(math.hypot(b - a, self.inner_width) for a, b in bays) * self.inner_depth * self.rib
        return volume * DENSITY
