"""The solids of a spindle head, and what is measured on them."""

from dataclasses import dataclass

from machinegen.catalog import Catalog
from machinegen.components.belt_drive.solids import PULLEY_SET, build_belt_drive, clamp_joint
from machinegen.components.spindle_head.casting import housing
from machinegen.components.spindle_head.fittings import Fittings
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.spindle_unit.checks import RotorMass
from machinegen.components.spindle_unit.solids import ROTOR_GROUP, as_disc, build_spindle, measure_rotor
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.frames import Frame, at
from machinegen.core.mass import Scale
from machinegen.core.tree import Group, Instance, Machine
from machinegen.formulas.rotor import Disc

SPINDLE_BODY, DRIVE_BODY = "headstock", "drive"
PULLEY = "spindle-pulley"


@dataclass(frozen=True)
class MeasuredHead:
    rotor: RotorMass
    rotor_parts: tuple[tuple[str, Disc], ...]
    spindle_pulley_inertia: float
    motor_pulley_inertia: float  # with its key, washer and screw


def build_head(layout: HousingLayout, catalog: Catalog, placed: Frame) -> Machine:
    """`placed` lies on the nose face, with z towards the pulley and y up."""
    hull, requirements = layout.box, layout.box.requirements
    belt_plane = at(z=hull.spindle.belt_middle)

    spindle = build_spindle(hull.spindle, requirements.nose.nose_features())
    pulley = Instance(hull.pulley.part(PULLEY, hull.drive.path.groove_angles_deg()[0]), belt_plane)
    spindle.rotor.instances.append(pulley)
    spindle.rotor.groups.append(requirements.nose.turning_parts(hull.spindle))
    bores, holes = spindle.bores, spindle.holes
    if cartridge := hull.cartridge:
        spindle.stator.add(cartridge.part(spindle))
        spindle.stator.instances += cartridge.joint.screws
        bores, holes = (cartridge.housing_bore,), tuple(cartridge.joint.tapped_holes)

    fittings = Fittings(layout, catalog).add_all()
    plate_holes = (hole.placed(belt_plane.inverse) for hole in fittings.motor_plate_holes)
    drive = build_belt_drive(layout.mount, catalog, plate_holes)
    drive.frame = belt_plane
    clamp_holes = (hole.placed(belt_plane) for hole in clamp_joint(layout.mount).tapped_holes)

    body = Group(SPINDLE_BODY, placed, groups=[spindle.rotor, spindle.stator, fittings.group])
    body.add(housing(layout, bores, (*holes, *fittings.housing_holes, *clamp_holes)))
    bodies = {SPINDLE_BODY: body, DRIVE_BODY: Group(DRIVE_BODY, placed, groups=[drive])}
    return Machine(bodies, accessories=_accessories(layout))


def measure_head(layout: HousingLayout, machine: Machine, scale: Scale) -> MeasuredHead:
    """Weigh what turns in a machine that holds the head's bodies."""
    rotor = machine.group(ROTOR_GROUP)
    rotor_parts = tuple((instance.part.name, as_disc(instance, scale)) for instance in rotor.walk())
    on_motor_shaft = machine.group(PULLEY_SET).walk(at(y=-layout.box.drive.centres))
    return MeasuredHead(
        rotor=measure_rotor(rotor, [layout.box.requirements.payload], scale),
        rotor_parts=rotor_parts,
        spindle_pulley_inertia=dict(rotor_parts)[PULLEY].polar_inertia,
        motor_pulley_inertia=sum(as_disc(instance, scale).polar_inertia for instance in on_motor_shaft),
    )


def _accessories(layout: HousingLayout) -> list[Accessory]:
    motor, keys = layout.box.drive.train.motor, layout.box.requirements.drive.drive
    limit = f"; limit the spindle's torque to {keys.torque_limit:g} N m" if keys.torque_limit else ""
    items = [
        Accessory(
            AccessoryKind.AMPLIFIER,
            "spindle inverter",
            1,
            f"for {motor.power_kw:g} kW continuous, with a way to brake{limit}",
        ),
        Accessory(
            AccessoryKind.LUBRICATION,
            "bearing lubrication",
            1,
            "spindle grease or an oil-air unit, as bearings.lubrication says",
        ),
    ]
    if cylinder := layout.box.cylinder:
        sizes = f"for a {cylinder.bore:g} mm bore and a {cylinder.ram:g} mm ram, 70 bar"
        items.append(Accessory(AccessoryKind.SEAL, "release cylinder seals", 1, sizes))
    return items
