"""The room of a ball screw and its nut, whichever way its ends are held. Millimetres."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import FastenerRow
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.axis_parts import EndBearing
from machinegen.components.feed_axis.room import PAD_MM, RUNNING_CLEARANCE_MM, SHAFT_GAP_MM, Room, cantilever

SEAT_WALL_MM = 7.0  # least material around a bore


@dataclass(frozen=True)
class ScrewRoom(Room):
    @property
    @abstractmethod
    def thread_start(self) -> float:
        """The x of the shoulder that the fixed support stands against."""

    @property
    @abstractmethod
    def far_shoulder(self) -> float:
        """From the near face of what holds the far end to the shoulder of its journal."""

    @property
    @abstractmethod
    def _far_half_height(self) -> float:
        """Of what holds the far end, which the carriage passes over."""

    @property
    @abstractmethod
    def _support_compliance(self) -> float: ...

    @cached_property
    def bolt(self) -> FastenerRow:
        nominal = self.parts.screwed.screw.nominal_diameter_mm
        return self.stock.screw(
            "M8" if nominal <= 20 else "M10" if nominal <= 32 else "M12" if nominal <= 50 else "M16"
        )

    # The nut housing

    @cached_property
    def housing_half_height(self) -> float:
        screw = self.parts.screwed.screw
        across = max(
            screw.nut_diameter_mm + 2 * SEAT_WALL_MM, screw.flange_across_flats_mm, self.parts.buffer.diameter_mm
        )
        return round_up(max(across / 2, self._far_half_height), 1)

    @cached_property
    def nut_inset(self) -> float:
        """From the carriage's edge to the housing: the nut's flange and its screws."""
        screw = self.parts.screwed.screw
        return round_up(screw.flange_thickness_mm + self.stock.screw(screw.nut_thread).head_height_mm + 2, 1)

    @cached_property
    def housing_length(self) -> float:
        screw = self.parts.screwed.screw
        wanted = min(screw.nut_length_mm - screw.flange_thickness_mm, 1.2 * screw.nut_diameter_mm)
        return round_up(max(wanted, 4 * self.bolt_margin), 1)

    @cached_property
    def housing_bolt_y(self) -> float:
        return round_up(self.parts.screwed.screw.flange_diameter_mm / 2 + self.bolt.counterbore_diameter_mm / 2, 1)

    @property
    def buffer_y(self) -> float:
        beside_flange = self.parts.screwed.screw.flange_diameter_mm / 2 + RUNNING_CLEARANCE_MM
        return round_up(beside_flange + self.parts.buffer.diameter_mm / 2, 1)

    @property
    def housing_half_width(self) -> float:
        return round_up(
            max(self.housing_bolt_y + self.bolt_margin, self.buffer_y + self.parts.buffer.diameter_mm / 4), 1
        )

    @property
    def mount_compliance(self) -> float:
        housing = cantilever(self.housing_half_height + PAD_MM, 2 * self.housing_half_width, self.housing_length)
        return self._support_compliance + housing

    # Along the screw

    def far_seat(self, overtravel: float) -> float:
        """From the carriage's edge, at the far end of the travel, to the near face of what holds the far end."""
        screw = self.parts.screwed.screw
        nut_end = self.nut_inset - screw.flange_thickness_mm + screw.nut_length_mm
        behind_nut = nut_end + overtravel + self.parts.buffer.stroke_mm
        return max(self.housing_span[1] + self.stops_reach(overtravel), behind_nut) + RUNNING_CLEARANCE_MM

    def drive_end(self, travel: float, overtravel: float) -> float:
        return self.far_seat(overtravel) + self.far_shoulder + journal_length(self.parts.screwed.far_support)

    @property
    def coupling_seat_length(self) -> float:
        return self.parts.coupling.hub_length_mm + SHAFT_GAP_MM

    @property
    def screw_start(self) -> float:
        return self.thread_start - self.coupling_seat_length - journal_length(self.parts.screwed.support)

    @property
    def coupling_x(self) -> float:
        """Its end at the motor."""
        return self.screw_start + self.parts.coupling.hub_length_mm - self.parts.coupling.length_mm

    @property
    def drive_flange_thickness(self) -> float:
        """The bracket's flange that the motor or gearbox is screwed to."""
        return round_up(max(2.2 * self.stock.screw(self.parts.drive.output.bolt_thread).diameter_mm, 12), 1)

    @property
    def shaft_in_coupling(self) -> float:
        """The shaft of the motor or gearbox fills the coupling's hub as far as it can."""
        output, coupling = self.parts.drive.output, self.parts.coupling
        taken = output.pilot_length_mm
        if coupling.clearance_diameter_mm + SHAFT_GAP_MM > output.pilot_diameter_mm:
            taken = max(taken, self.drive_flange_thickness)
        return min(coupling.hub_length_mm, output.shaft_length_mm - taken - SHAFT_GAP_MM)

    @property
    def drive_face_x(self) -> float:
        """The flange of the motor or gearbox."""
        return self.coupling_x + self.shaft_in_coupling - self.parts.drive.output.shaft_length_mm


def journal_length(support: EndBearing) -> float:
    return support.length_mm + support.locknut_length_mm + SHAFT_GAP_MM
