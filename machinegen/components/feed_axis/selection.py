"""The smallest parts of an axis that pass its checks."""

from dataclasses import replace
from typing import TypeVar

from machinegen.catalog import Row
from machinegen.catalog.selection import choose
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.candidates import candidates
from machinegen.components.feed_axis.case import AxisCase
from machinegen.components.feed_axis.guide_checks import buffer_checks, cylinder_checks, guide_checks
from machinegen.components.feed_axis.rack_selection import nearest_rack, smallest_rack
from machinegen.components.feed_axis.screw_selection import nearest_screw, no_smaller_screw, smallest_screw
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.core.checks import all_pass, shortfall

__all__ = ["SizedAxis", "select"]

R = TypeVar("R", bound=Row)

_SMALLEST = {"screw": smallest_screw, "rack": smallest_rack}
_NEAREST = {"screw": nearest_screw, "rack": nearest_rack}


def select(case: AxisCase, current: AxisParts, keep_passing: bool = False) -> AxisParts:
    """Return the smallest parts that pass or, if none do, those that fall least short.

    `case` holds the loads of the layout that was drawn with `current`. With `keep_passing`, a part of `current` that
    passes is kept even if a smaller one would do.
    """
    rows = candidates(case.catalog, case.pins, case.key, current.drive.brake)

    def in_order(current_row: R, others: list[R]) -> list[R]:
        return [current_row, *others] if keep_passing else others

    cylinder = current.cylinder
    if cylinder:
        cylinder = choose(in_order(cylinder, rows.cylinders), lambda row: cylinder_checks(case, row))
    parts = replace(
        current,
        guide=choose(in_order(current.guide, rows.guides), lambda row: guide_checks(case, row)),
        buffer=choose(in_order(current.buffer, rows.buffers), lambda row: buffer_checks(case, row)),
        cylinder=cylinder,
    )
    axis = SizedAxis.of(case, parts)
    if keep_passing and all_pass(axis.feed_checks()):
        return parts
    if keep_passing and not parts.rack and (found := no_smaller_screw(axis, rows)):
        return found.parts
    if parts.rack and "screw" in rows.kinds:
        axis = axis.using(*rows.middling_screw)  # the search draws each screw with the coupling that it finds there
    for kind in rows.kinds:
        if found := _SMALLEST[kind](axis, rows):
            return found.parts
    nearest = [_NEAREST[kind](axis, rows) for kind in rows.kinds]
    return min(nearest, key=lambda found: shortfall(found.feed_checks())).parts
