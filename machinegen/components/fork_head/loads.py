"""What weight, cut and acceleration put on each axis, over every pair of angles. SI."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from machinegen.components.fork_head.keys import ForkHead
from machinegen.components.fork_head.layout import MOUNTINGS, ForkLayout
from machinegen.components.fork_head.masses import ForkMasses
from machinegen.core.frames import MINUS_Z, Array
from machinegen.core.mass import MassProperties, combine
from machinegen.formulas.constants import GRAVITY, M2_PER_MM2, MM_PER_M
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.loads import wrench
from machinegen.formulas.rotary_bearing import BearingLoad

TILT_STEPS = 45  # angles of A that are tried
A_AXIS = 1  # the index of y, along which A lies
C_AXIS = 2
ROUND_STEPS = 24  # directions that are tried in a full turn, of C or of the feed


@dataclass(frozen=True)
class AxisLoad:
    """Each of these loads on an axis is taken at its own worst angle."""

    bearing: BearingLoad
    cutting: float
    unbalance: float
    inertia: float
    payload_inertia: float  # the tool's part of it
    unbalance_angle_deg: float  # of A
    inertia_angle_deg: float


@dataclass(frozen=True, eq=False)
class ForkLoads:
    """The loads are worked in the fork's frame, about the pivot, where gravity turns with C."""

    layout: ForkLayout
    keys: ForkHead
    cuts: Mapping[str, CutResult]
    masses: ForkMasses

    @cached_property
    def angles(self) -> Array:
        """Return the angles of A that are tried, in degrees."""
        return np.linspace(-1, 1, TILT_STEPS) * self.layout.tilt.swivel_deg

    @cached_property
    def rotations(self) -> Array:
        """Return the matrix that tilts the head to each of those angles."""
        cos = np.cos(np.radians(self.angles))
        sin = np.sin(np.radians(self.angles))
        zero = np.zeros(TILT_STEPS)
        one = np.ones(TILT_STEPS)
        return np.array([[cos, zero, sin], [zero, one, zero], [-sin, zero, cos]]).transpose(2, 0, 1)

    @cached_property
    def tool(self) -> MassProperties:
        """Return the tool as a point mass at half its length."""
        middle = self.layout.tilt.pivot + self.layout.tilt.tool_length / 2
        return MassProperties(self.keys.tool.mass, np.array([0.0, 0.0, -middle]), np.zeros((3, 3)))

    @cached_property
    def head(self) -> MassProperties:
        """Return all that tilts, with the tool."""
        return combine([self.masses.head, self.tool])

    @cached_property
    def gravity(self) -> Array:
        """Return one vector for each angle of C. One is enough where C is vertical."""
        x, y, z = MOUNTINGS[self.keys.head.mounting].inverse.direction(MINUS_Z)
        steps = ROUND_STEPS + 1 if x or y else 1
        turn = min(self.keys.axes.c.swivel, math.pi) * np.linspace(-1, 1, steps)
        across = complex(x, y) * np.exp(-1j * turn)
        return GRAVITY * np.stack([across.real, across.imag, np.full(turn.size, z)], axis=-1)

    @cached_property
    def head_weight(self) -> Array:
        """Return the wrenches of the head's weight, by angle of A and of C."""
        centres = self.rotations @ self.head.center_mm / MM_PER_M
        return wrench(centres[:, None, None], self.head.mass_kg * self.gravity[None, :, None])

    @cached_property
    def cutting(self) -> Array:
        """Return the wrenches by angle of A, and by cut and direction of feed. The spindle's torque is in them."""
        tip = (self.layout.tilt.pivot + self.layout.tilt.tool_length) / MM_PER_M
        feed = np.exp(1j * math.tau * np.arange(ROUND_STEPS) / ROUND_STEPS)
        wrenches = []
        for cut in self.cuts.values():
            thrust = np.full(ROUND_STEPS, cut.axial_force)
            force = np.stack([cut.plane_force * feed.real, cut.plane_force * feed.imag, thrust], axis=-1)
            torque = np.array([0, 0, 0, 0, 0, cut.peak_torque])
            wrenches.append(wrench((0, 0, -tip), force[:, None]) + torque)
        # Force and moment are each turned by every rotation.
        untilted = np.concatenate(wrenches).reshape(-1, 2, 3)
        return np.einsum("aij,nkj->anki", self.rotations, untilted).reshape(TILT_STEPS, -1, 6)

    @cached_property
    def on_a(self) -> AxisLoad:
        """Return the load on A. Either bearing is taken to carry the whole head, as if the other were slack."""
        tilt = self.layout.tilt
        return self._axis_load(
            A_AXIS,
            bearing_mm=tilt.drive_frames[0].point((0, 0, tilt.drive.hub.row.outer_ring_height_mm / 2)),
            weight=self.head_weight,
            inertia=np.full(TILT_STEPS, _inertia_about(A_AXIS, self.head)),
            tool_inertia=np.full(TILT_STEPS, _inertia_about(A_AXIS, self.tool)),
        )

    @cached_property
    def on_c(self) -> AxisLoad:
        """Return the load on C, which carries the fork as well."""
        layout = self.layout
        fork = self.masses.fork
        bearing_z = layout.turn_frame.origin[2] - layout.turn.hub.row.outer_ring_height_mm / 2 - layout.pivot_z
        return self._axis_load(
            C_AXIS,
            bearing_mm=(0.0, 0.0, bearing_z),
            weight=self.head_weight + wrench(fork.center_mm / MM_PER_M, fork.mass_kg * self.gravity[:, None]),
            inertia=self._tilted_inertias(self.head) + _inertia_about(C_AXIS, fork),
            tool_inertia=self._tilted_inertias(self.tool),
        )

    def _tilted_inertias(self, body: MassProperties) -> Array:
        """Return a body's inertia about C, at each angle of A."""
        tilted = (
            MassProperties(body.mass_kg, rotation @ body.center_mm, rotation @ body.inertia_kg_m2 @ rotation.T)
            for rotation in self.rotations
        )
        return np.array([_inertia_about(C_AXIS, each) for each in tilted])

    def _axis_load(
        self, axis: int, *, bearing_mm: tuple[float, ...], weight: Array, inertia: Array, tool_inertia: Array
    ) -> AxisLoad:
        """Pick the worst of each load. A wrench holds three forces and then three moments."""
        cutting_or_idle = np.pad(self.cutting, ((0, 0), (0, 1), (0, 0)))
        total = weight[:, :, None] + cutting_or_idle[:, None]
        force = total[..., :3]
        moment = total[..., 3:] - np.cross(np.divide(bearing_mm, MM_PER_M), force)
        across = [index for index in range(3) if index != axis]
        torque_index = 3 + axis
        unbalance = np.abs(weight[..., torque_index]).max(axis=1)
        most_inertia = _last_greatest(inertia)
        return AxisLoad(
            bearing=BearingLoad(
                radial=float(np.linalg.norm(force[..., across], axis=-1).max()),
                axial=float(np.abs(force[..., axis]).max()),
                moment=float(np.linalg.norm(moment[..., across], axis=-1).max()),
            ),
            cutting=float(np.abs(self.cutting[..., torque_index]).max()),
            unbalance=float(unbalance.max()),
            inertia=float(inertia[most_inertia]),
            payload_inertia=float(tool_inertia[most_inertia]),
            unbalance_angle_deg=float(self.angles[_last_greatest(unbalance)]),
            inertia_angle_deg=float(self.angles[most_inertia]),
        )


def _inertia_about(axis: int, body: MassProperties) -> float:
    """Return a body's inertia about a coordinate axis through the pivot."""
    distance_squared = body.center_mm @ body.center_mm - body.center_mm[axis] ** 2
    return float(body.inertia_kg_m2[axis, axis] + body.mass_kg * distance_squared * M2_PER_MM2)


def _last_greatest(values: Array) -> int:
    """Return the index of the greatest value; of equal ones, that at a positive angle."""
    return int(np.flatnonzero(values >= values.max() * (1 - 1e-6))[-1])
