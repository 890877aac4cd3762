"""A single-start steel worm in a bronze wheel, with polyglycol oil: the simplified methods of DIN 3996. SI."""

import math
from dataclasses import dataclass

from machinegen.formulas.constants import STEEL_MODULUS
from machinegen.formulas.gear import DEDENDUM, PRESSURE_ANGLE
from machinegen.formulas.shaft import second_moment

# Of centrifugally cast CuSn12Ni2 against steel.
REDUCED_MODULUS = 150.6e9
FLANK_LIMIT = 520e6
SHEAR_LIMIT = 100e6
MOST_FRICTION = 0.096


@dataclass(frozen=True)
class WormGear:
    module: float
    teeth: int
    quotient: float  # the worm's pitch diameter in modules
    width: float

    @property
    def worm_diameter(self) -> float:
        return self.quotient * self.module

    @property
    def root_diameter(self) -> float:
        return self.worm_diameter - 2 * DEDENDUM * self.module

    @property
    def wheel_diameter(self) -> float:
        return self.teeth * self.module

    @property
    def centres(self) -> float:
        return (self.worm_diameter + self.wheel_diameter) / 2

    @property
    def lead_angle(self) -> float:
        return math.atan(1 / self.quotient)

    def sliding_speed(self, wheel_speed: float) -> float:
        return abs(wheel_speed) * self.teeth * self.worm_diameter / 2 / math.cos(self.lead_angle)

    def friction(self, wheel_speed: float) -> float:
        return min(0.018 + 0.026 / (self.sliding_speed(wheel_speed) + 0.2) ** 0.78, MOST_FRICTION)

    def efficiency(self, wheel_speed: float) -> float:
        """With the worm driving: tan(gamma) / tan(gamma + rho)."""
        return math.tan(self.lead_angle) / math.tan(self.lead_angle + math.atan(self.friction(wheel_speed)))

    def worm_torque(self, wheel_torque: float, wheel_speed: float) -> float:
        return wheel_torque / (self.teeth * self.efficiency(wheel_speed))

    def forces(self, wheel_torque: float, wheel_speed: float) -> tuple[float, float]:
        """On the worm: along it, and across it."""
        axial = 2 * wheel_torque / self.wheel_diameter
        tangential = 2 * self.worm_torque(wheel_torque, wheel_speed) / self.worm_diameter
        return axial, math.hypot(tangential, axial * math.tan(PRESSURE_ANGLE) / math.cos(self.lead_angle))

    def flank_stress(self, wheel_torque: float) -> float:
        """The mean Hertzian pressure, (4 / pi) sqrt(p* T E / a^3)."""
        q, z = self.quotient, self.teeth
        bearing_width = min(self.width / self.module, 2 * math.sqrt(q + 1))
        shape = 0.4 + 0.01 * z - 0.083 * bearing_width + math.sqrt(2 * q - 1) / 6.9
        shape += (q + 50 * (z + 1) / z) / (15.9 + 37.5 * q)
        return 4 / math.pi * math.sqrt(1.03 * shape * wheel_torque * REDUCED_MODULUS / self.centres**3)

    def flank_limit(self, wheel_speed: float, hours: float) -> float:
        for_life = min((25000 / hours) ** (1 / 6), 1.6)
        for_speed, for_size = 5 / (4 + self.sliding_speed(wheel_speed)), 3 / (2.9 + self.centres)
        return FLANK_LIMIT * for_life * math.sqrt(for_speed * for_size)

    def root_stress(self, wheel_torque: float) -> float:
        """Shear at the wheel's roots. Two teeth share the load, and a quarter module is allowed for wear."""
        thickness = 1.06 * (math.pi / 2 - 0.25 + 2 * DEDENDUM * math.tan(PRESSURE_ANGLE) / math.cos(self.lead_angle))
        nominal = 2 * wheel_torque / (self.wheel_diameter * self.width * self.module)
        return nominal * 0.5 * 2.9 / thickness / math.cos(self.lead_angle)

    def deflection(self, wheel_torque: float, span: float) -> float:
        """Of the worm, as a bar of its root diameter between its bearings."""
        return self.forces(wheel_torque, 0.0)[1] * span**3 / (48 * STEEL_MODULUS * second_moment(self.root_diameter, 0))

    @property
    def allowed_deflection(self) -> float:
        return 0.04e-3 * math.sqrt(1000 * self.module)


def tapered_loads(radial: float, thrust: float, axial_factor: float) -> tuple[float, float]:
    """P and P0 of the bearing that takes the thrust, in a pair of equal tapered roller bearings (ISO 281, ISO 76)."""
    axial = thrust + radial / (2 * axial_factor)  # with what the other bearing's radial load induces
    return max(radial, 0.4 * radial + axial_factor * axial), max(radial, 0.5 * radial + 0.55 * axial_factor * axial)
