"""Lines of an orthographic view, with the hidden ones removed, and the outlines of a section.

Meshes come in view coordinates: x to the right, y up, z towards the eye. The kernel's own hidden-line removal takes
minutes on a whole machine, so edges are tested against a depth image that is finer than a drawn line is wide.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from machinegen.core.frames import Array, Frame
from machinegen.export.mesh import Mesh

PIXELS = 1800  # along the longer side of a view
CREASE_COSINE = math.cos(math.radians(1))
DEPTH_NOISE_MM = 0.25
_PIXELS_AT_ONCE = 2_000_000

Indices = NDArray[np.intp]
Placed = tuple[Mesh, Frame]  # a part's mesh, and its frame in view coordinates


def visible_lines(parts: Sequence[Placed], window: Array, nearest: float = math.inf) -> Array:
    """Segments as [number, end, x or y], inside `window`. What is nearer than `nearest` is cut away."""
    outlines, fronts = zip(*(_edges_and_fronts(mesh, frame) for mesh, frame in parts), strict=True)
    edges, triangles = np.concatenate(outlines), np.concatenate(fronts)
    pitch = np.ptp(window, axis=0).max() / PIXELS
    origin, scale = np.append(window[0] - 2 * pitch, 0), np.array([1 / pitch, 1 / pitch, 1])
    columns, rows = (np.ptp(window, axis=0) / pitch).astype(int) + 5
    depth = _depth_image((triangles - origin) * scale, columns, rows, nearest)
    segments = _visible_parts(np.unique(((edges - origin) * scale).round(3), axis=0), depth, nearest)
    return segments[:, :, :2] * pitch + origin[:2]


@lru_cache(maxsize=1024)
def _topology(mesh: Mesh) -> tuple[Indices, Indices, Array, NDArray[np.bool_]]:
    """Each edge's vertices and its two faces; the faces' normals; and which edges are creases."""
    ends = np.sort(np.stack([mesh.faces, np.roll(mesh.faces, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    keys = ends[:, 0] * len(mesh.vertices) + ends[:, 1]
    order = np.argsort(keys)
    twins = np.flatnonzero(keys[order][:-1] == keys[order][1:])
    faces, normals = np.stack([order[twins], order[twins + 1]], axis=1) // 3, mesh.normals
    one, other = faces.T
    creases = (mesh.surfaces[one] != mesh.surfaces[other]) & (
        (normals[one] * normals[other]).sum(axis=1) < CREASE_COSINE
    )
    return ends[order[twins]], faces, normals, creases


def _edges_and_fronts(mesh: Mesh, frame: Frame) -> tuple[Array, Array]:
    """The creases and silhouettes beside a face that looks at the eye, and those faces."""
    ends, faces, normals, creases = _topology(mesh)
    vertices = mesh.placed(frame).vertices
    in_front = normals @ frame.rotation[2] > 1e-4
    first, second = in_front[faces.T]
    return vertices[ends[(first != second) | (creases & first)]], vertices[mesh.faces[in_front]]


def _spread(counts: Indices) -> tuple[Indices, Indices]:
    """For counts [2, 3]: owners [0, 0, 1, 1, 1] and steps [0, 1, 0, 1, 2]."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


def _batches(costs: Array | Indices) -> list[Indices]:
    """Consecutive items, grouped to bound the memory."""
    batch = np.cumsum(costs) // _PIXELS_AT_ONCE
    return np.split(np.arange(len(costs)), np.flatnonzero(np.diff(batch)) + 1)


