"""Checks of the frame: stiffness at the tool, the columns' joints, the table's sag, the feet and the lifting eyes."""

import math

import numpy as np

from machinegen.catalog import EyeRow, FootRow
from machinegen.components.frame_checks import foot_load_check, tool_stiffness_check
from machinegen.components.spring_chain import Network
from machinegen.core.checks import Check
from machinegen.formulas.constants import GRAVITY
from machinegen.formulas.loads import wrench
from machinegen.machines.gantry_mill.layout import Layout
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import AXES, Needs
from machinegen.machines.gantry_mill.stiffness import POSES
from machinegen.structure.flange import Flange
from machinegen.structure.springs import Array, transfer

OPENING_SAFETY = 2.0
CUT_DIRECTIONS = 8

_REMEDIES = {"column_joints": "raise frame.column.bolt or frame.column.bolts"}


def stiffness_check(needs: Needs, network: Network) -> Check:
    poses, required = POSES * [needs.travel_mm[axis] for axis in AXES], needs.design.requirements.stiffness
    estimated = needs.spindle.is_estimated("radial_stiffness_n_per_um")
    return tool_stiffness_check(network, required, poses, estimated, _REMEDIES)


def joint_wrenches(needs: Needs, layout: Layout, masses: Masses, network: Network) -> Array:
    """On each flange, in its own axes, for every pose and cut. The portal's own weight, which helps, is left out."""
    travel, tool = needs.travel_mm, network.tool
    shifts = {"saddle": POSES * (0, travel["y"], 0), "ram": POSES * (0, travel["y"], travel["z"])}
    arms = np.stack([masses.centers_mm[body] + shift - tool for body, shift in shifts.items()], axis=1)
    kg = np.array([[masses.kg[body]] for body in shifts])
    weight = wrench(arms, kg * (0, 0, -GRAVITY))[:, None]
    ramps = [wrench(arms, kg * (0, needs.requirements["y"].acceleration, 0))[:, None]]
    if needs.portal_moves:
        arms = np.concatenate([arms, (masses.centers_mm["portal"] - tool)[:, None]], axis=1)
        moved = np.append(kg, [[masses.kg["portal"]]], axis=0)
        ramps.append(wrench(arms, moved * (needs.requirements["x"].acceleration, 0, 0))[:, None])
    angles = np.arange(CUT_DIRECTIONS) * math.tau / CUT_DIRECTIONS
    cuts = [
        (cut.plane_force * math.cos(angle), cut.plane_force * math.sin(angle), cut.axial_force, 0, 0, 0)
        for cut in needs.cuts.values()
        for angle in angles
    ]
    at_tool = weight + np.concatenate(
        [np.broadcast_to(cuts, (len(tool), len(cuts), 6)), *(way * ramp for ramp in ramps for way in (-1, 1))], axis=1
    )
    return np.concatenate(
        [
            at_tool @ (transfer(tool - frame.origin) @ share).transpose(0, 2, 1) @ np.kron(np.eye(2), frame.rotation)
            for side, share in zip((-1, 1), network.shares, strict=True)
            for frame in layout.flange_frames(side)
        ]
    )


def joint_check(flange: Flange, wrenches: Array) -> Check:
    return Check(
        "frame.column.joint",
        flange.greatest_tension(wrenches),
        "at most",
        flange.preload / OPENING_SAFETY,
        "N",
        "The greatest pull on a flange screw from cut, weight and ramp, against half its preload of 448 MPa",
        {"screws": f"{flange.count} x {flange.bolt.designation}", "preload_n": flange.preload},
        "Raise frame.column.bolt, frame.column.bolts or frame.column.depth, or lighten the heaviest cut.",
    )


def table_sag_check(needs: Needs, layout: Layout) -> Check:
    slab, pitch, spacing = layout.table.slab, layout.table.seat_pitch, layout.table.spacing
    weight = needs.design.workpiece.mass * GRAVITY
    along = slab.lengthwise.mid_span(pitch) * pitch / slab.length
    across = slab.crosswise.mid_span(spacing) * spacing / slab.width
    return Check(
        "frame.table.sag",
        5 / 8 * weight * (along + across),
        "at most",
        needs.requirements["z"].positioning * 1000 / 2,
        "mm",
        "f = 5 W L^3 / (384 E I) with shear, lengthwise and crosswise between its seats, under the workpiece spread "
        "evenly, against half of Z's positioning error",
        {"W_n": weight, "lengthwise_span_mm": pitch, "crosswise_span_mm": spacing},
        "Enlarge or release the sizes in frame.table.",
    )


def foot_check(needs: Needs, row: FootRow, count: int, masses: Masses) -> Check:
    mass = sum(masses.kg.values()) + needs.design.workpiece.mass
    return foot_load_check(row, count, mass, _advice(needs, "foot"))


def eye_check(needs: Needs, layout: Layout, masses: Masses, unit: str, row: EyeRow) -> Check:
    """The machine is lifted in two units, "bed" and "portal". A fixed table is taken off first."""
    bed = ("base",) if needs.portal_moves else ("base", "table")
    mass = sum(masses.kg[body] for body in (bed if unit == "bed" else ("portal", "saddle", "ram")))
    carrying = layout.bed_eye_count // 2 if unit == "bed" else 2
    return Check(
        f"frame.{unit}_eye.load",
        mass / carrying,
        "at most",
        row.load_at_45_kg,
        "kg",
        "Both eyes carry the portal, and half of its eyes the bed, with the slings at up to 45 deg (DIN 580)",
        {"m_kg": mass, "carrying_eyes": carrying},
        _advice(needs, f"{unit}_eye"),
    )


def _advice(needs: Needs, key: str) -> str:
    if getattr(needs.design.frame, key):
        return f"Remove or change the pin frame.{key}."
    return f"No catalogue row carries this as frame.{key}: add one with --catalog, or make the machine smaller."
