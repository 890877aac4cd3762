"""The smallest screw, supports, coupling and motor that pass, or else the nearest."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from machinegen.catalog import CouplingRow, GearboxRow
from machinegen.catalog.selection import choose, first_passing
from machinegen.components.feed_axis.axis_parts import Screwed
from machinegen.components.feed_axis.candidates import Candidates, Motorised, ScrewOption, drive_rank
from machinegen.components.feed_axis.motor_sifting import plausible, strongest
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.components.feed_axis.spring_checks import spring_checks
from machinegen.core.checks import all_pass, shortfall


def smallest_screw(axis: SizedAxis, rows: Candidates) -> SizedAxis | None:
    """Return the axis with the smallest screw that passes, or None if none does.

    Among screws of the same rank, the one that needs the lightest drive is taken.
    """
    return _first_rank_that_passes(axis, rows.screws, rows)


def no_smaller_screw(axis: SizedAxis, rows: Candidates) -> SizedAxis | None:
    """Return the same, but never go back from the axis's own screw.

    Two screws may each fail under their own mass and pass under the other's, and would then take turns for ever.
    """
    from_its_own = itertools.dropwhile(lambda option: axis.parts.feed not in option.supported, rows.screws)
    return _first_rank_that_passes(axis, from_its_own, rows)


def _first_rank_that_passes(axis: SizedAxis, screws: Iterable[ScrewOption], rows: Candidates) -> SizedAxis | None:
    for _, options in itertools.groupby(screws, key=lambda option: option.rank):
        passing = [found for option in options if (found := _complete(axis, option, rows))]
        if passing:
            return min(passing, key=lambda found: drive_rank(found.parts.drive.motor, found.parts.drive.gearbox))
    return None


def _complete(axis: SizedAxis, option: ScrewOption, rows: Candidates) -> SizedAxis | None:
    """Return the axis with this screw and the lightest supports and drive that pass, or None."""
    if axis.duty.rules_out(option.screw):
        return None
    stiffest = axis.using(option.stiffest)
    if not all_pass(spring_checks(axis.duty, stiffest.layout, screw_only=True)):
        return None
    drives = plausible(stiffest, rows.drives, rows)
    for index, screwed in enumerate(option.supported):
        if not drives or not all_pass(axis.using(screwed).screw_checks()):
            continue
        motorised = first_passing(_with_each(axis, screwed, drives, rows), SizedAxis.motor_checks)
        if motorised:
            drive = motorised.parts.drive
            first_strong_enough = drives.index((drive.motor, drive.gearbox))
            drives = drives[first_strong_enough:]
            if found := _first_complete(axis, screwed, drives, rows):
                return found
        elif all(later.starting_torque_nm >= screwed.starting_torque_nm for later in option.supported[index:]):
            # Heavier supports with more drag help no motor, but their journals may take other couplings.
            drives = [pair for pair in drives if not rows.coupled(screwed, *pair)]
    return None


def _with_each(axis: SizedAxis, screwed: Screwed, drives: Sequence[Motorised], rows: Candidates) -> Iterator[SizedAxis]:
    """Yield the axis with each drive, on the lightest coupling that fits it."""
    return (axis.using(screwed, drive) for pair in drives for drive in rows.coupled(screwed, *pair)[:1])


def _first_complete(
    axis: SizedAxis, screwed: Screwed, drives: Sequence[Motorised], rows: Candidates
) -> SizedAxis | None:
    """Return the axis with the first drive and coupling that pass every check on this screw, or None."""
    stiff_enough: dict[tuple[GearboxRow | None, CouplingRow | None], bool] = {}  # whatever the motor
    for motor, gearbox in drives:
        coupled = rows.coupled(screwed, motor, gearbox)
        if not coupled:
            continue
        # The heaviest coupling is the best case for stiffness, and the lightest is the best case for the motor.
        lightest = coupled[0]
        heaviest = coupled[-1]
        springs = (gearbox, heaviest.coupling)
        if springs not in stiff_enough:
            stiff_enough[springs] = all_pass(axis.using(screwed, heaviest).screw_checks(screw_only=False))
        if not stiff_enough[springs] or not all_pass(axis.using(screwed, lightest).motor_checks()):
            continue
        if found := first_passing((axis.using(screwed, drive) for drive in coupled), SizedAxis.feed_checks):
            return found
    return None


def nearest_screw(axis: SizedAxis, rows: Candidates) -> SizedAxis:
    """Return the axis that falls least short, for when nothing passes.

    It is chosen among the best screw of each lead, each with its best drive.
    """
    best: dict[float, tuple[float, ScrewOption]] = {}  # by lead, with its shortfall
    for option in rows.screws:
        if any(rows.coupled(screwed, *pair) for screwed in option.supported for pair in rows.drives):
            short = shortfall(axis.using(option.stiffest).screw_checks())
            lead = option.screw.lead_mm
            if lead not in best or short < best[lead][0]:
                best[lead] = short, option
    finalists = (_nearest_with(axis, option, rows) for _, option in sorted(best.values(), key=lambda entry: entry[0]))
    return min(finalists, key=lambda found: round(shortfall(found.feed_checks()), 3))


def _nearest_with(axis: SizedAxis, option: ScrewOption, rows: Candidates) -> SizedAxis:
    """Return the axis with one screw, and with the supports, drive and coupling that fall least short."""
    usable = [screwed for screwed in option.supported if any(rows.coupled(screwed, *pair) for pair in rows.drives)]
    # Rounding keeps a support from growing for a trifle of stiffness.
    screwed = min(usable, key=lambda screwed: round(shortfall(axis.using(screwed).screw_checks()), 1))
    likely = plausible(axis.using(screwed), rows.drives, rows)
    found = first_passing(_with_each(axis, screwed, likely, rows), SizedAxis.motor_checks)
    if not found:
        fitting = [pair for pair in rows.drives if rows.coupled(screwed, *pair)]
        found = choose(_with_each(axis, screwed, strongest(fitting), rows), SizedAxis.motor_checks)
    drive = found.parts.drive
    coupled = [axis.using(screwed, drive) for drive in rows.coupled(screwed, drive.motor, drive.gearbox)]
    return min(coupled, key=lambda found: round(shortfall(found.feed_checks()), 1))
