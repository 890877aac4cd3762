"""A single-start steel worm in a bronze wheel, with polyglycol oil: the simplified methods of DIN 3996, in SI."""

import math
from dataclasses import dataclass

from machinegen.formulas.constants import MM_PER_M, STEEL_MODULUS
from machinegen.formulas.gear import DEDENDUM, PRESSURE_ANGLE
from machinegen.formulas.shaft import second_moment

# Of centrifugally cast CuSn12Ni2 against steel.
REDUCED_MODULUS = 150.6e9
FLANK_LIMIT = 520e6
SHEAR_LIMIT = 100e6
MOST_FRICTION = 0.096

_RATED_HOURS = 25000  # the life that the flank limit holds for
_GREATEST_LIFE_FACTOR = 1.6
_WEAR_ALLOWANCE = 0.25  # modules, off a tooth's thickness
_LOAD_SHARE = 0.5  # two teeth share the load
_DEFLECTION_AT_MODULE_1 = 0.04e-3  # m


@dataclass(frozen=True)
class WormGear:
    """A worm gear is a worm and its wheel. `teeth` and `width` are the wheel's."""

    module: float
    teeth: int
    quotient: float  # the worm's pitch diameter in modules
    width: float

    @property
    def worm_diameter(self) -> float:
        """Return the worm's pitch diameter, q m."""
        return self.quotient * self.module

    @property
    def root_diameter(self) -> float:
        """Return the worm's root diameter."""
        return self.worm_diameter - 2 * DEDENDUM * self.module

    @property
    def wheel_diameter(self) -> float:
        """Return the wheel's pitch diameter, z m."""
        return self.teeth * self.module

    @property
    def centres(self) -> float:
        """Return the distance between the axes of worm and wheel."""
        return (self.worm_diameter + self.wheel_diameter) / 2

    @property
    def lead_angle(self) -> float:
        """Return the lead angle of the worm's thread, gamma = atan(1 / q)."""
        return math.atan(1 / self.quotient)

    def sliding_speed(self, wheel_speed: float) -> float:
        """Return the speed at which the flanks slide: the worm's pitch line speed over cos(gamma)."""
        return abs(wheel_speed) * self.teeth * self.worm_diameter / 2 / math.cos(self.lead_angle)

    def friction(self, wheel_speed: float) -> float:
        """Return the coefficient of friction, 0.018 + 0.026 / (v + 0.2)^0.78 at the sliding speed v, up to a limit."""
        return min(0.018 + 0.026 / (self.sliding_speed(wheel_speed) + 0.2) ** 0.78, MOST_FRICTION)

    def efficiency(self, wheel_speed: float) -> float:
        """Return the efficiency with the worm driving, tan(gamma) / tan(gamma + rho)."""
        return math.tan(self.lead_angle) / math.tan(self.lead_angle + math.atan(self.friction(wheel_speed)))

    def worm_torque(self, wheel_torque: float, wheel_speed: float) -> float:
        """Return the torque on the worm that drives the wheel against its torque, T / (z eta)."""
        return wheel_torque / (self.teeth * self.efficiency(wheel_speed))

    def forces(self, wheel_torque: float, wheel_speed: float) -> tuple[float, float]:
        """Return the forces on the worm: along it, and across it."""
        axial = 2 * wheel_torque / self.wheel_diameter
        tangential = 2 * self.worm_torque(wheel_torque, wheel_speed) / self.worm_diameter
        separating = axial * math.tan(PRESSURE_ANGLE) / math.cos(self.lead_angle)
        return axial, math.hypot(tangential, separating)

    def flank_stress(self, wheel_torque: float) -> float:
        """Return the mean Hertzian pressure, (4 / pi) sqrt(p* T E / a^3).

        The parameter p* is 1.03 times `shape`, an empirical fit over the quotient q, the teeth z and the width.
        """
        q = self.quotient
        z = self.teeth
        bearing_width = min(self.width / self.module, 2 * math.sqrt(q + 1))
        shape = 0.4 + 0.01 * z - 0.083 * bearing_width + math.sqrt(2 * q - 1) / 6.9
        shape += (q + 50 * (z + 1) / z) / (15.9 + 37.5 * q)
        return 4 / math.pi * math.sqrt(1.03 * shape * wheel_torque * REDUCED_MODULUS / self.centres**3)

    def flank_limit(self, wheel_speed: float, hours: float) -> float:
        """Return the pressure that the wheel's flanks bear, with the factors for life, sliding speed and size."""
        for_life = min((_RATED_HOURS / hours) ** (1 / 6), _GREATEST_LIFE_FACTOR)
        for_speed = 5 / (4 + self.sliding_speed(wheel_speed))
        for_size = 3 / (2.9 + self.centres)
        return FLANK_LIMIT * for_life * math.sqrt(for_speed * for_size)

    def root_stress(self, wheel_torque: float) -> float:
        """Return the shear stress at the wheel's roots.

        It is the nominal stress F / (b m) times the load's share and the form factor 2.9 / s, over cos(gamma).
        The thickness s of the worn tooth at its root is in modules.
        """
        widening = 2 * DEDENDUM * math.tan(PRESSURE_ANGLE) / math.cos(self.lead_angle)
        thickness = 1.06 * (math.pi / 2 - _WEAR_ALLOWANCE + widening)
        nominal = 2 * wheel_torque / (self.wheel_diameter * self.width * self.module)
        return nominal * _LOAD_SHARE * 2.9 / thickness / math.cos(self.lead_angle)

    def deflection(self, wheel_torque: float, span: float) -> float:
        """Return the worm's deflection, F L^3 / (48 E I), as a bar of its root diameter between its bearings."""
        _, across = self.forces(wheel_torque, wheel_speed=0.0)
        return across * span**3 / (48 * STEEL_MODULUS * second_moment(self.root_diameter, bore=0))

    @property
    def allowed_deflection(self) -> float:
        """Return the deflection that the worm is allowed, 0.04 mm times the root of the module in mm."""
        return _DEFLECTION_AT_MODULE_1 * math.sqrt(MM_PER_M * self.module)


def tapered_loads(radial: float, thrust: float, axial_factor: float) -> tuple[float, float]:
    """Return P and P0 of the bearing that takes the thrust, in a pair of equal tapered roller bearings.

    P = 0.4 Fr + Y Fa (ISO 281) and P0 = 0.5 Fr + 0.55 Y Fa (ISO 76), and neither is less than Fr.
    """
    axial = thrust + radial / (2 * axial_factor)  # with what the other bearing's radial load induces
    dynamic = max(radial, 0.4 * radial + axial_factor * axial)
    static = max(radial, 0.5 * radial + 0.55 * axial_factor * axial)
    return dynamic, static
