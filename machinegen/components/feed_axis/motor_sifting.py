"""Which motors are worth checking in full. It only saves time."""

import math
from collections.abc import Sequence

from machinegen.catalog import GearboxRow, ServoRow, StepperRow
from machinegen.catalog.drives import MotorRow
from machinegen.components.feed_axis.candidates import Candidates, Motorised
from machinegen.components.feed_axis.screw_run import ScrewRun
from machinegen.components.feed_axis.sized import SizedAxis
from machinegen.formulas import screw, servo
from machinegen.formulas.constants import RPM
from machinegen.formulas.stepper import PullOutCurve

STRONGEST = 4  # motors that are tried when none passes


def plausible(axis: SizedAxis, drives: Sequence[Motorised], rows: Candidates) -> list[Motorised]:
    """Without the drives that fail on speed, inertia or torque before any loss is counted."""
    case, lead = axis.case, axis.parts.feed.lead
    rpm = screw.screw_speed(case.top_speed, lead) / RPM
    inertia = servo.reflected_mass(case.loads.mass, lead)
    if not axis.parts.rack:
        diameter, length = ScrewRun(axis.layout).steps[2]
        inertia += screw.shaft_inertia(diameter / 1000, length / 1000)
    force = abs(case.loads.holding_force) + max(loads.mean_cut_force for loads in case.loads.states)
    torque, spare = force * lead / math.tau, case.requirements.inertia_ratio - 1
    wanted = case.requirements
    speeding_up = abs(case.loads.holding_force) + case.loads.mass * wanted.acceleration
    ramps = [loads.state for loads in case.loads.states if loads.state.motion == "accelerating"]
    ramp_speeds = [screw.screw_speed(state.top_speed(wanted.rapid), lead) for state in ramps]

    def may_pass(motor: MotorRow, gearbox: GearboxRow | None) -> bool:
        ratio = gearbox.ratio if gearbox else 1.0
        if isinstance(motor, ServoRow):  # pydantic is quick only where the class matches
            return (
                rpm * ratio <= motor.max_speed_rpm
                and inertia <= spare * motor.rotor_inertia_with_brake_kg_m2 * ratio**2
                and torque <= (motor.stall_torque_nm or motor.rated_torque_nm) * ratio
            )
        curve = PullOutCurve(motor, wanted.stepper_voltage)
        return (
            rpm * ratio <= curve.max_speed / RPM
            and all(
                speeding_up * lead / math.tau <= (1 - wanted.stepper_reserve) * curve.peak(speed * ratio) * ratio
                for speed in ramp_speeds
            )
            and inertia <= spare * rows.motorised(motor, gearbox).rotor_inertia * ratio**2
        )

    return [pair for pair in drives if may_pass(*pair)]


def strongest(drives: Sequence[Motorised]) -> list[Motorised]:
    motors = sorted({motor for motor, _ in drives}, key=lambda motor: (-_strength(motor), motor.designation))
    return [pair for pair in drives if pair[0] in motors[:STRONGEST]]


def _strength(motor: MotorRow) -> float:
    """A larger stepper is no stronger at speed: there, torque follows K / L."""
    if isinstance(motor, StepperRow):
        return motor.holding_torque_nm / (motor.rated_current_a * motor.phase_inductance_mh)
    return motor.rated_power_w
