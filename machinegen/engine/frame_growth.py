"""Sizing a frame for stiffness: each step enlarges the size that takes most compliance away for its mass."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from machinegen.structure.sizes import Sizes
from machinegen.structure.springs import Array

T = TypeVar("T")

# Gains are in per cent of stiffness for a per cent of mass.
HOPELESS = 0.03  # growth gives up
WORTHWHILE = 0.5  # a frame that gave up goes back to where it last gained this
WORTH_A_MARGIN = 0.1
NEARLY_AS_GOOD = 0.5  # of the best gain: such steps are taken together


@dataclass(frozen=True)
class Trial(Generic[T]):
    frame: T
    sizes: Sizes
    compliances: Array  # in each pose and principal direction
    cost: float  # mass, with what moves counted more
    allowed: bool = True  # by what else the sizes must meet

    def softness(self, goal: float) -> float:
        """Counts every compliance above the goal; the greatest alone would stall where two of them tie."""
        return goal + float(np.linalg.norm(np.maximum(self.compliances - goal, 0.0))) / 2


Attempt = Callable[[Mapping[str, float]], Trial[T]]


def grow(attempt: Attempt[T], wishes: Mapping[str, float], goal: float, limit: float) -> Trial[T]:
    """The first frame whose greatest compliance is at most `goal`. Where that does not pay, at most `limit`."""
    current = knee = attempt(wishes)
    while (worst := current.compliances.max()) > goal:
        steps = current.sizes.larger
        trials = {key: attempt({**wishes, key: larger}) for key, larger in steps.items()}
        gains = {key: _gain(current, trial, goal) for key, trial in trials.items()}
        best = max(gains, key=gains.__getitem__, default=None)
        if worst <= limit and (best is None or gains[best] < WORTH_A_MARGIN):
            break
        if best is None or gains[best] < HOPELESS:
            return knee
        together = {key: steps[key] for key, gain in gains.items() if gain >= NEARLY_AS_GOOD * gains[best]}
        if trials[best].compliances.max() <= goal or len(together) == 1:
            together = {best: steps[best]}
        wishes = {**wishes, **together}
        current = trials[best] if len(together) == 1 else attempt(wishes)
        knee = current if gains[best] >= WORTHWHILE else knee
    return current


def trim(attempt: Attempt[T], current: Trial[T], goal: float) -> Trial[T]:
    """Take back the steps that later ones, or stiffer parts, have made needless."""
    reached = max(goal, current.compliances.max())
    for key in sorted(current.sizes.wishes):
        while key in current.sizes.smaller:
            trial = attempt({**current.sizes.wishes, key: current.sizes.smaller[key]})
            if trial.compliances.max() > reached or trial.cost >= current.cost or not trial.allowed:
                break
            current = trial
    return current


def _gain(before: Trial[T], after: Trial[T], goal: float) -> float:
    return math.log(before.softness(goal) / after.softness(goal)) / max(math.log(after.cost / before.cost), 1e-3)
