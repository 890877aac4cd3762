"""The loads of a feed axis from masses and tool positions that are given in machine coordinates."""

from collections.abc import Sequence

import numpy as np

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance, Surroundings, Vector, axis_loads
from machinegen.core.frames import Array, Frame
from machinegen.formulas.duty import State


def placed_axis_loads(
    states: Sequence[State],
    stances: Sequence[Stance],
    around: Surroundings,
    axis: AxisLayout,
    edge: Frame,
    offsets: Sequence[float] = (0.0,),
    drive_offset: float = 0.0,
) -> AxisLoads:
    """Positions are in millimetres. `edge` is the axis frame in the machine, moved to the carriage's edge.

    The carriage has a set of blocks at each of `offsets` across it, and is driven at `drive_offset`.
    """
    room = axis.packaging
    blocks = edge.shifted(axis.arrangement.block_center, 0, room.raceway_height)
    turn = blocks.rotation.T

    def seen(point: Vector) -> Array:
        return turn @ (np.asarray(point) - blocks.origin) / 1000

    local = [
        Stance(
            [PointMass(item.mass, seen(item.position), item.moved_by, item.payload) for item in stance.masses],
            seen(stance.tool),
            seen(stance.balance_point),
        )
        for stance in stances
    ]
    turned = Surroundings(
        turn @ around.gravity,
        turn @ around.spindle_axis,
        {name: turn @ acceleration for name, acceleration in around.accelerations.items()},
        turn @ around.balance,
        None if around.tangential is None else turn @ around.tangential,
    )
    drive = np.add(axis.drive_point, (0.0, drive_offset, 0.0)) / 1000
    points = [(x, y + offset) for offset in offsets for x, y in axis.block_points()]
    return axis_loads(states, local, turned, np.array(points) / 1000, drive, room.separating_share)
