"""The duty cycle: what the machine does, and for which share of its running time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from machinegen.formulas.cutting import CutResult

Motion = Literal["cutting", "accelerating", "rapid", "rest"]
IDLE_STATES: tuple[Motion, ...] = ("accelerating", "rapid", "rest")


@dataclass(frozen=True)
class State:
    """A state is one thing that the machine does. With no share of the time, it still counts for peak loads."""

    name: str
    share: float
    motion: Motion
    cut: CutResult | None = None

    def speed(self, rapid: float) -> float:
        """Return the mean speed of an axis, in m/s. Every axis is taken to feed during a cut."""
        if self.cut:
            return self.cut.feed_rate
        return {"accelerating": rapid / 2, "rapid": rapid, "rest": 0.0}[self.motion]

    def top_speed(self, rapid: float) -> float:
        """Return the greatest speed of an axis in this state, in m/s. A ramp ends at the rapid."""
        return rapid if self.motion == "accelerating" else self.speed(rapid)


def duty_cycle(shares: Mapping[str, float], cuts: Mapping[str, CutResult]) -> tuple[State, ...]:
    """Return every cut and every idle state, each with its share of the time."""
    return (
        *(State(name, shares.get(name, 0.0), "cutting", cut) for name, cut in cuts.items()),
        *(State(motion, shares.get(motion, 0.0), motion) for motion in IDLE_STATES),
    )
