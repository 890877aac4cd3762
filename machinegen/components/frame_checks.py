"""Checks that the frames of several machines share."""

from collections.abc import Mapping

import numpy as np

from machinegen.catalog import FootRow
from machinegen.components.spring_chain import Network
from machinegen.core.checks import Check, Topic
from machinegen.formulas.constants import GRAVITY
from machinegen.results.frame import StiffnessResult
from machinegen.structure.springs import Array

UNEVEN_FEET = 2.0  # the most loaded foot, over the mean

_AXIS_REMEDIES = {
    "spindle": "pin a stiffer spindle.model",
    **{f"{axis}.guide": f"take larger blocks or more preload in axes.{axis}" for axis in "xyz"},
    **{f"{axis}.drive": f"take a stiffer screw, or raise axes.{axis}.drive_stiffness" for axis in "xyz"},
}


def tool_stiffness_check(
    network: Network, required: float, poses_mm: Array, estimated: bool, remedies: Mapping[str, str]
) -> Check:
    """`required` is in N/m. `remedies` are for the springs that are neither part of an axis nor a table of `frame`."""
    pose, direction, compliances = network.worst()
    total, softest = sum(compliances.values()), max(compliances, key=compliances.__getitem__)
    remedy = {**_AXIS_REMEDIES, **remedies}.get(softest, f"enlarge or release the sizes in frame.{softest}")
    return Check(
        "frame.stiffness",
        1e-3 / total,
        "at least",
        required / 1e6,
        "N/um",
        "1 / k = the greatest eigenvalue of sum A' C A, over the poses: Timoshenko beams with torsion and distortion, "
        "joints, blocks, drives and spindle, between a rigid tool and a rigid workpiece",
        {
            **{f"{axis}_mm": at for axis, at in zip("xyz", poses_mm[pose], strict=True)},
            "direction": ", ".join(f"{abs(component):.2f}" for component in direction),
            **{f"{name}_nm_per_n": 1e6 * compliance for name, compliance in compliances.items()},
        },
        f"Most of the compliance, {compliances[softest] / total:.0%}, is in {softest}: {remedy}, "
        "or lower requirements.stiffness.",
        estimated,
        topic=Topic.STIFFNESS,
    )


def stiffness_result(network: Network) -> StiffnessResult:
    """Return what is reported of the stiffness at the tool."""
    _, _, compliances = network.worst()
    along_axes = 1e-3 / np.diagonal(network.compliance, axis1=1, axis2=2).max(axis=0)
    return StiffnessResult(
        tool_n_per_um=dict(zip("xyz", along_axes.tolist(), strict=True)),
        worst_n_per_um=1e-3 / sum(compliances.values()),
        compliance_share={name: value / sum(compliances.values()) for name, value in compliances.items()},
    )


def foot_load_check(row: FootRow, count: int, mass: float, advice: str) -> Check:
    return Check(
        "frame.foot.load",
        UNEVEN_FEET * mass * GRAVITY / count,
        "at most",
        row.load_n,
        "N",
        "Twice the mean load of a foot, with the workpiece",
        {"m_kg": mass, "feet": count},
        advice,
        row.is_estimated("load_n"),
    )
