"""The springs, the cutting force and the payloads at one pose, as wrenches on patches of the members."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from machinegen.analysis.jobs import Patch, carried_to
from machinegen.analysis.members import Piece
from machinegen.analysis.screws import screw_springs
from machinegen.core.frames import Array, Frame, Point
from machinegen.core.tree import Machine, Pose
from machinegen.structure.load_path import Seat, Structure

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
    def __init__(self, machine: Machine, structure: Structure, pieces: Mapping[str, Piece]) -> None:
        self.machine, self.structure, self.pieces = machine, structure, pieces
        self.springs = (*structure.springs, *screw_springs(machine, pieces))

    def at(self, pose: Pose) -> Links:
        springs = []
        for spring in self.springs:
            stiffness = np.array([*np.multiply(spring.n_per_um, 1e3), *np.multiply(spring.nm_per_urad, 1e9)])
            ends = self._ends(spring.seat, spring.other, spring.frame, spring.slides, stiffness > 0, pose)
            springs.append(Link(spring.name, ends, stiffness[stiffness > 0]))
        shifts = np.arange(6) < 3
        payloads = [
            Link(
                load.name,
                self._ends(load.seat, None, Frame(load.center_mm), False, shifts, pose),
                np.full(3, load.mass_kg / 1000),
            )
            for load in self.structure.payloads
            if load.mass_kg
        ]
        cut = self.structure.cutting
        ends = self._ends(cut.tool, cut.work, Frame(cut.point_mm), cut.slides, shifts, pose)
        point = self.shift(cut.tool.member, pose) + cut.point_mm
        if cut.work and cut.steady:
            ends += self._steadied(cut.work, *cut.steady, point, pose)
        return Links(pose, tuple(springs), tuple(payloads), Link("cutting", ends, np.ones(3)), point)

    def shift(self, member: str, pose: Pose) -> Array:
        return np.array(self.machine.placement(self.pieces[member].body, pose).origin)

    def _ends(
        self, seat: Seat, other: Seat | None, frame: Frame, slides: bool, used: np.ndarray, pose: Pose
    ) -> tuple[End, ...]:
        turned = np.kron(np.eye(2), frame.rotation.T)[used]
        point = np.array(frame.origin)
        ends = [End(seat.member, Patch(seat.frame, seat.size_mm), turned @ carried_to(point - seat.frame.origin))]
        if other:
            moved = self.shift(seat.member, pose) - self.shift(other.member, pose)
            patch = Patch(self._slid(other, moved) if slides else other.frame, other.size_mm)
            ends.append(End(other.member, patch, -turned @ carried_to(point + moved - patch.frame.origin)))
        return tuple(ends)

    def _steadied(self, work: Seat, steady: Seat, near: Point, far: Point, tool: Array, pose: Pose) -> tuple[End, ...]:
        """The workpiece tilts about `near` as the two supports part sideways at `far`: the lever rule."""
        line = np.subtract(far, near)
        share = np.clip((tool - self.shift(work.member, pose) - near) @ line / (line @ line), 0, 1)
        sideways = share * (np.eye(3) - np.outer(line, line) / (line @ line))
        ends = self._ends(work, steady, Frame(far), False, np.arange(6) < 3, pose)
        return tuple(End(end.member, end.patch, sideways @ end.wrenches) for end in ends)

    def _slid(self, seat: Seat, moved: Array) -> Frame:
        """In its own xy plane, and no further than the member's edge."""
        room = self.pieces[seat.member].bounds.placed(seat.frame.inverse)
        low, high = np.add(room.low, np.divide(seat.size_mm, 2)), np.subtract(room.high, np.divide(seat.size_mm, 2))
        x, y, _ = np.clip(moved @ seat.frame.rotation, np.minimum(low, high), np.maximum(low, high)).round(6)
        return seat.frame.shifted(x, y)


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
