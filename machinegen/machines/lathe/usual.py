"""What a lathe of a given swing usually has. Millimetres, rpm and N/um."""

import math
from typing import Any

from machinegen.catalog.stock import round_up

# Density in kg/m3, and a roughing speed for carbide in m/min.
WORK = {
    "steel": (7850, 150),
    "alloy-steel": (7850, 120),
    "stainless": (7900, 100),
    "cast-iron": (7200, 120),
    "aluminium": (2700, 300),
    "brass": (8500, 250),
    "bronze": (8800, 180),
    "titanium": (4430, 50),
    "hardwood": (700, 300),
}


def top_speed(swing: float) -> float:
    return min(4500, round(1.07e6 / swing, -2))


def bore(swing: float) -> float:
    return max(16, round(0.09 * swing))


def chuck(swing: float) -> float:
    return 0.4 * swing


def swing_over_slide(swing: float) -> float:
    return round_up(0.44 * swing, 5)


def x_travel(swing: float) -> float:
    return round_up(swing / 2 + 10, 10)


def shank(swing: float) -> float:
    return 12 if swing <= 300 else 16 if swing <= 360 else 20 if swing <= 420 else 25


def saddle(swing: float) -> float:
    """Return the least stock that the saddle is made of."""
    return swing / 10


def slide(swing: float) -> float:
    """Return the least stock that the cross slide is made of."""
    return swing / 16


def bed_wall(swing: float, is_cast: bool) -> float:
    """Return the least wall of the bed. Iron is half as thick again as steel."""
    return max(swing / 32, 8) * (1.5 if is_cast else 1)


def stiffness(swing: float) -> float:
    return round(swing / 25)


def cuts(swing: float, material: str, slowest: float, fastest: float) -> dict[str, dict[str, Any]]:
    """Roughing and finishing, at speeds that the spindle has."""

    def cut(diameter: float, depth: float, feed: float, cutting_speed: float, most: float) -> dict[str, Any]:
        per_rpm = math.pi * diameter / 1000
        speed = min(max(min(cutting_speed / per_rpm, most), 1.002 * slowest), 0.998 * fastest)
        sizes = {"diameter": f"{diameter:g} mm", "depth": f"{depth:.1f} mm", "feed": f"{feed:.2f} mm"}
        return {"kind": "turning", **sizes, "cutting_speed": f"{speed * per_rpm:.4g} m/min"}

    speed = WORK[material][1]
    return {
        "roughing": cut(round(swing / 5), swing / 200, 0.2 * math.sqrt(swing / 268), speed, 0.5 * fastest),
        "finishing": cut(round(swing / 8), 0.3, 0.08, 1.5 * speed, 0.6 * fastest),
    }
