"""The springs that an axis's loads find in its base and its carriage, beside those members' bending as beams."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.packaging import PAD_MM, Packaging
from machinegen.components.spring_chain import Order, Place, Spring, blocks, twisting
from machinegen.structure.girder import Girder
from machinegen.structure.seats import Footprint, at_end_plate, under_pad, under_rail
from machinegen.structure.slab import Slab
from machinegen.structure.springs import Array


def in_base(
    name: str,
    girder: Girder,
    axis: AxisLayout,
    order: Order,
    face: Place,
    outwards: int,
    spans: ArrayLike | None = None,
) -> list[Spring]:
    """`face` lies under the middle of the blocks, and `outwards` is the sign of its normal.

    `spans` are the stretches between cross plates where the blocks stand, in each pose; by default, the longest.
    """
    each_pose = np.atleast_1d(girder.free_span if spans is None else spans).tolist()
    seats, skews = _base_compliances(girder, axis, tuple(each_pose))
    # A side load in the face and a torque skew the box opposite ways, and cancel half the depth above the face.
    return [
        Spring(name, seats, order, _above(face, order, outwards * axis.packaging.raceway_height)),
        Spring(name, skews, order, _above(face, order, outwards * girder.depth / 2)),
    ]


@lru_cache(maxsize=1024)  # a trial of the frame changes one member, and leaves the others
def _base_compliances(girder: Girder, axis: AxisLayout, spans: tuple[float, ...]) -> Array:
    """Of the rails' seats and of the section's skew, each for every span."""
    room, given = axis.packaging, axis.arrangement
    rail = Footprint(axis.parts.guide.block_body_length_mm, room.bar_width, room.raceway_height)
    # A rack or a pillow block pushes along the face, which is far stiffer than an end plate.
    flanged = isinstance(room, Packaging)
    anchor = at_end_plate(girder, 2 * room.bearing_plate_half_width, room.screw_height) if flanged else 0.0
    neutral = girder.depth / 2
    pairs = len(given.block_positions)

    def compliances(span: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        sideways, normal = under_rail(girder, rail, span)
        skew = girder.distortion_within(span)
        _, along_y, _, _, _, yaw = blocks(axis, sideways)
        _, _, along_z, roll, pitch, _ = blocks(axis, normal)
        yaw += (skew * (neutral - room.raceway_height) ** 2) / given.block_spread + _wound_up(girder, axis)
        return (anchor, along_y, along_z, roll, pitch, yaw), twisting(skew / pairs)

    found = {span: compliances(span) for span in set(spans)}
    return np.swapaxes([found[span] for span in spans], 0, 1)


def in_carriage(
    name: str, slab: Slab, axis: AxisLayout, order: Order, raceways: Place, *, crossed: bool = False
) -> Spring:
    """The axis runs along the slab, behind it; or if it is `crossed`, across the slab's face."""
    return Spring(name, _carriage_compliances(slab, axis, crossed), order, raceways)


@lru_cache(maxsize=1024)
def _carriage_compliances(slab: Slab, axis: AxisLayout, crossed: bool) -> tuple[float, ...]:
    room, given, guide = axis.packaging, axis.arrangement, axis.parts.guide
    along, across = (slab.width, slab.length) if crossed else (slab.length, slab.width)
    to_neutral_axis = slab.plate / 2 if crossed else slab.depth - slab.plate / 2

    block = Footprint(guide.block_body_length_mm, guide.block_width_mm, room.gap - room.raceway_height)
    breadth = min(along / len(given.block_positions), given.rail_spacing)
    strip = slab.strip(breadth, crosswise=not crossed)
    sideways = under_pad(slab, strip, block, block.height + to_neutral_axis, given.rail_spacing, breadth)

    # The nut's moment has no twin at the other end, which doubles the turn.
    nut = Footprint(2 * room.housing_half_width, room.housing_length, room.housing_half_height + PAD_MM)
    breadth = min(across, along)
    strip = slab.strip(breadth, crosswise=crossed)
    pushed = under_pad(slab, strip, nut, nut.height + to_neutral_axis, 2 * along, breadth)
    _, along_y, _, _, _, yaw = blocks(axis, sideways)
    return pushed, along_y, 0.0, 0.0, 0.0, yaw


def _wound_up(girder: Girder, axis: AxisLayout) -> float:
    """Opposite side loads at the first and last blocks miss the shear centre, and twist the girder between them."""
    positions = axis.arrangement.block_positions
    span = positions[-1] - positions[0]
    return girder.twist(span) * ((axis.packaging.raceway_height - girder.shear_center_z) / span) ** 2


def _above(place: Place, order: Order, height: float) -> Place:
    x, y, z = (np.add(value, height) if own == 2 else value for value, own in zip(place, order, strict=True))
    return x, y, z
