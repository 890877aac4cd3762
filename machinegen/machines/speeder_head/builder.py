"""The solids of a speeder head, and what is measured on them."""

from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.components.spindle_unit.solids import as_disc
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.frames import Frame, Z, at
from machinegen.core.mass import Scale
from machinegen.core.materials import BRASS, GROUND, HARDENED_STEEL
from machinegen.core.shapes import Span, on_circle, stepped
from machinegen.core.tree import Group, Instance, Machine, RotaryJoint
from machinegen.formulas.rotor import Disc
from machinegen.machines.speeder_head import housing, rotors
from machinegen.machines.speeder_head.layout import DRIVE_SCREWS, WASHER_MM, Layout, Pair, drive_circle
from machinegen.machines.speeder_head.needs import Needs
from machinegen.parts.collet import collet, collet_nut
from machinegen.parts.locknut import locknut
from machinegen.parts.made import machined
from machinegen.parts.rolling_bearings import BRONZE, needle_cage
from machinegen.parts.spindle_bearing import spindle_bearing
from machinegen.structure.bolt_circle import bolt_circle
from machinegen.structure.bolting import BoltedJoint

AXIS = "input"


@dataclass(frozen=True)
class Measured:
    """Inertias are about each member's own axis."""

    planet_mass: float
    planet_inertia: float
    carrier_inertia: float
    spindle_inertia: float
    on_spindle: tuple[Disc, ...]  # what turns with it
    hanging_mass: float  # on the input bearings


def build_head(layout: Layout, needs: Needs) -> Machine:
    train, planet = layout.stage.train, rotors.planet(layout.stage)
    bodies = {
        "housing": _housing(layout, needs),
        "carrier": _carrier(layout, needs),
        "spindle": _spindle(layout, needs),
    }
    geared = {"output": RotaryJoint("output", "housing", "spindle", Z, follows=(AXIS, train.ratio))}
    for number, (angle, centre) in enumerate(zip(layout.stage.planet_angles, _pins(layout), strict=True), 1):
        name, frame = f"planet-{number}", at(*centre, layout.planets[0])
        # Each is the first planet, rolled round the ring to its place.
        bodies[name] = Group(name, instances=[Instance(planet, frame.turned(angle * (1 + train.planet_ratio)))])
        follows = AXIS, train.planet_ratio
        geared[name] = RotaryJoint(name, "carrier", name, Z, pivot_mm=frame.origin, follows=follows)

    joints = {AXIS: RotaryJoint(AXIS, "housing", "carrier", Z)}
    return Machine(bodies, dict(joints), accessories=_accessories(needs), geared=geared)


def measure_head(machine: Machine, scale: Scale) -> Measured:
    bodies = machine.bodies
    planet = scale.part(bodies["planet-1"].instances[0].part)
    shaft, *on_spindle = (as_disc(instance, scale) for instance in bodies["spindle"].walk())
    return Measured(
        planet_mass=planet.mass_kg,
        planet_inertia=float(planet.inertia_kg_m2[2, 2]),
        carrier_inertia=sum(as_disc(instance, scale).polar_inertia for instance in bodies["carrier"].walk()),
        spindle_inertia=sum(disc.polar_inertia for disc in (shaft, *on_spindle)),
        on_spindle=tuple(on_spindle),
        hanging_mass=scale.group(bodies["housing"]).mass_kg + scale.group(bodies["spindle"]).mass_kg,
    )


def _pins(layout: Layout) -> list[tuple[float, float]]:
    return on_circle(2 * layout.stage.orbit, layout.stage.planet_angles)


def _screws(*joints: BoltedJoint) -> list[Instance]:
    return [screw for joint in joints for screw in joint.screws]


