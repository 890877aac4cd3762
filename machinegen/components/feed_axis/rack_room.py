"""The room of a rack and its pinion. Millimetres.

The rack lies on a bar between the rails, with its teeth towards +y. The housing is a channel that straddles it and
reaches out past the carriage's edge. The gearbox stands there on its deck, with the pinion below, on y = 0.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from machinegen.catalog import FastenerRow, GearboxRow
from machinegen.catalog.row import thread_diameter_mm
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.room import PAD_MM, RUNNING_CLEARANCE_MM, SHAFT_GAP_MM, Room
from machinegen.formulas.constants import STEEL_MODULUS, STEEL_SHEAR_MODULUS
from machinegen.formulas.gear import ADDENDUM, PRESSURE_ANGLE
from machinegen.formulas.rack import RackDrive

SHOULDER_MM = 8.0  # behind the rack; it takes the force that parts the teeth
SPARE_TEETH = 2  # at each end, past the pinion with the buffer crushed


def pinion_seat_mm(gearbox: GearboxRow) -> float:
    return gearbox.shaft_length_mm - gearbox.pilot_length_mm - SHAFT_GAP_MM


def deck_thickness_mm(gearbox: GearboxRow, rack: RackDrive) -> float:
    """The pinion's teeth lie at the end of the shaft, and the deck fills the rest."""
    return gearbox.shaft_length_mm - rack.width_mm - SHAFT_GAP_MM


def pinion_fits(gearbox: GearboxRow, rack: RackDrive) -> bool:
    """The deck centres the gearbox and is tapped for it, and the pinion's hub turns in its bore."""
    least_deck = max(gearbox.pilot_length_mm, 2 * thread_diameter_mm(gearbox.bolt_thread), 12.0)
    hub_fits = not rack.hub_mm[1] or rack.hub_mm[0] + 2 * SHAFT_GAP_MM <= gearbox.pilot_diameter_mm
    return not gearbox.right_angle and hub_fits and deck_thickness_mm(gearbox, rack) >= least_deck


@dataclass(frozen=True)
class RackRoom(Room):
    @property
    def rack(self) -> RackDrive:
        return cast(RackDrive, self.parts.feed)

    @property
    def gearbox(self) -> GearboxRow:
        return cast(GearboxRow, self.parts.drive.gearbox)

    @cached_property
    def bolt(self) -> FastenerRow:
        """The largest that suits the gearbox's shaft and can be sunk in the deck."""
        most = min(self.gearbox.shaft_diameter_mm / 2.6, self.deck_thickness / 2)
        return self.stock.screw(f"M{max(size for size in (6, 8, 10, 12, 16) if size <= max(most, 6))}")

    @property
    def deck_thickness(self) -> float:
        return deck_thickness_mm(self.gearbox, self.rack)

    @property
    def rack_seat_height(self) -> float:
        return self.gap - PAD_MM - self.gearbox.shaft_length_mm + (self.rack.width_mm - self.rack.row.width_mm) / 2

    @property
    def pitch_line_y(self) -> float:
        return -self.rack.pinion_mm.pitch_diameter / 2

    @property
    def wall(self) -> float:
        """Of the channel. The buffers strike its ends."""
        return round_up(max(12.0, 0.5 * self.parts.buffer.diameter_mm), 1)

    @cached_property
    def housing_half_height(self) -> float:
        least_bar = max(12.0, 0.4 * self.rack.row.height_mm)
        down_to_base = self.gearbox.shaft_length_mm + least_bar - RUNNING_CLEARANCE_MM
        return round_up(max(down_to_base, self.parts.buffer.diameter_mm) / 2, 1)

    @cached_property
    def housing_half_width(self) -> float:
        row = self.rack.row
        behind_rack = -self.pitch_line_y + row.height_mm - ADDENDUM * row.module_mm + SHOULDER_MM
        return round_up(max(behind_rack + RUNNING_CLEARANCE_MM + self.wall, self._drive_half_width + 2), 1)

    @property
    def housing_length(self) -> float:
        return round_up(max(5 * self.bolt_margin, 0.5 * self.gearbox.flange_mm), 1)

    @property
    def housing_bolt_y(self) -> float:
        return self.housing_half_width - self.wall - self.bolt_margin

    @property
    def pinion_offset(self) -> float:
        """From the carriage's edge back to the pinion's axis."""
        return round_up(self._drive_half_width + 2 * RUNNING_CLEARANCE_MM, 1)

    @property
    def overhang(self) -> float:
        return self.pinion_offset + round_up(max(self._drive_half_width, self.rack.pinion_mm.tip_diameter / 2) + 2, 1)

    @property
    def buffer_y(self) -> float:
        return self.housing_half_width - self.wall / 2

    def rack_reach(self, overtravel: float) -> float:
        """Past the pinion's axis, when it stands at an end of its travel."""
        return overtravel + self.parts.buffer.stroke_mm + SPARE_TEETH * math.pi * self.rack.row.module_mm

    def drive_end(self, travel: float, overtravel: float) -> float:
        """Each length of rack is rounded up to a whole tooth."""
        row, reach = self.rack.row, self.rack_reach(overtravel)
        pitch = math.pi * row.module_mm
        surplus = pitch * math.ceil((travel + 2 * reach) / (row.length_mm - pitch))
        return max(reach + surplus - self.pinion_offset, self.housing_length + self.stops_reach(overtravel))

    @property
    def drive_point(self) -> tuple[float, float, float]:
        return -self.pinion_offset, self.pitch_line_y, self.rack_seat_height + self.rack.row.width_mm / 2

    @property
    def separating_share(self) -> float:
        return math.tan(PRESSURE_ANGLE)

    @property
    def mount_compliance(self) -> float:
        """The overhung shaft in bending and shear, and the deck under the moment of the tooth force."""
        shaft, free = (
            self.gearbox.shaft_diameter_mm,
            pinion_seat_mm(self.gearbox) + SHAFT_GAP_MM - self.rack.width_mm / 2,
        )
        bending = 64 * free**3 / (3 * math.pi * STEEL_MODULUS * shaft**4)
        shear = 4 * free / (0.9 * math.pi * STEEL_SHEAR_MODULUS * shaft**2)
        arm = self.gearbox.shaft_length_mm - (self.rack.width_mm + self.deck_thickness) / 2
        length = self.pinion_offset + self.housing_length / 2
        deck = 12 * arm**2 * length / (STEEL_MODULUS * 2 * self.housing_half_width * self.deck_thickness**3)
        return 1000 * (bending + shear + deck)

    @property
    def _drive_half_width(self) -> float:
        return max(self.gearbox.flange_mm, self.parts.drive.motor.flange_mm) / 2
