"""Buffers, limit switches, levelling feet and counterbalance cylinders."""

import math

from machinegen.catalog import BufferRow, CylinderRow, FootRow, SwitchRow
from machinegen.core.frames import at
from machinegen.core.materials import BLACKENED, GROUND, PLASTIC, POLYURETHANE, RED, YELLOW
from machinegen.core.part import Part
from machinegen.core.shapes import centred, cylinder, hexagon, prism, stepped, turned
from machinegen.formulas.constants import MM_PER_M
from machinegen.parts.bought import bought
from machinegen.structure.girder import DENSITY

COLLAR_MM = 8.0  # thickness of a cylinder's collar, and how far it stands out
_BUFFER_TAPER_START = 0.85  # of its length
_BUFFER_TIP = 0.7  # of its diameter
_SWITCH_HOLE_SETBACK = 0.65  # of its height, from the sensing face
_SWITCH_CHAMFER = 0.15  # of its height
_FOOT_RIM = 0.5  # of the base's height
_FOOT_CROWN = 2.2  # the top of the base, in stud diameters
_FOOT_HEXAGON = 3  # across its flats, in stud radii
_CAP_THICKNESS = 0.25  # of a cylinder's dead length


def buffer(row: BufferRow) -> Part:
    """Return a buffer that stands on z = 0, with its stud below."""
    stud = row.stud_diameter_mm / 2
    radius = row.diameter_mm / 2
    length = row.length_mm
    body = [(radius, 0), (radius, _BUFFER_TAPER_START * length), (_BUFFER_TIP * radius, length), (0, length)]
    shape = turned([(0, -row.stud_length_mm), (stud, -row.stud_length_mm), (stud, 0), *body])
    return bought("buffer", row, shape, YELLOW, "End stop buffer", mass_kg=row.mass_kg, material=POLYURETHANE)


def switch_hole_points(row: SwitchRow) -> list[tuple[float, float]]:
    """Return the (x, y) of the two holes in a limit switch."""
    return [(side * row.hole_spacing_mm / 2, -_SWITCH_HOLE_SETBACK * row.height_mm) for side in (-1, 1)]


def limit_switch(row: SwitchRow, hole_mm: float) -> Part:
    """Return a switch that lies on z = 0 and senses towards +y, from y = 0."""
    left, right = centred(row.length_mm)
    back = -row.height_mm
    nose = _SWITCH_CHAMFER * row.height_mm
    outline = [(left, back), (right, back), (right, -nose), (right - nose, 0), (left + nose, 0), (left, -nose)]
    holes = (cylinder(hole_mm, (0, row.width_mm), at(x, y)) for x, y in switch_hole_points(row))
    shape = prism(outline, (0, row.width_mm)).cut(*holes)
    return bought("switch", row, shape, RED, "Inductive limit switch", mass_kg=row.mass_kg, material=PLASTIC)


def levelling_foot(row: FootRow) -> Part:
    """Return a foot that stands on z = 0."""
    stud = row.stud_diameter_mm / 2
    radius = row.base_diameter_mm / 2
    height = row.base_height_mm
    top = height + row.stud_length_mm
    body = turned(
        [
            (0, 0),
            (radius, 0),
            (radius, _FOOT_RIM * height),
            (_FOOT_CROWN * stud, height),
            (stud, height),
            (stud, top),
            (0, top),
        ]
    )
    shape = body.joined(prism(hexagon(_FOOT_HEXAGON * stud), (height, height + stud)))
    return bought("foot", row, shape, BLACKENED, "Levelling foot", mass_kg=row.mass_kg)


def cylinder_barrel(row: CylinderRow, stroke_mm: float) -> Part:
    """Return a barrel from its collar at z = 0 up. The rod leaves it downwards."""
    length = stroke_mm + row.dead_length_mm
    inner = row.rod_mm / 2
    outer = row.outer_diameter_mm / 2
    cap = length - _CAP_THICKNESS * row.dead_length_mm
    collar = [(inner, 0), (outer + COLLAR_MM, 0), (outer + COLLAR_MM, COLLAR_MM), (outer, COLLAR_MM)]
    shape = turned([*collar, (outer, length), (0, length), (0, cap), (inner, cap)])
    whole = row.base_mass_kg + row.mass_kg_per_m * stroke_mm / MM_PER_M
    rod = math.pi * inner**2 * stroke_mm * DENSITY
    variant = f"barrel, stroke {stroke_mm:g} mm"
    description = "Hydraulic counterbalance cylinder"
    return bought("cylinder", row, shape, BLACKENED, description, mass_kg=max(whole - rod, whole / 2), variant=variant)


def cylinder_rod(row: CylinderRow, length_mm: float, thread_mm: tuple[float, float]) -> Part:
    """Return a rod from its shoulder at z = 0 up, with a stud of (diameter, length) below."""
    shape = stepped(thread_mm, (row.rod_mm, length_mm), start=-thread_mm[1])
    description = "Piston rod, supplied in its cylinder"
    return bought("cylinder", row, shape, GROUND, description, mass_kg=None, variant=f"rod {length_mm:g} mm")
