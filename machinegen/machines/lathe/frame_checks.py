"""Checks of the bed, the stand and the chuck, and of the stiffness at the tool. Millimetres and newtons."""

import math
from collections.abc import Iterator, Mapping

from machinegen.core.checks import Check, Topic
from machinegen.formulas.constants import GRAVITY, RPM
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.needs import Needs
from machinegen.structure.girder import E, G

CAST_IRON_MODULUS = 110e3  # N/mm2, EN-GJL-250
FOOT_UNEVENNESS = 2.0  # on an uneven floor, half the feet carry all


def bed_span(layout: Layout) -> float:
    """From the headstock's front to the middle of the parked tailstock."""
    return sum(layout.tailstock_base_x) / 2 + layout.head.box.front


def bed_compliances(layout: Layout) -> dict[str, float]:
    """In mm/N at the tool, half way along work that lies between centres. Each end then takes half the force."""
    bed, span = layout.bed, bed_span(layout)
    softer = E / CAST_IRON_MODULUS if layout.is_cast else 1.0
    bending = max(
        span**3 / (48 * E * moment) + span / (4 * G * area)
        for moment, area in zip(bed.second_moments, reversed(bed.shear_areas), strict=True)
    )
    height = layout.centre - bed.shear_center_z
    return {"bending": softer * bending, "torsion": softer * height**2 * (bed.twist(span / 2) / 2 + bed.distortion)}


def bed_checks(layout: Layout) -> Iterator[Check]:
    needs, bed, compliances = layout.needs, layout.bed, bed_compliances(layout)
    methods = {
        "bending": "k = 1 / (L^3 / 48 E I + L / 4 G A), the softer way, with the tool half way between the centres",
        "torsion": "k = 1 / (h^2 (L / 4 G J + distortion)), for a radial force at centre height, half way along",
    }
    sizes = {
        "bending": {"second_moment_mm4": min(bed.second_moments)},
        "torsion": {"torsion_constant_mm4": bed.torsion_constant, "height_mm": layout.centre - bed.shear_center_z},
    }
    for name, method in methods.items():
        yield Check(
            f"bed.{name}",
            1e-3 / compliances[name],
            "at least",
            (needs.design.bed.stiffness or needs.budget("bed")) / 1e6,
            "N/um",
            method,
            {"span_mm": bed_span(layout), "depth_mm": bed.depth, "width_mm": bed.width, **sizes[name]},
            "release bed.depth, thicken bed.plate, add bed.ribs, widen axes.z.rail_spacing, or lower bed.stiffness",
            topic=Topic.STIFFNESS,
        )


def stiffness_check(needs: Needs, compliances: Mapping[str, float]) -> Check:
    return Check(
        "machine.stiffness",
        1e-3 / sum(compliances.values()),
        "at least",
        needs.stiffness / 1e6,
        "N/um",
        "Radial, from the tool to the spindle's flange: X drive, guides, bed and spindle in series, on rigid slides",
        {f"{name}_n_per_um": 1e-3 / value for name, value in compliances.items()},
        "release the pins of the softest part in the inputs, or lower requirements.stiffness",
        topic=Topic.STIFFNESS,
    )


def sway_check(layout: Layout, machine_kg: float) -> Check:
    tube, legs, height = layout.tube, 2 * len(layout.foot_xs), layout.leg_z[1]
    moment = (tube.size_mm**4 - (tube.size_mm - 2 * tube.wall_mm) ** 4) / 12
    stiffness = legs * 3 * E * moment / height**3
    return Check(
        "stand.sway",
        math.sqrt(1000 * stiffness / machine_kg) / math.tau,
        "at least",
        layout.needs.design.stand.frequency,
        "Hz",
        "f = sqrt(n 3 E I / (h^3 m)) / 2 pi: legs held at the top and pinned at the floor, without their stretchers",
        {"legs": legs, "height_mm": height, "second_moment_mm4": moment, "mass_kg": machine_kg},
        "release stand.tube, or lower stand.centre_height or stand.frequency",
        topic=Topic.FRAME_FREQUENCY,
    )


def foot_check(layout: Layout, machine_kg: float) -> Check:
    feet, mass = 2 * len(layout.foot_xs), machine_kg + layout.needs.bar_mass
    return Check(
        "stand.foot",
        FOOT_UNEVENNESS * mass * GRAVITY / feet,
        "at most",
        layout.foot.load_n,
        "N",
        "Twice the mean load, with a bar between centres",
        {"feet": feet, "mass_kg": mass},
        "release stand.foot",
        layout.foot.is_estimated("load_n"),
    )


def chuck_check(needs: Needs) -> Check:
    row = needs.mount.chuck
    return Check(
        "chuck.speed",
        round(needs.max_speed / RPM, 6),
        "at most",
        row.max_speed_rpm,
        "rpm",
        "The chuck's limit",
        {"chuck": row.designation},
        "lower spindle.max_speed, or pin a smaller spindle.chuck",
        row.is_estimated("max_speed_rpm"),
    )


def capacity_checks(needs: Needs, measured: Mapping[str, float]) -> Iterator[Check]:
    methods = {
        "swing": "Twice the distance from the axis to the box of the nearest fixed part, between jaws and centre",
        "swing_over_slide": "The same, to the saddle and the cross slide without its tool post",
        "between_centres": "From the jaws' faces to the point of the parked tailstock, on the solids",
    }
    for name, method in methods.items():
        value, advice = round(measured[name], 3), f"release the pins in [axes], or lower capacity.{name}"
        yield Check(f"capacity.{name}", value, "at least", round(getattr(needs, name), 3), "mm", method, {}, advice)
