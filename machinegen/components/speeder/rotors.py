"""The made parts of a speeder head that turn. All but the planet are drawn in place."""

from collections.abc import Iterable

from machinegen.catalog import TaperRow
from machinegen.components.speeder.layout import FLATS_MM, GAP_MM, SpeederLayout, Stage, drive_circle
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import ORIGIN, at
from machinegen.core.materials import BLACKENED, BRASS, GREEN, GROUND, HARDENED_STEEL
from machinegen.core.part import Part, slug
from machinegen.core.shapes import Enveloped, Shape, box, centred, cylinder, on_circle, stepped
from machinegen.parts.collet import collet_seat
from machinegen.parts.involute import CASE_HARDENED_STEEL, teeth
from machinegen.parts.made import machined
from machinegen.parts.tool_interface import ToolInterface

SPIGOT_MM = 4.0
STUD_THREAD = 0.62  # of the bore behind the taper's socket
THREAD_STEP_MM = 4  # the thread's diameter is a multiple of this
STUD_THREAD_LENGTH = 1.5  # this and the next two are in diameters of its thread
STUD_COLLAR_DIAMETER = 1.3
STUD_COLLAR_LENGTH = 0.25
ACROSS_FLATS = 0.86  # of the spindle's diameter


def _spigot_diameter(layout: SpeederLayout) -> float:
    return drive_circle(layout.shank) - layout.shank.plate


def shank_and_stud(layout: SpeederLayout, taper: TaperRow, holes: Iterable[Hole]) -> list[Part]:
    """Return the shank, with the taper and flange of a tool holder, and the pull stud that a steep taper has."""
    interface = ToolInterface(taper)
    row = layout.shank.row
    end = layout.carrier[1]
    flange = -taper.flange_length_mm
    tail = taper.shank_length_mm
    reach = 2 * taper.flange_diameter_mm
    holder = interface.holder(2 * taper.flange_length_mm).shape
    shoulder = layout.input_bearings[1]
    steps = (row.bore_mm, shoulder - end), (row.shaft_shoulder_mm, flange - shoulder)
    hull = stepped(*steps, (taper.flange_diameter_mm, tail - flange), start=end)
    shape = Enveloped(holder.within(cylinder(reach, (flange, tail))).joined(stepped(*steps, start=end)), hull)
    bores = [Hole.bore(at(z=end), _spigot_diameter(layout), SPIGOT_MM + 1, Fit.H6, through=False), *holes]
    parts = []
    if interface.steep:
        thread = round(STUD_THREAD * taper.socket_bore_mm / THREAD_STEP_MM) * THREAD_STEP_MM
        bores.append(Hole.tapped(at(z=tail).flipped(), thread, 2 * thread))
        parts.append(_pull_stud(taper, holder.within(cylinder(reach, (tail, 2 * tail))), thread))
    description = f"{taper.designation} shank, with the input bearings' journal and locknut thread"
    return [machined("shank", shape, description, bores, color=GROUND, material=CASE_HARDENED_STEEL), *parts]


def _pull_stud(taper: TaperRow, knob: Shape, thread: int) -> Part:
    """Return the knob that the gripper takes, on a thread that goes into the shank."""
    length = STUD_THREAD_LENGTH * thread
    collar = (STUD_COLLAR_DIAMETER * thread, STUD_COLLAR_LENGTH * thread)
    shape = knob.joined(stepped((thread, length), collar, start=taper.shank_length_mm - length))
    name = slug(f"pull-stud {taper.designation}")
    description = "To suit the machine's gripper"
    order = f"generic {taper.designation} pull stud, M{thread}"
    return Part(
        name, shape, "bought", HARDENED_STEEL, BLACKENED, description, order, "generic", estimated=("envelope",)
    )


def _pin_holes(stage: Stage, z: float, depth: float) -> list[Hole]:
    bore = stage.cage.bore_mm
    centres = on_circle(2 * stage.orbit, stage.planet_angles)
    return [Hole.bore(at(x, y, z), bore, depth, Fit.P6, through=True) for x, y in centres]


def carrier(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the carrier, which is a disc with a post between each two planets."""
    stage = layout.stage
    under, top = layout.carrier
    foot = layout.carrier_plate[1]
    blank = stepped((stage.carrier_diameter, top - foot), (_spigot_diameter(layout), SPIGOT_MM), start=foot)
    centres = on_circle(2 * stage.orbit, stage.planet_angles)
    pockets = [cylinder(stage.pocket_diameter, (foot, under), at(x, y)) for x, y in centres]
    shape = blank.cut(cylinder(2 * stage.orbit, (foot, under)), *pockets)
    shape = Enveloped(shape, shape)
    description = "Planet carrier; bore the pins' holes together with its plate"
    holes = [*_pin_holes(stage, under, top - under), *holes]
    return machined("planet-carrier", shape, description, holes, color=GREEN)


def carrier_plate(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the plate that is screwed to the carrier's posts."""
    stage = layout.stage
    bottom, top = layout.carrier_plate
    blank = stepped((stage.carrier_diameter, top - bottom), start=bottom, bore=stage.sun.tip_diameter + GAP_MM)
    holes = [*_pin_holes(stage, bottom, top - bottom), *holes]
    return machined("carrier-plate", blank, "Holds the far ends of the planets' pins", holes, color=GREEN)


def planet(stage: Stage) -> Part:
    """Return a planet, drawn about its own axis."""
    gear = stage.planet
    bore = stage.cage.outer_diameter_mm
    raceway = Hole.bore(at(), bore, stage.width, Fit.G6)
    description = f"Spur gear, module {gear.module:g}, {gear.teeth} teeth; its bore is the needles' raceway"
    shape = Enveloped(teeth(gear, (0, stage.width)), stepped((gear.tip_diameter, stage.width), bore=bore))
    return machined("planet-gear", shape, description, [raceway], color=BRASS, material=CASE_HARDENED_STEEL)


def spindle(layout: SpeederLayout) -> Part:
    """Return the fast spindle, with the collet's seat at one end and the sun at the other."""
    sun = layout.stage.sun
    face, flats_start = layout.thread
    shoulder = layout.output.row.shaft_shoulder_mm
    across = max(layout.collet.thread_mm + 0.5, ACROSS_FLATS * shoulder) / 2
    flat = box((across, shoulder), centred(2 * shoulder), (flats_start - 1, flats_start + FLATS_MM))
    shaft = stepped(*layout.spindle_steps, start=face)
    shaft = shaft.cut(collet_seat(layout.collet).placed(at(z=face)), flat, flat.placed(ORIGIN.turned(180)))
    description = (
        f"Spindle with the sun (module {sun.module:g}, {sun.teeth} teeth) and an {layout.collet.designation} nose"
    )
    hull = stepped(*layout.spindle_steps, (sun.tip_diameter, layout.teeth[1] - layout.teeth[0]), start=face)
    shape = Enveloped(shaft.joined(teeth(sun, layout.teeth)), hull)
    return machined("sun-spindle", shape, description, color=GROUND, material=CASE_HARDENED_STEEL)
