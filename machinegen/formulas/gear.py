"""Spur gears with the standard 20 deg profile and no shift: geometry, and load capacity after ISO 6336."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from machinegen.core.checks import Check

PRESSURE_ANGLE = math.radians(20)
ADDENDUM, DEDENDUM, ROOT_RADIUS = 1.0, 1.25, 0.38  # in modules (ISO 53, profile A)
LEAST_TEETH = 17  # fewer are undercut
SOLID_RIM = 2.7  # modules under the teeth: 1.2 tooth depths, with which a rim counts as solid
RACK_TEETH = 1_000_000  # a wheel of this many is a rack

STEEL_ELASTICITY = 189.8e3  # Z_E of two steel gears, in Pa^0.5
FACE_LOAD_FACTOR = 1.4  # K_beta of a narrow gear without crowning
LIFE_FACTOR = 0.85  # Z_NT and Y_NT at 1e10 load cycles, their least
REVERSED_BENDING = 0.7  # on the root limit of a tooth that is loaded from both sides
LIGHT_LINE_LOAD = 100e3  # N/m; below it, pitch errors leave one tooth to carry the load
_SPEED_FACTORS = {4: 3.9, 5: 7.5, 6: 14.9, 7: 26.8, 8: 39.1, 9: 52.8, 10: 76.6, 11: 102.6}  # K1, by quality


@dataclass(frozen=True)
class GearSteel:
    """Endurance limits in Pa, for material quality MQ of ISO 6336-5. `root` is sigma_FE, twice sigma_Flim."""

    flank: float
    root: float


GEAR_STEELS = {
    "case-hardened": GearSteel(1500e6, 850e6),
    "induction-hardened": GearSteel(1150e6, 720e6),
    "unhardened": GearSteel(490e6, 400e6),
}


def involute(angle: float) -> float:
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Gear:
    """Lengths are in the module's unit."""

    module: float
    teeth: int
    internal: bool = False

    @property
    def pitch_diameter(self) -> float:
        return self.module * self.teeth

    @property
    def base_diameter(self) -> float:
        return self.pitch_diameter * math.cos(PRESSURE_ANGLE)

    @property
    def tip_diameter(self) -> float:
        return self.pitch_diameter + 2 * self.sign * ADDENDUM * self.module

    @property
    def root_diameter(self) -> float:
        return self.pitch_diameter - 2 * self.sign * DEDENDUM * self.module

    @property
    def sign(self) -> int:
        return -1 if self.internal else 1

    @property
    def flank_radius(self) -> float:
        """Of curvature, at the pitch point; negative for a hollow flank."""
        return self.sign * self.pitch_diameter / 2 * math.sin(PRESSURE_ANGLE)

    @property
    def tip_path(self) -> float:
        """Along the line of action, from the pitch point to its tip."""
        return self.sign * math.sqrt(self.tip_diameter**2 - self.base_diameter**2) / 2 - self.flank_radius

    @property
    def base_pitch(self) -> float:
        return math.pi * self.module * math.cos(PRESSURE_ANGLE)


def contact_ratio(pinion: Gear, wheel: Gear) -> float:
    return (pinion.tip_path + wheel.tip_path) / pinion.base_pitch


def interferes(pinion: Gear, wheel: Gear) -> bool:
    """Whether the wheel's tips reach below the pinion's base circle, where it has no involute."""
    return wheel.tip_path > pinion.flank_radius


@cache
def form_factors(teeth: int) -> tuple[float, float]:
    """Y_Fa and Y_Sa: the load at the tip, and the section where a 30 deg tangent touches the hobbed fillet."""
    alpha, rho = PRESSURE_ANGLE, ROOT_RADIUS
    flat = math.pi / 4 - DEDENDUM * math.tan(alpha) - (1 - math.sin(alpha)) * rho / math.cos(alpha)
    g, h = rho - DEDENDUM, 2 / teeth * (math.pi / 2 - flat) - math.pi / 3
    theta = math.pi / 6
    for _ in range(30):
        theta = 2 * g / teeth * math.tan(theta) - h
    chord = teeth * math.sin(math.pi / 3 - theta) + math.sqrt(3) * (g / math.cos(theta) - rho)
    fillet = rho + 2 * g**2 / (math.cos(theta) * (teeth * math.cos(theta) ** 2 - 2 * g))
    at_tip = math.acos(teeth * math.cos(alpha) / (teeth + 2 * ADDENDUM))
    load_angle = at_tip - (math.pi / 2 / teeth + involute(alpha) - involute(at_tip))
    arm = teeth * (math.cos(alpha) / math.cos(load_angle) - math.cos(math.pi / 3 - theta)) / 2
    arm += (rho - g / math.cos(theta)) / 2
    form = 6 * arm * math.cos(load_angle) / (chord**2 * math.cos(alpha))
    slenderness = chord / arm
    return form, (1.2 + 0.13 * slenderness) * (chord / (2 * fillet)) ** (1 / (1.21 + 2.3 / slenderness))


