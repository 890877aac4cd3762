"""A ladder of square tube with a plate on its face, and perhaps one on its back. Millimetres and newtons."""

from dataclasses import dataclass, field
from functools import cached_property

from machinegen.catalog import SquareTubeRow
from machinegen.results.frame import MemberResult
from machinegen.structure.girder import DENSITY, E, G, Girder, Strip
from machinegen.structure.tube import Tube


@dataclass(frozen=True)
class Ladder(Girder):
    """A tube runs along each edge, and `bulkheads` are the rungs between them. `rib` is the plate on the back."""

    row: SquareTubeRow = field(kw_only=True)

    takes_ribs = False

    @staticmethod
    def of(
        row: SquareTubeRow,
        length: float,
        width: float,
        plates: tuple[float, float],
        end: float,
        rungs: tuple[float, ...],
    ) -> "Ladder":
        """`plates` are those on the face and on the back."""
        face, back = plates
        return Ladder(
            length, width, face + row.size_mm + back, face, row.wall_mm, back, (end, end), bulkheads=rungs, row=row
        )

    def __str__(self) -> str:
        plates = f"{self.face:g} mm face" + f", {self.back:g} mm back" * bool(self.back)
        return f"{self.length:g} x {self.width:g} mm, {self.row.designation}, {len(self.bulkheads)} rungs, {plates}"

    def result(self) -> MemberResult:
        """Return what is reported of it."""
        return MemberResult(
            length_mm=self.length,
            width_mm=self.width,
            depth_mm=self.depth,
            face_plate_mm=self.face,
            back_plate_mm=self.back,
            tube=self.row.designation,
            rungs=len(self.bulkheads),
            second_moments_mm4=self.second_moments,
            torsion_constant_mm4=self.torsion_constant,
        )

    @property
    def back(self) -> float:
        return self.rib

    @property
    def tube_y(self) -> float:
        return (self.width - self.row.size_mm) / 2

    @property
    def rung_length(self) -> float:
        return self.width - 2 * self.row.size_mm

    @cached_property
    def strips(self) -> list[Strip]:
        side, wall, z = self.row.size_mm - self.wall, self.wall, self.inner_center_z
        strips = [Strip(0, -self.face / 2, self.width, 0, self.face)]
        strips += [Strip(0, self.back / 2 - self.depth, self.width, 0, self.back)] * bool(self.back)
        for y in (-self.tube_y, self.tube_y):
            strips += [Strip(y + way * side / 2, z, 0, side, wall) for way in (-1, 1)]
            strips += [Strip(y, z + way * side / 2, side, 0, wall) for way in (-1, 1)]
        return strips

    @cached_property
    def torsion_constant(self) -> float:
        """Bredt: each tube alone; or with a back plate, the outer cell, if that gives more."""
        side, width = self.row.size_mm - self.wall, self.width - self.wall
        tubes = 2 * side**3 * self.wall
        if not self.back:
            return tubes
        between = self.rung_length * (1 / self.face + 1 / self.back)
        on_tubes = 2 * side * (1 / (self.wall + self.face) + 1 / (self.wall + self.back) + 1 / self.wall)
        return max(4 * (width * side) ** 2 / (between + on_tubes), tubes)

    @property
    def unskewed_z(self) -> float:
        return self.centroid_z

    def distortion_within(self, span: float) -> float:
        """Under a torque, each tube bends between two rungs with its half of the plates, as a half-clamped beam."""
        each_tube = span**3 / (96 * E * self.second_moments[0] / 2) + span / (4 * G * self.shear_areas[1] / 2)
        return 2 * each_tube / (2 * self.tube_y) ** 2

    def torque_entry(self, side: float) -> float:
        """A tube that is welded on skews the ladder's own tube, which has no plate across it."""
        return Tube.of(self.row, self.length).unribbed_distortion

    @cached_property
    def mass_kg(self) -> float:
        rungs = len(self.bulkheads) * self.rung_length * Tube.of(self.row, self.length).area
        return (self.area * (self.length - sum(self.ends)) + self.width * self.depth * sum(self.ends) + rungs) * DENSITY
