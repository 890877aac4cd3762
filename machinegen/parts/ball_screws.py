"""Ball screws, nuts, end supports and locknuts, each about its own z."""

from collections.abc import Sequence

from machinegen.catalog import PillowBlockRow, ScrewRow, SupportRow
from machinegen.catalog.supports import EndBearingRow
from machinegen.core.features import Counterbore, Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, ORIGIN, at
from machinegen.core.materials import BLACKENED, BRASS, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import (
    Shape,
    box,
    centred,
    chamfered_rectangle,
    cylinder,
    mirrored,
    on_circle,
    prism,
    stepped,
    turned,
)
from machinegen.parts.bought import bought

CHAMFER_MM = 0.5
# A flat never just grazes the rim, which would leave a face of no width.
LEAST_FLAT_DEPTH_MM = 0.2
_HEAD_PLAY_MM = 0.5  # on the diameter of a counterbore
_LID_SETBACK_MM = 2  # by which a pillow block's lid is smaller than its body
_SLOT_DEPTH = 0.3  # of a locknut's wall
_SLOT_WIDTH = 0.25  # of a locknut's radius


def screw_shaft(row: ScrewRow, steps: Sequence[tuple[float, float]], axis: str) -> Part:
    """Return a screw of `steps` (diameter, length) from z = 0. The thread is a cylinder of the nominal diameter."""
    profile = [(0.0, 0.0)]
    z = 0.0
    for index, (diameter, length) in enumerate(steps):
        radius = diameter / 2
        end = z + length
        rises = index == 0 or steps[index - 1][0] < diameter
        falls = index == len(steps) - 1 or steps[index + 1][0] < diameter
        profile += [(radius - CHAMFER_MM, z), (radius, z + CHAMFER_MM)] if rises else [(radius, z)]
        profile += [(radius, end - CHAMFER_MM), (radius - CHAMFER_MM, end)] if falls else [(radius, end)]
        z = end
    sizes = ", ".join(f"{diameter:g} x {length:g}" for diameter, length in steps)
    description = (
        f"Ball screw, lead {row.lead_mm:g} mm, class {row.tolerance_class}; turned from the motor end: {sizes}"
    )
    variant = f"{axis.upper()} {z:.0f} mm"
    return bought("ball-screw", row, turned([*profile, (0.0, z)]), GROUND, description, mass_kg=None, variant=variant)


def nut_bolt_points(row: ScrewRow) -> list[tuple[float, float]]:
    """Return the (x, y) of each hole in the nut's flange."""
    return on_circle(row.bolt_circle_mm, row.bolt_angles_deg)


def ball_nut(row: ScrewRow) -> Part:
    """Return a nut with its flange below z = 0 and its body above. The flats face y."""
    flange = row.flange_thickness_mm
    blank = stepped(
        (row.flange_diameter_mm, flange),
        (row.nut_diameter_mm, row.nut_length_mm - flange),
        start=-flange,
        bore=row.nominal_diameter_mm,
    )
    flats = _flats(row.flange_diameter_mm, row.flange_across_flats_mm, (-flange, 0), (90, 270))
    holes = (cylinder(row.bolt_hole_diameter_mm, (-flange, 0), at(x, y)) for x, y in nut_bolt_points(row))
    description = f"{row.nut_type.capitalize()} flanged ball nut, supplied on its screw"
    return bought("ball-nut", row, blank.cut(*flats, *holes), BRASS, description, mass_kg=row.nut_mass_kg)


def support_bolt_points(row: SupportRow) -> list[tuple[float, float]]:
    """Return the (x, y) of each hole in a support's flange."""
    return on_circle(row.bolt_circle_mm, row.bolt_angles_deg)


