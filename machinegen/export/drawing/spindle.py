"""A section along the spindle's axis, with the nose on the left and a numbered list of the parts that it cuts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from machinegen.core.frames import Array, Frame
from machinegen.core.part import Part
from machinegen.core.tree import Instance
from machinegen.engine.result import Result
from machinegen.export.drawing.projection import section_loops, visible_lines
from machinegen.export.drawing.sheet import BORDER, TITLE_WIDTH, WIDTH, Sheet, Viewport, fitting_scale, path_data
from machinegen.export.mesh import Mesh
from machinegen.results.spindle import SpindleResult

PLANE_MM = -0.0137  # just behind the axis, where no vertex lies
# How much is drawn, in spindle lengths: beyond the nose, beyond the tail, and to each side.
BEFORE, AFTER, BESIDE = 0.15, 0.3, 0.3
ROOM = (370, 150)  # paper mm
TOP = 32
BALLOON_RADIUS = 2.8
LIST_TOP, LIST_HEIGHT, LIST_ROWS = 222, 62, 16


@dataclass(frozen=True)
class _Cut:
    part: Part
    loops: list[Array]


def spindle_svg(result: Result, spindle: SpindleResult, meshes: Mapping[str, Mesh]) -> str:
    """If the spindle names no body, the whole machine is cut."""
    length = spindle.length_mm
    limits = np.array([(-BEFORE, -BESIDE), (1 + AFTER, BESIDE)]) * length
    bodies = [spindle.body] if spindle.body else result.machine.bodies
    body = [instance for name in bodies for instance in result.machine.bodies[name].walk()]
    view = _view(spindle)
    placed = [(meshes[instance.part.name], view @ instance.frame) for instance in body]
    cuts = _cuts(body, placed, limits)
    points = np.concatenate([loop for cut in cuts for loop in cut.loops])
    window = np.clip([points.min(axis=0), points.max(axis=0)], *limits)

    scale = fitting_scale(np.ptp(window, axis=0), ROOM)
    width, height = np.ptp(window, axis=0) / scale
    port = Viewport(window, ((WIDTH - width) / 2, TOP + (ROOM[1] - height) / 2), scale)
    sheet = Sheet(result.name, "Spindle section", scale, [("Spindle", spindle.designation)])
    sheet.edges("behind", port.paper(visible_lines(placed, window, PLANE_MM)))
    _hatch(sheet, port, cuts)
    left, _, right, bottom = port.box
    nose, tail = port.paper((0, 0)), port.paper((length, 0))
    sheet.line((left - 5, nose[1]), (right + 5, nose[1]), style="centre")
    sheet.dimension((nose[0], bottom), (tail[0], bottom), (0, 22), f"{length:.0f}")
    _itemise(sheet, port, cuts)
    return sheet.svg()


def _view(spindle: SpindleResult) -> Frame:
    """From machine to view coordinates. Up is up, unless the spindle is upright: then the back of the machine is."""
    along = np.divide(spindle.direction, np.linalg.norm(spindle.direction))
    towards_eye = np.cross(along, (0, 1, 0) if abs(along[2]) > 0.9 else (0, 0, 1))
    return Frame(spindle.nose_mm, tuple(along), tuple(towards_eye / np.linalg.norm(towards_eye))).inverse


def _cuts(body: Sequence[Instance], placed: Sequence[tuple[Mesh, Frame]], window: Array) -> list[_Cut]:
    cuts = [
        _Cut(instance.part, section_loops(mesh, frame, PLANE_MM))
        for instance, (mesh, frame) in zip(body, placed, strict=True)
    ]
    return [cut for cut in cuts if cut.loops and _spots(cut.loops, window)]


def _hatch(sheet: Sheet, port: Viewport, cuts: Sequence[_Cut]) -> None:
    """Each part is tinted in its colour. Neighbours in the list differ in the direction and pitch of their hatching."""
    left, top, right, bottom = port.box
    frame = path_data([[(left, top), (right, top), (right, bottom), (left, bottom)]], closed=True)
    sheet.add(f'<clipPath id="window"><path d="{frame}"/></clipPath><g clip-path="url(#window)">')
    for number, cut in enumerate(cuts):
        tint = bytes(round(255 * (0.65 + 0.35 * channel)) for channel in cut.part.color).hex()
        pitch, angle = 1.0 + 0.4 * (number % 3), 45 if number % 2 else -45
        sheet.add(
            f'<pattern id="hatch{number}" width="{pitch:g}" height="9" patternUnits="userSpaceOnUse" '
            f'patternTransform="rotate({angle})"><rect width="9" height="9" style="fill:#{tint};stroke:none"/>'
            '<path d="M.5 0V9" style="stroke-width:.08"/></pattern>'
        )
        data = path_data((port.paper(loop).tolist() for loop in cut.loops), closed=True)
        sheet.add(f'<path class="cut" style="fill:url(#hatch{number})" fill-rule="evenodd" d="{data}"/>')
    sheet.add("</g>")


def _spots(loops: Sequence[Array], window: Array) -> list[tuple[float, float, float]]:
    """Points inside a cut face and the window, each as x, y and the height of the material there."""
    starts, ends = np.concatenate(loops), np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    spots = []
    for loop in loops:
        low, high = max(loop[:, 0].min(), window[0, 0]), min(loop[:, 0].max(), window[1, 0])
        for x in low + (high - low) * np.array([0.501, 0.251, 0.751]) if low < high else ():
            crosses = (starts[:, 0] < x) != (ends[:, 0] < x)
            start, step = starts[crosses], (ends - starts)[crosses]
            ys = np.sort(start[:, 1] + step[:, 1] * (x - start[:, 0]) / step[:, 0]).clip(*window[:, 1])
            spots += [(x, (y0 + y1) / 2, y1 - y0) for y0, y1 in zip(ys[::2], ys[1::2], strict=True) if y1 > y0]
    return spots


def _itemise(sheet: Sheet, port: Viewport, cuts: Sequence[_Cut]) -> None:
    """One balloon a part, numbered from the nose, above and below the section in turn where the part allows."""
    spots: dict[Part, list[tuple[float, float, float]]] = {}
    for cut in cuts:
        spots.setdefault(cut.part, []).extend(_spots(cut.loops, port.window))
    parts = sorted(spots, key=lambda part: max(spots[part], key=lambda spot: round(spot[2], 1))[0])
    rows: dict[bool, list[tuple[Array, int]]] = {True: [], False: []}
    for number, part in enumerate(parts, 1):
        above = len(rows[True]) <= len(rows[False])
        x, y, _ = max(spots[part], key=lambda spot: (round(spot[2], 1), (spot[1] > 0) == above))
        rows[above if abs(y) < 1 else bool(y > 0)].append((port.paper((x, y)), number))
    _, top, _, bottom = port.box
    for above, row in rows.items():
        _balloons(sheet, sorted(row, key=lambda item: item[0][0]), top - 10 if above else bottom + 10)

    per_column = max(LIST_ROWS, -(-len(parts) // 3))
    column_width = (WIDTH - 2 * BORDER - TITLE_WIDTH - 4) / max(1, -(-len(parts) // per_column))
    for index, part in enumerate(parts):
        column, line = divmod(index, per_column)
        x, y = BORDER + 8 + column * column_width, LIST_TOP + (line + 1) * LIST_HEIGHT / per_column
        sheet.text((x - 1.5, y), str(index + 1), anchor="end", style="small")
        entry = f"{part.designation if part.kind == 'bought' else part.name}: {part.description}"
        sheet.text((x, y), entry, style="small", room=column_width - 8)


def _balloons(sheet: Sheet, row: Sequence[tuple[Array, int]], y: float) -> None:
    """As near above or below their points as they can stand without touching."""
    pitch = 2 * BALLOON_RADIUS + 1
    steps = pitch * np.arange(len(row))
    wanted = np.array([point[0] for point, _ in row]) - steps
    pushed = (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    xs = pushed.clip(BORDER + pitch, WIDTH - BORDER - pitch * len(row)) + steps
    for (point, number), x in zip(row, xs, strict=True):
        sheet.line(point, (x, y))
        sheet.add(f'<circle class="dot" cx="{point[0]:.2f}" cy="{point[1]:.2f}" r=".45"/>')
        sheet.add(f'<circle class="balloon" cx="{x:.2f}" cy="{y:.2f}" r="{BALLOON_RADIUS}"/>')
        sheet.text((x, y + 1.1), str(number), anchor="middle")
