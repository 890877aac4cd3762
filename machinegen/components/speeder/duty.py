"""What a design asks of a speeder head, with its defaults filled in. SI, but for names in mm."""

import math
from dataclasses import dataclass

from machinegen.catalog import Catalog, ColletRow, TaperRow
from machinegen.catalog.selection import selectable
from machinegen.components.speeder.keys import SharedCut, Speeder
from machinegen.errors import InputError
from machinegen.formulas import cutting
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.planetary import Train, trains
from machinegen.formulas.work_materials import WORK_MATERIALS
from machinegen.inputs.units import mm, mm_or

DEFAULT_SHANK_MM = 10.0
CUTTING_SPEED = 3.0  # m/s, of carbide in steel
PIN_DIAMETER_MM = 18.0
TOOL_LENGTH = 3  # diameters of its shank
# The usual distances of the arrester pin, beside a spindle nose below and above this diameter.
LARGE_NOSE_MM = 100
SMALL_ARRESTER_MM = 65.0
LARGE_ARRESTER_MM = 80.0
FEED_PER_TOOTH = 0.009  # of a default tool's diameter
FASTEST_CUT = 0.95  # of the top speed


@dataclass(frozen=True, eq=False)
class SpeederDuty:
    """The design's keys alone settle the tool, its cuts and the teeth of the gears."""

    keys: Speeder
    taper: TaperRow
    collet: ColletRow
    shank_mm: float
    tool_length_mm: float
    arrester_radius_mm: float
    train: Train
    cuts: dict[str, CutResult]
    shares: dict[str, float]

    @property
    def top_speed(self) -> float:
        """Return the fast spindle's speed at the machine's top speed."""
        return self.keys.input.max_speed * self.train.ratio


def speeder_duty(keys: Speeder, catalog: Catalog) -> SpeederDuty:
    """Fill in the defaults of a design."""
    stated = {name: cut for name, cut in keys.cuts.items() if cut.enabled}
    shank = _shank_mm(keys, stated)
    rows = selectable(catalog.collets, keys.output.collet, "output.collet")
    collets = sorted(rows, key=lambda row: row.max_shank_mm)
    if stated:
        cuts = {name: cut.result() for name, cut in stated.items()}
        weights = {name: cut.share for name, cut in stated.items()}
    else:
        cuts = _default_cuts(shank / MM_PER_M, keys.output.max_speed)
        weights = dict.fromkeys(cuts, 1.0)
    taper = catalog.tapers.get(keys.input.taper, "input.taper")
    return SpeederDuty(
        keys=keys,
        taper=taper,
        collet=next((row for row in collets if row.max_shank_mm >= shank), collets[-1]),
        shank_mm=shank,
        tool_length_mm=mm_or(keys.tool.length, TOOL_LENGTH * shank),
        arrester_radius_mm=_arrester_mm(keys, taper),
        train=_train(keys),
        cuts=cuts,
        shares={name: weight / sum(weights.values()) for name, weight in weights.items()},
    )


def _shank_mm(keys: Speeder, cuts: dict[str, SharedCut]) -> float:
    if keys.tool.shank:
        return round(MM_PER_M * keys.tool.shank, 3)
    return math.ceil(max((MM_PER_M * cut.diameter for cut in cuts.values()), default=DEFAULT_SHANK_MM) - 1e-6)


def _arrester_mm(keys: Speeder, taper: TaperRow) -> float:
    least = math.ceil(taper.nose_diameter_mm / 2 + PIN_DIAMETER_MM / 2 + 1)
    if not keys.input.arrester_radius:
        return max(SMALL_ARRESTER_MM if taper.nose_diameter_mm < LARGE_NOSE_MM else LARGE_ARRESTER_MM, least)
    if (radius := mm(keys.input.arrester_radius)) < least:
        raise InputError(f"input.arrester_radius: the pin would meet the machine's spindle; give at least {least} mm")
    return radius


def _default_cuts(shank: float, top_speed: float) -> dict[str, CutResult]:
    """Return a cut with an end mill as large as the shank, and one with a mill that needs the top speed."""

    def end_mill(diameter: float) -> CutResult:
        return cutting.milling(
            WORK_MATERIALS["steel"],
            diameter=diameter,
            teeth=3,
            width=diameter / 2,
            depth=diameter / 10,
            feed_per_tooth=FEED_PER_TOOTH * diameter,
            cutting_speed=min(CUTTING_SPEED, FASTEST_CUT * top_speed * diameter / 2),
            entering_angle=math.pi / 2,
            rake_angle=math.radians(10),
        )

    return {"large-end-mill": end_mill(shank), "small-end-mill": end_mill(min(shank, 2 * CUTTING_SPEED / top_speed))}


def _train(keys: Speeder) -> Train:
    gears = keys.gears
    if gears.sun_teeth and gears.planet_teeth:
        train = Train(gears.sun_teeth, gears.planet_teeth, gears.planets)
        if train.fault:
            raise InputError(f"gears.sun_teeth and gears.planet_teeth: {train.fault}; change or remove one of them")
        return train
    ratio = keys.output.max_speed / keys.input.max_speed
    for train in trains(ratio, gears.planets, gears.least_teeth):
        if gears.sun_teeth in (None, train.sun) and gears.planet_teeth in (None, train.planet):
            return train
    raise InputError(
        f"gears: no train of {gears.planets} planets gives a ratio of {ratio:.4g} with these teeth; "
        "remove sun_teeth and planet_teeth, or use three planets"
    )
