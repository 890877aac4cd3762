"""What a lathe of a given swing usually has. Millimetres, rpm and N/um."""

import math
from typing import Any, NamedTuple

from machinegen.catalog.stock import round_up
from machinegen.formulas.constants import MM_PER_M


class WorkMaterial(NamedTuple):
    """This is what a lathe's defaults need to know of a work material."""

    density_kg_m3: float
    roughing_m_per_min: float  # with carbide


WORK = {
    "steel": WorkMaterial(density_kg_m3=7850, roughing_m_per_min=150),
    "alloy-steel": WorkMaterial(density_kg_m3=7850, roughing_m_per_min=120),
    "stainless": WorkMaterial(density_kg_m3=7900, roughing_m_per_min=100),
    "cast-iron": WorkMaterial(density_kg_m3=7200, roughing_m_per_min=120),
    "aluminium": WorkMaterial(density_kg_m3=2700, roughing_m_per_min=300),
    "brass": WorkMaterial(density_kg_m3=8500, roughing_m_per_min=250),
    "bronze": WorkMaterial(density_kg_m3=8800, roughing_m_per_min=180),
    "titanium": WorkMaterial(density_kg_m3=4430, roughing_m_per_min=50),
    "hardwood": WorkMaterial(density_kg_m3=700, roughing_m_per_min=300),
}

_TOP_SPEED_TIMES_SWING = 1.07e6  # rpm mm, which is 56 m/s at the swing
_MOST_RPM = 4500
_LEAST_BORE = 16
_X_PAST_SWING = 10
_LEAST_BED_WALL = 8
_CAST_WALL_FACTOR = 1.5
_SHANK_UP_TO_SWING = {300: 12, 360: 16, 420: 20}
_LARGEST_SHANK = 25

_REFERENCE_SWING = 268
_REFERENCE_FEED = 0.2  # of the roughing cut at that swing; it grows with the root of the swing
_FINISHING_DEPTH = 0.3
_FINISHING_FEED = 0.08
_FINISHING_SPEED = 1.5  # times the roughing speed
# A cut runs at no more than these shares of the top speed, unless the lowest speed is higher.
_ROUGHING_RPM_SHARE = 0.5
_FINISHING_RPM_SHARE = 0.6
_RANGE_MARGIN = 0.002  # keeps a cutting speed inside the spindle's range after it is rounded


def top_speed(swing: float) -> float:
    """Return the spindle's top speed, to the nearest 100 rpm."""
    return min(_MOST_RPM, round(_TOP_SPEED_TIMES_SWING / swing, -2))


def bore(swing: float) -> float:
    """Return the diameter of the bar that passes the spindle: 0.09 of the swing."""
    return max(_LEAST_BORE, round(0.09 * swing))


def chuck(swing: float) -> float:
    """Return the least diameter of the chuck: 0.4 of the swing."""
    return 0.4 * swing


def swing_over_slide(swing: float) -> float:
    """Return the diameter that clears the cross slide: 0.44 of the swing, in steps of 5 mm."""
    return round_up(0.44 * swing, 5)


def x_travel(swing: float) -> float:
    """Return the travel of the cross slide: a little more than the swing's radius, in steps of 10 mm."""
    return round_up(swing / 2 + _X_PAST_SWING, 10)


def shank(swing: float) -> float:
    """Return the side of a tool's square shank."""
    return next((size for most, size in _SHANK_UP_TO_SWING.items() if swing <= most), _LARGEST_SHANK)


def saddle(swing: float) -> float:
    """Return the least stock that the saddle is made of."""
    return swing / 10


def slide(swing: float) -> float:
    """Return the least stock that the cross slide is made of."""
    return swing / 16


def bed_wall(swing: float, is_cast: bool) -> float:
    """Return the least wall of the bed. Iron is half as thick again as steel."""
    welded = max(swing / 32, _LEAST_BED_WALL)
    return _CAST_WALL_FACTOR * welded if is_cast else welded


def stiffness(swing: float) -> float:
    """Return the stiffness at the tool: 1 N/um for each 25 mm of swing."""
    return round(swing / 25)


def cuts(swing: float, material: str, slowest: float, fastest: float) -> dict[str, dict[str, Any]]:
    """Return a roughing and a finishing cut, between the spindle's `slowest` and `fastest` speeds."""

    def cut(*, diameter: float, depth: float, feed: float, cutting_speed: float, most_rpm: float) -> dict[str, Any]:
        circumference_m = math.pi * diameter / MM_PER_M
        rpm = min(cutting_speed / circumference_m, most_rpm)
        rpm = max(rpm, (1 + _RANGE_MARGIN) * slowest)
        rpm = min(rpm, (1 - _RANGE_MARGIN) * fastest)
        return {
            "kind": "turning",
            "diameter": f"{diameter:g} mm",
            "depth": f"{depth:.1f} mm",
            "feed": f"{feed:.2f} mm",
            "cutting_speed": f"{rpm * circumference_m:.4g} m/min",
        }

    roughing_speed = WORK[material].roughing_m_per_min
    return {
        "roughing": cut(
            diameter=round(swing / 5),
            depth=swing / 200,
            feed=_REFERENCE_FEED * math.sqrt(swing / _REFERENCE_SWING),
            cutting_speed=roughing_speed,
            most_rpm=_ROUGHING_RPM_SHARE * fastest,
        ),
        "finishing": cut(
            diameter=round(swing / 8),
            depth=_FINISHING_DEPTH,
            feed=_FINISHING_FEED,
            cutting_speed=_FINISHING_SPEED * roughing_speed,
            most_rpm=_FINISHING_RPM_SHARE * fastest,
        ),
    }
