"""The duty cycle of a rotary axis, and a motor against it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from machinegen.components.motor_summary import torque_limits
from machinegen.components.rotary_axis.keys import RotaryAxis
from machinegen.core.checks import Check
from machinegen.formulas import servo
from machinegen.formulas.constants import RPM
from machinegen.results.motor import MotorResult, OperatingPoint


@dataclass(frozen=True)
class DutyPoint:
    name: str
    share: float
    speed: float
    torque: float
    accelerating: bool = False


def axis_duty(
    keys: RotaryAxis, *, cutting: float, unbalance: float, friction: float, inertia: float
) -> list[DutyPoint]:
    """At the axis, with the unbalance at its worst angle in every state."""
    moving, idle = unbalance + friction, 1 - keys.cutting_share
    ramp = servo.accelerating_torque(inertia, keys.speed, keys.ramp_time)
    return [
        DutyPoint("cutting", keys.cutting_share, keys.feed_speed, cutting + moving),
        DutyPoint("accelerating", 0.1 * idle, keys.speed, moving + ramp, accelerating=True),
        DutyPoint("rapid", 0.2 * idle, keys.speed, moving),
        DutyPoint("rest", 0.7 * idle, 0.0, unbalance),
    ]


def mean_speed(points: list[DutyPoint]) -> float:
    return sum(point.share * point.speed * (0.5 if point.accelerating else 1) for point in points)


@dataclass(frozen=True)
class MotorLoad:
    """`points` are at the motor's shaft, with its own rotor's inertia."""

    curve: servo.TorqueCurve
    points: list[DutyPoint]
    reserve: float

    @property
    def rms_torque(self) -> float:
        return servo.rms_torque([point.torque for point in self.points], [point.share for point in self.points])

    def checks(self, name: str, advice: str, estimated: bool) -> Iterator[Check]:
        curve, usable, speed = self.curve, 1 - self.reserve, max(point.speed for point in self.points)
        method = "The greatest speed against the motor's limit"
        yield Check(
            f"{name}.speed", speed / RPM, "at most", curve.max_speed / RPM, "rpm", method, {}, advice, estimated
        )
        lasting = [point for point in self.points if not point.accelerating]
        limits: dict[str, tuple[list[DutyPoint], Callable[[float], float], float, str]] = {
            "continuous": (lasting, curve.continuous, 1.0, "A cut or a hold may last, so against the continuous curve"),
            "peak": (self.points, curve.peak, usable, "The worst state against the peak curve, less the reserve"),
        }
        for what, (points, available, share, method) in limits.items():
            _, worst = max(
                ((point.torque / available(point.speed), point) for point in points), key=lambda each: each[0]
            )
            inputs: dict[str, float | str] = {"state": worst.name, "speed_rpm": worst.speed / RPM}
            limit = share * available(worst.speed)
            yield Check(
                f"{name}.{what}_torque", worst.torque, "at most", limit, "N m", method, inputs, advice, estimated
            )
        method = "sqrt(sum T^2 t / sum t), against the continuous curve at the mean speed, less the reserve"
        limit, inputs = (
            usable * curve.continuous(mean_speed(self.points)),
            {f"T_{p.name}_nm": p.torque for p in self.points},
        )
        yield Check(f"{name}.rms_torque", self.rms_torque, "at most", limit, "N m", method, inputs, advice, estimated)

    def result(self, designation: str, *, rotor_inertia: float, brake: bool) -> MotorResult:
        """Return what is reported of the motor that bears this load."""
        return MotorResult(
            designation=designation,
            rotor_inertia_kg_m2=rotor_inertia,
            brake=brake,
            rated_torque_nm=self.curve.rated_torque,
            curve=torque_limits(self.curve),
            duty_points=[
                OperatingPoint(name=point.name, speed_rpm=point.speed / RPM, torque_nm=point.torque)
                for point in self.points
            ],
            rms_point=OperatingPoint(speed_rpm=mean_speed(self.points) / RPM, torque_nm=self.rms_torque),
        )
