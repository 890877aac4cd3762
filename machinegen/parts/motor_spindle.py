"""A flange-mounted motor spindle. The mounting face is z = 0, the body stands above it and the nose below."""

from machinegen.catalog import SpindleRow
from machinegen.core.frames import at
from machinegen.core.materials import GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import box, centred, cylinder, on_circle, turned
from machinegen.parts.bought import bought

# Gauge diameter, length of the 7:24 taper, diameter of the spindle's end and width of a drive key (ISO 297).
_NOSES = {
    "ISO 30": (31.75, 48.4, 69.83, 15.9),
    "ISO 40": (44.45, 65.4, 88.88, 15.9),
    "ISO 50": (69.85, 101.8, 128.57, 25.4),
}


def spindle_bolt_points(row: SpindleRow) -> list[tuple[float, float]]:
    step = 360 / row.bolt_count
    return on_circle(row.bolt_circle_mm, [(index + 0.5) * step for index in range(row.bolt_count)])


def motor_spindle(row: SpindleRow, hole_mm: float) -> Part:
    gauge, taper_length, shaft, key_width = _NOSES[row.taper]
    shaft = min(shaft, 0.85 * row.nose_diameter_mm)
    nose, top, flange = -row.nose_length_mm, row.length_mm - row.nose_length_mm, -row.flange_thickness_mm
    housing, body = row.nose_diameter_mm / 2, row.body_diameter_mm / 2
    shaft_end = nose + 0.2 * (flange - nose)
    small_end = (gauge - taper_length * 7 / 24) / 2
    profile = [
        *((0, nose + taper_length), (small_end, nose + taper_length), (gauge / 2, nose)),
        *((shaft / 2, nose), (shaft / 2, shaft_end), (housing - 4, shaft_end), (housing, shaft_end + 4)),
        *((housing, flange), (row.flange_diameter_mm / 2, flange), (row.flange_diameter_mm / 2, 0), (body, 0)),
        *((body, 0.8 * top), (0.6 * body, 0.8 * top), (0.6 * body, top), (0, top)),
    ]
    # The drive keys' seats; the keys come with the spindle.
    key_slot = box((-shaft, shaft), centred(key_width), (nose, nose + min(key_width / 2, 0.8 * (shaft_end - nose))))
    holes = (cylinder(hole_mm, (flange, 0), at(x, y)) for x, y in spindle_bolt_points(row))
    description = f"Motor spindle {row.taper}, {row.power_kw:g} kW, {row.torque_nm:g} N m, {row.max_speed_rpm:g} rpm"
    return bought("spindle", row, turned(profile).cut(key_slot, *holes), GROUND, description, mass_kg=row.mass_kg)