def _depth_image(triangles: Array, columns: int, rows: int, nearest: float) -> Array:
    """The height of the nearest surface at each whole x and y, filled row by row."""
    depth = np.full(rows * columns, -np.inf)
    triangles = np.take_along_axis(triangles, np.argsort(triangles[:, :, 1], axis=1)[:, :, None], axis=1)
    first_row = np.ceil(triangles[:, 0, 1]).clip(0, rows).astype(np.intp)
    row_counts = np.ceil(triangles[:, 2, 1]).clip(0, rows).astype(np.intp) - first_row
    for some in _batches(8 * row_counts):
        owners, steps = _spread(row_counts[some])
        y = first_row[some][owners] + steps
        low, middle, high = triangles[some][owners].transpose(1, 0, 2)
        below = (y < middle[:, 1])[:, None]
        one, other = _at_row(low, high, y), _at_row(np.where(below, low, middle), np.where(below, middle, high), y)
        first_column, end = (
            np.ceil(pick(one[:, 0], other[:, 0])).clip(0, columns) for pick in (np.minimum, np.maximum)
        )
        counts = (end - first_column).astype(np.intp)
        slope = (other[:, 2] - one[:, 2]) / np.where(counts, other[:, 0] - one[:, 0], 1)
        start_z, start = one[:, 2] + slope * (first_column - one[:, 0]), y * columns + first_column.astype(np.intp)
        for spans in _batches(counts):
            owners, steps = _spread(counts[spans])
            z = start_z[spans][owners] + slope[spans][owners] * steps
            np.maximum.at(depth, start[spans][owners] + steps, np.where(z <= nearest, z, -np.inf))
    return depth.reshape(rows, columns)


def _at_row(start: Array, end: Array, y: Indices) -> Array:
    return start + (end - start) * ((y - start[:, 1]) / (end[:, 1] - start[:, 1]))[:, None]


def _visible_parts(edges: Array, depth: Array, nearest: float) -> Array:
    """Each edge is judged in pieces of a pixel. A piece shows if a pixel around it has nothing in front."""
    farthest = np.minimum(depth[:-1], depth[1:])
    farthest = np.minimum(farthest[:, :-1], farthest[:, 1:])
    lengths = np.linalg.norm(edges[:, 1, :2] - edges[:, 0, :2], axis=1)
    edges, counts = edges[lengths > 0.01], np.ceil(lengths[lengths > 0.01]).astype(np.intp)
    found = []
    for some in _batches(4 * counts):
        owners, steps = _spread(counts[some])
        owners = some[owners]
        start, stride = edges[owners, 0], (edges[owners, 1] - edges[owners, 0]) / counts[owners, None]
        x, y, z = (start + stride * (steps + 0.5)[:, None]).T
        shows = (x >= 1) & (y >= 1) & (x < farthest.shape[1]) & (y < farthest.shape[0]) & (z <= nearest)
        shows[shows] = z[shows] + DEPTH_NOISE_MM >= farthest[y[shows].astype(np.intp), x[shows].astype(np.intp)]
        goes_on = shows & np.roll(shows, 1) & (steps > 0)
        first, last = np.flatnonzero(shows & ~goes_on), np.flatnonzero(shows & ~np.roll(goes_on, -1))
        ends = start[first] + stride[first] * steps[first, None], start[last] + stride[last] * (steps[last, None] + 1)
        found.append(np.stack(ends, axis=1))
    return np.concatenate(found)


def section_loops(mesh: Mesh, frame: Frame, height: float) -> list[Array]:
    """The closed outlines in which the plane z = `height` cuts a part. It must pass through no vertex."""
    vertices = mesh.placed(frame).vertices
    above = vertices[:, 2] > height
    starts, ends = mesh.faces, np.roll(mesh.faces, -1, axis=1)
    # A triangle that is cut has one edge going down through the plane and one going up: there its neighbour goes down.
    down, up = above[starts] & ~above[ends], ~above[starts] & above[ends]
    edges_down = zip(starts[down].tolist(), ends[down].tolist(), strict=True)
    following = dict(zip(edges_down, zip(ends[up].tolist(), starts[up].tolist(), strict=True), strict=True))
    loops = []
    while following:
        edge, chain = next(iter(following)), []
        while edge in following:
            chain.append(edge)
            edge = following.pop(edge)
        top, bottom = vertices[np.array(chain).T]
        loops.append((top + (bottom - top) * ((top[:, 2] - height) / (top[:, 2] - bottom[:, 2]))[:, None])[:, :2])
    return loops