@dataclass(frozen=True)
class Mesh:
    """Two gears under load, in SI. `force` is tangential, and includes the application and sharing factors."""

    pinion: Gear
    wheel: Gear
    width: float
    force: float
    speed: float  # of the pitch line
    quality: int

    @property
    def dynamic_factor(self) -> float:
        """K_V by the simplified method of ISO 6336-1 and DIN 3990, which holds below the mesh's resonance."""
        line_load = max(self.force / self.width, LIGHT_LINE_LOAD) / 1000
        return 1 + (_SPEED_FACTORS[self.quality] / line_load + 0.0193) * self.resonance_speed

    @property
    def resonance_speed(self) -> float:
        """z1 v / 100 sqrt(u^2 / (1 + u^2)), in m/s. Spur gears must stay below 10."""
        return self.pinion.teeth * self.speed / 100 / math.hypot(1, self.pinion.teeth / self.wheel.teeth)

    @property
    def shares_load(self) -> bool:
        """Whether the contact ratio earns credit. If not, K_alpha takes its greatest value and cancels it."""
        return self.quality <= 7 and self.force / self.width >= LIGHT_LINE_LOAD

    @property
    def flank_stress(self) -> float:
        """Hertz's pressure at the pinion's inner point of single contact, or at the pitch point if that is more."""
        pinion, wheel = self.pinion, self.wheel
        shifts = np.array([0.0, pinion.tip_path - pinion.base_pitch])
        curvature = (1 / (pinion.flank_radius + shifts) + 1 / (wheel.flank_radius - shifts)).max()
        overlap = (4 - contact_ratio(pinion, wheel)) / 3 if self.shares_load else 1.0
        return STEEL_ELASTICITY * math.sqrt(self._line_load / math.cos(PRESSURE_ANGLE) * curvature * overlap)

    def root_stress(self, gear: Gear) -> float:
        """An internal tooth counts as a rack's."""
        overlap = 0.25 + 0.75 / contact_ratio(self.pinion, self.wheel) if self.shares_load else 1.0
        form, notch = form_factors(RACK_TEETH if gear.internal else gear.teeth)
        return self._line_load / gear.module * form * notch * overlap

    @property
    def _line_load(self) -> float:
        return self.force / self.width * self.dynamic_factor * FACE_LOAD_FACTOR

    def flank_check(self, name: str, steel: str, least: float, advice: str, estimated: bool = False) -> Check:
        limit = LIFE_FACTOR * GEAR_STEELS[steel].flank
        method = "ISO 6336-2: 0.85 sigma_Hlim over the contact stress, at the greatest load for an endless life"
        inputs = self._inputs(self.flank_stress, limit, steel)
        return Check(
            f"{name}.flank", limit / self.flank_stress, "at least", least, "", method, inputs, advice, estimated
        )

    def root_check(self, name: str, gear: Gear, steel: str, least: float, advice: str, *, both_ways: bool) -> Check:
        limit = LIFE_FACTOR * GEAR_STEELS[steel].root * (REVERSED_BENDING if both_ways else 1)
        stress = self.root_stress(gear)
        method = "ISO 6336-3, load at the tip: 0.85 sigma_FE over the root stress" + "; 0.7 for reversal" * both_ways
        inputs = self._inputs(stress, limit, steel)
        return Check(f"{name}.root", limit / stress, "at least", least, "", method, inputs, advice)

    def speed_check(self, name: str, advice: str) -> Check:
        method = "z1 v / 100 sqrt(u^2 / (1 + u^2)): beyond 10 m/s a spur mesh nears resonance"
        inputs = {"pitch_line_m_per_s": self.speed, "z1": self.pinion.teeth}
        return Check(f"{name}.speed", self.resonance_speed, "at most", 10, "m/s", method, inputs, advice)

    def _inputs(self, stress: float, limit: float, steel: str) -> dict[str, float | str]:
        return {
            "stress_mpa": stress / 1e6,
            "limit_mpa": limit / 1e6,
            "steel": steel,
            "force_n": self.force,
            "module_mm": self.pinion.module * 1000,
            "width_mm": self.width * 1000,
            "contact_ratio": contact_ratio(self.pinion, self.wheel),
            "K_V": self.dynamic_factor,
            "K_beta": FACE_LOAD_FACTOR,
        }
