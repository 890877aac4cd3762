"""The lugs that a bed stands on and is lifted by. Millimetres."""

import math
from dataclasses import dataclass

from machinegen.catalog import EyeRow, FootRow
from machinegen.catalog.stock import Stock, round_up
from machinegen.core.frames import MINUS_X, MINUS_Y, Frame, X, Y, Z
from machinegen.structure.girder import Girder

LEVELLING_RANGE = 15.0
LONGEST_FOOT_PITCH = 1000.0
GUSSET = 10.0


def underside_over(foot: FootRow) -> float:
    """Return the height of what a foot is screwed into, with the foot at the middle of its adjustment."""
    return foot.base_height_mm + foot.stud_diameter_mm / 2 + LEVELLING_RANGE


@dataclass(frozen=True)
class Footing:
    foot: FootRow
    eye: EyeRow
    stock: Stock

    @property
    def underside_z(self) -> float:
        """Return the height of the bed's underside above the floor."""
        return underside_over(self.foot)

    @property
    def lug_width(self) -> float:
        """A foot's lug is square."""
        return round_up(max(3 * self.foot.stud_diameter_mm + 2 * GUSSET, self.foot.base_diameter_mm), 5)

    @property
    def lug_thickness(self) -> float:
        return self.stock.plate(1.25 * self.foot.stud_diameter_mm)

    @property
    def eye_lug_width(self) -> float:
        return round_up(self.eye.outer_diameter_mm + 2 * GUSSET + 10, 5)

    @property
    def eye_lug_thickness(self) -> float:
        return self.stock.plate(self.eye.thread_length_mm)

    @property
    def least_width(self) -> float:
        """Of a bed with two eyes on each end."""
        return 2 * self.eye_lug_width + 10

    @property
    def least_height(self) -> float:
        return max(self.eye_lug_thickness + self.eye.height_mm, self.lug_thickness + 30)

    def along(self, length: float, taken: tuple[float, float]) -> list[float]:
        """Evenly spaced feet on one side of a bed, from end to end, with none in the `taken` stretch."""
        half = self.lug_width / 2

        def spread(end: float, towards: float) -> list[float]:
            count = math.ceil(abs(towards - end) / LONGEST_FOOT_PITCH)
            return [round(end + (towards - end) * index / count) for index in range(count)]

        return [*spread(half + 5, taken[0]), *reversed(spread(length - half - 5, taken[1]))]

    def across(self, width: float) -> list[float]:
        """On the end of a member, from its middle: a foot at each corner, if two fit."""
        reach = (width - self.lug_width) / 2
        return [-reach, reach] if width >= 3 * self.lug_width else [0.0]


def side_wall(girder: Girder, x: float, side: int) -> Frame:
    """Return a frame on the lower edge of a girder's wall, with x out of the wall and z towards the girder's face."""
    return Frame((x, side * girder.width / 2, -girder.depth), Y if side > 0 else MINUS_Y, Z)


def end_corners(girder: Girder, lug_width: float) -> list[Frame]:
    """Return the same kind of frame for a lug at each side of both end plates."""
    return [
        Frame((x, side * (girder.width - lug_width) / 2, -girder.depth), outwards, Z)
        for side in (-1, 1)
        for x, outwards in ((0, MINUS_X), (girder.length, X))
    ]
