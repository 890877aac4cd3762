"""The loads on one of two equal axes that drive a bridge at its ends."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.loads import AxisLoads, Stance, Surroundings, Vector
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.core.frames import Frame
from machinegen.formulas.duty import State


def paired_axis_loads(
    states: Sequence[State], stances: Sequence[Stance], around: Surroundings, axis: AxisLayout, edge: Frame, own: Frame
) -> AxisLoads:
    """`own` is this axis's frame at its carriage's edge, and `edge` the same midway between the two axes.

    The bridge is rigid on the blocks of both. The two drives share each force along the travel by the lever rule, so
    the `stances` should all have the cross slide at this axis's end.

    Axes that face away from each other carry the bridge on side plates, which pass on no moment across it. Each then
    takes its share of the masses, and the whole cut, in the plane of its own rails.
    """

    def share(point: Vector) -> float:
        return 0.5 + float(np.dot(edge.inverse.point(point), offset) / (2 * offset @ offset))

    offset, first = np.array(edge.inverse.point(own.origin)), stances[0]
    if abs(offset[2]) > abs(offset[1]):
        whole = placed_axis_loads(states, [_carried(stance, share, own) for stance in stances], around, axis, own)
    else:
        whole = placed_axis_loads(
            states, stances, around, axis, edge, (offset[1], -offset[1]), edge.inverse.point(first.tool)[1]
        )
    count, of_cut = len(axis.block_points()), share(first.tool)
    return replace(
        whole,
        states=[
            replace(
                loads,
                mean_block_loads=loads.mean_block_loads[..., :count],
                peak_block_loads=loads.peak_block_loads[..., :count],
                mean_cut_force=of_cut * loads.mean_cut_force,
                peak_cut_force=of_cut * loads.peak_cut_force,
            )
            for loads in whole.states
        ],
        moving_mass=sum(item.mass * share(item.position) for item in first.masses if not item.payload),
        payload=sum(item.mass * share(item.position) for item in first.masses if item.payload),
    )


def _carried(stance: Stance, share: Callable[[Vector], float], own: Frame) -> Stance:
    def in_plane(point: Vector) -> Vector:
        return own.point((*own.inverse.point(point)[:2], 0.0))

    masses = [
        replace(item, mass=item.mass * share(item.position), position=in_plane(item.position)) for item in stance.masses
    ]
    return Stance(masses, in_plane(stance.tool))
