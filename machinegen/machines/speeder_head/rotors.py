"""The made parts of a speeder head that turn. All but the planet are drawn in place."""

from collections.abc import Iterable

from machinegen.catalog import TaperRow
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import ORIGIN, at
from machinegen.core.materials import BLACKENED, BRASS, GREEN, GROUND, HARDENED_STEEL
from machinegen.core.part import Part, slug
from machinegen.core.shapes import Enveloped, box, centred, cylinder, on_circle, stepped
from machinegen.machines.speeder_head.layout import FLATS_MM, GAP_MM, Layout, Stage, drive_circle
from machinegen.parts.collet import collet_seat
from machinegen.parts.involute import CASE_HARDENED_STEEL, teeth
from machinegen.parts.made import machined
from machinegen.parts.tool_interface import ToolInterface

SPIGOT_MM = 4.0


def _spigot_diameter(layout: Layout) -> float:
    return drive_circle(layout.shank) - layout.shank.plate


def shank_and_stud(layout: Layout, taper: TaperRow, holes: Iterable[Hole]) -> list[Part]:
    """The taper and flange are those of a tool holder. A steep taper's pull stud is a part of its own."""
    interface, row, end = ToolInterface(taper), layout.shank.row, layout.carrier[1]
    flange, tail, reach = -taper.flange_length_mm, taper.shank_length_mm, 2 * taper.flange_diameter_mm
    holder = interface.holder(2 * taper.flange_length_mm).shape
    shoulder = layout.input_bearings[1]
    steps = (row.bore_mm, shoulder - end), (row.shaft_shoulder_mm, flange - shoulder)
    hull = stepped(*steps, (taper.flange_diameter_mm, tail - flange), start=end)
    shape = Enveloped(holder.within(cylinder(reach, (flange, tail))).joined(stepped(*steps, start=end)), hull)
    bores = [Hole.bore(at(z=end), _spigot_diameter(layout), SPIGOT_MM + 1, Fit.H6, through=False), *holes]
    parts = []
    if interface.steep:
        thread = round(0.62 * taper.socket_bore_mm / 4) * 4
        bores.append(Hole.tapped(at(z=tail).flipped(), thread, 2 * thread))
        stud = holder.within(cylinder(reach, (tail, 2 * tail))).joined(
            stepped((thread, 1.5 * thread), (1.3 * thread, 0.25 * thread), start=tail - 1.5 * thread)
        )
        name, order = slug(f"pull-stud {taper.designation}"), f"generic {taper.designation} pull stud, M{thread}"
        description = "To suit the machine's gripper"
        parts.append(
            Part(
                name, stud, "bought", HARDENED_STEEL, BLACKENED, description, order, "generic", estimated=("envelope",)
            )
        )
    description = f"{taper.designation} shank, with the input bearings' journal and locknut thread"
    return [machined("shank", shape, description, bores, color=GROUND, material=CASE_HARDENED_STEEL), *parts]


def _pin_holes(stage: Stage, z: float, depth: float, *, through: bool) -> list[Hole]:
    bore = stage.cage.bore_mm
    centres = on_circle(2 * stage.orbit, stage.planet_angles)
    return [Hole.bore(at(x, y, z), bore, depth, Fit.P6, through=through) for x, y in centres]


def carrier(layout: Layout, holes: Iterable[Hole]) -> Part:
    """A disc with a post between each two planets."""
    stage, (under, top), foot = layout.stage, layout.carrier, layout.carrier_plate[1]
    blank = stepped((stage.carrier_diameter, top - foot), (_spigot_diameter(layout), SPIGOT_MM), start=foot)
    centres = on_circle(2 * stage.orbit, stage.planet_angles)
    pockets = [cylinder(stage.pocket_diameter, (foot, under), at(x, y)) for x, y in centres]
    shape = blank.cut(cylinder(2 * stage.orbit, (foot, under)), *pockets)
    shape = Enveloped(shape, shape)
    description = "Planet carrier; bore the pins' holes together with its plate"
    holes = [*_pin_holes(stage, under, top - under, through=True), *holes]
    return machined("planet-carrier", shape, description, holes, color=GREEN)


def carrier_plate(layout: Layout, holes: Iterable[Hole]) -> Part:
    stage, (bottom, top) = layout.stage, layout.carrier_plate
    blank = stepped((stage.carrier_diameter, top - bottom), start=bottom, bore=stage.gears[0].tip_diameter + GAP_MM)
    holes = [*_pin_holes(stage, bottom, top - bottom, through=True), *holes]
    return machined("carrier-plate", blank, "Holds the far ends of the planets' pins", holes, color=GREEN)


def planet(stage: Stage) -> Part:
    gear, bore = stage.gears[1], stage.cage.outer_diameter_mm
    raceway = Hole.bore(at(), bore, stage.width, Fit.G6)
    description = f"Spur gear, module {gear.module:g}, {gear.teeth} teeth; its bore is the needles' raceway"
    shape = Enveloped(teeth(gear, (0, stage.width)), stepped((gear.tip_diameter, stage.width), bore=bore))
    return machined("planet-gear", shape, description, [raceway], color=BRASS, material=CASE_HARDENED_STEEL)


def spindle(layout: Layout) -> Part:
    sun, (face, flats_start) = layout.stage.gears[0], layout.thread
    shoulder = layout.output.row.shaft_shoulder_mm
    across = max(layout.collet.thread_mm + 0.5, 0.86 * shoulder) / 2
    flat = box((across, shoulder), centred(2 * shoulder), (flats_start - 1, flats_start + FLATS_MM))
    shaft = stepped(*layout.spindle_steps, start=face)
    shaft = shaft.cut(collet_seat(layout.collet).placed(at(z=face)), flat, flat.placed(ORIGIN.turned(180)))
    description = (
        f"Spindle with the sun (module {sun.module:g}, {sun.teeth} teeth) and an {layout.collet.designation} nose"
    )
    hull = stepped(*layout.spindle_steps, (sun.tip_diameter, layout.teeth[1] - layout.teeth[0]), start=face)
    shape = Enveloped(shaft.joined(teeth(sun, layout.teeth)), hull)
    return machined("sun-spindle", shape, description, color=GROUND, material=CASE_HARDENED_STEEL)
