"""The welds between the pieces of a member, found where their outlines touch."""

from dataclasses import dataclass

import numpy as np

from machinegen.core.frames import Array
from machinegen.structure.members import Member
from machinegen.structure.slab import Slab

TOUCHING_MM = 0.01
LEAST_CONTACT_MM = 1.0  # each way: pieces that meet along an edge are not joined


@dataclass(frozen=True, eq=False)
class Weld:
    """Two pieces, by their indices, that are rigidly joined at `points`. All is in the machine's coordinates."""

    first: int
    second: int
    points: Array
    diagonal: Array  # of the face that they share


def welds(member: Member) -> list[Weld]:
    """Return a weld for each face that two pieces share. A slab bends within it, so it is held at the corners."""
    if len(member.pieces) == 1:
        return []
    boxes = member.boxes
    low = np.maximum(boxes[:, None, 0], boxes[None, :, 0])
    high = np.minimum(boxes[:, None, 1], boxes[None, :, 1])
    sizes = np.sort(high - low, axis=2)
    touching = np.triu((sizes[..., 0] > -TOUCHING_MM) & (sizes[..., 1] > LEAST_CONTACT_MM), 1)
    rotation = member.frame.rotation
    found = []
    for first, second in np.argwhere(touching).tolist():
        start = low[first, second]
        end = high[first, second]
        on_slab = any(isinstance(member.pieces[index].section, Slab) for index in (first, second))
        points = _corners(start, end) if on_slab else (start + end)[None] / 2
        found.append(Weld(first, second, points @ rotation.T + member.frame.origin, rotation @ (end - start)))
    return found


def _corners(low: Array, high: Array) -> Array:
    """Return the four corners of a flat box."""
    _, first, second = np.argsort(high - low)
    corners = np.tile(low, (4, 1))
    corners[1::2, first] = high[first]
    corners[2:, second] = high[second]
    return corners
