"""A ribbed crossbeam against CalculiX, on a mesh of bricks that shares nothing with NGSolve's tetrahedra."""

import itertools
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from analysis.rig import DENSITY, E, G, figures_of, stock

from machinegen.analysis.ribs import bare
from machinegen.structure.girder import Girder

pytestmark = pytest.mark.programs

# Open at the back, and too narrow inside for access holes, so that bricks can fill it but for the ribs' weld reliefs.
CROSSBEAM = Girder(1200, 240, 90, 24, 12, 12, (20, 20), "open", frozenset({"transverse", "longitudinal"}), 290)
BRICK_MM = 25
# The corners and then the mid-sides of a C3D20, in half edges.
BRICK = [
    *((0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)),
    *((1, 0, 0), (2, 1, 0), (1, 2, 0), (0, 1, 0), (1, 0, 2), (2, 1, 2), (1, 2, 2), (0, 1, 2)),
    *((0, 0, 1), (2, 0, 1), (2, 2, 1), (0, 2, 1)),
]


def bricks(piece):
    """Nodes and elements on the grid that the plates' faces make."""
    boxes = np.array([(instance.bounds.low, instance.bounds.high) for instance in piece.instances])
    grids = []
    for planes in (np.unique(boxes[:, :, way].round(6)) for way in range(3)):
        steps = (np.linspace(a, b, 2 * int(np.ceil((b - a) / BRICK_MM)) + 1)[1:] for a, b in itertools.pairwise(planes))
        grids.append(np.concatenate([planes[:1], *steps]))
    numbers, elements = {}, []
    for cell in itertools.product(*(range(0, len(grid) - 1, 2) for grid in grids)):
        middle = [grid[index + 1] for grid, index in zip(grids, cell, strict=True)]
        if ((boxes[:, 0] < middle) & (middle < boxes[:, 1])).all(axis=1).any():
            elements.append([numbers.setdefault(tuple(np.add(cell, node)), len(numbers) + 1) for node in BRICK])
    return np.array([[grid[index] for grid, index in zip(grids, key, strict=True)] for key in numbers]), elements


def calculix(folder, nodes, elements, rest):
    program = shutil.which("ccx")
    assert program, "install CalculiX (Debian: calculix-ccx)"
    lines = [
        "*NODE,NSET=NALL",
        *(f"{number},{x:.5f},{y:.5f},{z:.5f}" for number, (x, y, z) in enumerate(nodes, 1)),
        "*ELEMENT,TYPE=C3D20R,ELSET=EALL",
        *(f"{n},{','.join(map(str, e[:15]))},\n{','.join(map(str, e[15:]))}" for n, e in enumerate(elements, 1)),
        f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{E},{E / G / 2 - 1:.6f}\n*DENSITY\n{DENSITY}",
        "*SOLID SECTION,ELSET=EALL,MATERIAL=STEEL",
        *rest,
    ]
    (folder / "beam.inp").write_text("\n".join(lines) + "\n")
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    subprocess.run([program, "beam"], cwd=folder, env=environment, check=True, capture_output=True, timeout=900)
    return (folder / "beam.dat").read_text()


@pytest.fixture(scope="module")
def crossbeam():
    piece = bare("crossbeam", CROSSBEAM, stock())
    return figures_of(piece, 1), *bricks(piece)


def test_the_deflection_and_the_twist(crossbeam, tmp_path):
    found, nodes, elements = crossbeam
    shift, turn = len(nodes) + 1, len(nodes) + 2
    model = [f"*NODE,NSET=TIP\n{shift},{CROSSBEAM.length},0,0\n{turn},{CROSSBEAM.length},0,0"]
    for name, x in (("ROOT", 0), ("END", CROSSBEAM.length)):
        model += [f"*NSET,NSET={name}", *(f"{index + 1}," for index in np.flatnonzero(np.isclose(nodes[:, 0], x)))]
    model += [f"*RIGID BODY,NSET=END,REF NODE={shift},ROT NODE={turn}", "*BOUNDARY\nROOT,1,3"]
    for load in (f"{shift},3,1000.", f"{turn},1,1.e6"):  # 1 kN out of the face, and 1 kN m
        model.append(f"*STEP\n*STATIC\n*CLOAD,OP=NEW\n{load}\n*NODE PRINT,NSET=TIP\nU\n*END STEP")
    rows = re.findall(r"^ +\d+((?: +\S+){3})$", calculix(tmp_path, nodes, elements, model), re.MULTILINE)
    bent, _, _, twisted = (np.array(row.split(), dtype=float) for row in rows)
    assert found["bending_n_per_um"]["z"]["value"] == pytest.approx(1 / bent[2], rel=0.03)
    assert found["torsion_nm_per_mrad"]["value"] == pytest.approx(1 / twisted[0], rel=0.03)


def test_the_first_frequencies(crossbeam, tmp_path):
    found, nodes, elements = crossbeam
    table = calculix(tmp_path, nodes, elements, ["*STEP\n*FREQUENCY\n9\n*END STEP"])
    hertz = [float(cycles) for cycles in re.findall(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+$", table, re.MULTILINE)[6:9]]
    assert [entry["value"] for entry in found["free_frequencies_hz"][:3]] == pytest.approx(hertz, rel=0.03)
