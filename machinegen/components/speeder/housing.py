"""The made parts of a speeder head that stand still, each in place."""

import math
from collections.abc import Iterable

from machinegen.components.speeder.duty import PIN_DIAMETER_MM
from machinegen.components.speeder.layout import ARM_TOP_MM, COLLAR_MM, GAP_MM, SEAL_GAP_MM, BearingPair, SpeederLayout
from machinegen.core.contours import extruded
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import at
from machinegen.core.materials import BLACKENED, FRAME_BLUE, HARDENED_STEEL, MACHINED, ORANGE, RED
from machinegen.core.part import Part
from machinegen.core.shapes import Span, cylinder, turned
from machinegen.parts.involute import CASE_HARDENED_STEEL, teeth
from machinegen.parts.made import machined

PIN_SEAT_MM = 16.0
PIN_TOP_MM = 0.0  # level with the machine's spindle nose
ROOF_MM = 8.0
CONE_RISE = 0.6  # of a housing's cone, over the step in radius that it spans
LONGEST_CONE_MM = 25
GROOVE_HALF_WIDTH_MM = 1.5
GROOVE_DEPTH_MM = 2
SPIGOT_PLAY_MM = 0.5  # from the front cover to the bearing


def _seats(pair: BearingPair, z: Span) -> list[tuple[float, float]]:
    """Return the bores of both bearings and the shoulder between them, from the bottom up."""
    seat = pair.row.outer_diameter_mm / 2
    shoulder = pair.row.housing_shoulder_mm / 2
    low = z[0] + pair.row.width_mm
    high = z[1] - pair.row.width_mm
    return [(seat, low), (shoulder, low), (shoulder, high), (seat, high)]


