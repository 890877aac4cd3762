"""What every machine that cuts with feed axes works out from its design."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from machinegen.catalog import Catalog
from machinegen.catalog.stock import Stock
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.duty import State, duty_cycle
from machinegen.inputs.cuts import Cut


class CuttingDesign(Protocol):
    @property
    def cuts(self) -> Mapping[str, Cut]: ...

    @property
    def duty(self) -> Mapping[str, float]: ...


D = TypeVar("D", bound=CuttingDesign)


@dataclass(frozen=True, eq=False)
class CuttingNeeds(Generic[D]):
    design: D
    catalog: Catalog

    @cached_property
    def stock(self) -> Stock:
        return Stock(self.catalog)

    @cached_property
    def cuts(self) -> dict[str, CutResult]:
        return {name: cut.result() for name, cut in self.design.cuts.items() if cut.enabled}

    @cached_property
    def states(self) -> tuple[State, ...]:
        return duty_cycle(self.design.duty, self.cuts)
