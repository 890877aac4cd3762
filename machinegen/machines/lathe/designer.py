"""The lathe as the feedback loop sees it."""

from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.spindle_head.sizing import HeadSizer
from machinegen.core.checks import Check
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.machines.designer import Designer
from machinegen.machines.lathe import summary
from machinegen.machines.lathe.builder import Measured, build_lathe, measure_lathe
from machinegen.machines.lathe.design import Design
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loaded import Loaded
from machinegen.machines.lathe.needs import Needs
from machinegen.machines.lathe.selection import first_layout, next_layout
from machinegen.machines.lathe.structure import structure
from machinegen.results.sections import Sections
from machinegen.structure.load_path import Structure


def create(design: Design, catalog: Catalog) -> "LatheDesigner":
    return LatheDesigner(Needs(design, catalog))


class LatheDesigner(Designer[Layout, Measured]):
    def __init__(self, needs: Needs) -> None:
        self.needs, self.sizer = needs, HeadSizer(needs.head, needs.catalog)

    def size(self, last: Layout | None, measured: Measured | None, keep_passing: bool) -> Layout:
        if not (last and measured):
            return first_layout(self.needs, self.sizer.size(None, None, False))
        head = self.sizer.size(last.low_head, measured.head, keep_passing)
        return next_layout(last, head, measured.masses, keep_passing)

    def build(self, selection: Layout) -> Machine:
        return build_lathe(selection)

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Measured:
        return measure_lathe(selection, machine, scale)

    def check(self, selection: Layout, measured: Measured) -> list[Check]:
        return Loaded(selection, measured, self.sizer).checks()

    def choices(self, selection: Layout) -> dict[str, str]:
        return summary.choices(selection)

    def sections(self, selection: Layout, measured: Measured) -> Sections:
        return summary.sections(Loaded(selection, measured, self.sizer))

    def pins(self, selection: Layout) -> dict[str, Any]:
        return summary.pins(selection)

    def structure(self, selection: Layout, measured: Measured, machine: Machine) -> Structure:
        return structure(Loaded(selection, measured, self.sizer), machine)
