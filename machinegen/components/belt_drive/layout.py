"""A chosen belt drive: its sizes and loads, its two pulleys, and its checks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from machinegen.catalog import BeltRatingRow, BeltRow, PlateRow
from machinegen.components.belt_drive.power import PowerTrain
from machinegen.components.keyed import key_check
from machinegen.core.checks import Check
from machinegen.core.materials import MACHINING_STEEL
from machinegen.core.part import Material
from machinegen.formulas import belt
from machinegen.formulas.constants import RPM
from machinegen.formulas.main_drive import Gear
from machinegen.formulas.rotor import Section
from machinegen.parts import pulley
from machinegen.parts.main_motor import PILOT_HEIGHT_MM
from machinegen.parts.parallel_key import KeyFit
from machinegen.parts.pulley import Pulley
from machinegen.parts.toothed_belt import BeltPath

PULLEY_MATERIALS = {"steel": MACHINING_STEEL, "aluminium": Material("EN AW-7075", 2810.0)}
PLATE_GAP_MM = 8.0  # from the pulleys' rear flanges to the motor plate
PLATE_MARGIN_MM = 10.0  # of the motor plate, around what it carries
RUNNING_GAP_MM = 10.0  # under the motor plate, when it is lowered to fit the belt
HUB_OVERHANG_MM = 1.0  # past the shaft's end, so that the washer clamps the hub


@dataclass(frozen=True)
class Rating:
    """A belt's power on its small pulley: from the tabulated size at or below it, up to the speed of that above."""

    row: BeltRatingRow
    max_speed_rpm: float


def rating_for(rows: list[BeltRatingRow], teeth: int) -> Rating | None:
    """`rows` are one profile's, smallest first. None if the pulley is smaller than the maker allows."""
    if not rows or teeth < rows[0].teeth:
        return None
    above = next((row for row in rows if row.teeth >= teeth), rows[-1])
    below = [row for row in rows if row.teeth <= teeth][-1]
    return Rating(below, above.speeds_rpm[-1] * min(1, above.teeth / teeth))


def plate_half_height(train: PowerTrain, row: BeltRow, motor_teeth: int) -> float:
    widest = max(pulley.flange_diameter(row, motor_teeth), *(unit.width_mm for unit in train.units.values()))
    return math.ceil(widest / 2) + PLATE_MARGIN_MM


def drive_depth(train: PowerTrain, row: BeltRow, motor_teeth: int) -> float:
    """The room that the drive needs below its axis."""
    return plate_half_height(train, row, motor_teeth) + row.fitting_travel_mm + RUNNING_GAP_MM


