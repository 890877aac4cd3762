"""The cuts that a mill of each size is built for, unless its design file changes them."""

from typing import Any, Literal

Taper = Literal["ISO 30", "ISO 40", "ISO 50"]

# The least geometric mean of the three travels, in metres.
_FROM_SIZE: dict[Taper, float] = {"ISO 50": 0.75, "ISO 40": 0.45, "ISO 30": 0.0}
TOOL_MASS_KG: dict[str, float] = {"ISO 50": 15.0, "ISO 40": 6.0, "ISO 30": 3.0}

_FACE = {"kind": "milling", "material": "steel", "entering_angle": "88 deg", "rake_angle": "16 deg"}
_SLOT = {"kind": "milling", "material": "stainless", "teeth": 4, "cutting_speed": "100 m/min", "rake_angle": "10 deg"}
_DRILL = {
    "kind": "drilling",
    "material": "stainless",
    "cutting_speed": "10 m/min",
    "entering_angle": "65 deg",
    "rake_angle": "25 deg",
}
# ISO 50 has the cuts of the published mill; the smaller sets scale them to the cutters that each taper usually holds.
_SIZES: dict[Taper, dict[str, dict[str, Any]]] = {
    "ISO 50": {
        "face_mill": {"diameter": "80 mm", "teeth": 7, "cutting_speed": "100 m/min"},
        "roughing": {"depth": "5 mm", "feed": "0.2 mm"},
        "finishing": {"depth": "0.5 mm", "feed": "0.1 mm"},
        "slotting": {"diameter": "12 mm", "depth": "4 mm", "feed": "0.2 mm"},
        "drilling": {"diameter": "20 mm", "pilot_diameter": "5 mm", "feed": "0.2 mm"},
    },
    "ISO 40": {
        "face_mill": {"diameter": "50 mm", "teeth": 5, "cutting_speed": "120 m/min"},
        "roughing": {"depth": "3 mm", "feed": "0.15 mm"},
        "finishing": {"depth": "0.4 mm", "feed": "0.08 mm"},
        "slotting": {"diameter": "10 mm", "depth": "2.5 mm", "feed": "0.1 mm"},
        "drilling": {"diameter": "14 mm", "pilot_diameter": "4 mm", "feed": "0.15 mm"},
    },
    "ISO 30": {
        "face_mill": {"diameter": "32 mm", "teeth": 4, "cutting_speed": "120 m/min"},
        "roughing": {"depth": "2 mm", "feed": "0.1 mm"},
        "finishing": {"depth": "0.3 mm", "feed": "0.06 mm"},
        "slotting": {"diameter": "8 mm", "depth": "1.5 mm", "feed": "0.06 mm"},
        "drilling": {"diameter": "10 mm", "pilot_diameter": "3 mm", "feed": "0.12 mm"},
    },
}


def usual_taper(x_travel: float, y_travel: float, z_travel: float) -> Taper:
    """Return the taper that a mill of these travels, in metres, usually has."""
    size = (x_travel * y_travel * z_travel) ** (1 / 3)
    return next(taper for taper, least in _FROM_SIZE.items() if size >= least)


def default_cuts(taper: Taper) -> dict[str, dict[str, Any]]:
    """Return the four cuts for a taper, as a design file would state them."""
    sizes = _SIZES[taper]
    return {
        "roughing": _FACE | sizes["face_mill"] | sizes["roughing"],
        "finishing": _FACE | sizes["face_mill"] | sizes["finishing"],
        "slotting": _SLOT | sizes["slotting"],
        "drilling": _DRILL | sizes["drilling"],
    }
