"""A plate's blank as two DXF files, 1:1 in millimetres: one for the cutting machine, and one for marking out.

In both, the origin is the corner of the rectangle around the blank.
"""

from pathlib import Path

from ezdxf import colors, units, zoom
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.math import Vec2

from machinegen.core.features import Hole
from machinegen.core.part import Part
from machinegen.export.blanks import Blank, is_in_face

DXF_VERSION = "R2000"  # the oldest that states its units
LABEL_HEIGHT_MM = 4.0
NOTE_HEIGHT_MM = 8.0

CUT = "CUT"
MARK = "MARK"
NOTE = "NOTE"


def write_cut_dxf(path: Path, blank: Blank) -> None:
    """Write the closed cut paths and nothing else, since a cutting service cuts every line of a file."""
    _cut_paths(blank).saveas(path)


def write_marked_dxf(path: Path, part: Part, blank: Blank, quantity: int) -> None:
    """Write the cut paths, the holes that are drilled later, and a note that says what the plate is."""
    drawing = _cut_paths(blank)
    drawing.layers.add(MARK, color=colors.RED)
    drawing.layers.add(NOTE, color=colors.GREEN)
    space = drawing.modelspace()
    for hole in blank.holes_to_drill:
        _mark(space, hole, mouth=Vec2(hole.frame.origin) - Vec2(blank.low))
    note = f"{part.name}, {quantity} off, {part.material.name}, {part.plate_thickness_mm:g} mm"
    below_the_plate = Vec2(0, -2 * NOTE_HEIGHT_MM)
    space.add_text(note, height=NOTE_HEIGHT_MM, dxfattribs={"layer": NOTE, "insert": below_the_plate})
    _set_extents(space, below_the_plate, Vec2(blank.high) - Vec2(blank.low))
    drawing.saveas(path)


def _cut_paths(blank: Blank) -> Drawing:
    drawing = new(DXF_VERSION, units=units.MM)
    drawing.layers.add(CUT, color=colors.WHITE)  # programs draw this colour black on a light background
    space = drawing.modelspace()
    left, bottom = blank.low
    for contour in blank.contours:
        vertices = [(x - left, y - bottom, bulge) for x, y, bulge in contour]
        space.add_lwpolyline(vertices, format="xyb", close=True, dxfattribs={"layer": CUT})
    _set_extents(space, Vec2(0, 0), Vec2(blank.high) - Vec2(blank.low))
    return drawing


def _set_extents(space: Modelspace, low: Vec2, high: Vec2) -> None:
    """State the drawing's size, and have it open with all of it in view."""
    space.reset_extents(low.vec3, high.vec3)
    zoom.window(space, low, high)


def _mark(space: Modelspace, hole: Hole, mouth: Vec2) -> None:
    """Draw a hole in a face as a circle with a cross, and one in an edge as its centre line. Label both."""
    on_mark_layer = {"layer": MARK}
    radius = hole.diameter_mm / 2
    label = hole.label
    if is_in_face(hole):
        space.add_circle(mouth, radius, dxfattribs=on_mark_layer)
        for arm in (Vec2(radius / 2, 0), Vec2(0, radius / 2)):
            space.add_line(mouth - arm, mouth + arm, dxfattribs=on_mark_layer)
        is_from_below = hole.frame.z_axis[2] > 0
        is_alike_on_both_sides = hole.through and not hole.counterbore
        if is_from_below and not is_alike_on_both_sides:
            label += ", far side"
    else:
        space.add_line(mouth, mouth + Vec2(hole.frame.z_axis) * hole.depth_mm, dxfattribs=on_mark_layer)
        label += ", in edge"
    beside_the_circle = mouth + Vec2(0.8 * radius, 0.8 * radius)
    space.add_text(label, height=LABEL_HEIGHT_MM, dxfattribs={**on_mark_layer, "insert": beside_the_circle})