def support(row: SupportRow, head_diameter_mm: float) -> Part:
    """Return a flange support with its pilot below z = 0, and its flange and cover above."""
    flange = row.flange_thickness_mm
    cover = row.cover_length_mm
    blank = stepped(
        (row.pilot_diameter_mm, row.pilot_length_mm),
        (row.flange_diameter_mm, flange),
        (row.cover_diameter_mm, cover),
        start=-row.pilot_length_mm,
        bore=row.journal_diameter_mm,
    )
    sides = (0, 90, 180, 270) if row.square_flange else (90, 270)
    flats = _flats(row.flange_diameter_mm, row.flange_across_flats_mm, (0, flange), sides)
    head_room = Counterbore(
        max(row.counterbore_diameter_mm, head_diameter_mm + _HEAD_PLAY_MM), row.counterbore_depth_mm + cover
    )
    holes = (
        Hole.clearance(at(x, y, flange + cover, MINUS_Z), row.bolt_hole_diameter_mm, flange + cover, head_room).shape
        for x, y in support_bolt_points(row)
    )
    description = "Fixed screw support" if row.role == "fixed" else "Floating screw support"
    return bought("support", row, blank.cut(*flats, *holes), BLACKENED, description, mass_kg=row.mass_kg)


def pillow_bolt_points(row: PillowBlockRow) -> list[tuple[float, float]]:
    """Return the (x, z) of each hole in a pillow block."""
    middle = row.lid_length_mm + row.body_length_mm / 2
    along = row.hole_spacing_along_mm / 2
    return [
        (side * row.hole_spacing_across_mm / 2, z) for side in (-1, 1) for z in sorted({middle - along, middle + along})
    ]


def pillow_block(row: PillowBlockRow, head_diameter_mm: float) -> Part:
    """Return a pillow block from the journal's shoulder at z = 0 up. It stands on its face at -y."""
    base = -row.center_height_mm
    crown = row.crown_width_mm / 2
    half = row.width_mm / 2
    top = base + row.height_mm
    shoulder = base + row.shoulder_height_mm
    bevel = min(top - shoulder, crown) / 3
    section = mirrored([(half, base), (half, shoulder), (crown, shoulder), (crown, top - bevel), (crown - bevel, top)])
    lid = 2 * min(crown, top, -base) - _LID_SETBACK_MM
    lids = [prism(chamfered_rectangle(lid, lid, lid / 8), (0, row.lid_length_mm))] if row.lid_length_mm else []
    head_room = Counterbore(
        max(row.counterbore_diameter_mm, head_diameter_mm + _HEAD_PLAY_MM), top - shoulder + row.counterbore_depth_mm
    )
    holes = (
        Hole.clearance(at(x, top, z, MINUS_Y), row.bolt_hole_diameter_mm, row.height_mm, head_room).shape
        for x, z in pillow_bolt_points(row)
    )
    shape = (
        prism(section, (row.lid_length_mm, row.length_mm))
        .joined(*lids)
        .cut(cylinder(row.journal_diameter_mm, (0, row.length_mm)), *holes)
    )
    description = "Fixed pillow block" if row.role == "fixed" else "Floating pillow block"
    return bought("support", row, shape, BLACKENED, description, mass_kg=row.mass_kg)


def locknut(row: EndBearingRow) -> Part:
    """Return the slotted nut of a fixed support, from z = 0 up."""
    radius = row.locknut_diameter_mm / 2
    length = row.locknut_length_mm
    depth = _SLOT_DEPTH * (radius - row.journal_diameter_mm / 2)
    slot = box((radius - depth, radius + 1), centred(_SLOT_WIDTH * radius), (0, length))
    ring = stepped((2 * radius, length), bore=row.journal_diameter_mm)
    shape = ring.cut(*(slot.placed(ORIGIN.turned(angle)) for angle in (45, 135, 225, 315)))
    description = f"Precision locknut for a {row.journal_diameter_mm:g} mm journal"
    variant = f"locknut {row.locknut}"
    return bought("locknut", row, shape, GROUND, description, mass_kg=row.locknut_mass_kg, variant=variant)


def _flats(diameter: float, across: float, z: tuple[float, float], angles: Sequence[float]) -> list[Shape]:
    if diameter - across < LEAST_FLAT_DEPTH_MM:
        return []
    flat = box((across / 2, diameter), centred(diameter), z)
    return [flat.placed(ORIGIN.turned(angle)) for angle in angles]
