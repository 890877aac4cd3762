"""Profile rails and their blocks. The origin is under the middle of the rail, with x along it."""

from machinegen.catalog import GuideRow, Preload
from machinegen.catalog.row import thread_diameter_mm
from machinegen.core.features import Counterbore, Hole
from machinegen.core.frames import MINUS_Z, X, at
from machinegen.core.materials import GREEN, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import mirrored, prism
from machinegen.parts.bought import bought

Outline = list[tuple[float, float]]
SECTION = at(facing=X)  # draws (y, z) and extrudes along x


def rail_hole_positions(row: GuideRow, length_mm: float) -> list[float]:
    """At the catalogue's pitch, with equal ends."""
    pitches = int((length_mm - 1.5 * row.rail_counterbore_diameter_mm) // row.rail_hole_pitch_mm)
    first = (length_mm - pitches * row.rail_hole_pitch_mm) / 2
    return [first + index * row.rail_hole_pitch_mm for index in range(pitches + 1)]


def block_hole_points(row: GuideRow) -> Outline:
    along, across = row.block_hole_spacing_along_mm / 2, row.block_hole_spacing_across_mm / 2
    return [(x, y) for x in (-along, along) for y in (-across, across)]


def rail(row: GuideRow, length_mm: float) -> Part:
    """It runs from x = 0."""
    outline = mirrored([(row.rail_width_mm / 2, 0.0), *_raceways(row)])
    counterbore = Counterbore(row.rail_counterbore_diameter_mm, row.rail_counterbore_depth_mm)
    positions, height = rail_hole_positions(row, length_mm), row.rail_height_mm
    mouths = (at(x, 0, height, MINUS_Z) for x in positions)
    holes = (Hole.clearance(mouth, row.rail_hole_diameter_mm, height, counterbore) for mouth in mouths)
    shape = prism(outline, (0, length_mm)).placed(SECTION).cut(*(hole.shape for hole in holes))
    description = f"Size {row.size} rail, first hole {positions[0]:.1f} mm from the end"
    mass = row.rail_mass_kg_per_m * length_mm / 1000
    return bought("rail", row, shape, GROUND, description, mass_kg=mass, variant=f"rail {length_mm:g} mm")


def block(row: GuideRow, preload: Preload) -> Part:
    """A steel body between two end caps, centred on x = 0."""
    half_rail, top, low = row.rail_width_mm / 2, row.height_mm, row.block_clearance_mm
    channel = [*reversed(_raceways(row)), (half_rail, low)]
    half_width = row.block_width_mm / 2
    core = min(half_width, 2.05 * half_rail) if row.block_style == "flange" else half_width
    under_flange = top - max(row.block_flange_thickness_mm or 0, 0.3 * (top - low))
    flange = [(core, under_flange), (half_width, under_flange)] if core < half_width else []
    body_half = [*channel, (core, low), *flange, (half_width, top)]
    step = 0.03 * top
    cap_half = [*channel, (core - step, low), (core - step, top - 3 * step), (core - 3 * step, top - step)]

    body_end, cap_end = row.block_body_length_mm / 2, row.block_length_mm / 2
    caps = (prism(mirrored(cap_half), (side * body_end, side * cap_end)) for side in (-1, 1))
    solid = prism(mirrored(body_half), (-body_end, body_end)).joined(*caps).placed(SECTION)
    thread = thread_diameter_mm(row.block_thread)
    holes = (Hole.tapped(at(x, y, top, MINUS_Z), thread, row.block_thread_depth_mm) for x, y in block_hole_points(row))
    description = f"Size {row.size} {row.rolling_element} guide block, {preload} preload"
    shape = solid.cut(*(hole.shape for hole in holes))
    return bought("block", row, shape, GREEN, description, mass_kg=row.block_mass_kg, variant=row.preload_code(preload))


def _raceways(row: GuideRow) -> Outline:
    """The rail's flank inside a block, upwards: foot, waist and head."""
    half, height = row.rail_width_mm / 2, row.rail_height_mm
    foot = max(0.3 * height, 1.1 * row.block_clearance_mm)
    waist = max(0.74 * half, row.rail_counterbore_diameter_mm / 2 + 0.4)
    corner = max(0.82 * half, waist)
    flank = ((half, 0.0), (waist, 0.2), (waist, 0.42), (half, 0.62), (half, 0.85), (corner, 1.0))
    return [(y, foot + share * (height - foot)) for y, share in flank]