def _housing(layout: Layout, needs: Needs) -> Group:
    shank, output = layout.shank, layout.output
    arm = bolt_circle(shank.screw, at(z=layout.housing_top).flipped(), shank.bolt_circle, 6, shank.plate, sunk=True)
    cover = bolt_circle(output.screw, at(z=layout.cover[1]), output.bolt_circle, 6, output.plate, sunk=True)
    through = layout.teeth[1] - layout.floor[0]
    rim = bolt_circle(shank.screw, at(z=layout.teeth[1]), layout.rim_circle, 8, through, sunk=True)
    parts = (
        housing.upper_housing(layout, [*arm.tapped_holes, *rim.tapped_holes]),
        housing.ring_gear(layout, rim.clearance_holes),
        housing.lower_housing(layout, [*rim.clearance_holes, *cover.tapped_holes]),
        housing.front_cover(layout, cover.clearance_holes),
        housing.arrester_arm(layout, needs.arrester_radius_mm, arm.clearance_holes),
    )
    group = Group("housing", instances=[Instance(part, at()) for part in parts])
    group.add(housing.arrester_pin(layout), at(x=needs.arrester_radius_mm))
    group.instances += _bearings(shank, layout.input_bearings)
    group.instances += _bearings(output, layout.output_bearings)
    group.instances += _screws(arm, rim, cover)
    return group


def _bearings(pair: Pair, z: Span) -> Iterable[Instance]:
    bearing = spindle_bearing(pair.row, pair.bearings.preload_class)
    return Instance(bearing, at(z=z[0])), Instance(bearing, at(z=z[1]).flipped())


def _clamping(pair: Pair, z: Span, nut: Frame) -> Iterable[Instance]:
    row = pair.row
    ring = stepped((row.shaft_shoulder_mm, pair.span - row.width_mm), bore=row.bore_mm)
    spacer = machined(f"{pair.bearings.place}-spacer", ring, "Ground at assembly to set the preload", color=GROUND)
    return Instance(spacer, at(z=z[0] + row.width_mm)), Instance(locknut(pair.nut), nut)


def _carrier(layout: Layout, needs: Needs) -> Group:
    shank, stage, (plate_bottom, plate_top) = layout.shank, layout.stage, layout.carrier_plate
    drive = bolt_circle(shank.screw, at(z=layout.carrier[1]), drive_circle(shank), DRIVE_SCREWS, shank.plate, sunk=True)
    planets, plate = stage.train.planets, plate_top - plate_bottom
    posts = bolt_circle(stage.screw, at(z=plate_top), stage.post_circle, planets, plate, sunk=True)
    group = Group("carrier")
    for part in rotors.shank_and_stud(layout, needs.taper, drive.tapped_holes):
        group.add(part)
    group.add(rotors.carrier(layout, [*drive.clearance_holes, *posts.tapped_holes]))
    group.add(rotors.carrier_plate(layout, posts.clearance_holes))
    group.instances += _clamping(shank, layout.input_bearings, at(z=layout.input_bearings[0]).flipped())

    bore = stage.cage.bore_mm
    blank = stepped((bore, layout.carrier[1] - plate_bottom))
    pin = machined("planet-pin", blank, "Raceway, 60 HRC; pressed in", color=GROUND, material=HARDENED_STEEL)
    ring = stepped((stage.cage.outer_diameter_mm + 4 * stage.module, WASHER_MM), bore=bore)
    washer = machined("thrust-washer", ring, "Guides a planet and its cage", color=BRASS, material=BRONZE)
    for x, y in _pins(layout):
        group.add(pin, at(x, y, plate_bottom))
        group.add(needle_cage(stage.cage), at(x, y, layout.planets[0]))
        group.add(washer, at(x, y, plate_top))
        group.add(washer, at(x, y, layout.planets[1]))
    group.instances += _screws(drive, posts)
    return group


def _spindle(layout: Layout, needs: Needs) -> Group:
    """The shaft comes first."""
    train, face = layout.stage.train, at(z=layout.thread[0])
    # The first planet has a tooth on +x. If it has one on -x too, the sun must show it a space.
    group = Group("spindle", at().turned(0 if train.planet % 2 else 180 / train.sun))
    group.add(rotors.spindle(layout))
    group.instances += _clamping(layout.output, layout.output_bearings, at(z=layout.output_bearings[1]))
    group.add(collet(layout.collet, min(needs.shank_mm, layout.collet.max_shank_mm)), face)
    group.add(collet_nut(layout.collet), face)
    return group


def _accessories(needs: Needs) -> list[Accessory]:
    oil = needs.design.bearings.lubrication != "grease"
    return [
        Accessory(
            AccessoryKind.TOOLING,
            "stop block",
            1,
            f"on the machine's headstock, slotted for the pin at {needs.arrester_radius_mm:g} mm",
        ),
        Accessory(
            AccessoryKind.LUBRICATION,
            "lubrication",
            1,
            "an oil-air unit, with its feed holes" if oil else "high-speed gear grease",
        ),
    ]
