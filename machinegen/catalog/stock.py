"""Plate and screws that can be bought."""

import math
from bisect import bisect_left

from machinegen.catalog import Catalog, FastenerRow

_SAWN_BLOCK_STEP_MM = 10
# A size that exceeds a plate or a step by less than these is a rounding error, and does not take the next one.
_PLATE_ROUNDING_MM = 1e-6
_STEP_ROUNDING = 1e-9


class Stock:
    """The stock gives the plates and the screws of a catalogue by their size."""

    def __init__(self, catalog: Catalog) -> None:
        self.plates_mm = sorted(row.thickness_mm for row in catalog.plates)
        self._fasteners = catalog.fasteners

    def plate(self, least_mm: float) -> float:
        """Return the thickness of the thinnest plate that is thick enough. Beyond the list, it is a sawn block."""
        index = bisect_left(self.plates_mm, least_mm - _PLATE_ROUNDING_MM)
        if index < len(self.plates_mm):
            return self.plates_mm[index]
        return round_up(least_mm, _SAWN_BLOCK_STEP_MM)

    def screw(self, thread: str) -> FastenerRow:
        """Return the cap screw of a thread, such as "M8"."""
        return self._fasteners.get(thread)


def round_up(value: float, step: float) -> float:
    """Return the least multiple of `step` that is not less than `value`."""
    return float(math.ceil(value / step - _STEP_ROUNDING) * step)
