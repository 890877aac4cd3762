"""Checks of the ball screw and its end bearings."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from machinegen.catalog import ScrewRow
from machinegen.components.feed_axis.axis_parts import EndBearing
from machinegen.components.feed_axis.case import HOUR, AxisCase
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.core.checks import Check, Topic
from machinegen.formulas import guide, screw
from machinegen.formulas.constants import RPM

PRELOAD_SHARE = 0.35  # of the greatest axial load, so that a double nut does not lift off
MOST_PRELOAD = 0.1  # of the dynamic rating


@dataclass(frozen=True)
class ScrewDuty:
    """The axial forces on the screw or the rack, with `friction` that of the chosen guides in each state."""

    case: AxisCase
    friction: Sequence[float]

    @cached_property
    def spectrum(self) -> tuple[list[float], list[float]]:
        """Signed forces and the distance run under each. Half of each state runs each way."""
        loads, forces, distances = self.case.loads, [], []
        ramp_force = loads.mass * self.case.requirements.acceleration
        for state, friction, rate in zip(loads.states, self.friction, self.case.distance_rates, strict=True):
            resisting = state.mean_cut_force + friction + ramp_force * (state.state.motion == "accelerating")
            forces += [loads.holding_force + resisting, loads.holding_force - resisting]
            distances += [rate / 2, rate / 2]
        return forces, distances

    @cached_property
    def peak_force(self) -> float:
        loads = self.case.loads
        cutting = max(s.peak_cut_force + friction for s, friction in zip(loads.states, self.friction, strict=True))
        return max(abs(loads.holding_force) + cutting, *map(abs, self.spectrum[0]))

    def nut_preload(self, row: ScrewRow) -> float:
        return min(PRELOAD_SHARE * self.peak_force, MOST_PRELOAD * row.dynamic_load_n) * (row.nut_type == "double")

    def life_hours(self, rating: float, lead: float, preload: float) -> float:
        return self._turns(rating, preload) * lead / sum(self.spectrum[1]) / HOUR

    @cached_property
    def _turns(self) -> Callable[[float, float], float]:
        """By rating and preload, remembered: the search meets each support with many screws."""
        (forces, distances), factor = self.spectrum, self.case.requirements.load_factor
        return cache(lambda c, preload: screw.screw_life(c, forces, distances, preload=preload, load_factor=factor))

    def rules_out(self, row: ScrewRow) -> bool:
        """Whether the screw fails on DN or life, which no support can mend. It only saves time."""
        lead, limit = row.lead_mm / 1000, screw.dn_speed_limit(row.dn_limit_mm_rpm, row.nominal_diameter_mm / 1000)
        if screw.screw_speed(self.case.top_speed, lead) > 1.001 * limit:
            return True
        life = self.life_hours(row.dynamic_load_n, lead, self.nut_preload(row))
        return 1.001 * life < self.case.requirements.life / HOUR


def screw_checks(duty: ScrewDuty, layout: AxisLayout) -> Iterator[Check]:
    case, screwed, run = duty.case, layout.parts.screwed, ScrewRun(layout)
    row, name, wanted = screwed.screw, f"{case.name}.screw", case.requirements
    lead, root, free_length = row.lead_mm / 1000, row.root_diameter_mm / 1000, run.free_length / 1000
    speed = screw.screw_speed(case.top_speed, lead)
    beam: dict[str, float | str] = {"root_mm": row.root_diameter_mm, "L_mm": run.free_length, "ends": screwed.ends}

    def speed_check(what: str, limit: float, method: str, inputs: dict[str, float | str]) -> Check:
        allowed = limit / math.tau * lead * 60
        digits = 1 if allowed >= 1 else 3
        shown = math.floor(allowed * 10**digits) / 10**digits
        advice = f"{row.designation} allows a rapid of {shown:g} m/min. "
        advice += case.remedy("screw", f"lower {case.key}.rapid to that")
        inputs = {**inputs, "allowed_rapid_m_per_min": allowed}
        return Check(f"{name}.{what}", speed / RPM, "at most", limit / RPM, "rpm", method, inputs, advice)

    yield speed_check(
        "critical_speed",
        screw.SPEED_FACTOR * screw.critical_speed(root, free_length, screwed.ends),
        "n = 0.8 (lambda / L)^2 (d / 4) sqrt(E / rho): first bending mode of the longest free length (ISO 3408, THK)",
        beam,
    )
    yield speed_check(
        "dn",
        screw.dn_speed_limit(row.dn_limit_mm_rpm, row.nominal_diameter_mm / 1000),
        "n = DN / d: the maker's limit for the ball return",
        {"DN_mm_rpm": row.dn_limit_mm_rpm, "d_mm": row.nominal_diameter_mm},
    )
    yield Check(
        f"{name}.length",
        run.length,
        "at most",
        row.max_length_mm,
        "mm",
        "The turned shaft against the longest that the maker supplies",
        {"travel_mm": case.arrangement.travel},
        case.remedy("screw", f"shorten {case.key}.travel"),
        row.is_estimated("max_length_mm"),
    )
    lighter = "lighten the heaviest cut", f"lengthen {case.key}.ramp_time"
    yield Check(
        f"{name}.buckling",
        duty.peak_force,
        "at most",
        min(screw.BUCKLING_FACTOR * screw.buckling_load(root, free_length, screwed.ends), screw.tension_limit(root)),
        "N",
        "F = 0.5 n pi^2 E I / L^2 (Euler), and at most 147 MPa on the root section (THK)",
        beam,
        case.remedy("screw", *lighter),
    )
    yield Check(
        f"{name}.static_safety",
        guide.static_safety(row.static_load_n, duty.peak_force),
        "at least",
        wanted.screw_static_safety,
        "",
        "S0 = C0a / F, with F the greatest axial force of any state (ISO 3408-5)",
        {"C0a_n": row.static_load_n, "F_n": duty.peak_force},
        case.remedy("screw", *lighter),
        topic=Topic.DRIVE_LOAD,
    )
    preload = duty.nut_preload(row)
    yield Check(
        f"{name}.life",
        duty.life_hours(row.dynamic_load_n, lead, preload),
        "at least",
        wanted.life / HOUR,
        "h",
        "L = (Ca / (fw Fm))^3 1e6 / n, with Fm the cubic mean on each flank over the duty cycle (ISO 3408-5)",
        {"Ca_n": row.dynamic_load_n, "preload_n": preload, **_spectrum_inputs(duty, lead)},
        case.remedy("screw", "lighten the duty cycle", "lower requirements.life"),
        topic=Topic.DRIVE_LOAD,
    )


def support_checks(duty: ScrewDuty, row: ScrewRow, support: EndBearing, part: str = "support") -> Iterator[Check]:
    """`part` is "support" or "far_support". Each fixed end is checked for the whole axial force."""
    case, lead, name = duty.case, row.lead_mm / 1000, f"{duty.case.name}.{part}"
    if support.max_speed_rpm:
        yield Check(
            f"{name}.speed",
            screw.screw_speed(case.top_speed, lead) / RPM,
            "at most",
            support.max_speed_rpm,
            "rpm",
            "The screw's speed against the maker's limit with grease",
            {"lead_mm": row.lead_mm},
            case.remedy(part, f"lower {case.key}.rapid"),
            support.is_estimated("max_speed_rpm"),
        )
    if support.role != "fixed":
        return
    safety = case.requirements.screw_static_safety
    limits = {
        "permissible_n": support.permissible_axial_load_n,
        "C0a_over_S0_n": (support.static_axial_load_n or 0) / safety,
    }
    given = {key: limit for key, limit in limits.items() if limit}
    yield Check(
        f"{name}.static_load",
        duty.peak_force,
        "at most",
        min(given.values()),
        "N",
        "The greatest axial force against the maker's permissible load, and against C0a / S0 (ISO 76)",
        given,
        case.remedy(part, "lighten the heaviest cut"),
        topic=Topic.DRIVE_LOAD,
    )
    preload = support.preload_n or 0.0
    yield Check(
        f"{name}.life",
        duty.life_hours(support.dynamic_axial_load_n, lead, preload),
        "at least",
        case.requirements.life / HOUR,
        "h",
        "L10 = (Ca / (fw Fm))^3 1e6 / n on each row of balls, with the preload where the maker gives it (ISO 281)",
        {"Ca_n": support.dynamic_axial_load_n, "preload_n": preload, **_spectrum_inputs(duty, lead)},
        case.remedy(part, "lighten the duty cycle", "lower requirements.life"),
        topic=Topic.DRIVE_LOAD,
    )


def _spectrum_inputs(duty: ScrewDuty, lead: float) -> dict[str, float]:
    forces, distances = duty.spectrum
    states = duty.case.loads.states
    each_state = {
        f"F_{loads.state.name}_n": max(abs(forces[2 * index]), abs(forces[2 * index + 1]))
        for index, loads in enumerate(states)
        if distances[2 * index]
    }
    return {"fw": duty.case.requirements.load_factor, "n_rpm": sum(distances) / lead * 60, **each_state}
