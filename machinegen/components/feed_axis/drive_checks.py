"""Checks of the motor, its brake, the gearbox and the coupling."""

from collections.abc import Iterator

from machinegen.catalog import StepperRow
from machinegen.components.feed_axis.motor_duty import MotorDuty
from machinegen.core.checks import Check, Topic
from machinegen.formulas import screw, servo
from machinegen.formulas.constants import RPM

BRAKE_SAFETY = 2.0
COUPLING_SERVICE_FACTOR = 1.5


def motor_checks(demand: MotorDuty) -> Iterator[Check]:
    case, drive = demand.duty.case, demand.drive
    motor, wanted, name = drive.motor, case.requirements, f"{case.name}.motor"
    rotor = drive.rotor_inertia
    braked_servo = drive.brake and not isinstance(motor, StepperRow)
    rotor_column = "rotor_inertia_with_brake_kg_m2" if braked_servo else "rotor_inertia_kg_m2"
    yield Check(
        f"{name}.inertia_ratio",
        1 + demand.load_inertia / rotor,
        "at most",
        wanted.inertia_ratio,
        "",
        "(J_rotor + J_load) / J_rotor, loaded; a sliding mass counts m (lead / 2 pi i)^2",
        {"rotor_kg_m2": rotor, **{f"{item}_kg_m2": value for item, value in demand.inertia_items().items()}},
        case.remedy("motor", "lighten the load", f"raise {case.key}.inertia_ratio"),
        motor.is_estimated(rotor_column),
    )
    yield Check(
        f"{name}.speed",
        demand.motor_speed(case.top_speed) / RPM,
        "at most",
        demand.curve.max_speed / RPM if isinstance(motor, StepperRow) else motor.max_speed_rpm,
        "rpm",
        "n = i v / lead",
        {"v_m_per_min": case.top_speed * 60, "lead_mm": demand.lead * 1000, "i": drive.ratio},
        case.remedy("motor", f"lower {case.key}.rapid"),
        isinstance(motor, StepperRow) or motor.is_estimated("max_speed_rpm"),
    )
    if drive.brake:
        yield _brake_check(demand)
    if isinstance(motor, StepperRow):
        yield from _stepper_checks(demand, motor)
        return

    curve, usable, estimated = demand.curve, 1 - wanted.torque_reserve, motor.is_estimated("rated_torque_nm")
    lighter = ["lighten the duty cycle", *([f"raise {case.key}.counterbalance"] if drive.brake else [])]
    steady = [point for point in demand.points if point.state.motion in ("cutting", "rest")]
    worst = max(steady, key=lambda point: point.torque / curve.continuous(point.speed))
    yield Check(
        f"{name}.continuous_torque",
        worst.torque,
        "at most",
        curve.continuous(worst.speed),
        "N m",
        "T = (F lead / (2 pi eta) + drag) / i: a cut or a hold may last, so it must lie under the continuous curve",
        {"state": worst.state.name, "speed_rpm": worst.speed / RPM},
        case.remedy("motor", *lighter),
        estimated,
        topic=Topic.DRIVE_LOAD,
    )
    worst = max(demand.points, key=lambda point: point.torque / curve.peak(point.speed))
    yield Check(
        f"{name}.peak_torque",
        worst.torque,
        "at most",
        usable * curve.peak(worst.speed),
        "N m",
        "T = (F lead / (2 pi eta) + drag) / i + J w / t, against the peak curve at that speed, less the reserve",
        {"state": worst.state.name, "speed_rpm": worst.speed / RPM, "reserve": wanted.torque_reserve},
        case.remedy("motor", f"lengthen {case.key}.ramp_time", f"lower {case.key}.rapid"),
        estimated,
        topic=Topic.DRIVE_LOAD,
    )
    yield Check(
        f"{name}.rms_torque",
        demand.rms_torque,
        "at most",
        usable * curve.continuous(demand.mean_speed),
        "N m",
        "T = sqrt(sum T_i^2 t_i / sum t_i), against the continuous curve at the mean speed, less the reserve",
        {
            "speed_rpm": demand.mean_speed / RPM,
            "reserve": wanted.torque_reserve,
            **{f"T_{point.state.name}_nm": point.torque for point in demand.points if point.state.share},
        },
        case.remedy("motor", *lighter),
        estimated,
        topic=Topic.DRIVE_LOAD,
    )


