"""What follows from the design file alone: the duty cycle, the spindle, and what each axis must meet."""

import math
from functools import cached_property

from machinegen.catalog import SpindleRow
from machinegen.catalog.selection import choose, selectable
from machinegen.components.feed_axis.case import Requirements
from machinegen.components.feed_axis.keys import Axis
from machinegen.core.checks import Check
from machinegen.errors import InputError
from machinegen.formulas.motor_spindle import spindle_checks
from machinegen.inputs.duty import finishing_cut
from machinegen.inputs.units import mm
from machinegen.machines.gantry_mill.default_cuts import TOOL_MASS_KG, usual_taper
from machinegen.machines.gantry_mill.design import Design
from machinegen.machines.needs import CuttingNeeds

AXES = ("x", "y", "z")
# Times the stiffness at the tool: a drive may take a sixth of the compliance, and a set of blocks a tenth.
DRIVE_BUDGET = 6.0
GUIDE_BUDGET = 10.0
# For 20 N/um, blocks start this share of the tool's reach apart. Their compliance goes with the square of it.
BLOCK_SPAN_SHARE = 0.46
# Smaller blocks may pass on paper, but not for long among the chips and mishaps of a mill with this taper.
LEAST_GUIDE_SIZE = {"ISO 30": 20, "ISO 40": 25, "ISO 50": 25}


class Needs(CuttingNeeds[Design]):
    @cached_property
    def axes(self) -> dict[str, Axis]:
        return {name: getattr(self.design.axes, name) for name in AXES}

    @cached_property
    def travel_mm(self) -> dict[str, float]:
        return {name: mm(axis.travel) for name, axis in self.axes.items()}

    @cached_property
    def requirements(self) -> dict[str, Requirements]:
        shared, finishing = self.design.requirements, finishing_cut(self.design.cuts)
        budgets = DRIVE_BUDGET * shared.stiffness, GUIDE_BUDGET * shared.stiffness, LEAST_GUIDE_SIZE[self.spindle.taper]
        return {name: axis.requirements(shared, finishing, *budgets) for name, axis in self.axes.items()}

    @cached_property
    def spindle(self) -> SpindleRow:
        """The lightest of the smallest taper that can make the cuts, from the machine's usual taper up."""
        wanted = self.design.spindle
        rows = selectable(self.catalog.spindles, wanted.model, "spindle.model")
        if wanted.taper:
            rows = [row for row in rows if row.taper == wanted.taper]
        elif not wanted.model:
            rows = [row for row in rows if row.taper >= usual_taper(*(axis.travel for axis in self.axes.values()))]
        if not rows:
            raise InputError(f"spindle.model: {wanted.model} has no {wanted.taper} taper; remove spindle.taper")
        return choose(sorted(rows, key=lambda row: (row.taper, row.is_generic, row.mass_kg)), self.spindle_checks)

    def spindle_checks(self, row: SpindleRow) -> list[Check]:
        wanted = self.design.spindle
        pin = "model" if wanted.model else "taper" if wanted.taper else None
        remedy = f"change spindle.{pin}" if pin else "add a stronger spindle with --catalog: no catalogue row meets it"
        return list(spindle_checks(row, self.cuts, remedy))

    @property
    def tool_mass(self) -> float:
        stated = self.design.spindle.tool_mass
        return TOOL_MASS_KG[self.spindle.taper] if stated is None else stated

    @cached_property
    def tool_length_mm(self) -> float:
        return mm(self.design.spindle.tool_length)

    @cached_property
    def lowest_nose_mm(self) -> float:
        stated = self.design.spindle.lowest
        return mm(stated) if stated else max(100.0, self.axes["z"].overtravel_mm + 20)

    @property
    def workpiece_height_mm(self) -> float:
        stated = self.design.workpiece.height
        return mm(stated) if stated else self.travel_mm["z"]

    @property
    def portal_moves(self) -> bool:
        return self.design.layout != "moving-table"

    def block_span(self, reach_mm: float) -> float:
        return BLOCK_SPAN_SHARE * reach_mm * min(math.sqrt(self.design.requirements.stiffness / 20e6), 2.0)
