"""The gantry mill as the feedback loop sees it."""

from typing import Any

from machinegen.catalog import Catalog
from machinegen.core.checks import Check
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.machines.designer import Designer
from machinegen.machines.gantry_mill import summary
from machinegen.machines.gantry_mill.builder import measure
from machinegen.machines.gantry_mill.design import Design
from machinegen.machines.gantry_mill.layout import Layout
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.selection import Loaded, Selector
from machinegen.machines.gantry_mill.structure import structure
from machinegen.machines.gantry_mill.styles import style_of
from machinegen.results.sections import Sections
from machinegen.structure.load_path import Structure


def create(design: Design, catalog: Catalog) -> "MillDesigner":
    if design.rotary_table:
        from machinegen.machines.gantry_mill.with_rotary_table import RotaryMillDesigner

        return RotaryMillDesigner(design, design.rotary_table, catalog)
    return MillDesigner(Needs(design, catalog))


class MillDesigner(Designer[Layout, Masses]):
    def __init__(self, needs: Needs) -> None:
        self.needs, self._selector, self._style = needs, Selector(needs), style_of(needs)

    def estimate(self, layout: Layout) -> Masses:
        return self._style.estimate(self.needs, layout)

    def size(self, last: Layout | None, measured: Masses | None, keep_passing: bool) -> Layout:
        estimate = self.estimate
        if not (last and measured):
            return self._selector.settle(self._selector.first_guess(), estimate, False)
        before = estimate(last)

        def weigh(layout: Layout) -> Masses:
            return measured if layout == last else measured.changed_by(before, estimate(layout))

        return self._selector.settle(last, weigh, keep_passing)

    def build(self, selection: Layout) -> Machine:
        return self._style.build(self.needs, selection)

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Masses:
        return measure(selection, self._style.units(machine), machine, scale)

    def check(self, selection: Layout, measured: Masses) -> list[Check]:
        return Loaded(self.needs, selection, measured).checks()

    def choices(self, selection: Layout) -> dict[str, str]:
        return summary.choices(self.needs, selection)

    def sections(self, selection: Layout, measured: Masses) -> Sections:
        return summary.sections(Loaded(self.needs, selection, measured))

    def pins(self, selection: Layout) -> dict[str, Any]:
        return summary.pins(self.needs, selection)

    def structure(self, selection: Layout, measured: Masses, machine: Machine) -> Structure:
        return structure(Loaded(self.needs, selection, measured), machine)
