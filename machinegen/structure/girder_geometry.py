"""Where the plates of a girder lie. Lengths are in millimetres.

Its x runs along it, y across its face and z out of the face. The face plate lies below z = 0, and the walls run from
it to z = -depth.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

from machinegen.core.frames import Point
from machinegen.core.shapes import Span

Rib = Literal["transverse", "longitudinal", "diagonal", "space-diagonal"]
Profile = Literal["closed", "open", "I"]

LEAST_BAY = 50.0  # clear, to reach a weld
OPENING_STEP = 5.0  # the diameter of an opening in a plate is a multiple of this
_LEAST_USUAL_PITCH = 250.0
_MOST_USUAL_PITCH = 500.0
_ACCESS_STEPS_PER_MM = 0.07  # of a bay's smaller side, so that its access hole takes about 35 % of that side


def rib_names(ribs: frozenset[Rib]) -> str:
    """Return a rib pattern as a design file has it, such as "diagonal + transverse"."""
    return " + ".join(sorted(ribs))


@dataclass(frozen=True)
class GirderGeometry:
    """These are the sizes of a girder and the places of its ribs. `Girder` adds its stiffness and its mass."""

    length: float
    width: float
    depth: float
    face: float  # the thickness of the face plate
    wall: float  # of the walls, or of an I section's web
    rib: float  # of the ribs and the bulkheads
    ends: tuple[float, float]  # of the two end plates; 0 for none
    profile: Profile = "closed"
    ribs: frozenset[Rib] = frozenset()
    rib_pitch: float | None = None
    bulkheads: tuple[float, ...] = ()  # the x of cross plates that take a load in, and stand whatever the rib pattern
    tube: tuple[float, float] | None = None  # outer diameter and wall
    ribbed_length: float | None = None  # the rest, at the far end, is kept free inside

    takes_ribs: ClassVar[bool] = True

    def __str__(self) -> str:
        size = f"{self.length:g} x {self.width:g} x {self.depth:g} mm"
        ribs = f"{self.rib:g} mm {rib_names(self.ribs)} ribs" if self.ribs else "no ribs"
        return f"{size}, {self.profile}, {self.face:g} mm face, {self.wall:g} mm walls, {ribs}"

    @property
    def corners(self) -> tuple[Point, Point]:
        """Return the lowest and the highest corner of its outline."""
        return (0.0, -self.width / 2, -self.depth), (self.length, self.width / 2, 0.0)

    @property
    def between_ends(self) -> Span:
        """Return the stretch of x between the two end plates."""
        return self.ends[0], self.length - self.ends[1]

    @property
    def end_spans(self) -> tuple[Span, Span]:
        """Return the stretch of x that each end plate fills."""
        start, end = self.between_ends
        return (0.0, start), (end, self.length)

    @property
    def back(self) -> float:
        """Return the thickness of the back plate, which is 0 for an open section."""
        if self.profile == "open":
            return 0.0
        return self.face if self.profile == "I" else self.wall

    @property
    def inner_width(self) -> float:
        """Return the width that the ribs fill."""
        return self.width if self.profile == "I" else self.width - 2 * self.wall

    @property
    def inner_depth(self) -> float:
        """Return the depth that the ribs fill."""
        return self.depth - self.face - self.back

    @property
    def inner_center_z(self) -> float:
        """Return the height midway between the face plate and the back."""
        return -self.face - self.inner_depth / 2

    @property
    def partition(self) -> float:
        """Return the thickness of the plate on the centre line: an I section's web, or a longitudinal rib."""
        if self.profile == "I":
            return self.wall
        return self.rib if "longitudinal" in self.ribs else 0.0

    @cached_property
    def compartments(self) -> list[Span]:
        """Return the clear stretches between end plates and bulkheads that take ribs."""
        starts = [self.ends[0], *(x + self.rib / 2 for x in self.bulkheads)]
        ends = [*(x - self.rib / 2 for x in self.bulkheads), self.ribbed_length or self.length - self.ends[1]]
        return list(zip(starts, ends, strict=True))

    def bays(self, compartment: Span) -> list[Span]:
        """Divide a compartment into equal clear stretches, with room for any transverse rib between two.

        The longest compartment has at least two bays, if they fit.
        """
        start, end = compartment
        length = end - start
        smaller_side = min(self.inner_width, self.inner_depth)
        pitch = self.rib_pitch or min(max(smaller_side, _LEAST_USUAL_PITCH), _MOST_USUAL_PITCH)
        is_longest = length == max(high - low for low, high in self.compartments)
        least_count = 2 if is_longest and length >= 2 * LEAST_BAY + self.rib else 1
        count = max(round(length / pitch), least_count)
        between = self.rib if "transverse" in self.ribs else 0.0
        clear = (length - (count - 1) * between) / count
        step = clear + between
        return [(start + index * step, start + index * step + clear) for index in range(count)]

    @cached_property
    def all_bays(self) -> list[Span]:
        """Return the bays of all the compartments, in order."""
        return [bay for compartment in self.compartments for bay in self.bays(compartment)]

    @cached_property
    def longest_bay(self) -> float:
        """Return the clear length of the longest bay."""
        return max(end - start for start, end in self.all_bays)

    @cached_property
    def free_span(self) -> float:
        """Return the length of the longest stretch in which no plate crosses the section."""
        if self.ribs & {"transverse", "diagonal"}:
            return self.longest_bay
        return max(end - start for start, end in self.compartments)

    @property
    def access_diameter(self) -> float:
        """Return the size of the hole that each bay of a closed member has in its back, to weld and paint through."""
        if self.profile != "closed":
            return 0.0
        return OPENING_STEP * math.floor(_ACCESS_STEPS_PER_MM * min(self.inner_width, self.longest_bay))
