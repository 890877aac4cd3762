"""The one check type: a value against a limit, with the inputs and the method behind it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

# Stands in for an unbounded life or safety, since JSON has no infinity.
UNBOUNDED = 1e12


@dataclass(frozen=True)
class Check:
    """`value` must be `bound` ("at most" or "at least") `limit`. Each key of `inputs` carries its unit."""

    id: str
    value: float
    bound: Literal["at most", "at least"]
    limit: float
    unit: str
    method: str
    inputs: Mapping[str, float | str] = field(default_factory=dict)
    advice: str = ""  # what to change if it fails
    estimated: bool = False  # rests on a figure that has no source

    @property
    def utilization(self) -> float:
        demand, capacity = (self.value, self.limit) if self.bound == "at most" else (self.limit, self.value)
        if demand <= 0:
            return 0.0
        return min(demand / capacity, UNBOUNDED) if capacity > 0 else UNBOUNDED

    @property
    def passed(self) -> bool:
        return bool(self.utilization <= 1)

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "value": float(min(self.value, UNBOUNDED)),
            "bound": self.bound,
            "limit": float(min(self.limit, UNBOUNDED)),
            "unit": self.unit,
            "utilization": float(self.utilization),
            "passed": self.passed,
            "method": self.method,
            "inputs": {k: v if isinstance(v, str) else float(min(v, UNBOUNDED)) for k, v in self.inputs.items()},
            "advice": "" if self.passed else self.advice,
            "estimated": self.estimated,
        }


def all_pass(checks: Iterable[Check]) -> bool:
    return all(check.passed for check in checks)


def shortfall(checks: Iterable[Check]) -> float:
    """How far a candidate is from passing: 0 when it does. Each failure counts, and counts more the worse it is."""
    return sum(2 - 1 / check.utilization for check in checks if not check.passed)
