"""Standard parts and stock: socket screws, lifting eyes, plate and tube."""

from typing import Annotated

from pydantic import Field

from machinegen.catalog.row import NonNegative, Positive, Row, Semicolons, require
from machinegen.core.threads import Thread


class FastenerRow(Row):
    """An ISO 4762 socket head screw, named by its thread."""

    diameter_mm: Positive
    pitch_mm: Positive
    stress_area_mm2: Positive
    head_diameter_mm: Positive
    head_height_mm: Positive
    socket_mm: Positive
    socket_depth_mm: Positive
    clearance_hole_mm: Positive
    counterbore_diameter_mm: Positive
    lengths_mm: Annotated[tuple[Positive, ...], Semicolons, Field(min_length=1)]

    @property
    def thread(self) -> Thread:
        return Thread(self.diameter_mm, self.pitch_mm)

    def _check(self) -> None:
        self._ascending("pitch_mm", "diameter_mm", "clearance_hole_mm", "head_diameter_mm", "counterbore_diameter_mm")
        self._ascending("socket_mm", "head_diameter_mm")
        self._ascending("socket_depth_mm", "head_height_mm")
        require(list(self.lengths_mm) == sorted(self.lengths_mm), "lengths_mm must be in rising order")


class EyeRow(Row):
    """A DIN 580 eye bolt. Both loads are for one eye."""

    ratings = ("axial_load_kg", "load_at_45_kg")

    thread_diameter_mm: Positive
    thread_length_mm: Positive
    collar_diameter_mm: Positive
    outer_diameter_mm: Positive
    inner_diameter_mm: Positive
    height_mm: Positive  # above the seating face
    axial_load_kg: NonNegative = 0
    load_at_45_kg: NonNegative = 0
    mass_kg: Positive

    def _check(self) -> None:
        self._ascending("thread_diameter_mm", "collar_diameter_mm")
        self._ascending("inner_diameter_mm", "outer_diameter_mm")
        self._ascending("inner_diameter_mm", "height_mm")
        self._ascending("load_at_45_kg", "axial_load_kg", strict=False)


class PlateRow(Row):
    """A stock thickness of hot-rolled steel plate."""

    thickness_mm: Positive


class TubeRow(Row):
    """A stock round steel tube."""

    outer_diameter_mm: Positive
    wall_mm: Positive

    def _check(self) -> None:
        require(2 * self.wall_mm < self.outer_diameter_mm, "wall_mm must be below half of outer_diameter_mm")
