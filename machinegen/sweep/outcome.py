"""What a sweep keeps of one design."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from machinegen.core.checks import UNBOUNDED, Check, Topic, lowest

if TYPE_CHECKING:
    from machinegen.engine.result import Result

Status = Literal["passed", "failed", "refused", "error"]
STATUSES: tuple[Status, ...] = ("passed", "failed", "refused", "error")


class CheckValue(NamedTuple):
    value: float
    unit: str
    bound: str
    utilization: float


@dataclass(frozen=True)
class Outcome:
    """A design is "refused" where `check` gives exit status 2. An "error" is a crash, a timeout or a fault."""

    status: Status
    reason: str = ""  # of a refusal or an error; for a failed design, the advice of its worst check
    measures: Mapping[str, float] = field(default_factory=dict)  # by column; empty without a model
    choices: Mapping[str, str] = field(default_factory=dict)
    checks: Mapping[str, CheckValue] = field(default_factory=dict)

    @property
    def tightest_check(self) -> str:
        return max(self.checks, key=lambda name: self.checks[name].utilization, default="")

    @property
    def failed_checks(self) -> list[str]:
        """The worst first."""
        failed = (name for name, check in self.checks.items() if check.utilization > 1)
        return sorted(failed, key=lambda name: -self.checks[name].utilization)


def outcome_of(result: "Result") -> Outcome:
    """Return the figures of a design, with its axes at mid travel."""
    worst = max(result.checks, key=lambda check: check.utilization)
    # Springs in series are softer than any of them, so the lowest stiffness is that of the whole machine.
    softest = lowest(result.checks, Topic.STIFFNESS)
    slowest_drive = lowest(result.checks, Topic.DRIVE_FREQUENCY)
    length, width, height = result.size_mm()
    measures = {
        "mass_kg": result.mass_kg,
        "stiffness_n_per_um": softest.value if softest else None,
        "frequency_hz": slowest_drive.value if slowest_drive else None,
        "utilization": worst.utilization,
        "parts": sum(result.machine.quantities().values()),
        "footprint_m2": length * width / 1e6,
        "height_mm": height,
    }
    return Outcome(
        status="passed" if result.passed else "failed",
        reason="" if worst.passed else worst.advice,
        measures={name: float(value) for name, value in measures.items() if value is not None},
        choices=dict(result.choices),
        checks={check.id: _check_value(check) for check in result.checks},
    )


def _check_value(check: Check) -> CheckValue:
    return CheckValue(float(min(check.value, UNBOUNDED)), check.unit, check.bound, float(check.utilization))
