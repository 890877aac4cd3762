"""Plate and screws that can be bought."""

import math
from bisect import bisect_left

from machinegen.catalog import Catalog, FastenerRow


class Stock:
    def __init__(self, catalog: Catalog) -> None:
        self.plates_mm = sorted(row.thickness_mm for row in catalog.plates)
        self._fasteners = catalog.fasteners

    def plate(self, least_mm: float) -> float:
        """The thinnest plate that is thick enough; beyond the list, a sawn block in steps of 10 mm."""
        index = bisect_left(self.plates_mm, least_mm - 1e-6)
        return self.plates_mm[index] if index < len(self.plates_mm) else round_up(least_mm, 10)

    def screw(self, thread: str) -> FastenerRow:
        return self._fasteners.get(thread)


def round_up(value: float, step: float) -> float:
    return float(math.ceil(value / step - 1e-9) * step)
