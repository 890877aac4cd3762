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


def bearing_plate(name: str, room: Packaging, holes: Iterable[Hole]) -> Part:
    """From z = 0, where the support and the motor bracket stand on it, to the base's end."""
    half_top, half_foot, thickness = room.bracket_size / 2, room.bearing_plate_half_width, room.bearing_plate_thickness
    bottom, base_face = room.bearing_plate_bottom - room.screw_height, -room.screw_height
    outline = mirrored([(half_foot, bottom), (half_foot, base_face), (half_top, 0.5 * half_top), (half_top, half_top)])
    holes = [_seat(room, far=False, thickness=thickness), *holes]
    description = "Carries the fixed support and the motor bracket"
    return cut_plate(name, prism(outline, (0, thickness)), thickness, description, holes, MACHINED)


def far_bracket(name: str, room: Packaging, holes: Iterable[Hole]) -> Part:
    """From z = 0 to the face that the far support stands on. Its ears rest on two pads."""
    half_height, thickness = room.housing_half_height, room.far_bracket_thickness
    inner, outer = room.far_bolt_y - room.bolt_margin - 1, room.far_bolt_y + room.bolt_margin
    foot = room.far_pad_height - room.screw_height
    ear_top = foot + room.far_ear_height
    belly = [(inner, -half_height), (inner, foot)] if foot > -half_height else []
    outline = mirrored([*belly, (outer, foot), (outer, ear_top), (inner, ear_top), (inner, half_height)])
    holes = [_seat(room, far=True, thickness=thickness), *holes]
    return machined(name, prism(outline, (0, thickness)), "Carries the support at the far end of the screw", holes)


def nut_housing(name: str, room: ScrewRoom, holes: Iterable[Hole]) -> Part:
    """From z = 0, where the nut's flange stands on it."""
    half_width, half_height, length = room.housing_half_width, room.housing_half_height, room.housing_length
    outline = chamfered_rectangle(2 * half_width, 2 * half_height, 3)
    bore = room.parts.screwed.screw.nut_diameter_mm
    holes = [Hole.bore(at(), bore, length, Fit.H7), *holes]
    return machined(name, prism(outline, (0, length)), "Joins the ball nut to the carriage", holes)


def motor_bracket(name: str, room: Packaging, length: float, holes: Iterable[Hole]) -> Part:
    """A cast bell, from the motor's face at z = 0 to the bearing plate, with a window to tighten the coupling."""
    output, bore = room.parts.drive.output, room.bracket_bore
    outside, drive_flange, foot = bore + 2 * BRACKET_WALL_MM, room.drive_flange_thickness, room.bracket_foot_thickness
    drive_size = max(output.flange_mm, outside + 4)
    casting = prism(chamfered_rectangle(drive_size, drive_size, 0.05 * drive_size), (0, drive_flange)).joined(
        cylinder(outside, (drive_flange, length - foot)),
        prism(chamfered_rectangle(room.bracket_size, room.bracket_size, 5), (length - foot, length)),
    )
    inside = stepped((output.pilot_diameter_mm, drive_flange), (bore, length - drive_flange))
    window_span = (drive_flange + 6, length - foot - 6)
    window = box(centred(0.45 * bore), (0, outside), window_span)
    description = "Centres the motor or gearbox on the screw"
    return machined(name, casting.cut(inside, window), description, holes, material=CAST_IRON)


def motor_fork(name: str, room: PillowRoom, holes: Iterable[Hole]) -> Part:
    """A flange, from the motor's face at z = 0, and a cheek on each side of the coupling."""
    output, thickness, (inner, outer) = room.parts.drive.output, room.drive_flange_thickness, room.cheek_span
    flange = chamfered_rectangle(max(2 * outer, output.flange_mm), 2 * room.fork_half_height, 0)
    bottom, top = (height - room.screw_height for height in room.cheek_heights)
    cheeks = (
        box((side * inner, side * outer), (bottom, top), (thickness, thickness + room.cheek_length)) for side in (-1, 1)
    )
    pilot = Hole.bore(at(), output.pilot_diameter_mm, thickness, Fit.H7)
    shape = prism(flange, (0, thickness)).joined(*cheeks)
    return machined(name, shape, "Centres the motor or gearbox on the screw", [pilot, *holes], material=ALUMINIUM)


def pinion_housing(name: str, room: RackRoom, holes: Iterable[Hole]) -> Part:
    """A channel along x, drawn from the carriage's edge, with z = 0 on its deck."""
    outer, depth, deck = room.housing_half_width, 2 * room.housing_half_height, room.deck_thickness
    inner, pilot = outer - room.wall, room.gearbox.pilot_diameter_mm
    section = mirrored([(inner, -deck), (inner, -depth), (outer, -depth), (outer, 0)])
    bore = Hole.bore(at(-room.pinion_offset, facing=MINUS_Z), pilot, deck, Fit.H7)
    shape = prism(section, room.housing_span).placed(at(facing=X))
    return machined(name, shape, "Holds the gearbox over the rack, and guards the pinion", [bore, *holes])


def _seat(room: Packaging, *, far: bool, thickness: float) -> Hole:
    """The bore for a support's pilot; for a support without one, the passage for the screw."""
    support = room.far_support if far else room.support
    if support.pilot_length_mm:
        return Hole.bore(at(), support.pilot_diameter_mm, thickness, Fit.H7)
    passage = room.parts.screwed.screw.nominal_diameter_mm + SCREW_PASSAGE_MM
    return Hole.clearance(at(), passage, thickness)
