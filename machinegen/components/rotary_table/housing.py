"""The welded housing of a rotary table, and the cover under its wheel."""

from collections.abc import Iterable

from machinegen.catalog.stock import Stock
from machinegen.components.rotary_table.layout import COLLAR_MM, COVER_LAP_MM, COVER_MM, TableLayout
from machinegen.core.features import Hole
from machinegen.core.frames import Frame, X, Y, at
from machinegen.core.materials import FRAME_BLUE, LIGHT_GREY
from machinegen.core.shapes import centred, chamfered_rectangle, cylinder
from machinegen.core.tree import Group
from machinegen.parts.made import cut_plate
from machinegen.structure.bolt_circle import ScrewRing
from machinegen.structure.weldment import FACES, Weldment

NAME = "rotary-frame"
SEAL_GAP_MM = 1.0


def housing(layout: TableLayout, stock: Stock, holes: Iterable[Hole]) -> Group:
    body, row, (under, top), half = layout.body, layout.hub.row, layout.deck, layout.half_width
    x, y, wall, between = centred(2 * half), layout.y, body.wall, (body.base, under)
    weldment = Weldment(NAME, FRAME_BLUE, stock)
    ledges = layout.mounting_rows[0] - body.ear / 2, layout.mounting_rows[1] + body.ear / 2
    base_y = y if body.upright else ledges
    weldment.block(
        "base", x, base_y, (0, body.base), machined=True, face="low", openings=[(0, -sum(base_y) / 2, layout.opening)]
    )
    weldment.block("deck", x, y, (under, top), machined=True, openings=[(0, -sum(y) / 2, row.housing_shoulder_mm)])
    for side, outer in zip((-1, 1), FACES, strict=True):
        across = (side * half, side * (half - wall))
        weldment.block("end-wall", across, y, between, normal="x", machined=True, face=outer)
    for span in ((y[0], y[0] + wall), (y[1] - wall, y[1])):
        weldment.block("side-wall", (wall - half, half - wall), span, between, normal="y")

    # The collar centres the bearing, and keeps chips from it.
    outside, height = row.outer_diameter_mm + 2 * COLLAR_MM, layout.plate_z[0] - SEAL_GAP_MM - top
    blank, round_off = (
        chamfered_rectangle(outside + 2, outside + 2, 0.25 * outside),
        cylinder(outside, (top, top + height)),
    )
    bore = [(0.0, 0.0, row.outer_diameter_mm)]
    weldment.plate("collar", at(z=top), blank, height, openings=bore, machined=True, inside=round_off)
    if body.upright:
        weldment.block("foot", ledges, (y[1], y[1] + body.base), layout.foot_z, normal="y", machined=True)
        reach = -layout.foot_z[0] - 10
        for start in (-half, half - wall):
            outline = [(0.0, 0.0), (-min(1.5 * reach, y[1]), 0.0), (0.0, -reach)]
            weldment.plate("gusset", Frame((start, y[1], 0), Y, X), outline, wall)

    cover_diameter, screw = layout.opening + 2 * COVER_LAP_MM, body.cover_screw
    recess = COVER_MM + screw.head_height_mm + 1
    cover = ScrewRing(screw, layout.opening + COVER_LAP_MM).joint(at(z=recess), COVER_MM)
    weldment.mill(cylinder(cover_diameter, (0, recess)))
    weldment.drill([*holes, *cover.tapped_holes])
    mounting = body.mounting_screw.clearance_hole_mm
    points = layout.mounting_points
    weldment.drill((Hole.clearance(at(*point), mounting, body.base) for point in points), layout.on_ground.inverse)

    group, lid = (
        Group("rotary-housing-parts", groups=[weldment.group()], instances=cover.screws),
        at(z=recess - COVER_MM),
    )
    lid_holes = (hole.placed(lid.inverse) for hole in cover.clearance_holes)
    disc = cylinder(cover_diameter - 1, (0, COVER_MM))
    group.add(
        cut_plate("rotary-cover", disc, COVER_MM, "Closes the oil bath under the wheel", lid_holes, LIGHT_GREY), lid
    )
    return group
