"""Buffers, limit switches, levelling feet and counterbalance cylinders."""

import math

from machinegen.catalog import BufferRow, CylinderRow, FootRow, SwitchRow
from machinegen.core.frames import at
from machinegen.core.materials import BLACKENED, GROUND, PLASTIC, POLYURETHANE, RED, YELLOW
from machinegen.core.part import Part
from machinegen.core.shapes import centred, cylinder, hexagon, prism, stepped, turned
from machinegen.parts.bought import bought
from machinegen.structure.girder import DENSITY

COLLAR_MM = 8.0  # thickness of a cylinder's collar, and how far it stands out


def buffer(row: BufferRow) -> Part:
    """The stud lies below z = 0."""
    stud, radius, length = row.stud_diameter_mm / 2, row.diameter_mm / 2, row.length_mm
    body = [(radius, 0), (radius, 0.85 * length), (0.7 * radius, length), (0, length)]
    shape = turned([(0, -row.stud_length_mm), (stud, -row.stud_length_mm), (stud, 0), *body])
    return bought("buffer", row, shape, YELLOW, "End stop buffer", mass_kg=row.mass_kg, material=POLYURETHANE)


def switch_hole_points(row: SwitchRow) -> list[tuple[float, float]]:
    return [(side * row.hole_spacing_mm / 2, -0.65 * row.height_mm) for side in (-1, 1)]


def limit_switch(row: SwitchRow, hole_mm: float) -> Part:
    """It lies on z = 0 and senses towards +y, from y = 0."""
    (left, right), back, nose = centred(row.length_mm), -row.height_mm, 0.15 * row.height_mm
    outline = [(left, back), (right, back), (right, -nose), (right - nose, 0), (left + nose, 0), (left, -nose)]
    holes = (cylinder(hole_mm, (0, row.width_mm), at(x, y)) for x, y in switch_hole_points(row))
    shape = prism(outline, (0, row.width_mm)).cut(*holes)
    return bought("switch", row, shape, RED, "Inductive limit switch", mass_kg=row.mass_kg, material=PLASTIC)


def levelling_foot(row: FootRow) -> Part:
    """It stands on z = 0."""
    stud, radius, height = row.stud_diameter_mm / 2, row.base_diameter_mm / 2, row.base_height_mm
    top = height + row.stud_length_mm
    body = turned(
        [(0, 0), (radius, 0), (radius, 0.5 * height), (2.2 * stud, height), (stud, height), (stud, top), (0, top)]
    )
    shape = body.joined(prism(hexagon(3 * stud), (height, height + stud)))
    return bought("foot", row, shape, BLACKENED, "Levelling foot", mass_kg=row.mass_kg)


def cylinder_barrel(row: CylinderRow, stroke_mm: float) -> Part:
    """From its collar at z = 0 up. The rod leaves it downwards."""
    length, inner, outer = stroke_mm + row.dead_length_mm, row.rod_mm / 2, row.outer_diameter_mm / 2
    cap = length - 0.25 * row.dead_length_mm
    collar = [(inner, 0), (outer + COLLAR_MM, 0), (outer + COLLAR_MM, COLLAR_MM), (outer, COLLAR_MM)]
    shape = turned([*collar, (outer, length), (0, length), (0, cap), (inner, cap)])
    whole = row.base_mass_kg + row.mass_kg_per_m * stroke_mm / 1000
    rod = math.pi * inner**2 * stroke_mm * DENSITY
    variant = f"barrel, stroke {stroke_mm:g} mm"
    description = "Hydraulic counterbalance cylinder"
    return bought("cylinder", row, shape, BLACKENED, description, mass_kg=max(whole - rod, whole / 2), variant=variant)


def cylinder_rod(row: CylinderRow, length_mm: float, thread_mm: tuple[float, float]) -> Part:
    """From its shoulder at z = 0 up, with a stud of (diameter, length) below."""
    shape = stepped(thread_mm, (row.rod_mm, length_mm), start=-thread_mm[1])
    description = "Piston rod, supplied in its cylinder"
    return bought("cylinder", row, shape, GROUND, description, mass_kg=None, variant=f"rod {length_mm:g} mm")
