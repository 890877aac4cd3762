"""Sizes the members of a plan: first for the components' own rules, and then for the frame's requirement."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from machinegen.components.stiffness import worst_row
from machinegen.core.frames import Array
from machinegen.core.tree import Pose
from machinegen.engine.candidate import Candidate
from machinegen.engine.frame_growth import Trial, grow, trim
from machinegen.engine.loads import DerivedLoads
from machinegen.structure.beams.model import BeamModel
from machinegen.structure.load_path import Structure

SURVEYS = 4  # times that all poses are judged, to find those that the trials must watch

LoadsOf = Callable[[Candidate], DerivedLoads]


def sized_frame(candidate: Candidate, loads_of: LoadsOf, may_shrink: bool) -> Candidate:
    """Return the candidate with a frame that is stiff enough, and light.

    A trial judges only the poses that have been found to be the worst, and keeps the stiffness of the drives.
    """
    candidate = _within_size_rules(candidate)
    requirement = candidate.plan.requirement
    goal = reached = 1 / (1 + requirement.margin)
    watched: list[int] = []
    start = candidate.choices.grown
    for _ in range(SURVEYS):
        if not (candidate.choices.larger or candidate.choices.smaller):
            break
        loads = loads_of(candidate)
        survey = requirement.utilizations(loads.model)
        if survey.max() <= reached and not (may_shrink and candidate.choices.smaller):
            break
        watched = sorted({*watched, worst_row(survey.max(axis=1))})
        poses = [loads.model.poses[index] for index in watched]
        # A mesh for fewer poses has fewer nodes, and differs a little.
        coarse = requirement.utilizations(BeamModel(loads.structure, poses))
        correction = survey[watched] / np.maximum(coarse, np.finfo(float).tiny)
        attempt = partial(_trial, candidate, loads.drives_n_per_um, poses, correction)
        trial = grow(attempt, start, goal, 1.0)
        if may_shrink:
            trial = trim(attempt, trial, goal)
            may_shrink = False
        if trial.frame == candidate:
            break
        candidate = trial.frame
        reached = max(goal, trial.compliances.max())
        # Growth that gave up starts afresh if a worse pose turns up, since its steps may do nothing for that pose.
        if reached <= 1.0:
            start = candidate.choices.grown
    return _within_size_rules(candidate)


def _trial(
    start: Candidate, drives: Mapping[str, float], poses: Sequence[Pose], correction: Array, grown: Mapping[str, float]
) -> Trial[Candidate]:
    candidate = start.with_sizes(grown)
    structure = candidate.structure(drives)
    return Trial(
        frame=candidate,
        sizes=candidate.choices,
        compliances=correction * candidate.plan.requirement.utilizations(BeamModel(structure, poses)),
        cost=_cost(candidate, structure),
        allowed=not _failing_keys(candidate),
    )


def _cost(candidate: Candidate, structure: Structure) -> float:
    """Return the mass. A kilogram counts once more for each axis that moves it, and again if that axis lifts it."""
    extra = {axis.name: 2.0 if axis.feed.lifts else 1.0 for axis in candidate.plan.axes}
    kg = {member.name: sum(map(member.mass_kg, member.pieces)) for member in structure.members}
    for lump in structure.lumps:
        kg[lump.member] += lump.mass_kg
    weights = {name: 1 + sum(extra[joint.name] for joint in structure.axes_moving(name)) for name in kg}
    return sum(weights[name] * kg[name] for name in kg)


def _failing_keys(candidate: Candidate) -> list[str]:
    """Return the sizes that would help the size rules that fail, the most helpful first."""
    rules = (rule for component in candidate.plan.all_components for rule in component.size_rules())
    return [key for rule in rules if not rule.check.passed for key in rule.keys]


def _within_size_rules(candidate: Candidate) -> Candidate:
    while True:
        larger = candidate.choices.larger
        key = next((key for key in _failing_keys(candidate) if key in larger), None)
        if key is None:
            return candidate
        candidate = candidate.with_sizes({**candidate.choices.grown, key: larger[key]})
