"""The lengths of a screw in its axis. Millimetres, with x = 0 on the base's end face at the motor."""

from dataclasses import dataclass
from functools import cached_property

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.screw_room import ScrewRoom, journal_length
from machinegen.formulas.screw import shaft_inertia


@dataclass(frozen=True)
class ScrewRun:
    layout: AxisLayout[ScrewRoom]

    @property
    def nut_span(self) -> tuple[float, float]:
        """At the motor end of the travel."""
        screw = self.layout.parts.screwed.screw
        start = self.layout.housing_reach[0] - screw.flange_thickness_mm
        return start, start + screw.nut_length_mm

    @property
    def far_seat_x(self) -> float:
        """The near face of the far bracket or block."""
        given = self.layout.arrangement
        return self.layout.lead_in + given.travel + self.layout.packaging.far_seat(given.overtravel)

    @cached_property
    def thread_span(self) -> tuple[float, float]:
        """Between the shoulders that the two supports stand against."""
        room = self.layout.packaging
        return room.thread_start, self.far_seat_x + room.far_shoulder

    @property
    def free_length(self) -> float:
        """The longest stretch of screw between the nut and a support."""
        near = self.nut_span[0] + self.layout.arrangement.travel - self.thread_span[0]
        return max(near, self.thread_span[1] - self.nut_span[1])

    @cached_property
    def steps(self) -> tuple[tuple[float, float], ...]:
        """(diameter, length) from the coupling to the far end."""
        screwed = self.layout.parts.screwed
        near, far = screwed.support, screwed.far_support
        return (
            (screwed.coupling_seat_mm, self.layout.packaging.coupling_seat_length),
            (near.journal_diameter_mm, journal_length(near)),
            (screwed.screw.nominal_diameter_mm, self.thread_span[1] - self.thread_span[0]),
            (far.journal_diameter_mm, journal_length(far)),
        )

    @property
    def length(self) -> float:
        return sum(length for _, length in self.steps)

    @property
    def inertia_kg_m2(self) -> float:
        """Of the plain steps, for a screw that has not been built yet."""
        return sum(shaft_inertia(diameter / 1000, length / 1000) for diameter, length in self.steps)
