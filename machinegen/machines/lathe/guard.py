"""The guard's resistance class, from the energy of a jaw that leaves the chuck (ISO 23125)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import GuardClassRow
from machinegen.catalog.selection import selectable
from machinegen.core.checks import Check
from machinegen.machines.lathe.needs import Needs, mm_or

SPEED_FACTOR = 1.25  # on the rim's speed, for what the jaw gains as it slides out


def jaw_speed(chuck_diameter: float, spindle_speed: float) -> float:
    """In SI."""
    return SPEED_FACTOR * spindle_speed * chuck_diameter / 2


@dataclass(frozen=True)
class Guard:
    needs: Needs

    @property
    def speed(self) -> float:
        return jaw_speed(self.needs.mount.chuck.diameter_mm / 1000, self.needs.max_speed)

    @property
    def energy(self) -> float:
        return self.needs.mount.chuck.jaw_mass_kg * self.speed**2 / 2

    @cached_property
    def row(self) -> GuardClassRow:
        """The lowest class that is meant for so large a chuck and stops the energy; else the strongest."""
        rows = sorted(selectable(self.needs.catalog.guard_classes), key=lambda row: (row.max_chuck_mm, row.energy_j))
        size = self.needs.mount.chuck.diameter_mm
        return next((row for row in rows if row.max_chuck_mm >= size and row.energy_j >= self.energy), rows[-1])

    @property
    def sheet(self) -> float:
        return self.needs.stock.plate(mm_or(self.needs.design.enclosure.sheet, self.row.steel_mm))

    @property
    def window(self) -> float:
        return mm_or(self.needs.design.enclosure.window, self.row.polycarbonate_mm)

    def checks(self) -> Iterator[Check]:
        row, chuck = self.row, self.needs.mount.chuck
        yield Check(
            "guard.energy",
            self.energy,
            "at most",
            row.energy_j,
            "J",
            "E = m v^2 / 2 of one jaw at 1.25 times the chuck's rim speed, against the resistance class (ISO 23125)",
            {"class": row.designation, "jaw_kg": chuck.jaw_mass_kg, "speed_m_per_s": self.speed},
            "lower spindle.max_speed, or pin a smaller spindle.chuck",
            chuck.is_estimated("jaw_mass_kg"),
        )
        for name, size, column in (("sheet", self.sheet, "steel_mm"), ("window", self.window, "polycarbonate_mm")):
            method, advice = "The thickness that meets the resistance class", f"raise enclosure.{name}, or remove it"
            limit, inputs = getattr(row, column), {"class": row.designation}
            yield Check(
                f"guard.{name}", size, "at least", limit, "mm", method, inputs, advice, row.is_estimated(column)
            )
