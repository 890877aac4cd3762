"""What follows from the design file alone."""

import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import Catalog
from machinegen.catalog.stock import Stock
from machinegen.components.feed_axis.case import Requirements
from machinegen.core.frames import Frame
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.duty import State, duty_cycle
from machinegen.inputs.units import mm
from machinegen.machines.linear_axis.design import Design, LinearAxis

LEAST_GUIDE_SIZE = 15  # miniature rails would be out of scale beside the smallest screws
LEVEL = 1e-9  # the sine of an incline that needs no brake


@dataclass(frozen=True, eq=False)
class Needs:
    design: Design
    catalog: Catalog

    @cached_property
    def stock(self) -> Stock:
        return Stock(self.catalog)

    @property
    def axis(self) -> LinearAxis:
        return self.design.axes.x

    @cached_property
    def states(self) -> tuple[State, ...]:
        """The process is a cut whose spindle lies along the travel."""
        process = self.design.process
        cut = CutResult(0, process.speed, 0, 0, 0, 0, 0, process.side_force, process.side_force, process.force)
        return duty_cycle(self.design.duty.shares(process), {"process": cut} if process.acts else {})

    @cached_property
    def requirements(self) -> Requirements:
        judged_in = "process" if self.design.process.acts else "rapid"
        return self.axis.requirements(self.design.requirements, judged_in, guide_size=LEAST_GUIDE_SIZE)

    @property
    def deflection_mm(self) -> float:
        return mm(self.design.requirements.deflection or self.requirements.positioning / 2)

    @cached_property
    def attitude(self) -> Frame:
        """Of the face that the feet stand on, at the motor end."""
        incline, roll = self.axis.incline if self.needs_brake else 0.0, self.axis.roll
        rising = Frame(
            x_axis=(math.cos(incline), 0, math.sin(incline)), z_axis=(-math.sin(incline), 0, math.cos(incline))
        )
        return rising @ Frame(z_axis=(0, -math.sin(roll), math.cos(roll)))

    @property
    def needs_brake(self) -> bool:
        return abs(math.sin(self.axis.incline)) > LEVEL
