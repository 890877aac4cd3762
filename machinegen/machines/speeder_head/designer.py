"""Gives the loop a speeder that hangs below its taper's gauge plane, at z = 0."""

from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.speeder.checks import speeder_checks
from machinegen.components.speeder.duty import speeder_duty
from machinegen.components.speeder.layout import SpeederLayout
from machinegen.components.speeder.masses import SpeederMasses, measure_speeder
from machinegen.components.speeder.selection import SpeederSelector
from machinegen.components.speeder.solids import build_speeder
from machinegen.components.speeder.summary import speeder_choices, speeder_pins, speeder_sections
from machinegen.core.checks import Check
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.machines.speeder_head.design import Design
from machinegen.results.sections import Sections


def create(design: Design, catalog: Catalog) -> "SpeederDesigner":
    """Return the designer of a speeder head."""
    return SpeederDesigner(design, catalog)


class SpeederDesigner(Designer[SpeederLayout, SpeederMasses]):
    """It hands each step of the loop to the speeder."""

    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.duty = speeder_duty(design, catalog)
        self.selector = SpeederSelector(self.duty, catalog)

    def size(self, last: SpeederLayout | None, measured: SpeederMasses | None, keep_passing: bool) -> SpeederLayout:
        return self.selector.select(last, measured, keep_passing)

    def build(self, selection: SpeederLayout) -> Machine:
        return build_speeder(selection, self.duty)

    def measure(self, selection: SpeederLayout, machine: Machine, scale: Scale) -> SpeederMasses:
        return measure_speeder(machine, scale)

    def check(self, selection: SpeederLayout, measured: SpeederMasses) -> list[Check]:
        return speeder_checks(self.selector.under_load(selection, measured))

    def choices(self, selection: SpeederLayout) -> dict[str, str]:
        return speeder_choices(selection)

    def sections(self, selection: SpeederLayout, measured: SpeederMasses) -> Sections:
        return speeder_sections(self.selector.under_load(selection, measured))

    def pins(self, selection: SpeederLayout) -> dict[str, Any]:
        return speeder_pins(selection)
