"""Which motors are worth checking in full. It only saves time."""

import math
from collections.abc import Sequence

from machinegen.catalog import GearboxRow, ServoRow, StepperRow
from machinegen.catalog.drives import MotorRow
from machinegen.components.feed_axis.candidates import Candidates, Motorised
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.formulas import screw, servo
from machinegen.formulas.constants import MM_PER_M, RPM
from machinegen.formulas.stepper import PullOutCurve

STRONGEST = 4  # motors that are tried when none passes


def plausible(axis: SizedAxis, drives: Sequence[Motorised], rows: Candidates) -> list[Motorised]:
    """Return the drives without those that fail on speed, inertia or torque before any loss is counted."""
    case = axis.case
    wanted = case.requirements
    lead = axis.parts.feed.lead

    # These figures are at the screw or the pinion.
    rpm = screw.screw_speed(case.top_speed, lead) / RPM
    inertia = servo.reflected_mass(case.loads.mass, lead)
    if not axis.parts.rack:
        _, _, (thread_diameter, thread_length), _ = ScrewRun(axis.layout).steps
        inertia += screw.shaft_inertia(thread_diameter / MM_PER_M, thread_length / MM_PER_M)
    cutting_force = abs(case.loads.holding_force) + max(loads.mean_cut_force for loads in case.loads.states)
    cutting_torque = cutting_force * lead / math.tau
    ramp_force = abs(case.loads.holding_force) + case.loads.mass * wanted.acceleration
    ramp_torque = ramp_force * lead / math.tau
    ramps = [loads.state for loads in case.loads.states if loads.state.motion == "accelerating"]
    ramp_speeds = [screw.screw_speed(state.top_speed(wanted.rapid), lead) for state in ramps]
    load_over_rotor = wanted.inertia_ratio - 1

    def may_pass(motor: MotorRow, gearbox: GearboxRow | None) -> bool:
        ratio = gearbox.ratio if gearbox else 1.0
        if isinstance(motor, ServoRow):  # pydantic is quick only where the class matches
            return (
                rpm * ratio <= motor.max_speed_rpm
                and inertia <= load_over_rotor * motor.rotor_inertia_with_brake_kg_m2 * ratio**2
                and cutting_torque <= (motor.stall_torque_nm or motor.rated_torque_nm) * ratio
            )
        curve = PullOutCurve(motor, wanted.stepper_voltage)
        return (
            rpm * ratio <= curve.max_speed / RPM
            and all(
                ramp_torque <= (1 - wanted.stepper_reserve) * curve.peak(speed * ratio) * ratio for speed in ramp_speeds
            )
            and inertia <= load_over_rotor * rows.motorised(motor, gearbox).rotor_inertia * ratio**2
        )

    return [pair for pair in drives if may_pass(*pair)]


def strongest(drives: Sequence[Motorised]) -> list[Motorised]:
    """Return the drives of the few strongest motors, in their given order."""
    motors = sorted({motor for motor, _ in drives}, key=lambda motor: (-_strength(motor), motor.designation))
    return [pair for pair in drives if pair[0] in motors[:STRONGEST]]


def _strength(motor: MotorRow) -> float:
    """Return a measure of a motor's strength. A larger stepper is no stronger at speed, where torque follows K / L."""
    if isinstance(motor, StepperRow):
        return motor.holding_torque_nm / (motor.rated_current_a * motor.phase_inductance_mh)
    return motor.rated_power_w
