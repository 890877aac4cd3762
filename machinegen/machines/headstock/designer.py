"""Gives the loop a spindle head with a tool taper. The nose face is at x = 0, and the spindle runs along +x."""

from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.spindle_head.masses import HeadMasses, measure_head
from machinegen.components.spindle_head.selection import HeadSizer
from machinegen.components.spindle_head.solids import build_head, mounting_screws
from machinegen.components.spindle_head.tool_head import tool_head
from machinegen.components.spindle_head.tool_head_summary import tool_head_choices, tool_head_pins, tool_head_sections
from machinegen.core.checks import Check
from machinegen.core.frames import Frame, X, at
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.machines.headstock.design import Design
from machinegen.results.sections import Sections


def create(design: Design, catalog: Catalog) -> "HeadstockDesigner":
    """Return the designer of a headstock."""
    return HeadstockDesigner(design, catalog)


class HeadstockDesigner(Designer[HousingLayout, HeadMasses]):
    """It hands each step of the loop to the spindle head."""

    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.catalog = catalog
        self.tool = tool_head(design, catalog)
        self.sizer = HeadSizer(self.tool.head, catalog)

    def size(self, last: HousingLayout | None, measured: HeadMasses | None, keep_passing: bool) -> HousingLayout:
        return self.sizer.size(last, measured, keep_passing)

    def build(self, selection: HousingLayout) -> Machine:
        machine = build_head(selection, self.catalog, _nose(selection))
        machine.accessories.insert(0, mounting_screws(selection))
        return machine

    def measure(self, selection: HousingLayout, machine: Machine, scale: Scale) -> HeadMasses:
        return measure_head(selection, machine, scale)

    def check(self, selection: HousingLayout, measured: HeadMasses) -> list[Check]:
        return [*self.tool.checks(), *self.sizer.check(selection, measured)]

    def choices(self, selection: HousingLayout) -> dict[str, str]:
        return tool_head_choices(self.tool, selection)

    def sections(self, selection: HousingLayout, measured: HeadMasses) -> Sections:
        return tool_head_sections(self.tool, self.sizer, selection, measured, _nose(selection))

    def pins(self, selection: HousingLayout) -> dict[str, Any]:
        return tool_head_pins(self.tool, selection)


def _nose(layout: HousingLayout) -> Frame:
    return at(z=layout.centre_height, facing=X)