def _brake_check(demand: MotorDuty) -> Check:
    case, drive = demand.duty.case, demand.drive
    weight, motor = abs(case.loads.weight_force), drive.motor
    unrated = f"The catalogue gives no brake torque for {motor.designation}. " * (not drive.brake_torque)
    return Check(
        f"{case.name}.motor.brake",
        BRAKE_SAFETY * screw.backdrive_torque(weight, demand.lead, demand.efficiency) / drive.ratio,
        "at most",
        drive.brake_torque,
        "N m",
        "T = 2 W lead eta / (2 pi i): twice the torque of the whole weight, as if any counterbalance had failed",
        {"W_n": weight, "lead_mm": demand.lead * 1000, "eta": demand.efficiency, "i": drive.ratio},
        unrated + case.remedy("motor"),
        (drive.stepper_brake or motor).is_estimated(
            "holding_torque_nm" if isinstance(motor, StepperRow) else "brake_torque_nm"
        ),
    )


def _stepper_checks(demand: MotorDuty, motor: StepperRow) -> Iterator[Check]:
    case, curve = demand.duty.case, demand.curve
    wanted = case.requirements
    yield Check(
        f"{case.name}.motor.voltage",
        wanted.stepper_voltage,
        "at most",
        motor.max_supply_voltage_v,
        "V",
        "The drive's supply against the maker's limit",
        advice=f"lower {case.key}.stepper_voltage",
        estimated=motor.is_estimated("max_supply_voltage_v"),
    )
    worst = max(demand.points, key=lambda point: point.torque / curve.peak(point.speed))
    yield Check(
        f"{case.name}.motor.pull_out",
        worst.torque,
        "at most",
        (1 - wanted.stepper_reserve) * curve.peak(worst.speed),
        "N m",
        "Torque of the worst state against the pull-out curve, derived from the winding, less the reserve",
        {
            "state": worst.state.name,
            "speed_rpm": worst.speed / RPM,
            "supply_v": wanted.stepper_voltage,
            "holding_torque_nm": motor.holding_torque_nm,
            "reserve": wanted.stepper_reserve,
        },
        f"It would lose steps: lower {case.key}.rapid, lengthen its ramp_time, or raise its stepper_voltage.",
        estimated=True,
    )


def gearbox_checks(demand: MotorDuty) -> Iterator[Check]:
    case, gearbox = demand.duty.case, demand.drive.gearbox
    if not gearbox:
        return
    name, slower = f"{case.name}.gearbox", case.remedy("gearbox", f"lower {case.key}.rapid")
    speeds = {"speed": (demand.motor_speed(case.top_speed), gearbox.max_input_speed_rpm, "greatest")}
    if gearbox.rated_input_speed_rpm:
        speeds["mean_speed"] = (demand.mean_speed, gearbox.rated_input_speed_rpm, "mean")
    for what, (speed, limit, kind) in speeds.items():
        method = f"The {kind} input speed against the maker's limit"
        yield Check(f"{name}.{what}", speed / RPM, "at most", limit, "rpm", method, {"i": gearbox.ratio}, slower)

    screw_torques = [point.screw_torque for point in demand.points]
    torques = {
        "peak_torque": (max(screw_torques), gearbox.peak_torque_nm, "greatest"),
        "torque": (
            servo.rms_torque(screw_torques, [point.state.share for point in demand.points]),
            gearbox.rated_torque_nm,
            "RMS",
        ),
    }
    for what, (torque, rating, kind) in torques.items():
        reserve = case.requirements.torque_reserve
        yield Check(
            f"{name}.{what}",
            torque,
            "at most",
            (1 - reserve) * rating,
            "N m",
            f"The {kind} output torque against the maker's rating, less the reserve",
            {"rating_nm": rating, "reserve": reserve},
            case.remedy("gearbox", "lighten the heaviest cut"),
            gearbox.is_estimated("rated_torque_nm"),
            topic=Topic.DRIVE_LOAD,
        )


def coupling_checks(demand: MotorDuty) -> Iterator[Check]:
    case, coupling = demand.duty.case, demand.drive.coupling
    if not coupling:
        return
    torque = max(point.screw_torque for point in demand.points)
    yield Check(
        f"{case.name}.coupling.torque",
        COUPLING_SERVICE_FACTOR * torque,
        "at most",
        coupling.rated_torque_nm,
        "N m",
        "1.5 times the greatest torque on the screw, against the maker's rating",
        {"T_nm": torque},
        case.remedy("coupling", f"lengthen {case.key}.ramp_time"),
        coupling.is_estimated("rated_torque_nm"),
        topic=Topic.DRIVE_LOAD,
    )
    yield Check(
        f"{case.name}.coupling.speed",
        screw.screw_speed(case.top_speed, demand.lead) / RPM,
        "at most",
        coupling.max_speed_rpm,
        "rpm",
        "The screw's speed against the maker's limit",
        {"lead_mm": demand.lead * 1000},
        case.remedy("coupling", f"lower {case.key}.rapid"),
        coupling.is_estimated("max_speed_rpm"),
    )
