"""Sizing a frame for stiffness: each step enlarges the sizes that take most compliance away for their mass."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from machinegen.core.frames import Array
from machinegen.structure.sizes import Sizes

T = TypeVar("T")

# Gains are in per cent of stiffness for a per cent of mass.
HOPELESS = 0.03  # growth gives up
WORTHWHILE = 0.5  # a frame that gave up goes back to where it last gained this
WORTH_A_MARGIN = 0.1
NEARLY_AS_GOOD = 0.5  # of the best gain: such steps are taken together
FAR_BEHIND = 0.3  # of the best gain: a size that last gained less than this is not tried again yet
LEAST_COST = 1e-3  # of the mass: what a step that adds next to nothing is taken to add


@dataclass(frozen=True)
class Trial(Generic[T]):
    """A frame, with what it yields and what it costs."""

    frame: T
    sizes: Sizes
    compliances: Array  # in each pose and principal direction
    cost: float  # mass, with what moves counted more
    allowed: bool = True  # by what else the sizes must meet

    def softness(self, goal: float) -> float:
        """Count every compliance above the goal. The greatest alone would stall where two of them tie."""
        return goal + float(np.linalg.norm(np.maximum(self.compliances - goal, 0.0))) / 2


Attempt = Callable[[Mapping[str, float]], Trial[T]]


def grow(attempt: Attempt[T], grown: Mapping[str, float], goal: float, limit: float) -> Trial[T]:
    """Return the first frame whose compliance is at most `goal`, or at most `limit` where that does not pay."""
    current = knee = attempt(grown)
    last_gains: dict[str, float] = {}
    while (worst := current.compliances.max()) > goal:
        steps = current.sizes.larger
        trials: dict[str, Trial[T]] = {}
        gains: dict[str, float] = {}
        for key in sorted(steps, key=lambda key: -last_gains.get(key, math.inf)):
            leader = max(gains.values(), default=0.0)
            if leader < WORTHWHILE or last_gains.get(key, math.inf) >= FAR_BEHIND * leader:
                trials[key] = attempt({**grown, key: steps[key]})
                gains[key] = _gain(current, trials[key], goal)
        last_gains |= gains

        best = max(gains, key=gains.__getitem__, default=None)
        if worst <= limit and (best is None or gains[best] < WORTH_A_MARGIN):
            break
        if best is None or gains[best] < HOPELESS:
            # Just short of the goal there is little left to gain, however good a step is.
            arrived = [trial for trial in trials.values() if trial.compliances.max() <= limit]
            return min(arrived, key=lambda trial: trial.cost, default=knee)
        together = {key: steps[key] for key, gain in gains.items() if gain >= NEARLY_AS_GOOD * gains[best]}
        if trials[best].compliances.max() <= goal:
            together = {best: steps[best]}
        grown = {**grown, **together}
        current = trials[best] if len(together) == 1 else attempt(grown)
        if gains[best] >= WORTHWHILE:
            knee = current
    return current


def trim(attempt: Attempt[T], current: Trial[T], goal: float) -> Trial[T]:
    """Take back the steps that later ones, or stiffer parts, have made needless."""
    reached = max(goal, current.compliances.max())
    for key in sorted(current.sizes.grown):
        while key in current.sizes.smaller:
            trial = attempt({**current.sizes.grown, key: current.sizes.smaller[key]})
            if trial.compliances.max() > reached or trial.cost >= current.cost or not trial.allowed:
                break
            current = trial
    return current


def _gain(before: Trial[T], after: Trial[T], goal: float) -> float:
    stiffer = math.log(before.softness(goal) / after.softness(goal))
    return stiffer / max(math.log(after.cost / before.cost), LEAST_COST)