@dataclass(frozen=True)
class BeltDrive:
    """Lengths are in mm. z runs from the middle of the belt towards the motor."""

    train: PowerTrain
    row: BeltRow
    rating: Rating
    spindle_teeth: int
    motor_teeth: int
    length: float
    width: float
    plate: PlateRow
    output_key: KeyFit

    @property
    def path(self) -> BeltPath:
        return BeltPath(self.row, self.spindle_teeth, self.motor_teeth, self.length)

    @cached_property
    def centres(self) -> float:
        return self.path.centres

    @property
    def clear_radius(self) -> float:
        """About the spindle's axis, that the drive stays out of."""
        return round(self.centres - drive_depth(self.train, self.row, self.motor_teeth), 6)

    @property
    def face_width(self) -> float:
        return pulley.face_width(self.row, self.width)

    @property
    def plate_face(self) -> float:
        """The z at which the motor plate lies on the machine."""
        return self.face_width / 2 + PLATE_GAP_MM

    @property
    def mounting_face(self) -> float:
        """The z of the flange of the motor or gearbox."""
        return self.plate_face + self.plate.thickness_mm

    @property
    def tensioning_travel(self) -> float:
        return belt.TENSIONING_TRAVEL * self.centres

    @property
    def teeth_in_mesh(self) -> float:
        small, large = sorted(self.path.diameters)
        return belt.teeth_in_mesh(min(self.spindle_teeth, self.motor_teeth), small, large, self.centres)

    @property
    def service_factor(self) -> float:
        return self.train.requirements.belt.service_factor + belt.speed_up_addition(self.train.belt_ratio)

    @property
    def pull(self) -> float:
        return belt.pull(self.train.greatest_torque, self.path.diameters[0] / 1000)

    @property
    def shaft_load(self) -> float:
        return belt.shaft_load(self.pull)

    @property
    def span_length(self) -> float:
        return belt.span_length(*self.path.diameters, self.centres)

    @property
    def mass_per_length(self) -> float:
        return self.row.mass_kg_per_m_per_10mm * self.width / 10

    @property
    def span_frequency(self) -> float:
        return belt.span_frequency(self.shaft_load / 2, self.mass_per_length, self.span_length / 1000)

    @property
    def belt_inertia(self) -> float:
        """At the spindle."""
        return self.mass_per_length * self.length / 1000 * (self.path.diameters[0] / 2000) ** 2

    @cached_property
    def motor_pulley(self) -> Pulley:
        """Its hub reaches through the motor plate, to the shoulder of the shaft."""
        end = self.mounting_face - self.train.output.shaft_length_mm - HUB_OVERHANG_MM
        return self._pulley(self.motor_teeth, self.output_key, (end, self.mounting_face - PILOT_HEIGHT_MM))

    def spindle_pulley(self, key: KeyFit, hub_length: float) -> Pulley:
        return self._pulley(self.spindle_teeth, key, (-self.face_width / 2, hub_length - self.face_width / 2))

    def _pulley(self, teeth: int, key: KeyFit, hub: tuple[float, float]) -> Pulley:
        keys = self.train.requirements.belt
        material = PULLEY_MATERIALS[keys.pulley_material]
        return Pulley(self.row, teeth, self.width, key, hub, material, keys.pulley_style == "webbed")

    @property
    def width_factor(self) -> float:
        return self.row.width_factors[self.row.widths_mm.index(self.width)]

    def rating_check(self, gear: Gear) -> Check:
        requirements, table = self.train.requirements, self.rating.row
        to_small_pulley = max(self.train.belt_ratio, 1) / RPM
        corners = [
            requirements.min_speed,
            gear.top_speed,
            *gear.corner_speeds,
            *np.divide(table.speeds_rpm, to_small_pulley),
        ]
        speeds = np.clip(corners, min(requirements.min_speed, gear.top_speed), gear.top_speed)
        design_kw = gear.torque_at(speeds) * speeds / gear.efficiency * self.service_factor / 1000
        table_kw = belt.rated_power(speeds * to_small_pulley, table.speeds_rpm, table.powers_kw)
        worst = int(np.argmax(design_kw / table_kw))
        mesh = belt.mesh_factor(self.teeth_in_mesh)
        length = belt.length_factor(self.length, self.row.length_limits_mm, self.row.length_factors)
        return Check(
            f"belt.power.{gear.name}",
            float(design_kw[worst]),
            "at most",
            float(table_kw[worst]) * self.width_factor * mesh * length,
            "kW",
            "Motor power times the service factor, against the maker's rating, at the worst speed of the gear",
            {
                "spindle_speed_rpm": float(speeds[worst]) / RPM,
                "tabulated_kw": float(table_kw[worst]),
                "service_factor": self.service_factor,
                "width_mm": self.width,
                "width_factor": self.width_factor,
                "teeth_in_mesh": self.teeth_in_mesh,
                "mesh_factor": mesh,
                "length_factor": length,
            },
            "release the pins in [belt] for a wider belt or larger pulleys, or set drive.torque_limit",
            table.is_estimated("powers_kw"),
        )

    def checks(self) -> Iterator[Check]:
        train, output = self.train, self.train.output
        yield Check(
            "belt.speed",
            train.requirements.max_speed * max(train.belt_ratio, 1) / RPM,
            "at most",
            self.rating.max_speed_rpm,
            "rpm",
            "Speed of the small pulley, against the highest at which the maker rates the belt on it",
            {
                "small_pulley_teeth": min(self.spindle_teeth, self.motor_teeth),
                "belt_speed_m_s": train.requirements.max_speed * self.path.diameters[0] / 2000,
            },
            "lower spindle.max_speed, or release the pins in [belt] for smaller pulleys",
            self.rating.row.is_estimated("speeds_rpm"),
        )
        yield from map(self.rating_check, train.gears)
        name = "gearbox" if train.gearbox else "motor"
        if output.radial_load_n:
            # The limit holds at the shaft's middle. The bearing is taken to lie one shaft diameter inside the flange.
            middle, belt_middle = (
                output.shaft_diameter_mm + z for z in (output.shaft_length_mm / 2, self.mounting_face)
            )
            yield Check(
                f"{name}.radial_load",
                self.shaft_load,
                "at most",
                output.radial_load_n * min(middle / belt_middle, 1),
                "N",
                "The tensioned belt's shaft load, 1.1 times its greatest pull, against the limit at its overhang",
                {"pull_n": self.pull, "limit_at_middle_n": output.radial_load_n, "overhang_mm": self.mounting_face},
                "release the pins in [belt] for larger pulleys, or set drive.torque_limit",
                output.is_estimated("radial_load_n"),
            )
        torque, estimated = train.greatest_torque / train.belt_ratio, output.is_estimated("shaft_diameter_mm")
        yield key_check(f"{name}.key", self.output_key, torque, "set drive.torque_limit", estimated)

    def spindle_side_inertia(self, rotor: float, motor_pulley: float) -> float:
        """Everything that the gearbox's output drives, reduced to the spindle."""
        return rotor + self.belt_inertia + motor_pulley * self.train.belt_ratio**2


def pulley_rings(wheel: Pulley, middle_mm: float = 0.0) -> list[Section]:
    """Plain rings in SI, to estimate a pulley's mass before it is built."""
    density = wheel.material.density_kg_m3
    return [
        Section((middle_mm + start) / 1000, (middle_mm + end) / 1000, outer / 1000, bore / 1000, density)
        for (start, end), outer, bore in wheel.rings
    ]
