"""A simple planetary stage with its ring held: tooth counts that assemble, speeds, and the load on a planet."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass

from machinegen.formulas.gear import ADDENDUM, Gear, interferes
from machinegen.formulas.shaft import nominal_stresses

PLANET_GAP = 1.0  # modules between the tips of two planets
RATIO_EXCESS = 0.06  # by which whole teeth may exceed the ratio asked for
RATIO_STEPS = (0.001, 0.03)  # of excess; within each, fewer teeth count for more than a closer ratio
SPARE_TEETH = 12  # beyond the least, on the smaller of sun and planet
_LOAD_SHARING = {3: 1.1, 4: 1.25, 5: 1.35}  # K_gamma, by planets


@dataclass(frozen=True)
class Train:
    sun: int
    planet: int
    planets: int

    @property
    def ring(self) -> int:
        return self.sun + 2 * self.planet

    @property
    def ratio(self) -> float:
        """Turns of the sun for one of the carrier (Willis)."""
        return 1 + self.ring / self.sun

    @property
    def planet_ratio(self) -> float:
        """Turns of a planet on its pin for one of the carrier."""
        return -self.ring / self.planet

    @property
    def fault(self) -> str:
        """Why it cannot be built; empty if it can."""
        if (self.sun + self.ring) % self.planets:
            return f"(sun + ring) / planets = {self.sun + self.ring} / {self.planets} is not whole"
        if (self.sun + self.planet) * math.sin(math.pi / self.planets) < self.planet + 2 * ADDENDUM + PLANET_GAP:
            return "the planets would touch one another"
        sun, planet, ring = self.gears(1.0)
        if any(interferes(*pair) for pair in ((sun, planet), (planet, sun), (planet, ring))):
            return "the tips of one gear would dig into the roots of another"
        return ""

    def gears(self, module: float) -> tuple[Gear, Gear, Gear]:
        return Gear(module, self.sun), Gear(module, self.planet), Gear(module, self.ring, internal=True)

    def orbit_radius(self, module: float) -> float:
        return module * (self.sun + self.planet) / 2

    def tooth_force(self, sun_torque: float, module: float) -> float:
        """Tangential, in either mesh of the planet that carries most."""
        return _LOAD_SHARING[self.planets] * 2 * sun_torque / (module * self.sun * self.planets)

    def pitch_line_speed(self, sun_speed: float, module: float) -> float:
        """As the carrier sees it."""
        return sun_speed * (1 - 1 / self.ratio) * module * self.sun / 2

    def pin_load(self, sun_torque: float, sun_speed: float, module: float, planet_mass: float) -> float:
        """Both tooth forces along the orbit, and the planet's centrifugal force across it."""
        centrifugal = planet_mass * self.orbit_radius(module) * (sun_speed / self.ratio) ** 2
        return math.hypot(2 * self.tooth_force(sun_torque, module), centrifugal)

    def inertia_at_sun(self, *, sun: float, carrier: float, planet: float, planet_mass: float, module: float) -> float:
        """From each member's inertia about its own axis."""
        each = planet_mass * self.orbit_radius(module) ** 2 + planet * (1 + self.planet_ratio) ** 2
        return sun + (carrier + self.planets * each) / self.ratio**2


def trains(ratio: float, planets: int, least_teeth: int) -> list[Train]:
    """Those that can be built and give at least the ratio: the closest first, and then the smallest."""

    def candidates() -> Iterator[Train]:
        for sun in range(least_teeth, 4 * (least_teeth + SPARE_TEETH)):
            low, high = (sun * (each - 2) / 2 for each in (ratio * (1 - 1e-4), ratio * (1 + RATIO_EXCESS)))
            for planet in range(max(math.ceil(low), least_teeth), math.floor(high) + 1):
                if min(sun, planet) <= least_teeth + SPARE_TEETH:
                    yield Train(sun, planet, planets)

    sound = (train for train in candidates() if not train.fault)
    return sorted(sound, key=lambda train: (bisect(RATIO_STEPS, train.ratio / ratio - 1), train.ring))


def spindle_stress(
    *, moment: float, thrust: float, torque: float, outer: float, notch: tuple[float, float], bore: float = 0.0
) -> float:
    """Tresca's stress in the sun's shaft: sqrt((kb (bending + axial))^2 + 4 (kt shear)^2)."""
    bending, shear = nominal_stresses(moment, torque, outer, bore)
    return math.hypot(notch[0] * (bending + 4 * thrust / (math.pi * (outer**2 - bore**2))), 2 * notch[1] * shear)
