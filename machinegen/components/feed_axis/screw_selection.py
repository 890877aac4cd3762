"""The smallest screw, supports, coupling and motor that pass, or else the nearest."""

import itertools
from collections.abc import Iterator, Sequence

from machinegen.catalog import CouplingRow, GearboxRow
from machinegen.catalog.selection import choose, first_passing
from machinegen.components.feed_axis.axis_parts import Screwed
from machinegen.components.feed_axis.candidates import Candidates, Motorised, ScrewOption, drive_rank
from machinegen.components.feed_axis.motor_sifting import plausible, strongest
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.components.feed_axis.spring_checks import spring_checks
from machinegen.core.checks import all_pass, shortfall


def smallest_screw(axis: SizedAxis, rows: Candidates) -> SizedAxis | None:
    """Among the screws of the first rank that can pass, the one that needs the lightest drive."""
    for _, options in itertools.groupby(rows.screws, key=lambda option: option.rank):
        passing = [found for option in options if (found := _complete(axis, option, rows))]
        if passing:
            return min(passing, key=lambda found: drive_rank(found.parts.drive.motor, found.parts.drive.gearbox))
    return None


def _complete(axis: SizedAxis, option: ScrewOption, rows: Candidates) -> SizedAxis | None:
    if axis.duty.rules_out(option.screw):
        return None
    stiffest = axis.using(option.stiffest)
    if not all_pass(spring_checks(axis.duty, stiffest.layout, screw_only=True)):
        return None
    drives = plausible(stiffest, rows.drives, rows)
    for at, screwed in enumerate(option.supported):
        if not drives or not all_pass(axis.using(screwed).screw_checks()):
            continue
        motorised = first_passing(_with_each(axis, screwed, drives, rows), SizedAxis.motor_checks)
        if motorised:
            drive = motorised.parts.drive
            drives = drives[drives.index((drive.motor, drive.gearbox)) :]
            if found := _first_complete(axis, screwed, drives, rows):
                return found
        elif all(later.starting_torque_nm >= screwed.starting_torque_nm for later in option.supported[at:]):
            # Heavier supports with more drag help no motor, but their journals may take other couplings.
            drives = [pair for pair in drives if not rows.coupled(screwed, *pair)]
    return None


def _with_each(axis: SizedAxis, screwed: Screwed, drives: Sequence[Motorised], rows: Candidates) -> Iterator[SizedAxis]:
    """Each drive with the lightest coupling that fits it."""
    return (axis.using(screwed, drive) for pair in drives for drive in rows.coupled(screwed, *pair)[:1])


def _first_complete(
    axis: SizedAxis, screwed: Screwed, drives: Sequence[Motorised], rows: Candidates
) -> SizedAxis | None:
    stiff_enough: dict[tuple[GearboxRow | None, CouplingRow | None], bool] = {}  # whatever the motor
    for motor, gearbox in drives:
        if not (coupled := rows.coupled(screwed, motor, gearbox)):
            continue
        if (stiffest := (gearbox, coupled[-1].coupling)) not in stiff_enough:
            stiff_enough[stiffest] = all_pass(axis.using(screwed, coupled[-1]).screw_checks(screw_only=False))
        if not stiff_enough[stiffest] or not all_pass(axis.using(screwed, coupled[0]).motor_checks()):
            continue
        if found := first_passing((axis.using(screwed, drive) for drive in coupled), SizedAxis.feed_checks):
            return found
    return None


def nearest_screw(axis: SizedAxis, rows: Candidates) -> SizedAxis:
    """Nothing passes: the best screw of each lead, each with its best drive, and of those the least short."""
    best: dict[float, tuple[float, ScrewOption]] = {}
    for option in rows.screws:
        if any(rows.coupled(screwed, *pair) for screwed in option.supported for pair in rows.drives):
            short, lead = shortfall(axis.using(option.stiffest).screw_checks()), option.screw.lead_mm
            if lead not in best or short < best[lead][0]:
                best[lead] = short, option
    finalists = (_nearest_with(axis, option, rows) for _, option in sorted(best.values(), key=lambda entry: entry[0]))
    return min(finalists, key=lambda found: round(shortfall(found.feed_checks()), 3))


def _nearest_with(axis: SizedAxis, option: ScrewOption, rows: Candidates) -> SizedAxis:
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
