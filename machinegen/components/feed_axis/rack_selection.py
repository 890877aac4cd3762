"""The lightest motor and gearbox, with the smallest pinion and rack, that pass; or else the nearest."""

from collections.abc import Iterator

from machinegen.catalog.selection import choose, first_passing
from machinegen.components.feed_axis.candidates import Candidates, RackOption, drive_rank
from machinegen.components.feed_axis.motor_sifting import plausible, strongest
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.core.checks import Check, all_pass, shortfall
from machinegen.formulas.rack import RackDrive


def smallest_rack(axis: SizedAxis, rows: Candidates) -> SizedAxis | None:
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
    """Each gearbox with its best pinion and motor, and of those the least short."""
    finalists = [_nearest_with(axis, option, rows) for option in rows.racks]
    return min(finalists, key=lambda found: (round(shortfall(found.feed_checks()), 1), _rank(found)))


def _nearest_with(axis: SizedAxis, option: RackOption, rows: Candidates) -> SizedAxis:
    def short(rack: RackDrive) -> float:
        return round(shortfall(axis.using(rack, rows.motorised(*option.drives[0])).rack_checks()), 1)

    rack = min(option.pinions, key=short)
    likely = plausible(axis.using(rack, rows.motorised(*option.drives[0])), option.drives, rows)
    motorised = (axis.using(rack, rows.motorised(*pair)) for pair in [*likely, *strongest(option.drives)])
    return choose(motorised, SizedAxis.motor_checks)


def _all_checks(axis: SizedAxis) -> Iterator[Check]:
    """A wider motor moves the pinion out, so the rack is checked again with it."""
    yield from axis.motor_checks()
    yield from axis.rack_checks()


def _rank(axis: SizedAxis) -> tuple[bool, float, float]:
    return drive_rank(axis.parts.drive.motor, axis.parts.drive.gearbox)
