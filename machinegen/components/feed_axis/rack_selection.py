"""The lightest motor and gearbox, with the smallest pinion and rack, that pass; or else the nearest."""

from collections.abc import Iterator

from machinegen.catalog.selection import choose, first_passing
from machinegen.components.feed_axis.candidates import Candidates, RackOption, drive_rank
from machinegen.components.feed_axis.motor_sifting import plausible, strongest
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.core.checks import Check, all_pass, shortfall


def smallest_rack(axis: SizedAxis, rows: Candidates) -> SizedAxis | None:
    """Return the axis with the lightest drive that passes, on its smallest pinion, or None if nothing passes."""
    best: SizedAxis | None = None
    for option in rows.racks:
        tried: set[float] = set()  # pitch radii: a motor sees nothing else of a pinion
        for rack in option.pinions:
            lighter = [pair for pair in option.drives if not best or drive_rank(*pair) < _rank(best)]
            if not lighter:
                break
            trial = axis.using(rack, rows.motorised(*lighter[0]))
            likely = [] if rack.radius in tried else plausible(trial, lighter, rows)
            if likely and all_pass(trial.rack_checks()):
                tried.add(rack.radius)
                motorised = (axis.using(rack, rows.motorised(*pair)) for pair in likely)
                best = first_passing(motorised, _all_checks) or best
    return best


def nearest_rack(axis: SizedAxis, rows: Candidates) -> SizedAxis:
    """Give each gearbox its best pinion and motor, and return the axis that falls least short."""
    finalists = [_nearest_with(axis, option, rows) for option in rows.racks]
    return min(finalists, key=lambda found: (_rough_shortfall(found.feed_checks()), _rank(found)))


def _nearest_with(axis: SizedAxis, option: RackOption, rows: Candidates) -> SizedAxis:
    """Return the axis with one gearbox, and with the pinion and the motor that fall least short."""
    lightest = rows.motorised(*option.drives[0])
    rack = min(option.pinions, key=lambda rack: _rough_shortfall(axis.using(rack, lightest).rack_checks()))
    likely = plausible(axis.using(rack, lightest), option.drives, rows)
    motorised = (axis.using(rack, rows.motorised(*pair)) for pair in [*likely, *strongest(option.drives)])
    return choose(motorised, SizedAxis.motor_checks)


def _rough_shortfall(checks: Iterator[Check]) -> float:
    """Return the shortfall to one decimal, so that a trifle does not decide for a larger part."""
    return round(shortfall(checks), 1)


def _all_checks(axis: SizedAxis) -> Iterator[Check]:
    """Check the motor, and the rack again with it, since a wider motor moves the pinion out."""
    yield from axis.motor_checks()
    yield from axis.rack_checks()


def _rank(axis: SizedAxis) -> tuple[bool, float, float]:
    return drive_rank(axis.parts.drive.motor, axis.parts.drive.gearbox)
