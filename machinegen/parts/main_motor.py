"""A flanged main motor and its two-speed gearbox. The mounting face is z = 0: shaft towards -z, body towards +z."""

import math
from collections.abc import Iterable

from machinegen.catalog import FastenerRow, MainMotorRow, TwoSpeedGearboxRow
from machinegen.catalog.main_drives import FlangedDriveRow
from machinegen.core.features import Hole
from machinegen.core.materials import CAST_IRON, GREEN, LIGHT_GREY
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, box, centred, chamfered_rectangle, cylinder, on_circle, prism, stepped
from machinegen.parts.bought import bought
from machinegen.parts.parallel_key import KeyFit

PILOT_HEIGHT_MM = 4.0
KEY_END_MM = 3.0  # from the key to the end of the shaft


def bolt_points(row: FlangedDriveRow) -> list[tuple[float, float]]:
    return on_circle(row.bolt_circle_mm, range(45, 360, 90))


def flange_thickness(screw: FastenerRow) -> float:
    return round(1.25 * screw.diameter_mm)


def key_room(row: FlangedDriveRow) -> float:
    return row.shaft_length_mm - PILOT_HEIGHT_MM - 2 * KEY_END_MM


def key_middle(row: FlangedDriveRow, key: KeyFit) -> float:
    return KEY_END_MM + key.length_mm / 2 - row.shaft_length_mm


def _output_end(row: FlangedDriveRow, screw: FastenerRow, neck_length: float) -> tuple[list[Shape], float]:
    """Shaft, pilot, flange and a neck that leaves the screws free; and the neck's diameter."""
    neck = min(row.bolt_circle_mm - screw.head_diameter_mm - 6, row.width_mm - 6)
    shaft = (row.shaft_diameter_mm, row.shaft_length_mm - PILOT_HEIGHT_MM)
    thickness = flange_thickness(screw)
    steps = shaft, (row.pilot_diameter_mm, PILOT_HEIGHT_MM + thickness / 2), (neck, neck_length - thickness / 2)
    return [stepped(*steps, start=-row.shaft_length_mm), _square(row, (0, thickness))], neck


def _square(row: FlangedDriveRow, z: tuple[float, float]) -> Shape:
    """A flange, with as much off its corners as the bolts allow."""
    spare = row.width_mm - row.bolt_circle_mm / math.sqrt(2)
    return prism(chamfered_rectangle(row.width_mm, row.width_mm, round(0.3 * spare)), z)


def main_motor(row: MainMotorRow, screw: FastenerRow, key: KeyFit, holes: Iterable[Hole]) -> Part:
    width, length = row.width_mm, row.length_mm
    frame_start, fan_start = min(5 * screw.diameter_mm, 0.3 * length), 0.8 * length
    front, _ = _output_end(row, screw, frame_start)
    frame = prism(chamfered_rectangle(width, width, round(0.22 * width)), (frame_start, fan_start))
    fan = cylinder(0.94 * width, (fan_start, length))
    terminals = box(centred(0.45 * width), (0.4 * width, 0.7 * width), (0.5 * length, 0.75 * length))
    flutes = [
        box(centred(0.04 * width, side * width / 2), centred(0.04 * width, level * width), (frame_start, fan_start))
        for side in (-1, 1)
        for level in (-0.18, -0.06, 0.06, 0.18)
    ]
    shape = frame.joined(*front, fan, terminals).cut(
        *flutes, key.shaft_keyway(key_middle(row, key)), *(hole.shape for hole in holes)
    )
    description = f"Main motor, {row.power_kw:g} kW, {row.torque_nm:g} N m"
    return bought("motor", row, shape, GREEN, description, mass_kg=row.mass_kg, material=CAST_IRON)


def adapter_thickness(motor_screw: FastenerRow) -> float:
    return 2 * motor_screw.diameter_mm


def two_speed_gearbox(
    row: TwoSpeedGearboxRow,
    screw: FastenerRow,
    key: KeyFit,
    *,
    motor: MainMotorRow,
    motor_screw: FastenerRow,
    motor_key: KeyFit,
    holes: Iterable[Hole],
) -> Part:
    """The motor bolts onto its far end, with its shaft in the input hub."""
    length, adapter_start = row.length_mm, row.length_mm - adapter_thickness(motor_screw)
    front, body = _output_end(row, screw, adapter_start)
    shift_unit = box(centred(0.35 * body), (0.4 * body, 0.68 * body), (0.4 * length, 0.75 * length))
    socket_start = length - motor.shaft_length_mm - 2
    socket = stepped(
        (motor.shaft_diameter_mm, length - socket_start - PILOT_HEIGHT_MM),
        (motor.pilot_diameter_mm, PILOT_HEIGHT_MM),
        start=socket_start,
    )
    shape = _square(motor, (adapter_start, length)).joined(*front, shift_unit)
    tools = socket, motor_key.hub_keyway((socket_start, length)), key.shaft_keyway(key_middle(row, key))
    description = f"Two-speed planetary gearbox, 1 and {row.ratio:g}, with an adapter for {motor.designation}"
    shape = shape.cut(*tools, *(hole.shape for hole in holes))
    return bought("gearbox", row, shape, LIGHT_GREY, description, mass_kg=row.mass_kg, material=CAST_IRON)
