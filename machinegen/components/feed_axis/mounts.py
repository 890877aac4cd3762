"""The made parts that hold a drive. Those of a screw are drawn about it, with z along it and y off the base."""

from collections.abc import Iterable

from machinegen.components.feed_axis.axis_parts import SCREW_PASSAGE_MM
from machinegen.components.feed_axis.packaging import BRACKET_WALL_MM, Packaging
from machinegen.components.feed_axis.pillow_room import PillowRoom
from machinegen.components.feed_axis.rack_room import RackRoom
from machinegen.components.feed_axis.screw_room import ScrewRoom
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_Z, X, at
from machinegen.core.materials import ALUMINIUM, CAST_IRON, MACHINED
from machinegen.core.part import Part
from machinegen.core.shapes import box, centred, chamfered_rectangle, cylinder, mirrored, prism, stepped
from machinegen.parts.made import cut_plate, machined

_FLARE_START = 0.25  # of the bracket's size: a bearing plate widens to its foot from this far above the screw
_PAD_CLEARANCE_MM = 1  # between the far bracket's belly and each of its pads
_HOUSING_CHAMFER_MM = 3
_FLANGE_LIP_MM = 2  # the least by which the motor bracket's flange stands out from its bell
_FLANGE_CHAMFER = 0.05  # of that flange's size
_FOOT_CHAMFER_MM = 5
_WINDOW_WIDTH = 0.45  # of the motor bracket's bore
_WINDOW_MARGIN_MM = 6  # between the window and each flange


def bearing_plate(name: str, room: Packaging, holes: Iterable[Hole]) -> Part:
    """Return the plate on the base's end. The support and the motor bracket stand on its face at z = 0."""
    half_top = room.bracket_size / 2
    half_foot = room.bearing_plate_half_width
    thickness = room.bearing_plate_thickness
    bottom = room.bearing_plate_bottom - room.screw_height
    base_face = -room.screw_height
    flare = _FLARE_START * room.bracket_size
    outline = mirrored([(half_foot, bottom), (half_foot, base_face), (half_top, flare), (half_top, half_top)])
    holes = [_seat(room, far=False, thickness=thickness), *holes]
    description = "Carries the fixed support and the motor bracket"
    return cut_plate(name, prism(outline, (0, thickness)), thickness, description, holes, MACHINED)


def far_bracket(name: str, room: Packaging, holes: Iterable[Hole]) -> Part:
    """Return the bracket from z = 0 to the face that the far support stands on. Its ears rest on two pads."""
    half_height = room.housing_half_height
    thickness = room.far_bracket_thickness
    inner = room.far_bolt_y - room.bolt_margin - _PAD_CLEARANCE_MM
    outer = room.far_bolt_y + room.bolt_margin
    foot = room.far_pad_height - room.screw_height
    ear_top = foot + room.far_ear_height
    belly = [(inner, -half_height), (inner, foot)] if foot > -half_height else []
    outline = mirrored([*belly, (outer, foot), (outer, ear_top), (inner, ear_top), (inner, half_height)])
    holes = [_seat(room, far=True, thickness=thickness), *holes]
    return machined(name, prism(outline, (0, thickness)), "Carries the support at the far end of the screw", holes)


def nut_housing(name: str, room: ScrewRoom, holes: Iterable[Hole]) -> Part:
    """Return the block that holds the nut, whose flange stands on it at z = 0."""
    length = room.housing_length
    outline = chamfered_rectangle(2 * room.housing_half_width, 2 * room.housing_half_height, _HOUSING_CHAMFER_MM)
    bore = room.parts.screwed.screw.nut_diameter_mm
    holes = [Hole.bore(at(), bore, length, Fit.H7), *holes]
    return machined(name, prism(outline, (0, length)), "Joins the ball nut to the carriage", holes)


def motor_bracket(name: str, room: Packaging, length: float, holes: Iterable[Hole]) -> Part:
    """Return a cast bell from the motor's face at z = 0 to the bearing plate, with a window to the coupling."""
    output = room.parts.drive.output
    bore = room.bracket_bore
    outside = bore + 2 * BRACKET_WALL_MM
    bell_start = room.drive_flange_thickness
    bell_end = length - room.bracket_foot_thickness
    flange_size = max(output.flange_mm, outside + 2 * _FLANGE_LIP_MM)
    flange = prism(chamfered_rectangle(flange_size, flange_size, _FLANGE_CHAMFER * flange_size), (0, bell_start))
    bell = cylinder(outside, (bell_start, bell_end))
    foot = prism(chamfered_rectangle(room.bracket_size, room.bracket_size, _FOOT_CHAMFER_MM), (bell_end, length))
    casting = flange.joined(bell, foot)
    inside = stepped((output.pilot_diameter_mm, bell_start), (bore, length - bell_start))
    window_span = (bell_start + _WINDOW_MARGIN_MM, bell_end - _WINDOW_MARGIN_MM)
    window = box(centred(_WINDOW_WIDTH * bore), (0, outside), window_span)
    description = "Centres the motor or gearbox on the screw"
    return machined(name, casting.cut(inside, window), description, holes, material=CAST_IRON)


def motor_fork(name: str, room: PillowRoom, holes: Iterable[Hole]) -> Part:
    """Return a flange, from the motor's face at z = 0, with a cheek on each side of the coupling."""
    output = room.parts.drive.output
    thickness = room.drive_flange_thickness
    inner, outer = room.cheek_span
    flange = chamfered_rectangle(max(2 * outer, output.flange_mm), 2 * room.fork_half_height, 0)
    bottom, top = (height - room.screw_height for height in room.cheek_heights)
    cheeks = (
        box((side * inner, side * outer), (bottom, top), (thickness, thickness + room.cheek_length)) for side in (-1, 1)
    )
    pilot = Hole.bore(at(), output.pilot_diameter_mm, thickness, Fit.H7)
    shape = prism(flange, (0, thickness)).joined(*cheeks)
    return machined(name, shape, "Centres the motor or gearbox on the screw", [pilot, *holes], material=ALUMINIUM)


def pinion_housing(name: str, room: RackRoom, holes: Iterable[Hole]) -> Part:
    """Return a channel along x, drawn from the carriage's edge, with z = 0 on its deck."""
    outer = room.housing_half_width
    inner = outer - room.wall
    depth = 2 * room.housing_half_height
    deck = room.deck_thickness
    pilot = room.gearbox.pilot_diameter_mm
    section = mirrored([(inner, -deck), (inner, -depth), (outer, -depth), (outer, 0)])
    bore = Hole.bore(at(-room.pinion_offset, facing=MINUS_Z), pilot, deck, Fit.H7)
    shape = prism(section, room.housing_span).placed(at(facing=X))
    return machined(name, shape, "Holds the gearbox over the rack, and guards the pinion", [bore, *holes])


def _seat(room: Packaging, *, far: bool, thickness: float) -> Hole:
    """Return the bore for a support's pilot; for a support without one, the passage for the screw."""
    support = room.far_support if far else room.support
    if support.pilot_length_mm:
        return Hole.bore(at(), support.pilot_diameter_mm, thickness, Fit.H7)
    passage = room.parts.screwed.screw.nominal_diameter_mm + SCREW_PASSAGE_MM
    return Hole.clearance(at(), passage, thickness)
