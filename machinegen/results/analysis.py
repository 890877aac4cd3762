"""What the finite-element analysis reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

from machinegen.core.checks import Check, all_pass
from machinegen.results.serialise import serialised

ANALYSIS_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Refined:
    """A figure from cubic elements, with the share by which it changed from quadratic ones."""

    value: float
    change: float


@dataclass(frozen=True, kw_only=True)
class PeakStress(Refined):
    """The greatest stress in a member, and where and when it arises."""

    at_mm: Sequence[float]
    pose_mm: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class MemberFigures:
    """One member alone: its stiffness as a cantilever, and its frequencies when it is free."""

    mass_kg: float
    along: str
    span_mm: float
    bending_n_per_um: Mapping[str, Refined]
    torsion_nm_per_mrad: Refined
    free_frequencies_hz: Sequence[Refined]
    elements: int
    unknowns: Mapping[str, int]  # for each order of elements


@dataclass(frozen=True, kw_only=True)
class AnalysedMember(MemberFigures):
    """A member of the machine. It has a stress only if the whole machine was analysed."""

    peak_stress_mpa: PeakStress | None


@dataclass(frozen=True, kw_only=True)
class RibPattern:
    """One combination of ribs."""

    ribs: Sequence[str]
    as_built: bool


@dataclass(frozen=True, kw_only=True)
class FiguresPerKg:
    """A member's figures, each divided by its mass."""

    bending_n_per_um: Mapping[str, Refined]
    torsion_nm_per_mrad: Refined
    first_frequency_hz: Refined


@dataclass(frozen=True, kw_only=True)
class SolvedPattern(MemberFigures, RibPattern):
    """A member with one combination of ribs."""

    per_kg: FiguresPerKg


@dataclass(frozen=True, kw_only=True)
class FailedPattern(RibPattern):
    """A combination of ribs that could not be built or meshed."""

    failure: str


@dataclass(frozen=True, kw_only=True)
class RibComparison:
    """One member with every combination of ribs."""

    member: str
    patterns: Sequence[SolvedPattern | FailedPattern]

    @property
    def solved(self) -> list[SolvedPattern]:
        return [pattern for pattern in self.patterns if isinstance(pattern, SolvedPattern)]


@dataclass(frozen=True, kw_only=True)
class ToolStiffness:
    """The stiffness between tool and work, at one pose and in one direction."""

    pose_mm: Mapping[str, float]
    n_per_um: Refined
    compliance_share: Mapping[str, Refined]  # the largest comes first
    direction: Sequence[float] = ()  # given unless it is that of an axis


@dataclass(frozen=True, kw_only=True)
class Sag:
    """How the tool moves against the work under the machine's weight, over the travel of one axis."""

    position_mm: Sequence[float]
    tool: Mapping[str, Sequence[Refined]]
    range: Mapping[str, Refined]


@dataclass(frozen=True, kw_only=True)
class Mode:
    """One natural mode of the whole machine."""

    frequency_hz: Refined
    energy_share: Mapping[str, Refined]  # the largest comes first
    tool_compliance_share: Mapping[str, Refined]


@dataclass(frozen=True, kw_only=True)
class Excitation:
    """The tooth-passing frequency of a cut, against the nearest mode."""

    name: str
    frequency_hz: float
    nearest_mode: int  # counted from 1
    ratio: float


@dataclass(frozen=True, kw_only=True)
class WholeFigures:
    """The whole machine. `tool` and `modes` are at `pose_mm`, and `worst` and `softest` at the worst poses."""

    pose_mm: Mapping[str, float]
    tool_point_mm: Sequence[float]
    required_n_per_um: float
    tool: Mapping[str, ToolStiffness]
    worst: Mapping[str, ToolStiffness]
    softest: ToolStiffness
    sag_um: Mapping[str, Sag]
    modes: Sequence[Mode]
    excitations: Sequence[Excitation]
    force_n: float
    quick_n_per_um: Mapping[str, float] | None  # what the sizing found


@dataclass(frozen=True, kw_only=True)
class Method:
    """How the figures were found."""

    solver: str
    orders: Sequence[int]
    mesh_scale: float


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """A finished analysis. It stands apart from the code that makes it, which a plain build never loads."""

    machine: str  # its kind
    name: str
    method: Method
    members: Mapping[str, AnalysedMember]
    whole: WholeFigures | None  # None: the machine has no load path from tool to work
    ribs: Sequence[RibComparison]
    checks: Sequence[Check]
    shapes: Mapping[str, Any]  # packed for the report's viewer

    @property
    def passed(self) -> bool:
        return all_pass(self.checks)

    @property
    def content(self) -> dict[str, Any]:
        """This is the content of analysis.json."""
        return {
            "format": ANALYSIS_FORMAT,
            "version": version("machinegen"),
            "machine": self.machine,
            "name": self.name,
            "passed": self.passed,
            "method": serialised(self.method),
            "members": serialised(self.members),
            "whole": serialised(self.whole),
            "ribs": serialised(self.ribs),
            "checks": [check.to_dict() for check in self.checks],
        }
