"""A hub on its rotary bearing, turned by a torque motor behind it. Millimetres, in the hub's frame."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.catalog import Catalog, FastenerRow, RotaryBearingRow, TorqueMotorRow
from machinegen.components.rotary_axis.hub import RECESS_MM, Hub, hub_for
from machinegen.core.features import Hole
from machinegen.core.frames import ORIGIN, at
from machinegen.core.materials import LIGHT_GREY, ORANGE
from machinegen.core.shapes import Shape, stepped, turned
from machinegen.core.tree import Instance
from machinegen.parts.made import machined
from machinegen.parts.torque_motor import rotor, stator
from machinegen.structure.bolt_circle import ScrewRing, bolt_circle

GAP_MM = 4.0
SEAL_GAP_MM = 1.5
COLLAR_MM = 12.0


@dataclass(frozen=True)
class BuiltDirectDrive:
    standing: list[Instance]
    turning: list[Instance]
    housing_holes: list[Hole]


@dataclass(frozen=True)
class DirectDrive:
    hub: Hub
    motor: TorqueMotorRow
    motor_screw: FastenerRow
    cover_screw: FastenerRow

    @property
    def front(self) -> float:
        """Of the housing, whose collar hides the bearing."""
        return self.hub.face - RECESS_MM - SEAL_GAP_MM

    @property
    def rear(self) -> float:
        """Of housing, motor and hub."""
        return -self.hub.seat_thickness - GAP_MM - self.motor.length_mm

    @property
    def wall(self) -> float:
        return self.cover_screw.counterbore_diameter_mm + 5

    @property
    def outside(self) -> float:
        return max(self.motor.stator_diameter_mm + 2 * self.wall, self.hub.row.outer_diameter_mm + 2 * COLLAR_MM)

    @property
    def rotor_flange(self) -> float:
        return math.ceil(1.8 * max(self.motor_screw.diameter_mm, self.hub.driven.screw.diameter_mm))

    @property
    def cover(self) -> float:
        """Its thickness."""
        return self.rotor_flange + GAP_MM + 8

    @property
    def cavity(self) -> Shape:
        row, seat = self.hub.row, self.hub.seat_thickness
        motor, passage = (self.motor.stator_diameter_mm, -seat - self.rear), (row.housing_shoulder_mm, seat)
        return stepped(motor, passage, (row.outer_diameter_mm, self.front), start=self.rear)

    def build(self, name: str, cover_diameter: float = 0.0, cover_holes: Iterable[Hole] = ()) -> BuiltDirectDrive:
        """The parts' names start with `name`. A wider cover can be the flange that the whole drive hangs from."""
        hub, motor, face = self.hub, self.motor, at(z=self.rear)
        gap, screw, count = motor.air_gap_diameter_mm, self.motor_screw, motor.bolt_count
        to_hub = hub.driven.joint(face, self.rotor_flange, sunk=True)
        to_rotor = bolt_circle(screw, face, (motor.rotor_bore_mm + gap) / 2, count, self.rotor_flange, sunk=True)
        to_stator = bolt_circle(screw, face, (gap + motor.stator_diameter_mm) / 2, count, self.cover, sunk=True)
        to_housing = ScrewRing(self.cover_screw, self.outside - self.wall).joint(face, self.cover, sunk=True)
        standing, turning = hub.parts(f"{name}-hub", self.rear, to_hub)

        bore, tail, pilot, rim, back = (
            hub.bore / 2,
            hub.tail_diameter / 2,
            motor.rotor_bore_mm / 2,
            gap / 2 - 2,
            self.rear,
        )
        centring = [(pilot, back), (pilot, back + RECESS_MM), (tail, back + RECESS_MM), (tail, back), (bore, back)]
        disc = turned([(bore, back - self.rotor_flange), (rim, back - self.rotor_flange), (rim, back), *centring])
        holes, description = [*to_hub.clearance_holes, *to_rotor.clearance_holes], "Centres the rotor on the hub"
        turning.append(Instance(machined(f"{name}-rotor-flange", disc, description, holes, color=ORANGE), ORIGIN))

        edge, hollow, floor = max(cover_diameter, self.outside) / 2, gap / 2 + 2, back - self.rotor_flange - GAP_MM
        outer = [(hub.passage / 2, back - self.cover), (edge - 2, back - self.cover), (edge, back - self.cover + 2)]
        lid = turned([*outer, (edge, back), (hollow, back), (hollow, floor), (hub.passage / 2, floor)])
        holes = [*to_stator.clearance_holes, *to_housing.clearance_holes, *cover_holes]
        standing.append(Instance(machined(f"{name}-cover", lid, "Holds the stator", holes, color=LIGHT_GREY), ORIGIN))

        for side, ring, joint in ((standing, stator, to_stator), (turning, rotor, to_rotor)):
            side += [Instance(ring(motor, (hole.placed(face.inverse) for hole in joint.tapped_holes)), face)]
            side += joint.screws
        housing_holes = [*hub.outer_joint.tapped_holes, *to_housing.tapped_holes]
        return BuiltDirectDrive([*standing, *to_housing.screws], turning, housing_holes)


def direct_drive(bearing: RotaryBearingRow, motor: TorqueMotorRow, catalog: Catalog) -> DirectDrive:
    size, screw = motor.stator_diameter_mm, catalog.fasteners.get
    hub = hub_for(bearing, catalog, most_tail_mm=motor.rotor_bore_mm - 6)
    return DirectDrive(
        hub, motor, screw(motor.bolt_thread), screw("M8" if size < 400 else "M12" if size < 600 else "M16")
    )
