"""The room that an axis's parts need, whatever its length and its drive. Millimetres, with z = 0 on the base's face.

The housing is what the drive pushes the carriage by: it holds the nut or the gearbox, and works buffers and switches.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from machinegen.catalog import FastenerRow
from machinegen.catalog.stock import Stock, round_up
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.formulas.constants import STEEL_MODULUS, STEEL_SHEAR_MODULUS

PAD_MM = 5.0  # machined pads stand this far proud of a carriage
RUNNING_CLEARANCE_MM = 4.0
SWITCH_PAD_MM = 12.0
SWITCH_DELAY_MM = 2.0
SHAFT_GAP_MM = 2.0  # between a hub or a locknut and what stands next to it


@dataclass(frozen=True)
class Room(ABC):
    parts: AxisParts
    stock: Stock
    stocky: ClassVar = 1.2  # a rail's bar is this wide for the raceway's height, or a side load would bend it over

    # What each kind of drive decides

    @property
    @abstractmethod
    def bolt(self) -> FastenerRow:
        """Holds the housing and the brackets."""

    @property
    @abstractmethod
    def housing_half_height(self) -> float: ...

    @property
    @abstractmethod
    def housing_half_width(self) -> float: ...

    @property
    @abstractmethod
    def housing_length(self) -> float:
        """As far as it lies under the carriage."""

    @property
    @abstractmethod
    def buffer_y(self) -> float: ...

    @property
    @abstractmethod
    def mount_compliance(self) -> float:
        """Along the travel, in m/N."""

    @abstractmethod
    def drive_end(self, travel: float, overtravel: float) -> float:
        """How far the screw or the rack reaches past the carriage's edge, at the far end of the travel."""

    @property
    def nut_inset(self) -> float:
        """From the carriage's edge to the housing."""
        return 0.0

    @property
    def overhang(self) -> float:
        """How far the housing reaches past the carriage's edge, at the motor end."""
        return 0.0

    @property
    def motor_end_length(self) -> float:
        """The stretch of the base's face that the motor's bracket and the fixed support take."""
        return 0.0

    @property
    def end_plate_thickness(self) -> float:
        """The least that the base's end needs, to be tapped; 0 where nothing is screwed to it."""
        return 0.0

    @property
    def least_base_depth(self) -> float:
        return 0.0

    @property
    def _least_screw_height(self) -> float:
        return 0.0

    @property
    def _half_width_on_base(self) -> float:
        """Of what the drive has on the base's face."""
        return 0.0

    @cached_property
    def bolt_margin(self) -> float:
        """From a sunk bolt's centre to an edge."""
        return self.bolt.counterbore_diameter_mm / 2 + 4

    # Heights

    @cached_property
    def gap(self) -> float:
        """From the base's face to the carriage's."""
        guide, half = self.parts.guide, self.housing_half_height
        least_bar = 2.2 * self.stock.screw(guide.rail_thread).diameter_mm
        for_drive = half + max(half + RUNNING_CLEARANCE_MM, self._least_screw_height)
        return round_up(max(for_drive, least_bar + guide.height_mm) + PAD_MM, 1)

    @cached_property
    def screw_height(self) -> float:
        """The middle of the housing."""
        return self.gap - PAD_MM - self.housing_half_height

    @cached_property
    def bar_height(self) -> float:
        """Of the seat that a rail lies on."""
        return self.gap - PAD_MM - self.parts.guide.height_mm

    @cached_property
    def raceway_height(self) -> float:
        return self.bar_height + 0.75 * self.parts.guide.rail_height_mm

    @cached_property
    def bar_width(self) -> float:
        rail = self.parts.guide.rail_width_mm
        return round_up(max(rail + 2 * max(6.0, 0.25 * rail), self.stocky * self.raceway_height), 2)

    @cached_property
    def block_seat(self) -> tuple[float, float]:
        """Length and width of the carriage above a block, with a wall left around the counterbores of its screws."""
        guide = self.parts.guide
        around = self.stock.screw(guide.block_thread).counterbore_diameter_mm + 4
        return (
            max(guide.block_body_length_mm, guide.block_hole_spacing_along_mm + around),
            max(guide.block_width_mm, guide.block_hole_spacing_across_mm + around),
        )

    # The stops, with the buffers on one side of the housing and the switches on the other

    @property
    def housing_span(self) -> tuple[float, float]:
        """From the carriage's edge."""
        return self.nut_inset - self.overhang, self.nut_inset + self.housing_length

    @cached_property
    def stop_thickness(self) -> float:
        return self.stock.plate(self.parts.buffer.stud_length_mm + 2)

    @property
    def switch_y(self) -> float:
        """Of the sensing face, at half its range from the housing."""
        return -self.housing_half_width - self.parts.switch.sensing_distance_mm / 2

    def stops_reach(self, overtravel: float) -> float:
        """Past the housing, when it stands at an end of its travel."""
        behind_buffer = overtravel + self.parts.buffer.length_mm + self.stop_thickness
        return max(behind_buffer, SWITCH_DELAY_MM + self.parts.switch.length_mm)

    # What the machine must provide, and what loads it

    @cached_property
    def least_rail_spacing(self) -> float:
        parts = self.parts
        beside_drive = max(
            -self.switch_y + parts.switch.height_mm,
            self.buffer_y + parts.buffer.diameter_mm / 2,
            self._half_width_on_base,
        )
        rail_line = max(self.bar_width, self.block_seat[1])
        return round_up(max(2 * (beside_drive + RUNNING_CLEARANCE_MM) + rail_line, self._least_spacing_at_end), 1)

    @property
    def _least_spacing_at_end(self) -> float:
        return 0.0

    @property
    def drive_point(self) -> tuple[float, float, float]:
        """Where the drive pushes, with x from the carriage's edge."""
        return self.nut_inset, 0.0, self.screw_height

    @property
    def separating_share(self) -> float:
        """Of the drive's force: it pushes the carriage towards +y too."""
        return 0.0


def tappable(screw: FastenerRow) -> float:
    """The height of a pad that takes the screw."""
    return round_up(1.6 * screw.diameter_mm + 1, 1)


def cantilever(reach_mm: float, width_mm: float, thickness_mm: float) -> float:
    """Bending and shear of a rectangular block, in m/N."""
    bending = 4 * reach_mm**3 / (STEEL_MODULUS * width_mm * thickness_mm**3)
    return 1000 * (bending + 1.2 * reach_mm / (STEEL_SHEAR_MODULUS * width_mm * thickness_mm))
