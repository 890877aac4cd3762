"""A trapezoidal screw in a bronze nut. Lengths are in mm and forces in N."""

import math
from dataclasses import dataclass

FLANK_ANGLE = math.radians(15)
FRICTION = 0.12


@dataclass(frozen=True)
class LeadScrew:
    """A lead screw has a single start, and prints as its designation, such as Tr10x2."""

    diameter: float
    pitch: float

    def __str__(self) -> str:
        return f"Tr{self.diameter:g}x{self.pitch:g}"

    @property
    def pitch_diameter(self) -> float:
        """Return the diameter at the middle of the flanks, d2 = d - P / 2."""
        return self.diameter - self.pitch / 2

    def flank_pressure(self, force: float, nut_length: float) -> float:
        """Return p = F P / (pi d2 H1 m) in MPa, where the flanks overlap by H1 = P / 2."""
        return 2 * force / (math.pi * self.pitch_diameter * nut_length)

    def torque(self, force: float, collar_diameter: float) -> float:
        """Return the torque in N mm: F d2 / 2 tan(lead angle + friction angle), and the thrust collar's friction."""
        lead_angle = math.atan(self.pitch / (math.pi * self.pitch_diameter))
        friction_angle = math.atan(FRICTION / math.cos(FLANK_ANGLE))
        return force * (self.pitch_diameter * math.tan(lead_angle + friction_angle) + FRICTION * collar_diameter) / 2
