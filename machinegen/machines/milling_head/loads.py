"""What weight, cut and acceleration put on each axis, over every pair of angles. SI."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from machinegen.core.frames import MINUS_Z, Array
from machinegen.core.mass import MassProperties, combine
from machinegen.formulas.constants import GRAVITY, STEEL_DENSITY
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.loads import wrench
from machinegen.formulas.rotary_bearing import BearingLoad
from machinegen.machines.milling_head.builder import MOUNTINGS, Measured
from machinegen.machines.milling_head.design import Design
from machinegen.machines.milling_head.layout import Layout

TILT_STEPS, ROUND_STEPS = 45, 24


@dataclass(frozen=True)
class AxisLoad:
    """Each at its own worst angle."""

    bearing: BearingLoad
    cutting: float
    unbalance: float
    inertia: float
    payload_inertia: float  # the tool's part of it
    unbalance_angle_deg: float  # of A
    inertia_angle_deg: float


def estimate(layout: Layout) -> Measured:
    """From cylinders and blocks, for the first pass."""
    tilt, row, drive = layout.tilt, layout.tilt.spindle, layout.tilt.drive

    def block(mass: float, size_mm: tuple[float, float, float], z: float) -> MassProperties:
        squares = np.square(size_mm) * 1e-6
        return MassProperties(mass, np.array([0.0, 0.0, z]), mass / 12 * np.diag(squares.sum() - squares))

    (low, high), across, gap = tilt.cradle_z, 0.87 * row.body_diameter_mm, 2 * tilt.half_gap
    walls = (0.95 * tilt.cradle_width * gap - math.pi / 4 * row.body_diameter_mm**2) * (high - low)
    rotor, length = 2 * (1.9 * drive.motor.rotor_mass_kg + drive.hub.row.mass_kg), 2 * layout.arm[1]
    head = [
        block(row.mass_kg, (across, across, row.length_mm), 0.46 * row.length_mm - tilt.pivot),
        block(0.92 * STEEL_DENSITY * walls * 1e-9, (tilt.cradle_width, gap, high - low), (low + high) / 2),
        block(rotor, (0.9 * drive.motor.air_gap_diameter_mm, 1.15 * length, 0.9 * drive.motor.air_gap_diameter_mm), 0),
    ]
    height = layout.bridge[1] - layout.pivot_z + drive.outside / 2
    mass = 0.27 * STEEL_DENSITY * drive.outside * length * height * 1e-9 + 2 * layout.turn.motor.rotor_mass_kg
    return Measured(block(mass, (drive.outside, length, height), 0.45 * height - drive.outside / 2), combine(head))


@dataclass(frozen=True, eq=False)
class HeadLoads:
    """Worked in the fork's frame, about the pivot, where gravity turns with C."""

    layout: Layout
    design: Design
    cuts: Mapping[str, CutResult]
    masses: Measured

    @cached_property
    def angles(self) -> Array:
        return np.linspace(-1, 1, TILT_STEPS) * self.layout.tilt.swivel_deg

    @cached_property
    def rotations(self) -> Array:
        cos, sin, zero = np.cos(np.radians(self.angles)), np.sin(np.radians(self.angles)), np.zeros(TILT_STEPS)
        return np.array([[cos, zero, sin], [zero, zero + 1, zero], [-sin, zero, cos]]).transpose(2, 0, 1)

    @cached_property
    def tool(self) -> MassProperties:
        middle = self.layout.tilt.pivot + self.layout.tilt.tool_length / 2
        return MassProperties(self.design.tool.mass, np.array([0.0, 0.0, -middle]), np.zeros((3, 3)))

    @cached_property
    def head(self) -> MassProperties:
        return combine([self.masses.head, self.tool])

    @cached_property
    def gravity(self) -> Array:
        """One vector for each angle of C."""
        x, y, z = MOUNTINGS[self.design.head.mounting].inverse.direction(MINUS_Z)
        turn = min(self.design.axes.c.swivel, math.pi) * np.linspace(-1, 1, ROUND_STEPS + 1 if x or y else 1)
        across = complex(x, y) * np.exp(-1j * turn)
        return GRAVITY * np.stack([across.real, across.imag, np.full(turn.size, z)], axis=-1)

    @cached_property
    def head_weight(self) -> Array:
        """Wrenches by angle of A and of C."""
        centres = self.rotations @ self.head.center_mm / 1000
        return wrench(centres[:, None, None], self.head.mass_kg * self.gravity[None, :, None])

    @cached_property
    def cutting(self) -> Array:
        """Wrenches by angle of A, and by cut and direction of feed. The spindle's torque acts on the head too."""
        tip, around = (self.layout.tilt.pivot + self.layout.tilt.tool_length) / 1000, np.arange(ROUND_STEPS)
        plane, wrenches = np.exp(1j * math.tau * around / ROUND_STEPS), []
        for cut in self.cuts.values():
            force = np.stack(
                [cut.plane_force * plane.real, cut.plane_force * plane.imag, cut.axial_force + 0 * around], -1
            )
            wrenches.append(wrench((0, 0, -tip), force[:, None]) + np.array([0, 0, 0, 0, 0, cut.peak_torque]))
        local = np.concatenate(wrenches).reshape(-1, 2, 3)
        return np.einsum("aij,nkj->anki", self.rotations, local).reshape(TILT_STEPS, -1, 6)

    @cached_property
    def a(self) -> AxisLoad:
        """Either bearing is taken to carry the whole head, as if the other were slack."""
        tilt = self.layout.tilt
        bearing = tilt.drive_frames[0].point((0, 0, tilt.drive.hub.row.outer_ring_height_mm / 2))
        inertia, tool = (_about(1, body.mass_kg, body.center_mm, body.inertia_kg_m2) for body in (self.head, self.tool))
        return self._axis(1, bearing, self.head_weight, np.full(TILT_STEPS, inertia), np.full(TILT_STEPS, tool))

    @cached_property
    def c(self) -> AxisLoad:
        layout, fork = self.layout, self.masses.fork
        bearing = (
            0.0,
            0.0,
            layout.turn_frame.origin[2] - layout.turn.hub.row.outer_ring_height_mm / 2 - layout.pivot_z,
        )
        weight = self.head_weight + wrench(fork.center_mm / 1000, fork.mass_kg * self.gravity[:, None])
        head, tool = (
            np.array(
                [_about(2, body.mass_kg, r @ body.center_mm, r @ body.inertia_kg_m2 @ r.T) for r in self.rotations]
            )
            for body in (self.head, self.tool)
        )
        return self._axis(2, bearing, weight, head + _about(2, fork.mass_kg, fork.center_mm, fork.inertia_kg_m2), tool)

    def _axis(self, axis: int, bearing_mm: tuple[float, ...], weight: Array, inertia: Array, tool: Array) -> AxisLoad:
        both = weight[:, :, None] + np.pad(self.cutting, ((0, 0), (0, 1), (0, 0)))[:, None]
        force, across = both[..., :3], [index for index in range(3) if index != axis]
        moment = both[..., 3:] - np.cross(np.divide(bearing_mm, 1000), force)
        radial, tilting = (float(np.linalg.norm(vector[..., across], axis=-1).max()) for vector in (force, moment))
        unbalance, worst = np.abs(weight[..., 3 + axis]).max(axis=1), _last_greatest(inertia)
        return AxisLoad(
            BearingLoad(radial, float(np.abs(force[..., axis]).max()), tilting),
            float(np.abs(self.cutting[..., 3 + axis]).max()),
            float(unbalance.max()),
            float(inertia[worst]),
            float(tool[worst]),
            float(self.angles[_last_greatest(unbalance)]),
            float(self.angles[worst]),
        )


def _about(axis: int, mass: float, centre_mm: Array, tensor: Array) -> float:
    """The inertia about a coordinate axis through the pivot."""
    return float(tensor[axis, axis] + mass * (centre_mm @ centre_mm - centre_mm[axis] ** 2) * 1e-6)


def _last_greatest(values: Array) -> int:
    """Of equal ones, that at a positive angle."""
    return int(np.flatnonzero(values >= values.max() * (1 - 1e-6))[-1])
