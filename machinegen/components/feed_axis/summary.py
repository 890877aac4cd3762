"""An axis as result.json and the pinned design file give it."""

from typing import Any

import numpy as np

from machinegen.catalog import StepperRow
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.case import NO_GEARBOX, Requirements
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.components.feed_axis.spring_checks import drive_compliances
from machinegen.formulas.constants import RPM
from machinegen.inputs.units import FREQUENCY, LENGTH, STIFFNESS


def axis_pins(parts: AxisParts) -> dict[str, Any]:
    drive, feed = parts.drive, dict[str, Any]()
    if parts.rack:
        feed |= {"rack": parts.rack.row.designation, "pinion_teeth": parts.rack.teeth}
    else:
        screwed = parts.screwed
        feed |= {"screw": screwed.screw.designation, "ends": screwed.ends, "support": screwed.support.designation}
        feed |= {"far_support": screwed.far_support.designation, "coupling": parts.coupling.designation}
    return {
        "guide": parts.guide.designation,
        **feed,
        "gearbox": drive.gearbox.designation if drive.gearbox else NO_GEARBOX,
        "stepper" if isinstance(drive.motor, StepperRow) else "motor": drive.motor.designation,
        "buffer": parts.buffer.designation,
        "switch": parts.switch.designation,
        **({"cylinder": parts.cylinder.designation} if parts.cylinder else {}),
    }


def requirement_pins(wanted: Requirements) -> dict[str, Any]:
    """The limits whose defaults depend on other keys."""
    return {
        "positioning": LENGTH.write(wanted.positioning),
        "natural_frequency": FREQUENCY.write(wanted.natural_frequency),
        "drive_stiffness": STIFFNESS.write(wanted.drive_stiffness),
        "guide_stiffness": STIFFNESS.write(wanted.guide_stiffness),
        "guide_size": wanted.guide_size,
    }


def axis_choices(parts: AxisParts) -> dict[str, str]:
    drive = parts.drive
    if rack := parts.rack:
        feed = {"rack": rack.row.designation, "pinion": f"module {rack.row.module_mm:g}, {rack.teeth} teeth"}
    else:
        screwed = parts.screwed
        supports = f"{screwed.support.designation} and {screwed.far_support.designation}, {screwed.ends}"
        feed = {"screw": screwed.screw.designation, "supports": supports, "coupling": parts.coupling.designation}
    return {
        "guide": parts.guide.designation,
        **feed,
        **({"gearbox": drive.gearbox.designation} if drive.gearbox else {}),
        "motor": drive.motor.designation + " with brake" * drive.brake,
        "buffer": parts.buffer.designation,
        **({"counterbalance": parts.cylinder.designation} if parts.cylinder else {}),
    }


def axis_details(axis: SizedAxis, bodies: list[str]) -> dict[str, Any]:
    parts, layout, demand, loads = axis.parts, axis.layout, axis.demand, axis.case.loads
    drive, curve = parts.drive, demand.curve
    speeds = sorted({*np.linspace(0, curve.max_speed, 25).tolist(), curve.rated_speed})
    return {
        "bodies": bodies,
        "travel_mm": layout.arrangement.travel,
        "overtravel_mm": layout.arrangement.overtravel,
        "rapid_m_per_min": axis.case.requirements.rapid * 60,
        "moving_mass_kg": loads.moving_mass,
        "payload_kg": loads.payload,
        "counterbalance_n": loads.balance_force,
        "ratio": drive.ratio,
        "load_inertia_kg_m2": demand.load_inertia,
        "inertia_items_kg_m2": {"empty": demand.inertia_items(loaded=False), "loaded": demand.inertia_items()},
        "stiffness_n_per_um": 1e-6 / sum(drive_compliances(axis.duty, layout).values()),
        **_feed_details(axis),
        "guide": {
            "designation": parts.guide.designation,
            "preload": parts.preload,
            "blocks": len(layout.block_points()),
            "rail_length_mm": layout.rail_span[1] - layout.rail_span[0],
            "rail_spacing_mm": layout.arrangement.rail_spacing,
            "block_span_mm": layout.arrangement.block_positions[-1] - layout.arrangement.block_positions[0],
        },
        "gearbox": {"designation": drive.gearbox.designation} if drive.gearbox else None,
        "motor": {
            "designation": drive.motor.designation,
            "rotor_inertia_kg_m2": drive.rotor_inertia,
            "brake": drive.brake,
            "rated_torque_nm": curve.peak(0) if isinstance(drive.motor, StepperRow) else drive.motor.rated_torque_nm,
            "curve": [
                {"speed_rpm": speed / RPM, "continuous_nm": curve.continuous(speed), "peak_nm": curve.peak(speed)}
                for speed in speeds
            ],
            "duty_points": [
                {"name": point.state.name, "speed_rpm": point.speed / RPM, "torque_nm": point.torque}
                for point in demand.points
            ],
            "rms_point": {"speed_rpm": demand.mean_speed / RPM, "torque_nm": demand.rms_torque},
        },
    }


def with_two_drives(details: dict[str, Any], moving_kg: float, payload_kg: float) -> dict[str, Any]:
    """`details` are those of the worse-off side, and the masses those of all that the two move."""
    return details | {
        "drives": 2,
        "drive_mass_kg": details["moving_mass_kg"] + details["payload_kg"],
        "moving_mass_kg": moving_kg,
        "payload_kg": payload_kg,
        "guide": details["guide"] | {"blocks": 2 * details["guide"]["blocks"]},
    }


def _feed_details(axis: SizedAxis) -> dict[str, Any]:
    if rack := axis.parts.rack:
        return {
            "drive": "rack",
            "rack": {
                "designation": rack.row.designation,
                "module_mm": rack.row.module_mm,
                "pinion_teeth": rack.teeth,
                "lead_mm": rack.lead * 1000,
                "inertia_kg_m2": axis.demand.screw_inertia,
                "peak_force_n": axis.duty.peak_force,
            },
        }
    screwed, run = axis.parts.screwed, ScrewRun(axis.layout)
    return {
        "drive": "screw",
        "screw": {
            "designation": screwed.screw.designation,
            "diameter_mm": screwed.screw.nominal_diameter_mm,
            "lead_mm": screwed.screw.lead_mm,
            "inertia_kg_m2": axis.demand.screw_inertia,
            "length_mm": run.length,
            "free_length_mm": run.free_length,
            "nut_preload_n": axis.duty.nut_preload(screwed.screw),
            "ends": screwed.ends,
            "support": screwed.support.designation,
            "far_support": screwed.far_support.designation,
        },
        "coupling": {"designation": axis.parts.coupling.designation},
    }
