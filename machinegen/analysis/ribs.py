"""One member with every pattern of ribs, each as bare plates: no pads, flanges or openings for other parts."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import get_args

from machinegen.analysis.figures import Entry, member_figures
from machinegen.analysis.members import Piece
from machinegen.analysis.runner import MemberError, solve_all
from machinegen.catalog.stock import Stock
from machinegen.core.materials import FRAME_BLUE
from machinegen.errors import GeometryError
from machinegen.kernel.solids import pieces
from machinegen.structure.girder import Girder, Rib
from machinegen.structure.girder_plates import add_girder, add_slab
from machinegen.structure.load_path import Member
from machinegen.structure.slab import Slab
from machinegen.structure.weldment import Weldment

RIBS: tuple[Rib, ...] = get_args(Rib)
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
    return Piece(Member(name, beam, "x"), "", tuple(plates.walk()))


def compare_ribs(
    name: str, beam: Girder | Slab, stock: Stock, mesh_scale: float, progress: Callable[[str], None]
) -> Entry:
    """A pattern that cannot be built or meshed has a row that says so."""
    progress(f"{name}: building {len(PATTERNS)} rib patterns")
    rows: list[Entry] = [{"ribs": list(ribs), "as_built": frozenset(ribs) == beam.ribs} for ribs in PATTERNS]
    built = []
    for row in rows:
        try:
            label = f"{name} with {' + '.join(row['ribs']) or 'no'} ribs"
            piece = bare(label, replace(beam, ribs=frozenset(row["ribs"])), stock)
            built.append((row, piece, piece.task(mesh_scale)))
        except GeometryError as error:
            row["failure"] = str(error)
    answers = solve_all([task for _, _, task in built], progress, keep_going=True)
    for (row, piece, _), answer in zip(built, answers, strict=True):
        if isinstance(answer, MemberError):
            row["failure"] = str(answer)
        else:
            row |= member_figures(answer, piece.mass_kg, piece.along)
            row["per_kg"] = _per_kg(row)
    return {"member": name, "patterns": rows}


def _per_kg(row: Entry) -> Entry:
    def divided(figure: Entry) -> Entry:
        return {**figure, "value": figure["value"] / row["mass_kg"]}

    return {
        "bending_n_per_um": {way: divided(figure) for way, figure in row["bending_n_per_um"].items()},
        "torsion_nm_per_mrad": divided(row["torsion_nm_per_mrad"]),
        "first_frequency_hz": divided(row["free_frequencies_hz"][0]),
    }
