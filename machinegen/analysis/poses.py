"""The poses at which the machine is solved."""

from dataclasses import dataclass
from itertools import product

from machinegen.core.tree import Machine, Pose

SAG_STATIONS = 5  # along each axis


@dataclass(frozen=True)
class Poses:
    chosen: Pose
    grid: list[Pose]  # the chosen pose, and every mix of each axis's ends and middle
    strokes: dict[str, list[Pose]]  # each axis over its travel, with the others as chosen

    @staticmethod
    def of(machine: Machine, chosen: Pose) -> "Poses":
        travels = {name: joint.travel_mm for name, joint in machine.joints.items()}
        mixes = product(*((0.0, travel / 2, travel) for travel in travels.values()))
        strokes: dict[str, list[Pose]] = {
            name: [{**chosen, name: travel * station / (SAG_STATIONS - 1)} for station in range(SAG_STATIONS)]
            for name, travel in travels.items()
        }
        return Poses(chosen, [chosen, *(dict(zip(travels, mix, strict=True)) for mix in mixes)], strokes)

    @property
    def all(self) -> list[Pose]:
        every = (*self.grid, *(pose for stroke in self.strokes.values() for pose in stroke))
        return list({pose_key(pose): pose for pose in every}.values())


def pose_key(pose: Pose) -> frozenset[tuple[str, float]]:
    return frozenset(pose.items())
