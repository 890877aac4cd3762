"""Sizes a speeder head: for each pair of input bearings in turn, the smallest stage and then the smallest spindle."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from machinegen.catalog import Catalog
from machinegen.catalog.selection import choose, selectable
from machinegen.components.spindle_unit.bearing_set import BearingSet
from machinegen.core.checks import Check, all_pass
from machinegen.core.frames import Z
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.errors import InputError
from machinegen.formulas.constants import RPM
from machinegen.machines.speeder_head.builder import AXIS, Measured, build_head, measure_head
from machinegen.machines.speeder_head.checks import EFFICIENCY, LoadedHead, estimate, pair_speed_check
from machinegen.machines.speeder_head.design import Design
from machinegen.machines.speeder_head.layout import Layout, Pair, Stage, output_misfit
from machinegen.machines.speeder_head.needs import needs_of
from machinegen.results.heads import SpeederCut, SpeederResult, SpurGearResult
from machinegen.results.sections import Sections
from machinegen.results.spindle import SpindleResult

T = TypeVar("T")

MODULES_MM = (0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0)  # ISO 54
LEAST_JOURNAL = 0.85  # of the taper's gauge diameter, and
MOST_JOURNAL = 1.25  # of its flange's
OUTPUT_SPAN = 1.75  # bores
OUTPUTS_TRIED = 24  # pairs, from the smallest that fits
SPINDLE_SHARE = 0.6  # of the compliance that output.stiffness allows


def create(design: Design, catalog: Catalog) -> "SpeederDesigner":
    return SpeederDesigner(design, catalog)


class SpeederDesigner(Designer[Layout, Measured]):
    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.design, self.catalog = design, catalog
        self.needs = needs_of(design, catalog)
        self._measured: dict[Layout, Measured] = {}
        self._shanks = self._shank_pairs()
        span = design.output.span and round(1000 * design.output.span, 6)
        self._outputs = self._pairs(
            "output", self.needs.top_speed, ("L", "EL"), lambda bore: span or OUTPUT_SPAN * bore
        )
        self._stages = _fitting(list(self._every_stage()), self._without_output, "bearings.output")

    def size(self, last: Layout | None, measured: Measured | None, keep_passing: bool) -> Layout:
        if last and measured:
            if keep_passing and all_pass(self.check(last, measured)):
                return last
            self._measured[last] = measured
        around = cache(self._around)
        shanks = [shank for shank in self._shanks if not all(stage.misfit(shank) for stage in self._stages)]
        best = around(choose(shanks or self._shanks[:1], lambda shank: self._loaded(around(shank)).input_checks()))
        # Where nothing passes, building one near miss after another would gain nothing.
        return best if not last or all_pass(self._loaded(best).checks()) else last

    def build(self, selection: Layout) -> Machine:
        return build_head(selection, self.needs)

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Measured:
        return measure_head(machine, scale)

    def check(self, selection: Layout, measured: Measured) -> list[Check]:
        return LoadedHead(selection, self.needs, measured).checks()

    def choices(self, selection: Layout) -> dict[str, str]:
        stage, train = selection.stage, selection.stage.train
        teeth = f"sun {train.sun}, {train.planets} planets of {train.planet}, ring {train.ring}"
        return {
            "gears": f"1:{train.ratio:.4g}; {teeth}",
            "gears.module": f"{stage.module:g} mm, {stage.width:g} mm wide",
            "bearings.input": str(selection.shank.bearings),
            "bearings.planet": stage.cage.designation,
            "bearings.output": str(selection.output.bearings),
            "output.collet": selection.collet.designation,
        }

    def sections(self, selection: Layout, measured: Measured) -> Sections:
        head, stage, train = LoadedHead(selection, self.needs, measured), selection.stage, self.needs.train
        cuts = [
            SpeederCut(
                name=name,
                share=self.needs.shares[name],
                speed_rpm=cut.spindle_speed / RPM,
                torque_nm=cut.torque,
                input_speed_rpm=cut.spindle_speed / RPM / train.ratio,
                input_torque_nm=cut.torque * train.ratio / EFFICIENCY,
            )
            for name, cut in self.needs.cuts.items()
        ]
        sun, planet, ring = (
            SpurGearResult(teeth=gear.teeth, pitch_diameter_mm=gear.pitch_diameter) for gear in stage.gears
        )
        return Sections(
            spindle=SpindleResult(
                designation=f"{selection.collet.designation} on a {self.needs.taper.designation} shank",
                nose_mm=(0.0, 0.0, selection.nose),
                direction=Z,
                length_mm=-selection.nose,
            ),
            speeder=SpeederResult(
                axis=AXIS,
                ratio=train.ratio,
                max_speed_rpm=self.needs.top_speed / RPM,
                gauge_length_mm=-selection.nose,
                arrester_radius_mm=self.needs.arrester_radius_mm,
                module_mm=stage.module,
                width_mm=stage.width,
                planets=train.planets,
                sun=sun,
                planet=planet,
                ring=ring,
                planet_mass_kg=measured.planet_mass,
                payload_kg=head.tool.mass,
                inertia_at_input_kg_m2=head.inertia_at_sun * train.ratio**2,
                peak_input_torque_nm=head.input_torque,
                cuts=cuts,
            ),
        )

    def pins(self, selection: Layout) -> dict[str, Any]:
        return {
            "gears.sun_teeth": selection.stage.train.sun,
            "gears.planet_teeth": selection.stage.train.planet,
            "gears.module": f"{selection.stage.module:.4f} mm",
            "bearings.input": selection.shank.row.designation,
            "bearings.planet": selection.stage.cage.designation,
            "bearings.output": selection.output.row.designation,
            "output.collet": selection.collet.designation,
        }

    def _loaded(self, layout: Layout) -> LoadedHead:
        """With measured masses, if this very head has been built."""
        return LoadedHead(layout, self.needs, self._measured.get(layout) or estimate(layout))

    def _around(self, shank: Pair) -> Layout:
        collet = self.needs.collet

        def outputs(stage: Stage) -> list[Pair]:
            return [pair for pair in self._outputs if not output_misfit(pair, stage, collet)]

        stages = _fitting(self._stages, lambda stage: stage.misfit(shank), "gears.module and bearings.planet")
        known = {layout.stage: layout for layout in self._measured if layout.shank == shank}
        trials = (known.get(stage) or Layout(shank, stage, outputs(stage)[0], collet) for stage in stages)
        trial = choose(trials, lambda layout: self._loaded(layout).stage_checks())
        return choose(
            (replace(trial, output=pair) for pair in outputs(trial.stage)[:OUTPUTS_TRIED]), self._spindle_checks
        )

    def _without_output(self, stage: Stage) -> str:
        reasons = [output_misfit(pair, stage, self.needs.collet) for pair in self._outputs]
        return reasons[0] if all(reasons) else ""

    def _spindle_checks(self, layout: Layout) -> Iterator[Check]:
        head = self._loaded(layout)
        yield from head.output_checks()
        allowed = SPINDLE_SHARE / self.design.output.stiffness
        yield Check("share", head.spindle_compliance, "at most", allowed, "m/N", "")

    def _every_stage(self) -> Iterator[Stage]:
        keys, pinned = self.design.gears, self.design.bearings.planet
        rows = selectable(self.catalog.roller_bearings, pinned, "bearings.planet")
        if not (cages := [row for row in rows if row.type == "needle-cage"]):
            raise InputError(f"bearings.planet: {pinned} is not a needle cage; pin one such as K10x14x13")
        for module in [round(1000 * keys.module, 4)] if keys.module else MODULES_MM:
            screw = self.catalog.fasteners.get("M4" if module <= 1 else "M5" if module <= 1.5 else "M8")
            for cage in sorted(cages, key=lambda row: row.dynamic_load_n):
                yield Stage(self.needs.train, module, cage, screw)

    def _shank_pairs(self) -> list[Pair]:
        taper, pairs = self.needs.taper, self._pairs("input", self.design.input.max_speed, ("M", "L", "EL"), float)
        least, most = LEAST_JOURNAL * taper.gauge_diameter_mm, MOST_JOURNAL * taper.flange_diameter_mm
        suited = [pair for pair in pairs if least <= pair.row.bore_mm <= most]
        if not suited:
            raise InputError(
                f"bearings.input: a {taper.designation} shank needs a bore of {least:.0f} to {most:.0f} mm"
            )
        return suited

    def _pairs(self, place: str, speed: float, classes: tuple[str, ...], span: Callable[[float], float]) -> list[Pair]:
        """Smallest first, each with the heaviest of `classes` that allows the speed."""
        keys, nuts = self.design.bearings, {nut.thread_mm: nut for nut in selectable(self.catalog.locknuts)}
        pinned, pairs = getattr(keys, place), []
        for row in selectable(self.catalog.spindle_bearings, pinned, f"bearings.{place}"):
            if row.bore_mm in nuts and (pinned or not row.is_estimated("grease_speed_rpm")):
                size = "M4" if row.bore_mm <= 30 else "M5" if row.bore_mm <= 55 else "M6" if row.bore_mm <= 75 else "M8"
                offered = [name for name in classes if name in row.preload_classes] or row.preload_classes[:1]
                rest = nuts[row.bore_mm], span(row.bore_mm), self.catalog.fasteners.get(size)
                options = (Pair(BearingSet(place, row, "DB", name), *rest) for name in offered)
                pairs.append(choose(options, lambda pair: [pair_speed_check(pair, speed, keys.lubrication)]))
        if not pairs:
            raise InputError(f"bearings.{place}: locknuts.csv has no nut for its bore; add one with --catalog")
        return sorted(
            pairs, key=lambda pair: (pair.row.bore_mm, pair.row.outer_diameter_mm, pair.row.contact_angle_deg)
        )


def _fitting(options: list[T], misfit: Callable[[T], str], keys: str) -> list[T]:
    if fitting := [option for option in options if not misfit(option)]:
        return fitting
    raise InputError(f"{keys}: {misfit(options[0])}; release or change what is pinned")
