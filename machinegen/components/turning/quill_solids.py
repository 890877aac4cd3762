"""The tailstock's quill, with its centre, its screw and its handwheel. Lengths are in millimetres.

The origin is on the axis, at the front of the barrel.
"""

import math

from machinegen.components.turning.tailstock_sizing import CENTRE_HALF_ANGLE, COLLAR, QUILL_OUT, Tailstock
from machinegen.core.features import Hole
from machinegen.core.frames import Frame, X, Z, at
from machinegen.core.materials import BRASS, GROUND, HARDENED_STEEL
from machinegen.core.part import Material, Part
from machinegen.core.shapes import Shape, box, centred, stepped, turned
from machinegen.core.tree import Group
from machinegen.parts import handles
from machinegen.parts.made import machined
from machinegen.structure.bolting import UNDER_THREAD_MM

BRONZE = Material("CuSn12", 8800.0)
ALONG = at(facing=X)  # for turned parts
CAP_MM = 14.0  # the thickness of the plate that closes the barrel
KEY_X = 20.0  # the place of the screw that keeps the quill from turning
KEYWAY_DEPTH = 3.0

_KEYWAY_WIDTH = 6.1  # for the end of an M6 screw
_KEYWAY_RUNOUT = 5  # past each end of the stroke
_CUTTER_OVERRUN = 1  # outside the quill
_NOSE_CHAMFER = 1
_SOCKET_RELIEF = 2  # behind the centre's shank
_SCREW_CLEARANCE = 1
_STEP_BEHIND_SOCKET = 0.5
_NUT_SHOULDER = 2
_HUB_LENGTH = 32.0
_PIN_DIAMETER = 0.3  # in screw diameters
_PIN_Z = 7  # from the hub's face
_PIN_RECESS = 1  # at each end
_GRIP_STUD_RUNOUT = 2


def add_quill(tailstock: Tailstock, group: Group) -> None:
    """Add the quill, drawn in, with its nut and its centre."""
    face = ALONG.shifted(z=-QUILL_OUT)
    description = f"Hardened and ground, with a {tailstock.taper.designation} socket"
    group.add(machined("quill", _quill_shape(tailstock), description, color=GROUND), face)
    nut_start = tailstock.quill_length - tailstock.nut_length
    nut = stepped((tailstock.nut_diameter, tailstock.nut_length), start=nut_start, bore=tailstock.screw.diameter)
    group.add(machined("quill-nut", nut, f"{tailstock.screw}; press it in", color=BRASS, material=BRONZE), face)
    group.add(_dead_centre(tailstock), face)


def add_screw(tailstock: Tailstock, group: Group) -> None:
    """Add the screw and its handwheel. The collar lies inside the cap, and the wheel is pinned on outside it."""
    diameter = tailstock.screw.diameter
    hub_start = tailstock.barrel_length + CAP_MM
    start = tailstock.quill_length - QUILL_OUT - tailstock.nut_length - tailstock.stroke
    thread = (diameter, tailstock.barrel_length - COLLAR - start)
    collar = (tailstock.collar_diameter, COLLAR)
    journal = (diameter, CAP_MM + _HUB_LENGTH)
    shape = stepped(thread, collar, journal, start=start)
    pin_diameter = round(_PIN_DIAMETER * diameter)
    pin_hole = Hole(
        Frame((-diameter, 0, _PIN_Z), Z, X), pin_diameter, 2 * diameter, through=True, purpose="for the pin"
    )
    holes = [pin_hole.placed(at(z=hub_start))]
    group.add(machined("quill-screw", shape, str(tailstock.screw), holes, color=GROUND), ALONG)

    wheel = ALONG.shifted(z=hub_start)
    rim = handles.handwheel_rim(tailstock.wheel_radius)
    grip_seat = at(0, tailstock.wheel_radius - rim / 2, _HUB_LENGTH)
    grip_hole = Hole.tapped(grip_seat.flipped(), handles.GRIP_THREAD_MM, rim - UNDER_THREAD_MM)
    group.add(
        handles.handwheel("handwheel", tailstock.wheel_radius, diameter, _HUB_LENGTH, [pin_hole, grip_hole]), wheel
    )
    group.add(handles.grip("handwheel-grip", grip_hole.depth_mm - _GRIP_STUD_RUNOUT), wheel @ grip_seat)
    group.add(_pin(pin_diameter, pin_hole.depth_mm - 2 * _PIN_RECESS), wheel @ pin_hole.frame)


def _quill_shape(tailstock: Tailstock) -> Shape:
    """Return the quill along z from its face: the taper's socket, a passage for the screw, then the nut's seat."""
    radius = tailstock.quill / 2
    length = tailstock.quill_length
    gauge_radius = tailstock.taper.gauge_diameter_mm / 2
    small_radius = tailstock.taper.small_diameter_mm / 2
    shank_end = tailstock.taper.shank_length_mm
    socket_end = shank_end + _SOCKET_RELIEF
    nut_radius = tailstock.nut_diameter / 2
    nut_start = length - tailstock.nut_length
    passage = max(tailstock.screw.diameter / 2 + _SCREW_CLEARANCE, small_radius + _STEP_BEHIND_SOCKET)
    passage = min(passage, nut_radius - _NUT_SHOULDER)
    outside = [(gauge_radius, 0), (radius - _NOSE_CHAMFER, 0), (radius, _NOSE_CHAMFER), (radius, length)]
    inside = [
        (nut_radius, length),
        (nut_radius, nut_start),
        (passage, nut_start),
        (passage, socket_end),
        (small_radius, socket_end),
        (small_radius, shank_end),
    ]
    keyway_start = QUILL_OUT + KEY_X - _KEYWAY_RUNOUT
    keyway = box(
        x=(radius - KEYWAY_DEPTH, radius + _CUTTER_OVERRUN),
        y=centred(_KEYWAY_WIDTH),
        z=(keyway_start, keyway_start + tailstock.stroke + 2 * _KEYWAY_RUNOUT),
    )
    return turned([*outside, *inside]).cut(keyway)


def _dead_centre(tailstock: Tailstock) -> Part:
    taper = tailstock.taper
    radius = taper.gauge_diameter_mm / 2
    point = -tailstock.point_length
    cone_end = point + radius / math.tan(CENTRE_HALF_ANGLE)
    shank_end = taper.shank_length_mm
    profile = [(0, point), (radius, cone_end), (radius, 0), (taper.small_diameter_mm / 2, shank_end), (0, shank_end)]
    return Part(
        name="dead-centre",
        shape=turned(profile),
        kind="bought",
        material=HARDENED_STEEL,
        color=GROUND,
        description="Centre of 60 deg",
        designation=f"DIN 806 {taper.designation}",
    )


def _pin(diameter: float, length: float) -> Part:
    return Part(
        name="handwheel-pin",
        shape=stepped((diameter, length), start=_PIN_RECESS),
        kind="bought",
        material=HARDENED_STEEL,
        color=GROUND,
        description="Pin",
        designation=f"ISO 8734 {diameter} x {length:g}",
    )
