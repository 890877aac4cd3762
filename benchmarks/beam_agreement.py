"""The quick beam model beside finite elements: single members with each rib pattern, or whole gantry mills.

Each ratio is the quick model's stiffness over the finite elements'. It needs the extra `fem`.
"""

import argparse
import sys
from dataclasses import replace

import machinegen
from machinegen.analysis.figures import member_figures
from machinegen.analysis.ribs import RIBS, bare
from machinegen.analysis.runner import solve_all
from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.structure.girder import Girder

MILLS = {
    "small": ("600 mm", "400 mm", "350 mm", "150 kg"),
    "example": ("1280 mm", "680 mm", "700 mm", "900 kg"),
    "large": ("2500 mm", "1400 mm", "800 mm", "3000 kg"),
}
MILL_KEYS = ("axes.x.travel", "axes.y.travel", "axes.z.travel", "workpiece.mass")
GIRDER = Girder(1600, 400, 300, 25, 20, 15, (25, 25))
MOST_ERROR = 0.25


def progress(message: str) -> None:
    print(f"... {message}", file=sys.stderr)


def members() -> bool:
    print("| Section | Ribs | Bending across the face | Bending out of it | Torsion |\n|---|---|---|---|---|")
    patterns = [frozenset(), *(frozenset([rib]) for rib in RIBS)]
    girders = [replace(GIRDER, profile=profile, ribs=ribs) for profile in ("closed", "open") for ribs in patterns]
    stock = Stock(load_catalog([]))
    pieces = [bare(str(girder), girder, stock) for girder in girders]
    for girder, piece, answer in zip(girders, pieces, solve_all([p.task(1) for p in pieces], progress), strict=True):
        found, length = member_figures(answer, piece.mass_kg, 0), girder.length - sum(girder.ends)
        _, along_y, along_z, twist, about_y, about_z = girder.beam(length)
        arm = girder.length / 2
        ratios = (
            1e-3 / (along_y + about_z * arm**2) / found.bending_n_per_um["y"].value,
            1e-3 / (along_z + about_y * arm**2) / found.bending_n_per_um["z"].value,
            1e-6 / twist / found.torsion_nm_per_mrad.value,
        )
        print(f"| {girder.profile} | {' '.join(girder.ribs) or 'none'} | {' | '.join(f'{r:.2f}' for r in ratios)} |")
    return True


def mills() -> bool:
    print(
        "| Travels, mm | Mass, kg | Quick, N/um | Finite elements, N/um | Ratio | Along X | Y | Z |\n"
        + "|---" * 8
        + "|"
    )
    agreed = True
    for values in MILLS.values():
        result = machinegen.design("gantry-mill", overrides=dict(zip(MILL_KEYS, values, strict=True)))
        whole = machinegen.analyze(result, progress=progress).content["whole"]
        quick, found = whole["quick_n_per_um"], whole["softest"]["n_per_um"]
        ratio = quick["softest"] / found["value"]
        cells = (
            " x ".join(value.split()[0] for value in values[:3]),
            f"{result.mass_kg:.0f}",
            f"{quick['softest']:.1f}",
            f"{found['value']:.1f} ({found['change']:+.0%})",
            f"{ratio:.2f}",
            *(f"{quick[way] / worst['n_per_um']['value']:.2f}" for way, worst in whole["worst"].items()),
        )
        print(f"| {' | '.join(cells)} |", flush=True)
        agreed &= abs(ratio - 1) <= MOST_ERROR
    return agreed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("members", "mills"))
    sys.exit(0 if {"members": members, "mills": mills}[parser.parse_args().what]() else 1)
