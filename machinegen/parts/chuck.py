"""A three-jaw chuck with its jaws closed. Its back lies on the spindle's flange at z = 0, and it reaches to -z."""

import math
from collections.abc import Iterable

from machinegen.catalog import ChuckRow, ShortTaperRow
from machinegen.core.features import Hole
from machinegen.core.frames import ORIGIN, X, at
from machinegen.core.materials import BLACKENED, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, box, centred, mirrored, prism, turned
from machinegen.parts.bought import bought

JAW_FRAMES = tuple(ORIGIN.turned(angle) for angle in (90, 210, 330))  # a jaw lies along its frame's x
BOLT_ANGLES_DEG = (30, 150, 270)
PINION_OFFSET_DEG = 26
CLOSED_RADIUS_MM = 1.0
# In chuck diameters.
JAW_WIDTH, JAW_LENGTH, SLOT_DEPTH = 0.13, 0.42, 0.12
STEP_HEIGHTS = (0.16, 0.10, 0.04)


def jaw_height(row: ChuckRow) -> float:
    """Ahead of the body."""
    return round(STEP_HEIGHTS[0] * row.diameter_mm)


def cone_tip_diameter(nose: ShortTaperRow) -> float:
    return nose.cone_diameter_mm - nose.cone_length_mm / 4


def _guided(row: ChuckRow, radii: tuple[float, float]) -> Shape:
    """A jaw's section, with a groove in each flank."""
    half, depth, face = JAW_WIDTH * row.diameter_mm / 2, SLOT_DEPTH * row.diameter_mm, -row.length_mm
    groove = [(half, 0.65), (0.6 * half, 0.65), (0.6 * half, 0.3), (half, 0.3)]
    flank = [(half, face + depth), *((y, face + share * depth) for y, share in groove), (half, face - jaw_height(row))]
    return prism(mirrored(flank), radii).placed(at(facing=X))


def chuck_body(row: ChuckRow, nose: ShortTaperRow, holes: Iterable[Hole]) -> Part:
    radius, length, cone = row.diameter_mm / 2, row.length_mm, nose.cone_length_mm
    recess = [
        (cone_tip_diameter(nose) / 2, -cone),
        (cone_tip_diameter(nose) / 2, -cone - 1),
        (row.bore_mm / 2, -cone - 1),
    ]
    outside = [(row.bore_mm / 2, -length), (radius - 2, -length), (radius, 2 - length), (radius, -1), (radius - 1, 0)]
    square, middle = 0.08 * row.diameter_mm, (SLOT_DEPTH * row.diameter_mm - length) / 2
    pinion = box((radius - 1.2 * square, radius + 1), centred(square), centred(square, middle))
    slot = _guided(row, (0.5 * row.bore_mm - 0.1 * JAW_WIDTH * row.diameter_mm - 3, radius + 1))
    shape = turned([(nose.cone_diameter_mm / 2, 0), *recess, *outside]).cut(
        *(slot.placed(frame) for frame in JAW_FRAMES),
        *(pinion.placed(frame.turned(PINION_OFFSET_DEG)) for frame in JAW_FRAMES),
        *(hole.shape for hole in holes),
    )
    mass, description = row.mass_kg - 3 * row.jaw_mass_kg, f"Three-jaw scroll chuck, {row.diameter_mm:g} mm"
    return bought("chuck", row, shape, GROUND, description, mass_kg=mass, variant=nose.designation)


def chuck_jaw(row: ChuckRow) -> Part:
    """Stepped, to grip from outside or inside, and pointed so that three close on a thin bar."""
    length, half = JAW_LENGTH * row.diameter_mm, JAW_WIDTH * row.diameter_mm
    front, end = -row.length_mm - jaw_height(row) - 1, CLOSED_RADIUS_MM + length
    steps = (
        box((end - length * share, end + 1), centred(2 * half), (front, -row.length_mm - height * row.diameter_mm))
        for share, height in zip((0.6, 0.3), STEP_HEIGHTS[1:], strict=True)
    )
    back = CLOSED_RADIUS_MM + half / math.tan(math.radians(50))
    bevels = (
        prism([(0, side * 0.5), (CLOSED_RADIUS_MM, side * 0.5), (back, side * half), (0, side * half)], (front, 0))
        for side in (-1, 1)
    )
    shape = _guided(row, (CLOSED_RADIUS_MM, end)).cut(*steps, *bevels)
    return bought(
        "chuck", row, shape, BLACKENED, "Jaw, supplied with the chuck", mass_kg=row.jaw_mass_kg, variant="jaw"
    )
