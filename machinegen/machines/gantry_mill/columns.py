"""The two columns and their bolted flanges. Millimetres."""

import math
from dataclasses import dataclass

from machinegen.catalog import FastenerRow
from machinegen.core.frames import MINUS_X, Frame, Z
from machinegen.errors import InputError
from machinegen.machines.gantry_mill.head import Head, Slide
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.structure.flange import Flange
from machinegen.structure.girder import LEAST_BAY, Girder
from machinegen.structure.sizes import Plates, Sizes, shared

# The flange screws, by the least depth of member that takes them.
FLANGE_BOLTS = {"M12": 0.0, "M16": 200.0, "M20": 320.0, "M24": 500.0, "M30": 800.0}
PASSAGE = 40.0  # on each side, between the columns and the Y travel


@dataclass(frozen=True)
class Columns:
    girder: Girder
    flange: Flange
    face_x: float
    y: float
    foot_z: float

    @property
    def x(self) -> float:
        return self.face_x + self.girder.depth / 2

    def frame(self, side: int) -> Frame:
        return Frame((self.face_x, side * self.y, self.foot_z), Z, MINUS_X)

    def flange_frames(self, side: int) -> list[Frame]:
        return [self.frame(side).shifted(x, 0, -self.girder.depth / 2) for x in (0, self.girder.length)]


@dataclass(frozen=True)
class ColumnSection:
    plates: Plates
    flange: Flange

    def wall_ys(self, y: float) -> list[float]:
        """Of a column whose middle is at `y`."""
        return [y + side * (self.flange.width - self.plates.wall) / 2 for side in (-1, 1)]

    def up_to(self, head: Head, y: float, foot_z: float) -> Columns:
        flange = self.flange
        length = head.beam_bottom_z - flange.pad - foot_z
        if length < 2 * (flange.thickness + LEAST_BAY + flange.bolt.head_height_mm):
            raise InputError("spindle.lowest: the columns are too short for their flanges; raise it, or axes.z.travel")
        girder = self.plates.girder(length, flange.width, flange.depth, (flange.thickness, flange.thickness))
        return Columns(girder, flange, head.slide.beam_face_x, y, foot_z)


def column_section(
    needs: Needs, sizes: Sizes, slide: Slide, least_bolt: str, least_depth: float = 0.0
) -> ColumnSection:
    expected = sizes.expected("frame.column.depth", 0.8 * slide.beam_depth)
    plates = sizes.plates("frame.column", max(expected, sizes.expected("frame.column.width", 0)))
    bolt = flange_bolt(needs, least_bolt, expected)
    least = max(plates.least_depth, least_depth, least_flange_depth(needs, bolt))
    depth = sizes.size("frame.column.depth", least, 0.8 * slide.beam_depth, "its plates and its flange screws")
    width = sizes.size("frame.column.width", plates.least_width, 0.35 * depth, "its plates")
    return ColumnSection(plates, flange_around(needs, bolt, width, depth, plates.wall))


def flange_bolt(needs: Needs, least: str, depth: float) -> FastenerRow:
    usual = [thread for thread, from_depth in FLANGE_BOLTS.items() if depth >= from_depth][-1]
    return needs.stock.screw(needs.design.frame.column.bolt or max(usual, least))


def least_flange_depth(needs: Needs, bolt: FastenerRow) -> float:
    return Flange.least_depth(bolt, needs.design.frame.column.bolts or 4)


def flange_around(needs: Needs, bolt: FastenerRow, width: float, depth: float, wall: float) -> Flange:
    """Screws four diameters apart."""
    count = needs.design.frame.column.bolts or 2 * max(2, math.floor(depth / (4 * bolt.diameter_mm)) + 1)
    thickness = needs.stock.plate(max(1.5 * bolt.diameter_mm, min(wall, 3 * bolt.diameter_mm)))
    return shared(Flange(bolt, count, thickness, width, depth))
