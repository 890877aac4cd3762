"""The made parts of a speeder head that stand still, each in place."""

import math
from collections.abc import Iterable

from machinegen.core.contours import extruded
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import at
from machinegen.core.materials import BLACKENED, FRAME_BLUE, HARDENED_STEEL, MACHINED, ORANGE, RED
from machinegen.core.part import Part
from machinegen.core.shapes import Span, cylinder, turned
from machinegen.machines.speeder_head.layout import ARM_TOP_MM, COLLAR_MM, GAP_MM, SEAL_GAP_MM, Layout, Pair
from machinegen.machines.speeder_head.needs import PIN_DIAMETER_MM
from machinegen.parts.involute import CASE_HARDENED_STEEL, teeth
from machinegen.parts.made import machined

PIN_SEAT_MM = 16.0
PIN_TOP_MM = 0.0  # level with the machine's spindle nose
ROOF_MM = 8.0


def _seats(pair: Pair, z: Span) -> list[tuple[float, float]]:
    """The bores of both bearings and the shoulder between them, from the bottom up."""
    seat, shoulder = pair.row.outer_diameter_mm / 2, pair.row.housing_shoulder_mm / 2
    low, high = z[0] + pair.row.width_mm, z[1] - pair.row.width_mm
    return [(seat, low), (shoulder, low), (shoulder, high), (seat, high)]


def upper_housing(layout: Layout, holes: Iterable[Hole]) -> Part:
    pair, (low, _), top, bottom = layout.shank, layout.input_bearings, layout.housing_top, layout.teeth[1]
    seat, neck, rim, roof = pair.row.outer_diameter_mm / 2, pair.outside / 2, layout.rim / 2, layout.carrier[1] + GAP_MM
    chamber = [(layout.chamber / 2, bottom), (layout.chamber / 2, roof), (pair.bore / 2, roof), (pair.bore / 2, low)]
    inside = [*chamber, (seat, low), *_seats(pair, layout.input_bearings), (seat, top)]
    shoulder = roof + ROOF_MM
    outside = [(neck, top), (neck, min(shoulder + 0.6 * (rim - neck), top - 5)), (rim, shoulder), (rim, bottom)]
    description = "Hangs on the input bearings, and carries the ring gear"
    return machined("upper-housing", turned([*inside, *outside]), description, holes, color=FRAME_BLUE)


def ring_gear(layout: Layout, holes: Iterable[Hole]) -> Part:
    (low, high), gear = layout.teeth, layout.stage.gears[2]
    bore, collar, pilot, rim = gear.tip_diameter / 2 - 1, gear.root_diameter / 2 + 1, layout.chamber / 2, layout.rim / 2
    lower = [(bore, low), (collar, low), (collar, low - COLLAR_MM), (pilot, low - COLLAR_MM), (pilot, low), (rim, low)]
    blank = turned([*lower, *((radius, low + high - z) for radius, z in reversed(lower))])
    shape = blank.cut(teeth(gear, (low - 1, high + 1)))
    description = f"Internal gear, module {gear.module:g}, {gear.teeth} teeth"
    return machined("ring-gear", shape, description, holes, color=MACHINED, material=CASE_HARDENED_STEEL)


def lower_housing(layout: Layout, holes: Iterable[Hole]) -> Part:
    pair, (_, high), top, bottom = layout.output, layout.output_bearings, layout.teeth[0], layout.cover[1]
    seat, neck, rim, (under, floor) = pair.row.outer_diameter_mm / 2, pair.outside / 2, layout.rim / 2, layout.floor
    chamber = [(pair.bore / 2, high), (pair.bore / 2, floor), (layout.chamber / 2, floor), (layout.chamber / 2, top)]
    inside = [(seat, bottom), *_seats(pair, layout.output_bearings), (seat, high), *chamber]
    gusset = layout.chamber / 2 - 0.5
    outside = [
        (rim, top),
        (rim, under),
        (gusset, under),
        (neck, under - min(0.6 * (gusset - neck), 25)),
        (neck, bottom),
    ]
    description = "Carries the spindle's bearings"
    return machined("lower-housing", turned([*inside, *outside]), description, holes, color=FRAME_BLUE)


def front_cover(layout: Layout, holes: Iterable[Hole]) -> Part:
    pair, (bottom, top) = layout.output, layout.cover
    seal, outside = pair.row.shaft_shoulder_mm / 2 + SEAL_GAP_MM, pair.outside / 2
    seat, relief, middle = pair.row.outer_diameter_mm / 2, pair.row.housing_shoulder_mm / 2, (bottom + top) / 2
    groove = [(seal, middle + 1.5), (seal + 2, middle + 1.5), (seal + 2, middle - 1.5), (seal, middle - 1.5)]
    spigot = [(seat, top), (seat, top + GAP_MM - 0.5), (relief, top + GAP_MM - 0.5), (relief, top), (seal, top)]
    profile = [(seal, bottom), (outside - 1, bottom), (outside, bottom + 1), (outside, top), *spigot, *groove]
    return machined("front-cover", turned(profile), "Gap seal with a grease groove", holes, color=BLACKENED)


def arrester_arm(layout: Layout, radius: float, holes: Iterable[Hole]) -> Part:
    """The upper cover, drawn out along +x to the pin."""
    pair, z, tip = layout.shank, (layout.housing_top, ARM_TOP_MM), PIN_DIAMETER_MM
    hub = pair.outside / 2
    if radius + tip <= hub + 1:
        blank = cylinder(2 * max(hub, radius + tip), z)
    else:
        cosine = (hub - tip) / radius
        sine = math.sqrt(1 - cosine**2)
        (a, b), (c, d) = (hub * cosine, hub * sine), (radius + tip * cosine, tip * sine)
        blank = extruded([(c, -d), (radius + tip, 0, c, d), (a, b), (-hub, 0, a, -b)], z)
    seal = Hole.clearance(at(z=z[0]), pair.row.shaft_shoulder_mm + 2 * SEAL_GAP_MM, pair.plate, purpose="gap seal")
    seat = Hole.bore(at(radius, 0, z[0]), PIN_SEAT_MM, pair.plate, Fit.H7)
    description = "Covers the input bearings, and holds the arrester pin"
    return machined("arrester-arm", blank, description, [seal, seat, *holes], color=ORANGE)


def arrester_pin(layout: Layout) -> Part:
    """About its own axis."""
    seat, radius, bottom = PIN_SEAT_MM / 2, PIN_DIAMETER_MM / 2, layout.housing_top + 0.5
    foot = [(0, bottom), (seat, bottom), (seat, ARM_TOP_MM), (radius, ARM_TOP_MM)]
    shape = turned([*foot, (radius, PIN_TOP_MM - 5), (radius - 2, PIN_TOP_MM), (0, PIN_TOP_MM)])
    description = "Holds the housing against a stop block on the machine; pressed in"
    return machined("arrester-pin", shape, description, color=RED, material=HARDENED_STEEL)
