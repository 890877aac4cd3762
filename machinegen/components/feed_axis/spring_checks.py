"""The drive as a spring: its stiffness, its natural frequency and the positioning error."""

import math
from collections.abc import Iterator

from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.screw_checks import ScrewDuty
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.core.checks import Check, Topic
from machinegen.formulas import drive, screw

ARCMIN = math.tau / 21600


def drive_compliances(duty: ScrewDuty, layout: AxisLayout, *, screw_only: bool = False) -> dict[str, float]:
    """m/N for each element, at the worst nut position. `screw_only` takes coupling and gearbox as rigid."""
    gearbox, rack = None if screw_only else layout.parts.drive.gearbox, layout.parts.rack
    geared = gearbox.torsional_stiffness_nm_per_arcmin / ARCMIN if gearbox else math.inf
    if rack:
        elements = rack.compliances(geared)
    else:
        coupled = math.inf if screw_only else layout.parts.coupling.torsional_stiffness_nm_per_rad
        elements = _screw_compliances(duty, layout, coupled, geared)
    return {**elements, "mounts": layout.packaging.mount_compliance}


def _screw_compliances(duty: ScrewDuty, layout: AxisLayout, coupling: float, gearbox: float) -> dict[str, float]:
    screwed, run = layout.parts.screwed, ScrewRun(layout)
    row, (start, end) = screwed.screw, run.thread_span
    nearest = sum(run.nut_span) / 2 - start
    working_load = duty.nut_preload(row) or min(duty.peak_force, row.stiffness_reference_load_n)
    fixed = [support for support in (screwed.support, screwed.far_support) if support.role == "fixed"]
    return drive.drive_compliance(
        root_diameter=row.root_diameter_mm / 1000,
        lead=row.lead_mm / 1000,
        ends=screwed.ends,
        span=(end - start) / 1000,
        nearest=nearest / 1000,
        farthest=(nearest + layout.arrangement.travel) / 1000,
        nut_stiffness=screw.nut_stiffness(row.stiffness_n_per_um * 1e6, row.stiffness_reference_load_n, working_load),
        bearing_stiffness=min(support.axial_stiffness_n_per_um for support in fixed) * 1e6,
        coupling_stiffness=coupling,
        gearbox_stiffness=gearbox,
    )


def spring_checks(duty: ScrewDuty, layout: AxisLayout, *, screw_only: bool = False) -> Iterator[Check]:
    case, parts, travel = duty.case, layout.parts, duty.case.arrangement.travel
    wanted, loads, gearbox = case.requirements, case.loads, None if screw_only else parts.drive.gearbox
    if rack := parts.rack:
        part, chain, standard = "rack", "teeth, gearbox, its shaft and its housing", "the rack's pitch error"
        slack, lead_error = rack.row.backlash_mm / 1000, rack.pitch_error(travel / 1000)
        estimated = rack.row.is_estimated("pitch_error_um_per_m") or bool(gearbox and gearbox.is_generic)
    else:
        part, standard = "screw", "ep after ISO 3408-3"
        chain = "screw, nut, bearings, mounts, coupling and gearbox at the worst nut position"
        row, support = parts.screwed.screw, parts.screwed.support
        slack, lead_error = row.max_axial_play_mm / 1000, case.catalog.lead_error_um(row, travel) / 1e6
        estimated = row.is_estimated("stiffness_n_per_um") or support.is_estimated("axial_stiffness_n_per_um")
    elements = drive_compliances(duty, layout, screw_only=screw_only)
    compliance = sum(elements.values())
    inputs = {f"{name}_n_per_um": 1e-6 / value for name, value in elements.items() if value}
    if wanted.drive_stiffness:
        yield Check(
            f"{case.name}.drive.stiffness",
            1e-6 / compliance,
            "at least",
            wanted.drive_stiffness / 1e6,
            "N/um",
            f"1 / k = sum 1 / k_i: {chain}",
            inputs,
            case.remedy(part, f"lower {case.key}.drive_stiffness"),
            estimated,
            topic=Topic.STIFFNESS,
        )
    yield Check(
        f"{case.name}.drive.natural_frequency",
        drive.natural_frequency(compliance, loads.mass),
        "at least",
        wanted.natural_frequency,
        "Hz",
        "f = sqrt(k / m) / 2 pi, with the motor locked and the carriage at its worst position, loaded",
        {"k_n_per_um": 1e-6 / compliance, "m_kg": loads.mass, **inputs},
        case.remedy(part, "lighten the load", f"lower {case.key}.natural_frequency"),
        estimated,
        topic=Topic.DRIVE_FREQUENCY,
    )

    index = [state.state.name for state in loads.states].index(wanted.finishing_cut)
    force = loads.states[index].peak_cut_force + duty.friction[index]
    held_on_one_flank = abs(loads.holding_force) > force
    play = 0.0 if held_on_one_flank else slack
    if gearbox:
        play += gearbox.backlash_arcmin * ARCMIN / math.tau * parts.feed.lead
    yield Check(
        f"{case.name}.positioning",
        drive.positioning_error(lead_error, play, force, compliance) * 1000,
        "at most",
        wanted.positioning * 1000,
        "mm",
        f"e = ep + play + F / k, with the encoder on the motor and no pitch compensation ({standard})",
        {"ep_mm": lead_error * 1000, "play_mm": play * 1000, "F_n": force, "k_n_per_um": 1e-6 / compliance},
        case.remedy(part, f"loosen {case.key}.positioning"),
        estimated,
    )
