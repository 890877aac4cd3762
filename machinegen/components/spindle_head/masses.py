"""What is weighed on a spindle head: its rotor and its two pulleys."""

from dataclasses import dataclass

from machinegen.components.belt_drive.layout import BeltDrive
from machinegen.components.belt_drive.solids import PULLEY_SET
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.spindle_head.solids import PULLEY
from machinegen.components.spindle_unit.masses import RotorMass, as_disc, measure_rotor
from machinegen.components.spindle_unit.solids import ROTOR_GROUP
from machinegen.core.frames import at
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.formulas.rotor import Disc


@dataclass(frozen=True)
class HeadMasses:
    """These are the masses and inertias of what turns, in SI."""

    rotor: RotorMass
    rotor_parts: tuple[tuple[str, Disc], ...]
    spindle_pulley_inertia: float
    motor_pulley_inertia: float  # with its key, washer and screw


def measure_head(layout: HousingLayout, machine: Machine, scale: Scale) -> HeadMasses:
    """Weigh what turns in a machine that holds the head's bodies."""
    rotor = machine.group(ROTOR_GROUP)
    rotor_parts = tuple((instance.part.name, as_disc(instance, scale)) for instance in rotor.walk())
    on_motor_shaft = machine.group(PULLEY_SET).walk(at(y=-layout.box.drive.centres))
    return HeadMasses(
        rotor=measure_rotor(rotor, [layout.box.requirements.payload], scale),
        rotor_parts=rotor_parts,
        spindle_pulley_inertia=dict(rotor_parts)[PULLEY].polar_inertia,
        motor_pulley_inertia=sum(as_disc(instance, scale).polar_inertia for instance in on_motor_shaft),
    )


def spindle_side_inertia(drive: BeltDrive, measured: HeadMasses) -> float:
    """Return the inertia of the rotor, the belt and the driving pulley, reduced to the spindle."""
    return drive.spindle_side_inertia(measured.rotor.polar_inertia, measured.motor_pulley_inertia)
