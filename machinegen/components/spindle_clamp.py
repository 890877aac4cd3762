"""A round spindle in a split clamp. Its frame has z along the spindle, from its lower face, and y off the plate."""

from dataclasses import dataclass

from machinegen.catalog import FastenerRow, RoundSpindleRow
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, Frame, at
from machinegen.core.materials import ALUMINIUM
from machinegen.core.shapes import cylinder, mirrored, prism
from machinegen.core.tree import Group
from machinegen.parts.made import machined
from machinegen.parts.round_spindle import round_spindle
from machinegen.structure.bolting import bolted, four_corners

WALL_MM = 12.0
SPLIT_MM = 2.0  # left open, so that the screws clamp the spindle and not the two halves
PROUD_MM = 10.0  # of the spindle's body, below the clamp


@dataclass(frozen=True)
class Clamp:
    spindle: RoundSpindleRow
    screw: FastenerRow

    @property
    def center_height(self) -> float:
        return self.spindle.body_diameter_mm / 2 + WALL_MM

    @property
    def length(self) -> float:
        return self.spindle.body_diameter_mm

    @property
    def column(self) -> float:
        """The width that a row of screws takes."""
        return self.screw.counterbore_diameter_mm + 6

    @property
    def width(self) -> float:
        return self.spindle.body_diameter_mm + 4 * self.column

    @property
    def nose_drop(self) -> float:
        """From the clamp's lower face to the collet nut's."""
        return PROUD_MM + self.spindle.nose_length_mm + self.spindle.nut_length_mm


def clamped_spindle(clamp: Clamp, frame: Frame, thread_mm: float) -> tuple[Group, list[Hole]]:
    """`frame` lies on the spindle's axis. Also returns the holes that the plate needs, in the same coordinates."""
    group, radius, base, column = (
        Group("spindle-unit", frame),
        clamp.spindle.body_diameter_mm / 2,
        -clamp.center_height,
        clamp.column,
    )
    inner, outer, ear, split, along = (
        radius + column,
        clamp.width / 2,
        2.5 * clamp.screw.diameter_mm,
        SPLIT_MM / 2,
        (0, clamp.length),
    )
    middle, reach, cap_ear = clamp.length / 2, (clamp.length - column) / 2 - 2, 0.6 * radius
    to_plate = bolted(
        clamp.screw, at(0, base, middle, MINUS_Y), four_corners(outer - column / 2, reach),
        thickness_mm=ear, thread_mm=thread_mm, sunk=True,
    )  # fmt: skip
    to_body = bolted(
        clamp.screw, at(0, -split, middle, MINUS_Y), four_corners(inner - column / 2, reach),
        thickness_mm=cap_ear + split, thread_mm=2.5 * clamp.screw.diameter_mm,
    )  # fmt: skip
    bore = cylinder(2 * radius, along)
    body = mirrored([(outer, base), (outer, base + ear), (inner, base + ear), (inner, -split)])
    cap = mirrored([(inner, split), (inner, cap_ear), (radius, cap_ear), (radius, 0.85 * radius), (radius / 2, -base)])
    halves = (
        ("spindle-clamp", body, "Holds the spindle on the ram", [*to_plate.clearance_holes, *to_body.tapped_holes]),
        ("spindle-clamp-cap", cap, "Presses the spindle into its clamp", to_body.clearance_holes),
    )
    for name, outline, description, holes in halves:
        group.add(machined(name, prism(outline, along).cut(bore), description, holes, material=ALUMINIUM))
    group.add(round_spindle(clamp.spindle), at(z=-clamp.nose_drop))
    group.instances += to_plate.screws + to_body.screws
    return group, [hole.placed(frame) for hole in to_plate.tapped_holes]
