"""Covers and rings that seal a spindle without touching it."""

from collections.abc import Iterable

from machinegen.catalog import SpindleBearingRow
from machinegen.core.features import Hole
from machinegen.core.materials import GREEN, ORANGE
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, stepped, turned
from machinegen.parts.made import machined

GAP_MM = 0.2  # on the radius
FACE_GAP_MM = 1.0  # along the axis, where parts grow with heat
GROOVE_MM = 2.0  # width and depth of a catch groove
RELIEF_MM = 2.0  # between a ring or cover and the bearing ring that it must not touch
RIB_SIZE_MM = 4.0  # the groove in the spindle's flange: its width, its depth and its distance from the shoulder
LIP_MM = 5.0  # the front cover's lip, around the spindle's flange
LIP_LENGTH_MM = 8.0


def flange_groove(bearing: SpindleBearingRow, face: float) -> Shape:
    """To cut from the back of the spindle's flange, at z = `face`."""
    inner = bearing.shaft_shoulder_mm + 2 * RIB_SIZE_MM
    return stepped((inner + 2 * RIB_SIZE_MM, RIB_SIZE_MM), start=face - RIB_SIZE_MM, bore=inner)


def front_cover(
    bearing: SpindleBearingRow,
    *,
    flange: float,
    diameter: float,
    thickness: float,
    spigot: float,
    holes: Iterable[Hole],
) -> Part:
    """It lies on the housing at z = 0. Its spigot clamps the outer rings; a rib and a lip reach over the flange."""
    bore, front = bearing.shaft_shoulder_mm / 2 + GAP_MM, -thickness
    rib_inner, rib_outer, rib_tip = bore + RIB_SIZE_MM, bore + 2 * (RIB_SIZE_MM - GAP_MM), front - RIB_SIZE_MM
    lip, lip_tip = flange / 2 + GAP_MM, front - LIP_LENGTH_MM
    clamp_inner, clamp_outer = bearing.housing_shoulder_mm / 2, bearing.outer_diameter_mm / 2
    groove = front + thickness / 2
    profile = [
        *((bore, front), (rib_inner, front), (rib_inner, rib_tip), (rib_outer, rib_tip), (rib_outer, front)),
        *((lip, front), (lip, lip_tip), (lip + LIP_MM / 2, lip_tip), (lip + LIP_MM, front)),
        *((diameter / 2 - 1, front), (diameter / 2, front + 1), (diameter / 2, 0)),
        *((clamp_outer, 0), (clamp_outer, spigot), (clamp_inner, spigot), (clamp_inner, spigot - RELIEF_MM)),
        *((bore, spigot - RELIEF_MM), (bore, groove + GROOVE_MM), (bore + GROOVE_MM, groove + GROOVE_MM)),
        *((bore + GROOVE_MM, groove), (bore, groove)),
    ]
    return machined("front-cover", turned(profile), "Labyrinth cover; clamps the front bearings", holes, color=ORANGE)


def rear_cover(
    bearing: SpindleBearingRow, *, diameter: float, thickness: float, spigot: float, holes: Iterable[Hole]
) -> Part:
    """It lies on the housing at z = 0, towards +z. Its spigot only centres it: the rear bearings float."""
    steps = (bearing.outer_diameter_mm, spigot), (diameter, thickness)
    shape = stepped(*steps, start=-spigot, bore=bearing.housing_shoulder_mm)
    return machined("rear-cover", shape, "Labyrinth cover of the rear bearings", holes, color=ORANGE)


def labyrinth_ring(name: str, bearing: SpindleBearingRow, length: float) -> Part:
    """It presses on the inner ring at z = 0, and runs with catch grooves in a bore of the housing shoulder's size."""
    outer = bearing.housing_shoulder_mm - 2 * GAP_MM
    land = (length - RELIEF_MM - 2 * GROOVE_MM) / 3
    grooved = [(outer, land), (outer - 2 * GROOVE_MM, GROOVE_MM)] * 2
    shape = stepped((bearing.shaft_shoulder_mm, RELIEF_MM), *grooved, (outer, land), bore=bearing.bore_mm)
    return machined(name, shape, "Labyrinth ring; clamps the inner rings", color=GREEN)


def spacer(name: str, outer: float, bore: float, length: float, description: str) -> Part:
    return machined(name, stepped((outer, length), bore=bore), description, color=GREEN)
