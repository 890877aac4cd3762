"""The screws between two members, found where a clearance hole of one ends on a tapped hole of the other."""

import math
from collections.abc import Iterator, Mapping
from itertools import permutations

import numpy as np

from machinegen.analysis.members import Piece
from machinegen.core.features import Hole
from machinegen.core.tree import Machine
from machinegen.structure.load_path import SKIN_MM, Seat, Spring

# The meshes hold the metal that a screw clamps, so the spring is only the contact layer. Its stiffness is an estimate:
# machined faces that close by 0.6 um x sqrt(pressure in MPa), at the 100 MPa round a preloaded screw.
CONTACT_N_PER_UM_MM2 = 33.0
CONTACT_SHEAR = 0.4  # of the normal stiffness
HEAD = 1.5  # screw diameters


def screw_springs(machine: Machine, pieces: Mapping[str, Piece]) -> Iterator[Spring]:
    holes = {name: _holes(piece) for name, piece in pieces.items()}
    for clamped, tapped in permutations(pieces, 2):
        if machine.chain(pieces[clamped].body) != machine.chain(pieces[tapped].body):
            continue
        ends = {_place(hole.frame.shifted(z=hole.depth_mm).origin): hole for hole in holes[clamped]}
        for thread in holes[tapped]:
            through = ends.get(_place(thread.frame.origin))
            if through and through.diameter_mm > thread.diameter_mm:
                yield _spring(clamped, tapped, through, thread)


def _holes(piece: Piece) -> list[Hole]:
    placed = (hole.placed(instance.frame) for instance in piece.instances for hole in instance.part.holes)
    return list({_place(hole.frame.origin): hole for hole in placed}.values())


def _place(point: tuple[float, float, float]) -> tuple[float, ...]:
    return tuple(np.round(np.add(point, 1e-4), 2).tolist())


def _spring(clamped: str, tapped: str, through: Hole, thread: Hole) -> Spring:
    """The faces stay closed where the pressure cone of the head meets them; a square of that area stands for it."""
    grip = through.depth_below_counterbore_mm
    side = math.sqrt(math.pi) / 2 * (HEAD * thread.diameter_mm + grip / 2)
    normal = CONTACT_N_PER_UM_MM2 * side**2
    tilting = normal * side**2 / 12 / 1e6
    size, shear = (side, side, SKIN_MM), CONTACT_SHEAR * normal
    seats = Seat(clamped, thread.frame, size), Seat(tapped, thread.frame, size)
    return Spring("bolted faces", *seats, thread.frame, (shear, shear, normal), (tilting, tilting, 0.0))
