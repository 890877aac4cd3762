"""A plate's blank as DXF R12, the version that cutting programs read most widely. 1:1, in millimetres."""

import re
from collections.abc import Iterator
from pathlib import Path

from machinegen.core.features import Hole
from machinegen.core.part import Part
from machinegen.export.blanks import Blank, Vertex

# With their AutoCAD colour numbers.
LAYERS = {"CUT": 7, "MARK": 1, "NOTE": 3}
LABEL_HEIGHT_MM = 4.0
NOTE_HEIGHT_MM = 8.0

Tag = tuple[int, str | int | float]


def write_dxf(path: Path, part: Part, blank: Blank, quantity: int) -> None:
    """The corner of the rectangle around the blank is the origin."""
    left, bottom = blank.low
    entities: list[Tag] = []
    for contour in blank.contours:
        entities += _polyline([(x - left, y - bottom, bulge) for x, y, bulge in contour])
    for hole in part.holes:
        entities += _mark(hole, hole.frame.origin[0] - left, hole.frame.origin[1] - bottom)
    note = f"{part.name}, {quantity} off, {part.material.name}, {part.plate_thickness_mm:g} mm"
    entities += _text("NOTE", 0, -2 * NOTE_HEIGHT_MM, NOTE_HEIGHT_MM, note)
    tags = [
        *_section("HEADER", _header(blank.high[0] - left, blank.high[1] - bottom)),
        *_section("TABLES", _tables()),
        *_section("ENTITIES", entities),
        (0, "EOF"),
    ]
    lines = (f"{code}\n{value:.9f}\n" if isinstance(value, float) else f"{code}\n{value}\n" for code, value in tags)
    path.write_text("".join(lines), encoding="ascii", newline="\r\n")


def _section(name: str, content: list[Tag]) -> list[Tag]:
    return [(0, "SECTION"), (2, name), *content, (0, "ENDSEC")]


def _header(width: float, height: float) -> list[Tag]:
    millimetres, metric = 4, 1
    variables: dict[str, list[Tag]] = {
        "$ACADVER": [(1, "AC1009")],
        "$INSUNITS": [(70, millimetres)],
        "$MEASUREMENT": [(70, metric)],
        "$EXTMIN": _point(0, -2 * NOTE_HEIGHT_MM),
        "$EXTMAX": _point(width, height),
    }
    return [tag for name, value in variables.items() for tag in ((9, name), *value)]


def _tables() -> list[Tag]:
    solid_line: list[Tag] = [(0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0.0)]
    tags: list[Tag] = [(0, "TABLE"), (2, "LTYPE"), (70, 1), *solid_line, (0, "ENDTAB")]
    tags += [(0, "TABLE"), (2, "LAYER"), (70, len(LAYERS))]
    for name, color in LAYERS.items():
        tags += [(0, "LAYER"), (2, name), (70, 0), (62, color), (6, "CONTINUOUS")]
    return [*tags, (0, "ENDTAB")]


def _polyline(vertices: list[Vertex]) -> Iterator[Tag]:
    vertices_follow: Tag = (66, 1)
    closed: Tag = (70, 1)
    start: list[Tag] = [(0, "POLYLINE"), (8, "CUT"), vertices_follow, *_point(0, 0), closed]
    yield from start
    for x, y, bulge in vertices:
        yield from [(0, "VERTEX"), (8, "CUT"), *_point(x, y), (42, bulge)]
    yield from [(0, "SEQEND"), (8, "CUT")]


def _mark(hole: Hole, x: float, y: float) -> Iterator[Tag]:
    """A hole in a face is a circle with a cross; one in an edge is its centre line."""
    along_x, along_y, along_z = hole.frame.z_axis
    radius = hole.diameter_mm / 2
    label = hole.label
    if abs(along_z) > 1 - 1e-6:
        yield from [(0, "CIRCLE"), (8, "MARK"), *_point(x, y), (40, float(radius))]
        yield from _line(x - radius / 2, y, x + radius / 2, y)
        yield from _line(x, y - radius / 2, x, y + radius / 2)
        is_plain = hole.through and not hole.counterbore
        label += ", far side" if along_z > 0 and not is_plain else ""
    else:
        yield from _line(x, y, x + along_x * hole.depth_mm, y + along_y * hole.depth_mm)
        label += ", in edge"
    yield from _text("MARK", x + 0.8 * radius, y + 0.8 * radius, LABEL_HEIGHT_MM, label)


def _line(x0: float, y0: float, x1: float, y1: float) -> list[Tag]:
    return [(0, "LINE"), (8, "MARK"), *_point(x0, y0), *_point(x1, y1, code=11)]


def _text(layer: str, x: float, y: float, height: float, text: str) -> list[Tag]:
    escaped = re.sub(r"[^ -~]", lambda found: f"\\U+{min(ord(found[0]), 0xFFFD):04X}", text)
    return [(0, "TEXT"), (8, layer), *_point(x, y), (40, height), (1, escaped)]


def _point(x: float, y: float, code: int = 10) -> list[Tag]:
    return [(code, float(x)), (code + 10, float(y)), (code + 20, 0.0)]
