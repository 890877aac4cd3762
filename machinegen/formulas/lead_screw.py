"""A trapezoidal screw in a bronze nut. Millimetres and newtons."""

import math
from dataclasses import dataclass

FLANK_ANGLE = math.radians(15)
FRICTION = 0.12


@dataclass(frozen=True)
class LeadScrew:
    diameter: float
    pitch: float

    def __str__(self) -> str:
        return f"Tr{self.diameter:g}x{self.pitch:g}"

    @property
    def pitch_diameter(self) -> float:
        return self.diameter - self.pitch / 2

    def flank_pressure(self, force: float, nut_length: float) -> float:
        """p = F P / (pi d2 H1 m), where the flanks overlap by H1 = P / 2."""
        return 2 * force / (math.pi * self.pitch_diameter * nut_length)

    def torque(self, force: float, collar_diameter: float) -> float:
        """F d2 / 2 tan(lead angle + friction angle), and the friction of the thrust collar."""
        angles = math.atan(self.pitch / (math.pi * self.pitch_diameter)) + math.atan(FRICTION / math.cos(FLANK_ANGLE))
        return force * (self.pitch_diameter * math.tan(angles) + FRICTION * collar_diameter) / 2
