"""An A3 sheet in SVG: frame, title block, views at a scale, dimensions. Paper coordinates are mm from the top left."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from machinegen.core.frames import Array
from machinegen.export.names import printable

WIDTH, HEIGHT, BORDER = 420, 297, 10
TITLE_WIDTH, TITLE_ROW = 130, 6
SCALES = (0.2, 0.5, 1, 2, 2.5, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 200, 500, 1000)  # model mm a paper mm

_STYLE = """
path, rect, circle { fill: none; stroke: #000; stroke-width: .18; stroke-linecap: round; stroke-linejoin: round }
text { font: 3.2px sans-serif; white-space: pre }
.paper { fill: #fff; stroke: none } .frame { stroke-width: .5 } .edges { stroke-width: .15 }
.arrow, .dot { fill: #000; stroke: none } .balloon { fill: #fff } .centre { stroke-dasharray: 8 1.2 .4 1.2 }
.travel path { stroke: #c22; stroke-width: .35 } .travel .arrow, .travel text { fill: #c22 }
.dimension text, .travel text { paint-order: stroke; stroke: #fff; stroke-width: 1 } .small { font-size: 2.5px }
"""

Spot = Sequence[float] | Array


@dataclass(frozen=True)
class Viewport:
    """Where a view's `window` (low and high corner, in model mm) lies on the paper."""

    window: Array
    top_left: tuple[float, float]
    scale: float

    def paper(self, points: Spot) -> Array:
        corner = (self.window[0, 0], self.window[1, 1])
        return (np.asarray(points)[..., :2] - corner) * (1, -1) / self.scale + self.top_left

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, right, bottom."""
        (left, bottom), (right, top) = self.paper(self.window)
        return left, top, right, bottom


def fitting_scale(size_mm: Spot, room_mm: Spot) -> float:
    needed = max(np.divide(size_mm, room_mm))
    return next((scale for scale in SCALES if scale >= needed), math.ceil(needed))


class Sheet:
    def __init__(self, name: str, title: str, scale: float, facts: Sequence[tuple[str, str]]) -> None:
        self._title = f"{name}: {title}"
        inside = f'width="{WIDTH - 2 * BORDER}" height="{HEIGHT - 2 * BORDER}"'
        self._elements = [
            f'<rect class="paper" width="{WIDTH}" height="{HEIGHT}"/>',
            f'<rect class="frame" x="{BORDER}" y="{BORDER}" {inside}/>',
        ]
        ratio = f"1:{scale:g}" if scale >= 1 else f"{1 / scale:g}:1"
        rows = [*facts, ("Scale", f"{ratio} on A3, dimensions in mm"), ("Drawing", title), ("Design", name)]
        left, top = WIDTH - BORDER - TITLE_WIDTH, HEIGHT - BORDER - TITLE_ROW * len(rows)
        self.line((left, HEIGHT - BORDER), (left, top), (WIDTH - BORDER, top), style="frame")
        for number, (label, value) in enumerate(rows, 1):
            y = top + number * TITLE_ROW
            self.line((left, y), (WIDTH - BORDER, y))
            self.text((left + 2, y - 1.9), label, style="small")
            self.text((left + 27, y - 1.8), value, room=TITLE_WIDTH - 29)

    def add(self, element: str) -> None:
        self._elements.append(element)

    def line(self, *points: Spot, style: str = "thin") -> None:
        self.add(f'<path class="{style}" d="{path_data([points])}"/>')

    def edges(self, name: str, segments: Array) -> None:
        """Lines that coincide on the paper are drawn once."""
        rounded = np.unique(segments.round(2), axis=0)
        data = path_data(rounded[(rounded[:, 0] != rounded[:, 1]).any(axis=1)].tolist())
        self.add(f'<path id="{name}" class="edges" d="{data}"/>')

    def text(
        self, at: Spot, text: str, *, anchor: str = "start", style: str = "", turn: float = 0, room: float = math.inf
    ) -> None:
        """Text that would run past `room` is squeezed into it."""
        width = len(text) * (1.35 if style == "small" else 1.75)
        squeeze = f' textLength="{room:g}" lengthAdjust="spacingAndGlyphs"' if width > room else ""
        self.add(
            f'<text class="{style}" text-anchor="{anchor}" transform="translate({at[0]:.2f} {at[1]:.2f}) '
            f'rotate({turn:.1f})"{squeeze}>{escape(printable(text))}</text>'
        )

    def dimension(self, start: Spot, end: Spot, offset: Spot, text: str, style: str = "dimension") -> None:
        """The arrows stand `offset` away from the two points that they measure."""
        points = np.array([start, end], dtype=float)
        first, second = points + offset
        along = (second - first) / np.linalg.norm(second - first)
        along, first, second = (-along, second, first) if (along[0], -along[1]) < (0, 0) else (along, first, second)
        above = np.array([along[1], -along[0]])
        self.add(f'<g class="{style}">')
        outward = np.divide(offset, np.linalg.norm(offset))
        for point in points:
            self.line(point + outward, point + offset + 1.5 * outward)
        self.line(first, second)
        for tip, back in ((first, 2.5 * along), (second, -2.5 * along)):
            self.line(tip, tip + back + 0.45 * above, tip + back - 0.45 * above, style="arrow")
        turn = math.degrees(math.atan2(along[1], along[0]))
        self.text((first + second) / 2 + 1.2 * above, text, anchor="middle", turn=turn)
        self.add("</g>")

    def svg(self) -> str:
        size = f'width="{WIDTH}mm" height="{HEIGHT}mm" viewBox="0 0 {WIDTH} {HEIGHT}"'
        head = f'<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" {size}>'
        title = f"<title>{escape(printable(self._title))}</title>"
        return "\n".join([head, title, f"<style>{_STYLE}</style>", *self._elements, "</svg>\n"])


def path_data(lines: Iterable[Iterable[Spot]], closed: bool = False) -> str:
    return "".join(
        "M" + " ".join(f"{point[0]:.2f},{point[1]:.2f}" for point in line) + ("Z" if closed else "") for line in lines
    )
