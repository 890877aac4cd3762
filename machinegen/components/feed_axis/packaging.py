"""The room of a screw between flange supports, with its motor on the base's end. Millimetres."""

import math
from dataclasses import dataclass
from typing import cast

from machinegen.catalog import SupportRow
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.room import PAD_MM, RUNNING_CLEARANCE_MM, cantilever, tappable
from machinegen.components.feed_axis.screw_room import SEAT_WALL_MM, ScrewRoom

__all__ = ["BRACKET_WALL_MM", "PAD_MM", "RUNNING_CLEARANCE_MM", "Packaging"]

BRACKET_WALL_MM = 10.0


@dataclass(frozen=True)
class Packaging(ScrewRoom):
    @property
    def support(self) -> SupportRow:
        return cast(SupportRow, self.parts.screwed.support)

    @property
    def far_support(self) -> SupportRow:
        return cast(SupportRow, self.parts.screwed.far_support)

    # The far bracket

    @property
    def _far_half_height(self) -> float:
        far = self.far_support
        return max(
            far.pilot_diameter_mm / 2 + SEAT_WALL_MM if far.pilot_length_mm else 0, far.flange_across_flats_mm / 2
        )

    @property
    def far_shoulder(self) -> float:
        return self.far_bracket_thickness - self.far_support.pilot_length_mm

    @property
    def far_bracket_thickness(self) -> float:
        return self._seat_thickness(self.far_support, 2 * self.bolt_margin)

    @property
    def far_bolt_y(self) -> float:
        far = self.far_support
        width = far.flange_across_flats_mm if far.square_flange else far.flange_diameter_mm
        return round_up(width / 2 + self.bolt_margin, 1)

    @property
    def far_pad_height(self) -> float:
        """Of the two tapped pads under the bracket's ears."""
        return max(self.screw_height - self.housing_half_height, tappable(self.bolt))

    @property
    def far_ear_height(self) -> float:
        return min(2.5 * self.bolt.diameter_mm, self.screw_height + self.housing_half_height - self.far_pad_height)

    # The motor end

    @property
    def thread_start(self) -> float:
        return self.support.pilot_length_mm - self.bearing_plate_thickness

    @property
    def _support_compliance(self) -> float:
        reach = self.screw_height + self.bolt_margin
        return cantilever(reach, 2 * self.bearing_plate_half_width, self.bearing_plate_thickness)

    @property
    def bearing_plate_thickness(self) -> float:
        return self._seat_thickness(self.support, 2.5 * self.bolt.diameter_mm)

    @property
    def bracket_bore(self) -> float:
        coupling, output = self.parts.coupling, self.parts.drive.output
        inside = max(self.support.flange_diameter_mm, coupling.clearance_diameter_mm, output.pilot_diameter_mm)
        return round_up(inside + 2 * RUNNING_CLEARANCE_MM, 2)

    @property
    def bracket_foot_thickness(self) -> float:
        return 1.5 * self.bolt.diameter_mm

    @property
    def bracket_bolt_offset(self) -> float:
        """The bracket's four bolts stand this far from the screw, in y and in z."""
        radius = self.bracket_bore / 2 + BRACKET_WALL_MM + self.bolt.head_diameter_mm / 2 + 2
        return round_up(radius / math.sqrt(2), 1)

    @property
    def bracket_size(self) -> float:
        return 2 * max(self.bracket_bore / 2 + BRACKET_WALL_MM + 2, self.bracket_bolt_offset + self.bolt_margin)

    @property
    def bearing_plate_bolts(self) -> list[tuple[float, float]]:
        """(y, z), beside the motor bracket and into the base's end plate."""
        margin = self.bolt_margin
        return [(side * (self.bracket_size / 2 + margin), -row * margin) for side in (-1, 1) for row in (1, 4)]

    @property
    def bearing_plate_half_width(self) -> float:
        return self.bracket_size / 2 + 2 * self.bolt_margin

    @property
    def bearing_plate_bottom(self) -> float:
        return min(-5 * self.bolt_margin, self.screw_height - self.bracket_size / 2)

    @property
    def end_plate_thickness(self) -> float:
        return self.stock.plate(2 * self.bolt.diameter_mm)

    # What the machine must provide

    @property
    def _half_width_on_base(self) -> float:
        return self.far_bolt_y + self.bolt_margin

    @property
    def _least_spacing_at_end(self) -> float:
        return 2 * self.bearing_plate_half_width - self.bar_width

    @property
    def least_base_depth(self) -> float:
        return 10 - self.bearing_plate_bottom

    def _seat_thickness(self, support: SupportRow, least: float) -> float:
        thread = 2.2 * self.stock.screw(support.bolt_thread).diameter_mm
        return self.stock.plate(max(support.pilot_length_mm, thread, least))
