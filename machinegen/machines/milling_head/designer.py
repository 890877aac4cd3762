"""Gives the loop a fork head that hangs from z = 0."""

from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.fork_head.layout import ForkLayout
from machinegen.components.fork_head.masses import ForkMasses, measure_fork_head
from machinegen.components.fork_head.selection import ForkSelector
from machinegen.components.fork_head.solids import build_fork_head
from machinegen.components.fork_head.summary import fork_choices, fork_pins, fork_sections
from machinegen.core.checks import Check
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.machines.milling_head.design import Design
from machinegen.results.sections import Sections


def create(design: Design, catalog: Catalog) -> "MillingHeadDesigner":
    """Return the designer of a milling head."""
    return MillingHeadDesigner(design, catalog)


class MillingHeadDesigner(Designer[ForkLayout, ForkMasses]):
    """It hands each step of the loop to the fork head."""

    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.design = design
        self.selector = ForkSelector(design, catalog)

    def size(self, last: ForkLayout | None, measured: ForkMasses | None, keep_passing: bool) -> ForkLayout:
        return self.selector.select(last, measured, keep_passing)

    def build(self, selection: ForkLayout) -> Machine:
        return build_fork_head(selection, self.design)

    def measure(self, selection: ForkLayout, machine: Machine, scale: Scale) -> ForkMasses:
        return measure_fork_head(selection, machine, scale)

    def check(self, selection: ForkLayout, measured: ForkMasses) -> list[Check]:
        return self.selector.under_load(selection, measured).checks()

    def choices(self, selection: ForkLayout) -> dict[str, str]:
        return fork_choices(selection)

    def sections(self, selection: ForkLayout, measured: ForkMasses) -> Sections:
        return fork_sections(self.selector.under_load(selection, measured))

    def pins(self, selection: ForkLayout) -> dict[str, Any]:
        return fork_pins(selection)
