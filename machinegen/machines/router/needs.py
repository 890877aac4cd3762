"""What follows from the design file alone: the duty cycle, the spindle, and what each axis must meet."""

from dataclasses import replace
from functools import cached_property

from machinegen.catalog import RoundSpindleRow
from machinegen.catalog.selection import choose, selectable
from machinegen.components.feed_axis.case import Requirements
from machinegen.components.spindle_clamp import Clamp
from machinegen.core.checks import Check
from machinegen.formulas.motor_spindle import spindle_checks
from machinegen.inputs.duty import finishing_cut
from machinegen.inputs.units import mm
from machinegen.machines.needs import CuttingNeeds
from machinegen.machines.router.design import Design, RouterAxis

AXES = ("x", "y", "z")
DRIVE_BUDGET, GUIDE_BUDGET = 6.0, 8.0  # times the stiffness at the tool
# In m, and for each metre of travel: a rolled screw of class 7 may be out by 0.17 mm a metre, and its nut has play.
POSITIONING = (0.15e-3, 0.2e-3)
GUIDE_SIZES = {25: 1.8, 20: 0.7, 15: 0.0}  # by the least travel, in m
TOOL_KG = 0.2


class Needs(CuttingNeeds[Design]):
    @cached_property
    def axes(self) -> dict[str, RouterAxis]:
        return dict(self.design.axes)

    @cached_property
    def travel_mm(self) -> dict[str, float]:
        return {name: mm(axis.travel) for name, axis in self.axes.items()}

    @cached_property
    def requirements(self) -> dict[str, Requirements]:
        def of(axis: RouterAxis) -> Requirements:
            size = next(size for size, least in GUIDE_SIZES.items() if axis.travel >= least)
            budgets = DRIVE_BUDGET * shared.stiffness, GUIDE_BUDGET * shared.stiffness
            wanted = axis.requirements(shared, finishing_cut(self.design.cuts), *budgets, size)
            return replace(wanted, positioning=axis.positioning or POSITIONING[0] + POSITIONING[1] * axis.travel)

        shared = self.design.requirements
        return {name: of(axis) for name, axis in self.axes.items()}

    @cached_property
    def spindle(self) -> RoundSpindleRow:
        """The weakest that has the stated power and makes the cuts."""
        rows = selectable(self.catalog.round_spindles, self.design.spindle.model, "spindle.model")
        return choose(sorted(rows, key=lambda row: (row.power_kw, row.is_generic, row.mass_kg)), self.spindle_checks)

    def spindle_checks(self, row: RoundSpindleRow) -> list[Check]:
        wanted = self.design.spindle
        remedy = "change spindle.model" if wanted.model else "add a stronger round spindle with --catalog"
        checks = list(spindle_checks(row, self.cuts, remedy))
        if not wanted.model and row.power_kw * 1000 < wanted.power - 1e-6:
            advice = f"Lower spindle.power, or {remedy}."
            checks.append(
                Check("spindle.rating", row.power_kw, "at least", wanted.power / 1000, "kW", "As stated", {}, advice)
            )
        return checks

    @cached_property
    def clamp(self) -> Clamp:
        return Clamp(self.spindle, self.stock.screw("M8"))

    @property
    def lowest_nose_mm(self) -> float:
        """Above the table. The nut stays clear of it when Z runs into its buffer."""
        return max(mm(self.design.spindle.tool_length), self.axes["z"].overtravel_mm + 10)
