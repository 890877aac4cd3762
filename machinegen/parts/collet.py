"""An ER collet, its nut and its seat. The spindle's face is z = 0, and the tool points to -z."""

import math

from machinegen.catalog import ColletRow
from machinegen.core.frames import ORIGIN
from machinegen.core.materials import BLACKENED, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, box, centred, turned
from machinegen.parts.bought import bought

SEAT_SLOPE = math.tan(math.radians(8))
NOSE_SLOPE = math.tan(math.radians(30))
SLIT_MM = 0.5


def head_length(row: ColletRow) -> float:
    """From the spindle's face to the nut's."""
    return round(0.27 * row.length_mm, 1)


def collet_seat(row: ColletRow) -> Shape:
    """With room behind it for a tool's shank."""
    depth, radius = row.length_mm - head_length(row) + 1, row.cone_diameter_mm / 2
    behind = min(row.max_shank_mm / 2 + 0.25, radius - depth * SEAT_SLOPE)
    end = depth + row.max_shank_mm
    return turned([(0, 0), (radius, 0), (radius - depth * SEAT_SLOPE, depth), (behind, depth), (behind, end), (0, end)])


def collet(row: ColletRow, shank_mm: float) -> Part:
    radius, front = row.cone_diameter_mm / 2, -head_length(row)
    back, bore = front + row.length_mm, shank_mm / 2
    blank = turned([(bore, front), *_nose(row), (radius, 0), (radius - back * SEAT_SLOPE, back), (bore, back)])
    web = 0.15 * row.length_mm
    slits = [
        box(centred(4 * radius), centred(SLIT_MM), z).placed(ORIGIN.turned(angle))
        for z, angles in (((front - 1, back - web), (0, 90)), ((front + 2 * web, back + 1), (45, 135)))
        for angle in angles
    ]
    return bought("collet", row, blank.cut(*slits), GROUND, "Spring collet", mass_kg=None, variant=f"x {shank_mm:g}")


def collet_nut(row: ColletRow) -> Part:
    front, radius, thread = -head_length(row), row.nut_diameter_mm / 2, row.thread_mm / 2
    back, (mouth, throat) = front + row.nut_length_mm, _nose(row)
    outside = [(radius - 1.5, front), (radius, front + 1.5), (radius, back)]
    blank = turned([*outside, (thread, back), (thread, throat[1]), throat, mouth])
    slot = box((radius - 0.4 * (radius - thread), radius + 1), centred(0.3 * radius), (front - 1, (front + back) / 2))
    slots = (slot.placed(ORIGIN.turned(angle)) for angle in range(30, 360, 60))
    return bought("collet-nut", row, blank.cut(*slots), BLACKENED, "Balanced collet nut", mass_kg=None)


def _nose(row: ColletRow) -> list[tuple[float, float]]:
    """The cone on which the nut presses."""
    radius, head = row.cone_diameter_mm / 2, head_length(row)
    return [(radius - head / 2 * NOSE_SLOPE, -head), (radius, -head / 2)]
