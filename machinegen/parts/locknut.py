"""A slotted precision locknut."""

from machinegen.catalog import LocknutRow
from machinegen.core.frames import ORIGIN
from machinegen.core.materials import BLACKENED
from machinegen.core.part import Part
from machinegen.core.shapes import box, centred, stepped
from machinegen.parts.bought import bought

FACE_LENGTH_MM = 3.0


def locknut(row: LocknutRow) -> Part:
    """Its face is at z = 0, and it lies towards +z."""
    body = (row.outer_diameter_mm, row.width_mm - FACE_LENGTH_MM)
    blank = stepped((row.face_diameter_mm, FACE_LENGTH_MM), body, bore=row.thread_mm)
    radius = row.outer_diameter_mm / 2
    slot = box((radius - row.slot_depth_mm, radius + 1), centred(row.slot_width_mm), (-1, row.width_mm + 1))
    slots = (slot.placed(ORIGIN.turned(angle)) for angle in range(45, 360, 90))
    description = f"Precision locknut M{row.thread_mm:g}x{row.pitch_mm:g}"
    return bought("locknut", row, blank.cut(*slots), BLACKENED, description, mass_kg=row.mass_kg)
