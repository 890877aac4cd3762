"""Checks of the rails and blocks, and of the stops and the counterbalance."""

import math
from collections.abc import Iterator

import numpy as np

from machinegen.catalog import BufferRow, CylinderRow, GuideRow
from machinegen.components.feed_axis.case import HOUR, AxisCase
from machinegen.core.checks import Check, Topic
from machinegen.formulas import guide
from machinegen.formulas.constants import STEEL_MODULUS
from machinegen.formulas.life import mean_load

FRICTION = 0.005  # of the load on the raceways, preload included
ROD_BUCKLING_SAFETY = 3.5


def preload_force(case: AxisCase, row: GuideRow) -> float:
    return row.preload_fraction(case.pins.preload) * row.dynamic_load_n


def friction_forces(case: AxisCase, row: GuideRow) -> list[float]:
    """For each state, at its worst pose and direction."""
    preload = preload_force(case, row)
    return [
        FRICTION * float(guide.with_preload(loads.mean_block_loads, preload).sum(axis=-1).max())
        for loads in case.loads.states
    ]


def guide_checks(case: AxisCase, row: GuideRow) -> Iterator[Check]:
    wanted, states = case.requirements, case.loads.states
    if row.size < wanted.guide_size:  # met exactly, it would head the tightest checks
        advice = case.remedy("guide", f"lower {case.key}.guide_size")
        yield Check(
            f"{case.name}.guide.size", row.size, "at least", wanted.guide_size, "mm", "The rail's size", {}, advice
        )
    if wanted.guide_stiffness:
        block = row.stiffness_n_per_um(case.pins.preload)
        yield Check(
            f"{case.name}.guide.stiffness",
            block / case.loads.unit_guide_compliance,
            "at least",
            wanted.guide_stiffness / 1e6,
            "N/um",
            "k = k_block / c1, at the tool; c1 is the compliance of a rigid carriage on unit blocks, at the worst pose",
            {"block_stiffness_n_per_um": block, "c1": case.loads.unit_guide_compliance},
            case.remedy("guide", f"lower {case.key}.guide_stiffness"),
            row.is_estimated("stiffness_n_per_um"),
            topic=Topic.STIFFNESS,
        )

    preload = preload_force(case, row)
    worst = max(states, key=lambda loads: loads.peak_block_loads.max())
    peak = float(guide.with_preload(worst.peak_block_loads.max(), preload))
    yield Check(
        f"{case.name}.guide.static_safety",
        guide.static_safety(row.static_load_n, peak),
        "at least",
        wanted.guide_static_safety,
        "",
        "S0 = C0 / P0, with P0 = |radial| + |lateral| and preload on the worst block, pose and state (ISO 14728-2)",
        {"C0_n": row.static_load_n, "P0_n": peak, "preload_n": preload, "state": worst.state.name},
        case.remedy("guide", f"lighten the load in '{worst.state.name}'"),
    )

    exponent, mean_speed = guide.life_exponent(row.rolling_element), sum(case.distance_rates)
    each_direction = np.concatenate([loads.mean_block_loads for loads in states], axis=1).transpose(0, 2, 1)
    directions = [loads.mean_block_loads.shape[1] for loads in states]
    distances = np.repeat(np.divide(case.distance_rates, directions), directions)
    mean = float(mean_load(guide.with_preload(each_direction, preload), distances, exponent).max())
    life = guide.guide_life(
        row.dynamic_load_n, mean, exponent=exponent, basis=row.rating_basis_km * 1e3, load_factor=wanted.load_factor
    )
    yield Check(
        f"{case.name}.guide.life",
        life / mean_speed / HOUR,
        "at least",
        wanted.life / HOUR,
        "h",
        "L = (C / (fw Pm))^p basis / v, for the worst block, with the whole duty cycle at the worst pose (ISO 14728-1)",
        {
            "C_n": row.dynamic_load_n,
            "Pm_n": mean,
            "fw": wanted.load_factor,
            "p": exponent,
            "basis_km": row.rating_basis_km,
            "life_km": life / 1e3,
            "v_m_per_min": mean_speed * 60,
        },
        case.remedy("guide", "lighten the duty cycle", "lower requirements.life"),
    )


def buffer_checks(case: AxisCase, row: BufferRow) -> Iterator[Check]:
    rapid = case.requirements.rapid
    yield Check(
        f"{case.name}.buffer.energy",
        case.loads.mass * rapid**2 / 2,
        "at most",
        row.energy_j,
        "J",
        "E = m v^2 / 2 of the sliding mass at the rapid; the limit switch must already have stopped the motor",
        {"m_kg": case.loads.mass, "v_m_per_s": rapid},
        case.remedy("buffer", f"lower {case.key}.rapid"),
        row.is_estimated("energy_j"),
    )


def cylinder_checks(case: AxisCase, row: CylinderRow) -> Iterator[Check]:
    force, advice = case.loads.balance_force, case.remedy("cylinder", f"lower {case.key}.counterbalance")
    yield Check(
        f"{case.name}.counterbalance.pressure",
        force / (math.pi * row.bore_mm**2 / 4) * 10,
        "at most",
        row.max_pressure_bar,
        "bar",
        "p = F / (pi D^2 / 4): the pressure to charge the accumulator to",
        {"F_n": force, "D_mm": row.bore_mm},
        advice,
        row.is_estimated("max_pressure_bar"),
    )
    stroke = (case.arrangement.travel + 2 * case.arrangement.overtravel) / 1000
    euler = 2.0457 * math.pi**3 * STEEL_MODULUS * (row.rod_mm / 1000) ** 4 / (64 * stroke**2)
    yield Check(
        f"{case.name}.counterbalance.buckling",
        force,
        "at most",
        euler / ROD_BUCKLING_SAFETY,
        "N",
        "F = 2.05 pi^2 E I / (3.5 L^2): the extended rod, fixed in the barrel and pinned at its end (Euler)",
        {"rod_mm": row.rod_mm, "L_mm": stroke * 1000},
        advice,
        row.is_estimated("rod_mm"),
    )
