"""The springs, the cutting force and the payloads at one pose, as wrenches on patches of the members."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from machinegen.analysis.jobs import Patch
from machinegen.analysis.members import Piece
from machinegen.core.frames import Array, Bounds, Frame
from machinegen.core.tree import Machine, Pose
from machinegen.structure.connections import Connection, Payload, Seat, carried_to, force_wrenches, slid
from machinegen.structure.load_path import Structure

ARM_MM = 100.0  # makes moments comparable with forces


@dataclass(frozen=True, eq=False)
class End:
    """Each row of `wrenches` gives one measure from the patch's shift and turn, and is the load that goes with it."""

    member: str
    patch: Patch
    wrenches: Array


@dataclass(frozen=True, eq=False)
class Link:
    """Measures that are the sum over `ends`, each with a stiffness or a mass."""

    name: str
    ends: tuple[End, ...]
    values: Array


@dataclass(frozen=True, eq=False)
class Links:
    pose: Pose
    springs: tuple[Link, ...]
    payloads: tuple[Link, ...]
    cutting: Link  # the tool's shift against the work, along X, Y and Z
    tool_point: Array


class Linker:
    """Turns the connections of a structure into links between patches of its meshed members."""

    def __init__(self, machine: Machine, structure: Structure, pieces: Mapping[str, Piece]) -> None:
        self.machine = machine
        self.structure = structure
        self.pieces = pieces

    def at(self, pose: Pose) -> Links:
        """Return the springs, the payloads and the cut at one pose."""
        springs = [
            self._spring(connection, offset, pose)
            for connection in self.structure.connections
            for offset in connection.offsets
        ]
        payloads = [_payload(payload) for payload in self.structure.payloads if payload.mass_kg]
        cutting = self.structure.cutting
        loaded = cutting.loaded_seats(lambda member: self.shift(member, pose), self._outline)
        ends = tuple(End(seat.member, Patch(place, seat.size_mm), wrenches) for seat, place, wrenches in loaded)
        point = self.shift(cutting.tool.member, pose) + cutting.point_mm
        return Links(pose, tuple(springs), tuple(payloads), Link("cutting", ends, np.ones(3)), point)

    def shift(self, member: str, pose: Pose) -> Array:
        """Return how far a member has moved."""
        return np.array(self.machine.placement(self.pieces[member].body, pose).origin)

    def _spring(self, connection: Connection, offset: Array, pose: Pose) -> Link:
        """Return one spring of a connection's pattern."""
        stiffness = connection.stiffness
        turned = np.kron(np.eye(2), connection.frame.rotation.T)[stiffness > 0]
        point = offset + connection.frame.origin
        seat = _offset(connection.seat, offset)
        ends = [End(seat.member, Patch(seat.frame, seat.size_mm), turned @ carried_to(point - seat.frame.origin))]
        if connection.other:
            other = _offset(connection.other, offset)
            moved = self.shift(seat.member, pose) - self.shift(other.member, pose)
            place = slid(other, moved, self._outline(other)) if connection.slides else other.frame
            wrenches = -turned @ carried_to(point + moved - place.origin)
            ends.append(End(other.member, Patch(place, other.size_mm), wrenches))
        return Link(connection.analysed_as or connection.name, tuple(ends), stiffness[stiffness > 0])

    def _outline(self, seat: Seat) -> Bounds:
        return self.pieces[seat.member].bounds.placed(seat.frame.inverse)


def _offset(seat: Seat, offset: Array) -> Seat:
    return replace(seat, frame=Frame(tuple(offset)) @ seat.frame)


def _payload(payload: Payload) -> Link:
    seat = payload.seat
    wrenches = force_wrenches(np.subtract(payload.center_mm, seat.frame.origin))
    tonnes = payload.mass_kg / 1000
    return Link(payload.name, (End(seat.member, Patch(seat.frame, seat.size_mm), wrenches),), np.full(3, tonnes))


def member_loads(posed: Iterable[Links]) -> dict[str, dict[Patch, Array]]:
    """For each member and patch, the fewest wrenches that span all that act there."""
    gathered: dict[str, dict[Patch, list[Array]]] = defaultdict(lambda: defaultdict(list))
    for end in _all_ends(posed):
        gathered[end.member][end.patch].append(end.wrenches)
    return {name: {patch: _span(rows) for patch, rows in patches.items()} for name, patches in gathered.items()}


def _all_ends(posed: Iterable[Links]) -> Iterator[End]:
    for links in posed:
        for link in (*links.springs, *links.payloads, links.cutting):
            yield from link.ends


def _span(wrenches: Sequence[Array]) -> Array:
    scale = np.repeat([1.0, ARM_MM], 3)
    _, sizes, rows = np.linalg.svd(np.concatenate(wrenches) / scale, full_matrices=False)
    return rows[sizes > 1e-7 * sizes[0]] * scale
