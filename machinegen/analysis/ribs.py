"""One member with every pattern of ribs, each as bare plates: no pads, flanges or openings for other parts."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import get_args

from machinegen.analysis.figures import member_figures
from machinegen.analysis.members import Piece
from machinegen.analysis.runner import MemberError, solve_all
from machinegen.catalog.stock import Stock
from machinegen.core.materials import FRAME_BLUE
from machinegen.errors import GeometryError
from machinegen.kernel.solids import pieces
from machinegen.results.analysis import (
    FailedPattern,
    FiguresPerKg,
    MemberFigures,
    Refined,
    RibComparison,
    SolvedPattern,
)
from machinegen.structure.girder import Girder, Rib
from machinegen.structure.girder_plates import add_girder, add_slab
from machinegen.structure.load_path import Member
from machinegen.structure.slab import Slab
from machinegen.structure.weldment import Weldment

Ribs = tuple[Rib, ...]

RIBS: Ribs = get_args(Rib)
PATTERNS = [pattern for count in range(len(RIBS) + 1) for pattern in combinations(RIBS, count)]


def bare(name: str, beam: Girder | Slab, stock: Stock) -> Piece:
    """Along x, with y across its face and z out of it."""
    weldment = Weldment("member", FRAME_BLUE, stock)
    if isinstance(beam, Slab):
        add_slab(weldment, beam, ())
    else:
        add_girder(weldment, beam)
    plates = weldment.group()
    plates.split_plates(pieces)
    return Piece(Member(name, along="x"), "", tuple(plates.walk()))


def compare_ribs(
    name: str, beam: Girder | Slab, stock: Stock, mesh_scale: float, progress: Callable[[str], None]
) -> RibComparison:
    """A pattern that cannot be built or meshed has a row that says so."""
    progress(f"{name}: building {len(PATTERNS)} rib patterns")
    failures: dict[Ribs, str] = {}
    built: dict[Ribs, Piece] = {}
    tasks = []
    for ribs in PATTERNS:
        try:
            label = f"{name} with {' + '.join(ribs) or 'no'} ribs"
            piece = bare(label, replace(beam, ribs=frozenset(ribs)), stock)
            tasks.append(piece.task(mesh_scale))
            built[ribs] = piece
        except GeometryError as error:
            failures[ribs] = str(error)
    answers = dict(zip(built, solve_all(tasks, progress, keep_going=True), strict=True))

    def row(ribs: Ribs) -> SolvedPattern | FailedPattern:
        as_built = frozenset(ribs) == beam.ribs
        if ribs in failures:
            return FailedPattern(ribs=ribs, as_built=as_built, failure=failures[ribs])
        answer = answers[ribs]
        if isinstance(answer, MemberError):
            return FailedPattern(ribs=ribs, as_built=as_built, failure=str(answer))
        figures = member_figures(answer, built[ribs].mass_kg, built[ribs].along)
        return SolvedPattern(ribs=ribs, as_built=as_built, per_kg=_per_kg(figures), **vars(figures))

    return RibComparison(member=name, patterns=[row(ribs) for ribs in PATTERNS])


def _per_kg(member: MemberFigures) -> FiguresPerKg:
    def divided(figure: Refined) -> Refined:
        return replace(figure, value=figure.value / member.mass_kg)

    return FiguresPerKg(
        bending_n_per_um={way: divided(figure) for way, figure in member.bending_n_per_um.items()},
        torsion_nm_per_mrad=divided(member.torsion_nm_per_mrad),
        first_frequency_hz=divided(member.free_frequencies_hz[0]),
    )
