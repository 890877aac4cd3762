"""The plates of a girder or a slab, with its ribs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from machinegen.core.frames import Frame, X, at
from machinegen.core.shapes import Shape, Span, box, centred, chamfered_rectangle, cylinder
from machinegen.structure.girder import End, Girder
from machinegen.structure.slab import Slab
from machinegen.structure.weldment import FACES, Weldment

LEAST_OPENING_MM = 30.0
WELD_RELIEF = 1.2  # the corners of a cross plate are cut off by this many thicknesses, to pass the long welds


def add_girder(weldment: Weldment, girder: Girder, ends: tuple[End, End] = (End(), End())) -> None:
    """Draw a girder in its own coordinates. An end of no thickness has no plate."""
    run, across = (girder.ends[0], girder.length - girder.ends[1]), centred(girder.width)
    for end, span, outer in zip(ends, ((0.0, run[0]), (run[1], girder.length)), FACES, strict=True):
        if span[0] < span[1]:
            off_center = girder.inner_center_z + girder.depth / 2
            openings = [(0.0, off_center, end.opening)] * (end.opening >= LEAST_OPENING_MM)
            weldment.block(
                end.role, span, centred(end.width or girder.width), (-girder.depth, 0),
                normal="x", machined=end.machined, face=outer, openings=openings,
            )  # fmt: skip
    weldment.block("face-plate", run, across, (-girder.face, 0))
    ribbing = _Ribbing(weldment, girder)
    if girder.back:
        access = [(sum(bay) / 2 - sum(run) / 2, 0.0, girder.access_diameter) for bay in ribbing.bays]
        openings = [
            opening
            for opening, bay in zip(access, ribbing.bays, strict=True)
            if LEAST_OPENING_MM <= opening[2] <= 0.7 * (bay[1] - bay[0])
        ]
        span = (-girder.depth, girder.back - girder.depth)
        weldment.block("back-plate", run, across, span, openings=openings)
    if girder.profile == "I":
        weldment.block("web", run, centred(girder.wall), ribbing.z, normal="y")
    else:
        ribbing.add_walls(run)
    if girder.tube:
        length = (girder.ribbed_length or run[1]) - run[0]
        weldment.tube("tube", at(run[0], 0, girder.inner_center_z, X), *girder.tube, length)
    ribbing.add_ribs()


def add_slab(weldment: Weldment, slab: Slab, posts: Sequence[tuple[Span, Span]]) -> None:
    """`posts` (x, y) are solid through the ribs, where bolts must pass or grip."""
    whole = (0.0, slab.length), centred(slab.width)
    if slab.outline:
        weldment.plate("plate", at(z=-slab.plate), slab.outline, slab.plate, machined=True)
    else:
        weldment.block("plate", *whole, (-slab.plate, 0), machined=True)
    if not slab.ribs:
        return
    solid: list[Shape] = []
    below = (-slab.depth, -slab.plate)
    for post in posts:
        x, y = (_snapped(span, limits, 2.5 * slab.rib) for span, limits in zip(post, whole, strict=True))
        solid.append(weldment.block("post", x, y, below, around=solid))
    for span in ((0.0, slab.rib), (slab.length - slab.rib, slab.length)):
        weldment.block("rim", span, whole[1], below, normal="x", around=solid)
    ribbing = _Ribbing(weldment, slab.girder, solid)
    ribbing.add_walls((slab.rib, slab.length - slab.rib))
    ribbing.add_ribs()


def _snapped(span: Span, limits: Span, reach: float) -> Span:
    """Run out to an edge that is too near to leave a rim worth welding."""
    return limits[0] if span[0] < limits[0] + reach else span[0], limits[1] if span[1] > limits[1] - reach else span[1]


@dataclass(frozen=True)
class _Ribbing:
    """Cross plates stay whole. Between them, each lengthwise rib is fitted around those that came before it."""

    weldment: Weldment
    girder: Girder
    posts: Sequence[Shape] = ()

    @property
    def y(self) -> Span:
        return centred(self.girder.inner_width)

    @property
    def z(self) -> Span:
        return centred(self.girder.inner_depth, self.girder.inner_center_z)

    @property
    def bays(self) -> list[Span]:
        return [bay for compartment in self.girder.compartments for bay in self.girder.bays(compartment)]

    def add_walls(self, run: Span) -> None:
        for side in (-1, 1):
            span = (side * self.girder.inner_width / 2, side * self.girder.width / 2)
            self.weldment.block("wall", run, span, self.z, normal="y", around=self.posts)

    def add_ribs(self) -> None:
        girder = self.girder
        starts = [x - girder.rib / 2 for x in girder.bulkheads] + [girder.ribbed_length or 0] * bool(
            girder.ribbed_length
        )
        stretches = girder.compartments
        if "transverse" in girder.ribs:
            starts += [before[1] for part in girder.compartments for before, _ in pairwise(girder.bays(part))]
            stretches = self.bays
        for x in starts:
            self._cross_plate(x)
        for stretch in stretches:
            if "longitudinal" in girder.ribs:
                self._longitudinal(stretch)
            if "space-diagonal" in girder.ribs:
                own, outline = self._space_diagonal(stretch)
                self._fit("space-diagonal", own, outline, stretch, self._obstacles(stretch, 1))
        for index, bay in enumerate(self.bays if "diagonal" in girder.ribs else ()):
            self._diagonal(bay, -1 if index % 2 else 1)

    def _cross_plate(self, x: float) -> None:
        girder = self.girder
        width, depth = girder.inner_width, girder.inner_depth
        relief = min(WELD_RELIEF * girder.rib, 0.15 * min(width, depth))
        opening = girder.tube[0] if girder.tube else 5.0 * math.floor(0.08 * min(width, depth))
        web = [self._box((x, x + girder.rib), centred(girder.wall), self.z)] if girder.profile == "I" else []
        self.weldment.plate(
            "cross-rib",
            at(x, 0, girder.inner_center_z, X),
            chamfered_rectangle(width, depth, relief),
            girder.rib,
            openings=[(0.0, 0.0, opening)] * (not web and not self.posts and opening >= LEAST_OPENING_MM),
            around=[*web, *self.posts],
        )

    def _longitudinal(self, x: Span) -> None:
        y, z = self._longitudinal_section
        normal = "z" if self.girder.profile == "I" else "y"
        role = "long-rib"
        self.weldment.block(role, x, y, z, normal=normal, around=self._obstacles(x, 0))

    @property
    def _longitudinal_section(self) -> tuple[Span, Span]:
        girder = self.girder
        if girder.profile == "I":
            return self.y, centred(girder.rib, girder.inner_center_z)
        return centred(girder.rib), self.z

    def _space_diagonal(self, x: Span) -> tuple[Frame, list[tuple[float, float]]]:
        """A lengthwise plate from one corner of the section to the opposite one."""
        width, depth = self.girder.inner_width, self.girder.inner_depth
        diagonal = math.hypot(width, depth)
        own = Frame((sum(x) / 2, 0, self.girder.inner_center_z), X, (0, -depth / diagonal, width / diagonal))
        return own.shifted(z=-self.girder.rib / 2), chamfered_rectangle(x[1] - x[0], diagonal, 0)

    def _diagonal(self, x: Span, hand: int) -> None:
        """A plate square to the face, from one corner of the bay to the opposite one."""
        length, width = x[1] - x[0], self.girder.inner_width
        diagonal = math.hypot(length, width)
        along = (length / diagonal, hand * width / diagonal, 0)
        normal = (width / diagonal, -hand * length / diagonal, 0)  # so that both hands are one plate, turned over
        own = Frame((sum(x) / 2, 0, self.girder.inner_center_z), along, normal).shifted(z=-self.girder.rib / 2)
        outline = chamfered_rectangle(diagonal, self.girder.inner_depth, 0)
        self._fit("diagonal-rib", own, outline, x, self._obstacles(x, 2))

    def _fit(self, role: str, own: Frame, outline: list[tuple[float, float]], x: Span, around: list[Shape]) -> None:
        inside = self._box(x, self.y, self.z)
        self.weldment.plate(role, own, outline, self.girder.rib, inside=inside, around=around)

    def _obstacles(self, x: Span, earlier_ribs: int) -> list[Shape]:
        """What stands in this stretch already. Drawn for the stretch alone, so that equal bays give equal plates."""
        girder, shapes = self.girder, list(self.posts)
        if girder.tube:
            shapes.append(cylinder(girder.tube[0], x, at(z=girder.inner_center_z, facing=X)))
        if girder.profile == "I":
            shapes.append(self._box(x, centred(girder.wall), self.z))
        if earlier_ribs > 0 and "longitudinal" in girder.ribs:
            shapes.append(self._box(x, *self._longitudinal_section))
        if earlier_ribs > 1 and "space-diagonal" in girder.ribs:
            own, _ = self._space_diagonal(x)
            reach = 2 * (girder.width + girder.depth)
            shapes.append(box(centred(x[1] - x[0]), centred(reach), (0, girder.rib)).placed(own))
        return shapes

    def _box(self, x: Span, y: Span, z: Span) -> Shape:
        """Drawn about its own centre, for the same reason."""
        sizes = (centred(high - low) for low, high in (x, y, z))
        return box(*sizes).placed(at(sum(x) / 2, sum(y) / 2, sum(z) / 2))
