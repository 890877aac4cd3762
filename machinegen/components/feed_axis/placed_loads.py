"""The loads of a feed axis from masses and tool positions that are given in machine coordinates."""

from collections.abc import Sequence

import numpy as np

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance, Surroundings, Vector, axis_loads
from machinegen.core.frames import Array, Frame
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.duty import State


def placed_axis_loads(
    states: Sequence[State],
    stances: Sequence[Stance],
    around: Surroundings,
    axis: AxisLayout,
    edge: Frame,
    *,
    offsets: Sequence[float] = (0.0,),
    drive_offset: float = 0.0,
) -> AxisLoads:
    """Return the loads on an axis's blocks and its drive. Positions are in millimetres.

    `edge` is the axis frame in the machine, moved to the carriage's edge. The carriage has a set of blocks at each of
    `offsets` across it, and is driven at `drive_offset`.
    """
    room = axis.packaging
    blocks = edge.shifted(axis.arrangement.block_center, 0, room.raceway_height)
    to_axis = blocks.rotation.T

    def from_blocks(point: Vector) -> Array:
        return to_axis @ (np.asarray(point) - blocks.origin) / MM_PER_M

    local_stances = [
        Stance(
            masses=[
                PointMass(item.mass, from_blocks(item.position), item.moved_by, item.payload) for item in stance.masses
            ],
            tool=from_blocks(stance.tool),
            balance_point=from_blocks(stance.balance_point),
        )
        for stance in stances
    ]
    local_surroundings = Surroundings(
        gravity=to_axis @ around.gravity,
        spindle_axis=to_axis @ around.spindle_axis,
        accelerations={name: to_axis @ acceleration for name, acceleration in around.accelerations.items()},
        balance=to_axis @ around.balance,
        tangential=None if around.tangential is None else to_axis @ around.tangential,
    )
    drive_point = np.add(axis.drive_point, (0.0, drive_offset, 0.0)) / MM_PER_M
    block_points = np.array([(x, y + offset) for offset in offsets for x, y in axis.block_points()]) / MM_PER_M
    return axis_loads(states, local_stances, local_surroundings, block_points, drive_point, room.separating_share)
