"""What a design asks of a speeder head, with its defaults filled in. SI, but for names in mm."""

import math
from dataclasses import dataclass

from machinegen.catalog import Catalog, ColletRow, TaperRow
from machinegen.catalog.selection import selectable
from machinegen.errors import InputError
from machinegen.formulas import cutting
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.planetary import Train, trains
from machinegen.formulas.work_materials import WORK_MATERIALS
from machinegen.machines.speeder_head.design import Design, SharedCut

DEFAULT_SHANK_MM = 10.0
CUTTING_SPEED = 3.0  # m/s, of carbide in steel
PIN_DIAMETER_MM = 18.0


@dataclass(frozen=True, eq=False)
class Needs:
    design: Design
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
        return self.design.input.max_speed * self.train.ratio


def needs_of(design: Design, catalog: Catalog) -> Needs:
    given = {name: cut for name, cut in design.cuts.items() if cut.enabled}
    shank = _shank_mm(design, given)
    collets = sorted(selectable(catalog.collets, design.output.collet, "output.collet"), key=lambda r: r.max_shank_mm)
    collet = next((row for row in collets if row.max_shank_mm >= shank), collets[-1])
    cuts = {name: cut.result() for name, cut in given.items()} or _default_cuts(shank / 1000, design.output.max_speed)
    weights = {name: given[name].share if given else 1.0 for name in cuts}
    shares = {name: weight / sum(weights.values()) for name, weight in weights.items()}
    taper = catalog.tapers.get(design.input.taper, "input.taper")
    length = round(1000 * design.tool.length, 6) if design.tool.length else 3 * shank
    return Needs(design, taper, collet, shank, length, _arrester_mm(design, taper), _train(design), cuts, shares)


def _shank_mm(design: Design, cuts: dict[str, SharedCut]) -> float:
    if design.tool.shank:
        return round(1000 * design.tool.shank, 3)
    return math.ceil(max((1000 * cut.diameter for cut in cuts.values()), default=DEFAULT_SHANK_MM) - 1e-6)


def _arrester_mm(design: Design, taper: TaperRow) -> float:
    least = math.ceil(taper.nose_diameter_mm / 2 + PIN_DIAMETER_MM / 2 + 1)
    if not design.input.arrester_radius:
        return max(65.0 if taper.nose_diameter_mm < 100 else 80.0, least)
    if (radius := round(1000 * design.input.arrester_radius, 6)) < least:
        raise InputError(f"input.arrester_radius: the pin would meet the machine's spindle; give at least {least} mm")
    return radius


def _default_cuts(shank: float, top_speed: float) -> dict[str, CutResult]:
    def end_mill(diameter: float) -> CutResult:
        return cutting.milling(
            WORK_MATERIALS["steel"],
            diameter=diameter,
            teeth=3,
            width=diameter / 2,
            depth=diameter / 10,
            feed_per_tooth=0.009 * diameter,
            cutting_speed=min(CUTTING_SPEED, 0.95 * top_speed * diameter / 2),
            entering_angle=math.pi / 2,
            rake_angle=math.radians(10),
        )

    return {"large-end-mill": end_mill(shank), "small-end-mill": end_mill(min(shank, 2 * CUTTING_SPEED / top_speed))}


def _train(design: Design) -> Train:
    keys = design.gears
    if keys.sun_teeth and keys.planet_teeth:
        train = Train(keys.sun_teeth, keys.planet_teeth, keys.planets)
        if train.fault:
            raise InputError(f"gears.sun_teeth and gears.planet_teeth: {train.fault}; change or remove one of them")
        return train
    ratio = design.output.max_speed / design.input.max_speed
    for train in trains(ratio, keys.planets, keys.least_teeth):
        if keys.sun_teeth in (None, train.sun) and keys.planet_teeth in (None, train.planet):
            return train
    raise InputError(
        f"gears: no train of {keys.planets} planets gives a ratio of {ratio:.4g} with these teeth; "
        "remove sun_teeth and planet_teeth, or use three planets"
    )
