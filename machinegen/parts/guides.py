"""Profile rails and their blocks. The origin is under the middle of the rail, with x along it."""

from machinegen.catalog import GuideRow, Preload
from machinegen.catalog.row import thread_diameter_mm
from machinegen.core.features import Counterbore, Hole
from machinegen.core.frames import MINUS_Z, X, at
from machinegen.core.materials import GREEN, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import mirrored, prism
from machinegen.formulas.constants import MM_PER_M
from machinegen.parts.bought import bought

Outline = list[tuple[float, float]]
SECTION = at(facing=X)  # draws (y, z) and extrudes along x
_LEAST_END_DISTANCES = 1.5  # both ends of a rail together, in counterbore diameters
_CORE_WIDTH = 2.05  # of a flanged block's body, in rail widths
_LEAST_FLANGE = 0.3  # of a block's height
_CAP_SETBACK = 0.03  # of the guide's height, by which an end cap is smaller than the body
_FOOT_HEIGHT = 0.3  # of the rail's height
_FOOT_OVER_CLEARANCE = 1.1  # the foot reaches a little into the block
_WAIST_WIDTH = 0.74  # of the rail's width
_TOP_WIDTH = 0.82  # of the rail's width
_COUNTERBORE_WALL_MM = 0.4  # the least at the waist


def rail_hole_positions(row: GuideRow, length_mm: float) -> list[float]:
    """Return the x of each hole in a rail, at the catalogue's pitch and with equal ends."""
    pitches = int((length_mm - _LEAST_END_DISTANCES * row.rail_counterbore_diameter_mm) // row.rail_hole_pitch_mm)
    first = (length_mm - pitches * row.rail_hole_pitch_mm) / 2
    return [first + index * row.rail_hole_pitch_mm for index in range(pitches + 1)]


def block_hole_points(row: GuideRow) -> Outline:
    """Return the (x, y) of the four tapped holes in a block."""
    along = row.block_hole_spacing_along_mm / 2
    across = row.block_hole_spacing_across_mm / 2
    return [(x, y) for x in (-along, along) for y in (-across, across)]


def rail(row: GuideRow, length_mm: float) -> Part:
    """Return a rail that runs from x = 0."""
    outline = mirrored([(row.rail_width_mm / 2, 0.0), *_raceways(row)])
    counterbore = Counterbore(row.rail_counterbore_diameter_mm, row.rail_counterbore_depth_mm)
    positions = rail_hole_positions(row, length_mm)
    height = row.rail_height_mm
    mouths = (at(x, 0, height, MINUS_Z) for x in positions)
    holes = (Hole.clearance(mouth, row.rail_hole_diameter_mm, height, counterbore) for mouth in mouths)
    shape = prism(outline, (0, length_mm)).placed(SECTION).cut(*(hole.shape for hole in holes))
    description = f"Size {row.size} rail, first hole {positions[0]:.1f} mm from the end"
    mass = row.rail_mass_kg_per_m * length_mm / MM_PER_M
    return bought("rail", row, shape, GROUND, description, mass_kg=mass, variant=f"rail {length_mm:g} mm")


def block(row: GuideRow, preload: Preload) -> Part:
    """Return a block that is centred on x = 0: a steel body between two end caps."""
    half_rail = row.rail_width_mm / 2
    top = row.height_mm
    low = row.block_clearance_mm
    channel = [*reversed(_raceways(row)), (half_rail, low)]
    half_width = row.block_width_mm / 2
    core = min(half_width, _CORE_WIDTH * half_rail) if row.block_style == "flange" else half_width
    under_flange = top - max(row.block_flange_thickness_mm or 0, _LEAST_FLANGE * (top - low))
    flange = [(core, under_flange), (half_width, under_flange)] if core < half_width else []
    body_half = [*channel, (core, low), *flange, (half_width, top)]
    step = _CAP_SETBACK * top
    cap_half = [*channel, (core - step, low), (core - step, top - 3 * step), (core - 3 * step, top - step)]

    body_end = row.block_body_length_mm / 2
    cap_end = row.block_length_mm / 2
    caps = (prism(mirrored(cap_half), (side * body_end, side * cap_end)) for side in (-1, 1))
    solid = prism(mirrored(body_half), (-body_end, body_end)).joined(*caps).placed(SECTION)
    thread = thread_diameter_mm(row.block_thread)
    holes = (Hole.tapped(at(x, y, top, MINUS_Z), thread, row.block_thread_depth_mm) for x, y in block_hole_points(row))
    description = f"Size {row.size} {row.rolling_element} guide block, {preload} preload"
    shape = solid.cut(*(hole.shape for hole in holes))
    return bought("block", row, shape, GREEN, description, mass_kg=row.block_mass_kg, variant=row.preload_code(preload))


def _raceways(row: GuideRow) -> Outline:
    """Return the rail's flank inside a block, upwards: foot, waist and head."""
    half = row.rail_width_mm / 2
    height = row.rail_height_mm
    foot = max(_FOOT_HEIGHT * height, _FOOT_OVER_CLEARANCE * row.block_clearance_mm)
    waist = max(_WAIST_WIDTH * half, row.rail_counterbore_diameter_mm / 2 + _COUNTERBORE_WALL_MM)
    corner = max(_TOP_WIDTH * half, waist)
    # Each point has its y, and its share of the height above the foot.
    flank = ((half, 0.0), (waist, 0.2), (waist, 0.42), (half, 0.62), (half, 0.85), (corner, 1.0))
    return [(y, foot + share * (height - foot)) for y, share in flank]
