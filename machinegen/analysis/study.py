"""The analysis of one result, from its tree to its figures."""

from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from typing import cast

import numpy as np

from machinegen.analysis.figures import member_figures
from machinegen.analysis.jobs import ORDERS, Answer
from machinegen.analysis.links import Linker, member_loads
from machinegen.analysis.members import Piece, carried, default_members, find_pieces
from machinegen.analysis.poses import Poses
from machinegen.analysis.ribs import compare_ribs
from machinegen.analysis.runner import Task, solve_all
from machinegen.analysis.shapes import Deflection, packed
from machinegen.analysis.whole import Whole
from machinegen.core.frames import Point
from machinegen.core.tree import Pose
from machinegen.engine.result import Result
from machinegen.errors import InputError
from machinegen.inputs.mistakes import choose_from
from machinegen.results.analysis import AnalysedMember, Analysis, Method
from machinegen.results.frame import StiffnessResult
from machinegen.structure.members import Member

Progress = Callable[[str], None]


def analyse(result: Result, pose: Pose, ribs: Sequence[str], mesh_scale: float, progress: Progress) -> Analysis:
    """`pose` places every axis. A machine that states no load path has only its members analysed."""
    machine = result.machine
    study = result.study
    structure = study.structure if study else None
    members = structure.members if structure else default_members(machine)
    if not members:
        raise InputError(f"a {result.kind} has no weldment or casting to analyse")
    compared = [_ribbed(name, members) for name in dict.fromkeys(ribs)]
    pieces = find_pieces(machine, members, structure.connections if structure else ())
    whole = None

    progress(f"preparing {', '.join(pieces)}")
    if study:
        poses = Poses.of(machine, pose)
        linker = Linker(machine, study.structure, pieces)
        posed = [linker.at(one) for one in poses.all]
        loads, lumps = member_loads(posed), carried(machine, pieces, pose)
        answers = _solve(pieces, lambda name: pieces[name].task(mesh_scale, loads.get(name), lumps[name]), progress)
        progress(f"joining the members at {len(posed)} poses")
        whole = Whole(study, answers, poses, posed)
    else:
        answers = _solve(pieces, lambda name: pieces[name].task(mesh_scale), progress)

    stresses = whole.stresses() if whole else {}
    analysed = {}
    for name, piece in pieces.items():
        figures = member_figures(answers[name], piece.mass_kg, piece.along)
        analysed[name] = AnalysedMember(**vars(figures), peak_stress_mpa=stresses.get(name))
    whole_figures = None
    comparisons = []
    if study and whole:
        whole_figures = whole.figures(_quick(result.stiffness, study.required_along))
        for member in compared:
            assert member.ribbed and study.stock
            comparisons.append(compare_ribs(member.name, member.ribbed, study.stock, mesh_scale, progress))

    shapes = [*(whole.deflections() if whole else ()), *(_first_mode(*item) for item in answers.items())]
    shifts = {name: np.array(machine.placement(piece.body, pose).origin) for name, piece in pieces.items()}
    return Analysis(
        machine=result.kind,
        name=result.name,
        method=Method(solver=f"NGSolve {version('ngsolve')}", orders=ORDERS, mesh_scale=mesh_scale),
        members=analysed,
        whole=whole_figures,
        ribs=comparisons,
        checks=whole.checks() if whole else [],
        shapes=packed(answers, shifts, shapes),
    )


def _quick(beams: StiffnessResult | None, required_along: Point | None) -> dict[str, float] | None:
    """Return what the sizing found at its worst poses, by machine direction."""
    if not beams:
        return None
    if required_along:
        return {"xyz"[int(np.abs(required_along).argmax())]: beams.worst_n_per_um}
    return {**beams.tool_n_per_um, "softest": beams.worst_n_per_um}


def _ribbed(name: str, members: Sequence[Member]) -> Member:
    ribbed = {member.name: member for member in members if member.ribbed}
    if not ribbed:
        raise InputError("--ribs: this machine has no welded member whose ribs can be chosen; leave the option out")
    # "column" stands for column-left and column-right, which have the same ribs.
    for known in sorted(ribbed, key=len):
        if f"{known}-".startswith(f"{name.strip().lower()}-"):
            return ribbed[known]
    raise InputError(f'--ribs: there is no ribbed member "{name}"; {choose_from(name, list(ribbed))}')


def _solve(pieces: Mapping[str, Piece], task: Callable[[str], Task], progress: Progress) -> dict[str, Answer]:
    """Those with the most plates start first, since they take longest."""
    names = sorted(pieces, key=lambda name: -len(pieces[name].instances))
    answers = dict(zip(names, solve_all([task(name) for name in names], progress), strict=True))
    return {name: cast(Answer, answers[name]) for name in pieces}


def _first_mode(name: str, answer: Answer) -> Deflection:
    finest = answer.reduced[-1]
    return Deflection(f"{name} alone, {finest.frequencies_hz[0]:.0f} Hz", {name: finest.first_mode}, False)
