"""What the duty cycle puts on the blocks and the screw of one axis.

SI, in the axis frame, with the origin at the centre of the blocks on their raceways.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from machinegen.formulas import guide
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.duty import State
from machinegen.formulas.loads import wrench

Array = NDArray[np.float64]
Vector = Sequence[float] | Array
CUT_DIRECTIONS = 8  # of the force in the plane normal to the spindle


@dataclass(frozen=True)
class PointMass:
    mass: float
    position: Vector
    moved_by: tuple[str, ...]  # the axes that accelerate it
    payload: bool = False


@dataclass(frozen=True)
class Stance:
    """All that the axis moves, at one pose of the machine."""

    masses: Sequence[PointMass]
    tool: Vector
    balance_point: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Surroundings:
    """`accelerations` are those of the machine's axes on a ramp, by name. `balance` is a counterbalance's force."""

    gravity: Vector
    spindle_axis: Vector
    accelerations: Mapping[str, Vector]
    balance: Vector = (0.0, 0.0, 0.0)
    tangential: Vector | None = None  # on a lathe, the way that the main cutting force pushes the tool


@dataclass(frozen=True)
class StateLoads:
    """Block loads are (stance, direction, block). The cut's force along the travel may have either sign."""

    state: State
    mean_block_loads: Array
    peak_block_loads: Array
    mean_cut_force: float
    peak_cut_force: float


@dataclass(frozen=True)
class AxisLoads:
    states: Sequence[StateLoads]
    moving_mass: float
    payload: float
    weight_force: float  # along the travel, unbalanced
    holding_force: float  # the same, less the counterbalance
    balance_force: float
    unit_guide_compliance: float  # at the tool, with blocks of unit stiffness, at the worst pose and direction

    @property
    def mass(self) -> float:
        return self.moving_mass + self.payload


def axis_loads(
    states: Sequence[State],
    stances: Sequence[Stance],
    around: Surroundings,
    blocks: Array,
    screw_point: Vector,
    separating_share: float = 0.0,
) -> AxisLoads:
    """The drive pushes at `screw_point`. A rack also pushes the carriage towards +y, by that share of its force."""
    masses = stances[0].masses
    weight = sum(item.mass for item in masses) * around.gravity[0]
    resting = np.array([_resting_wrench(stance, around) for stance in stances])[:, None]
    tools = np.array([stance.tool for stance in stances])

    def on_blocks(wrenches: Array) -> Array:
        reaction = np.zeros((*wrenches.shape[:-1], 1, 3))
        reaction[..., 0, 0] = -wrenches[..., 0]
        reaction[..., 0, 1] = separating_share * np.abs(wrenches[..., 0])
        return guide.equivalent_load(*guide.block_loads(blocks, wrenches + wrench(screw_point, reaction)))

    def loads(state: State) -> StateLoads:
        if state.cut and around.tangential is not None:
            cutting = _turning_forces(state.cut, around.spindle_axis, around.tangential)
            on_each, feed = (
                on_blocks(resting + wrench(tools[:, None, None], cutting[None, :, None])),
                cutting[:, 0].max(),
            )
            return StateLoads(state, on_each, on_each, float(feed), float(feed))
        if cut := state.cut:
            mean = _cut_wrenches(tools, around.spindle_axis, cut.mean_plane_force, cut.axial_force, cut.torque)
            peak = _cut_wrenches(tools, around.spindle_axis, cut.plane_force, cut.axial_force, cut.peak_torque)
            along = abs(around.spindle_axis[0])
            across = math.sqrt(max(1 - along**2, 0.0))
            forces = [across * plane + along * cut.axial_force for plane in (cut.mean_plane_force, cut.plane_force)]
            return StateLoads(state, on_blocks(resting + mean), on_blocks(resting + peak), *forces)
        extra = np.array([_ramp_wrenches(s, around) for s in stances]) if state.motion == "accelerating" else 0.0
        steady = on_blocks(resting + extra)
        return StateLoads(state, steady, steady, 0.0, 0.0)

    return AxisLoads(
        [loads(state) for state in states],
        moving_mass=sum(item.mass for item in masses if not item.payload),
        payload=sum(item.mass for item in masses if item.payload),
        weight_force=weight,
        holding_force=weight + around.balance[0],
        balance_force=float(np.linalg.norm(around.balance)),
        unit_guide_compliance=_unit_guide_compliance(tools, blocks, screw_point),
    )


def _resting_wrench(stance: Stance, around: Surroundings) -> Array:
    points = [*(item.position for item in stance.masses), stance.balance_point]
    forces = [*(item.mass * np.asarray(around.gravity) for item in stance.masses), np.asarray(around.balance)]
    return wrench(np.array(points), np.array(forces))


def _ramp_wrenches(stance: Stance, around: Surroundings) -> Array:
    """Every axis ramps at once, in each combination of directions."""
    points = np.array([item.position for item in stance.masses])
    each_axis = np.array(
        [
            wrench(points, np.outer([item.mass * (axis in item.moved_by) for item in stance.masses], acceleration))
            for axis, acceleration in around.accelerations.items()
        ]
    )
    return np.array(list(itertools.product((-1.0, 1.0), repeat=len(each_axis)))) @ each_axis


def _cut_wrenches(tools: Array, spindle_axis: Vector, plane_force: float, axial_force: float, torque: float) -> Array:
    """(stance, direction, 6): the plane force all round, the axial one pushing and pulling, the torque both ways."""
    axis = np.asarray(spindle_axis, dtype=float)
    in_plane = plane_force * _directions_around(tuple(axis.tolist()))
    forces = np.concatenate([in_plane + axial_force * axis, in_plane - axial_force * axis])
    wrenches = wrench(tools[:, None, None], forces[None, :, None])
    twist = np.concatenate([np.zeros(3), torque * axis])
    return np.concatenate([wrenches + twist, wrenches - twist], axis=1)


@lru_cache(maxsize=64)
def _directions_around(axis: tuple[float, ...]) -> Array:
    first = np.cross(axis, np.eye(3)[np.argmin(np.abs(axis))])
    first /= np.linalg.norm(first)
    angles = np.arange(CUT_DIRECTIONS) * math.tau / CUT_DIRECTIONS
    return np.outer(np.cos(angles), first) + np.outer(np.sin(angles), np.cross(axis, first))


def _turning_forces(cut: CutResult, spindle_axis: Vector, tangential: Vector) -> Array:
    """(direction, 3): turning and facing swap the feed and the passive force, and each may act both ways."""
    passive = math.sqrt(max(cut.plane_force**2 - cut.tangential_force**2, 0.0))
    main = np.asarray(tangential) * (cut.tangential_force if cut.plane_force else 0.0)  # a drill's edges balance
    axial, radial = np.asarray(spindle_axis), np.cross(spindle_axis, tangential)
    pairs = [(cut.axial_force, passive), *([(passive, cut.axial_force)] if cut.plane_force else [])]
    return np.array([main + a * x * axial + b * y * radial for x, y in pairs for a in (-1, 1) for b in (-1, 1)])


def _unit_guide_compliance(tools: Array, blocks: Array, screw_point: Vector) -> float:
    flexibility = np.linalg.inv(guide.carriage_stiffness(blocks, 1.0)[1:, 1:])
    per_force = wrench(tools[:, None, None], np.eye(3)[None, :, None])
    per_force[:, 0] -= wrench(screw_point, (1.0, 0.0, 0.0))
    on_guide = per_force[..., 1:]
    return float(np.linalg.eigvalsh(on_guide @ flexibility @ on_guide.transpose(0, 2, 1)).max())