def upper_housing(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the housing around the input bearings and the carrier."""
    pair = layout.shank
    low, _ = layout.input_bearings
    top = layout.housing_top
    bottom = layout.teeth[1]
    seat = pair.row.outer_diameter_mm / 2
    neck = pair.outside / 2
    rim = layout.rim / 2
    roof = layout.carrier[1] + GAP_MM
    chamber = [(layout.chamber / 2, bottom), (layout.chamber / 2, roof), (pair.bore / 2, roof), (pair.bore / 2, low)]
    inside = [*chamber, (seat, low), *_seats(pair, layout.input_bearings), (seat, top)]
    shoulder = roof + ROOF_MM
    outside = [(neck, top), (neck, min(shoulder + CONE_RISE * (rim - neck), top - 5)), (rim, shoulder), (rim, bottom)]
    description = "Hangs on the input bearings, and carries the ring gear"
    return machined("upper-housing", turned([*inside, *outside]), description, holes, color=FRAME_BLUE)


def ring_gear(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the internal gear, with a collar on either side that centres a housing."""
    low, high = layout.teeth
    gear = layout.stage.ring
    bore = gear.tip_diameter / 2 - 1
    collar = gear.root_diameter / 2 + 1
    pilot = layout.chamber / 2
    rim = layout.rim / 2
    lower = [(bore, low), (collar, low), (collar, low - COLLAR_MM), (pilot, low - COLLAR_MM), (pilot, low), (rim, low)]
    blank = turned([*lower, *((radius, low + high - z) for radius, z in reversed(lower))])
    shape = blank.cut(teeth(gear, (low - 1, high + 1)))
    description = f"Internal gear, module {gear.module:g}, {gear.teeth} teeth"
    return machined("ring-gear", shape, description, holes, color=MACHINED, material=CASE_HARDENED_STEEL)


def lower_housing(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the housing around the fast spindle, which is also the gear chamber's floor."""
    pair = layout.output
    _, high = layout.output_bearings
    top = layout.teeth[0]
    bottom = layout.cover[1]
    seat = pair.row.outer_diameter_mm / 2
    neck = pair.outside / 2
    rim = layout.rim / 2
    under, floor = layout.floor
    chamber = [(pair.bore / 2, high), (pair.bore / 2, floor), (layout.chamber / 2, floor), (layout.chamber / 2, top)]
    inside = [(seat, bottom), *_seats(pair, layout.output_bearings), (seat, high), *chamber]
    gusset = layout.chamber / 2 - 0.5
    outside = [
        (rim, top),
        (rim, under),
        (gusset, under),
        (neck, under - min(CONE_RISE * (gusset - neck), LONGEST_CONE_MM)),
        (neck, bottom),
    ]
    description = "Carries the spindle's bearings"
    return machined("lower-housing", turned([*inside, *outside]), description, holes, color=FRAME_BLUE)


def front_cover(layout: SpeederLayout, holes: Iterable[Hole]) -> Part:
    """Return the cover that seals the fast spindle's bearings."""
    pair = layout.output
    bottom, top = layout.cover
    seal = pair.row.shaft_shoulder_mm / 2 + SEAL_GAP_MM
    outside = pair.outside / 2
    seat = pair.row.outer_diameter_mm / 2
    relief = pair.row.housing_shoulder_mm / 2
    middle = (bottom + top) / 2
    above = middle + GROOVE_HALF_WIDTH_MM
    below = middle - GROOVE_HALF_WIDTH_MM
    groove = [(seal, above), (seal + GROOVE_DEPTH_MM, above), (seal + GROOVE_DEPTH_MM, below), (seal, below)]
    spigot_top = top + GAP_MM - SPIGOT_PLAY_MM
    spigot = [(seat, top), (seat, spigot_top), (relief, spigot_top), (relief, top), (seal, top)]
    profile = [(seal, bottom), (outside - 1, bottom), (outside, bottom + 1), (outside, top), *spigot, *groove]
    return machined("front-cover", turned(profile), "Gap seal with a grease groove", holes, color=BLACKENED)


def arrester_arm(layout: SpeederLayout, radius: float, holes: Iterable[Hole]) -> Part:
    """Return the upper cover, drawn out along +x to the pin."""
    pair = layout.shank
    z = (layout.housing_top, ARM_TOP_MM)
    tip = PIN_DIAMETER_MM
    hub = pair.outside / 2
    if radius + tip <= hub + 1:
        blank = cylinder(2 * max(hub, radius + tip), z)
    else:
        cosine = (hub - tip) / radius
        sine = math.sqrt(1 - cosine**2)
        # The arm's straight sides touch the hub's circle and the tip's at these points.
        hub_x = hub * cosine
        hub_y = hub * sine
        tip_x = radius + tip * cosine
        tip_y = tip * sine
        round_tip = (radius + tip, 0, tip_x, tip_y)
        round_hub = (-hub, 0, hub_x, -hub_y)
        blank = extruded([(tip_x, -tip_y), round_tip, (hub_x, hub_y), round_hub], z)
    seal = Hole.clearance(at(z=z[0]), pair.row.shaft_shoulder_mm + 2 * SEAL_GAP_MM, pair.plate, purpose="gap seal")
    seat = Hole.bore(at(radius, 0, z[0]), PIN_SEAT_MM, pair.plate, Fit.H7)
    description = "Covers the input bearings, and holds the arrester pin"
    return machined("arrester-arm", blank, description, [seal, seat, *holes], color=ORANGE)


def arrester_pin(layout: SpeederLayout) -> Part:
    """Return the pin, drawn about its own axis."""
    seat = PIN_SEAT_MM / 2
    radius = PIN_DIAMETER_MM / 2
    bottom = layout.housing_top + 0.5
    foot = [(0, bottom), (seat, bottom), (seat, ARM_TOP_MM), (radius, ARM_TOP_MM)]
    shape = turned([*foot, (radius, PIN_TOP_MM - 5), (radius - 2, PIN_TOP_MM), (0, PIN_TOP_MM)])
    description = "Holds the housing against a stop block on the machine; pressed in"
    return machined("arrester-pin", shape, description, color=RED, material=HARDENED_STEEL)
