"""A single-start worm with straight flanks in its axial section (form ZA), and its wheel."""

import math
from collections.abc import Iterable

from machinegen.core.features import Hole
from machinegen.core.materials import BRASS
from machinegen.core.part import Part
from machinegen.core.shapes import Enveloped, Thread, stepped
from machinegen.formulas.gear import ADDENDUM, DEDENDUM, PRESSURE_ANGLE, Gear
from machinegen.parts.involute import THINNING, teeth
from machinegen.parts.made import machined
from machinegen.parts.rolling_bearings import BRONZE


def worm_thread(module: float, pitch_diameter: float, turns: int) -> Thread:
    """Return the threaded length of a worm, thinned for backlash. `turns` is even."""

    def width_at(height_in_modules: float) -> float:
        return module * (math.pi / 2 - THINNING - 2 * height_in_modules * math.tan(PRESSURE_ANGLE))

    return Thread(
        pitch=math.pi * module,
        turns=turns,
        root_radius=pitch_diameter / 2 - DEDENDUM * module,
        tip_radius=pitch_diameter / 2 + ADDENDUM * module,
        width_at_root=width_at(-DEDENDUM),
        width_at_tip=width_at(ADDENDUM),
    )


def worm_wheel(name: str, gear: Gear, worm_diameter: float, width: float, bore: float, holes: Iterable[Hole]) -> Part:
    """From z = 0 up, with a tooth on +x. Its teeth are drawn straight, and thinned so that the worm's helix passes."""
    # Off the middle plane, a thread gains y m / 2r on the tooth and falls back by y^2 tan(alpha) / 2r.
    helix = gear.module / (4 * (worm_diameter / 2 - gear.module) * math.tan(PRESSURE_ANGLE))
    hull = stepped((gear.tip_diameter, width), bore=bore)
    shape = Enveloped(teeth(gear, (0, width), THINNING + helix), hull)
    description = f"Worm wheel, module {gear.module:g}, {gear.teeth} teeth; hob it to suit the worm"
    return machined(name, shape, description, holes, color=BRASS, material=BRONZE)
