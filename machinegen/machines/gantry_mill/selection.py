"""Parts and frame depend on each other, so they are chosen in turn until neither changes. No solid is built here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

from machinegen.catalog import EyeRow
from machinegen.catalog.selection import choose, selectable
from machinegen.components.feed_axis.candidates import candidates
from machinegen.components.feed_axis.selection import SizedAxis, select
from machinegen.components.feed_axis.spring_checks import drive_compliances
from machinegen.components.spring_chain import Network
from machinegen.core.checks import Check
from machinegen.engine.frame_growth import Trial, grow, trim
from machinegen.machines.gantry_mill import frame_checks
from machinegen.machines.gantry_mill.columns import FLANGE_BOLTS
from machinegen.machines.gantry_mill.layout import Chosen, Layout
from machinegen.machines.gantry_mill.loads import axis_case, head_cases
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import AXES, Needs
from machinegen.machines.gantry_mill.styles import style_of

TRIMMED_FRAMES = 3  # after these the frame only grows, which ends any see-saw between it and the parts
FREE_ROUNDS, MAX_ROUNDS = 6, 12
# A kilogram that moves also costs screw, motor and power.
MASS_COST = {"saddle": 3.0, "ram": 4.0}
MASS_COST_ON_X = 2.0


@dataclass(frozen=True)
class Loaded:
    """A layout under its masses."""

    needs: Needs
    layout: Layout
    masses: Masses

    @cached_property
    def axes(self) -> dict[str, SizedAxis]:
        needs, layout, masses = self.needs, self.layout, self.masses
        x = axis_case(needs, "x", layout.x_axis, style_of(needs).x_loads(needs, layout, masses))
        return {
            name: SizedAxis.of(case, getattr(layout.chosen, name), masses.screw_inertias.get(name))
            for name, case in {"x": x, **head_cases(needs, layout.head, masses)}.items()
        }

    @cached_property
    def drives(self) -> dict[str, float]:
        """Compliances in mm/N."""
        return {
            name: 1000 * sum(drive_compliances(axis.duty, axis.layout).values()) for name, axis in self.axes.items()
        }

    @cached_property
    def network(self) -> Network:
        return style_of(self.needs).network(self.needs, self.layout, self.drives)

    @cached_property
    def joint_check(self) -> Check:
        wrenches = frame_checks.joint_wrenches(self.needs, self.layout, self.masses, self.network)
        return frame_checks.joint_check(self.layout.flange, wrenches)

    def checks(self) -> list[Check]:
        needs, layout, chosen, masses = self.needs, self.layout, self.layout.chosen, self.masses
        return [
            *needs.spindle_checks(needs.spindle),
            *(check for axis in self.axes.values() for check in axis.checks()),
            frame_checks.stiffness_check(needs, self.network),
            self.joint_check,
            frame_checks.table_sag_check(needs, layout),
            frame_checks.foot_check(needs, chosen.foot, layout.foot_count, masses),
            frame_checks.eye_check(needs, layout, masses, "bed", chosen.bed_eye),
            frame_checks.eye_check(needs, layout, masses, "portal", chosen.portal_eye),
        ]


class Selector:
    def __init__(self, needs: Needs) -> None:
        self.needs, frame, catalog = needs, needs.design.frame, needs.catalog
        self._feet = sorted(selectable(catalog.feet, frame.foot, "frame.foot"), key=lambda row: row.load_n)
        self._eyes = {
            unit: sorted(selectable(catalog.eyes, pin, f"frame.{unit}_eye"), key=lambda row: row.load_at_45_kg)
            for unit, pin in (("bed", frame.bed_eye), ("portal", frame.portal_eye))
        }
        self._style, self._frames_sized = style_of(needs), 0

    def first_guess(self) -> Layout:
        needs = self.needs
        balanced = bool(needs.design.axes.z.counterbalance or needs.design.axes.z.cylinder)
        x, y, z = (
            candidates(needs.catalog, axis.pins(), f"axes.{name}", name == "z").first_guess(balanced and name == "z")
            for name, axis in needs.axes.items()
        )
        eyes = self._eyes["bed"][0], self._eyes["portal"][0]
        return self._style.lay_out(
            needs, Chosen(x, y, z, self._feet[0], *eyes, next(iter(FLANGE_BOLTS)), needs.stock), {}
        )

    def settle(self, layout: Layout, weigh: Callable[[Layout], Masses], keep_passing: bool) -> Layout:
        layout = self._in_turn(layout, weigh, keep_passing)
        if self._wants_counterbalance(Loaded(self.needs, layout, weigh(layout))):
            cylinder = candidates(self.needs.catalog, self.needs.axes["z"].pins(), "axes.z", True).cylinders[0]
            chosen = replace(layout.chosen, z=replace(layout.chosen.z, cylinder=cylinder))
            layout = self._in_turn(self._style.lay_out(self.needs, chosen, layout.sizes.wishes), weigh, False)
        layout.sizes.refuse_misfits()
        return layout

    def _wants_counterbalance(self, loaded: Loaded) -> bool:
        """Whether the weight wears out or overloads even the best drive, and the design leaves that open."""
        z = self.needs.design.axes.z
        if z.counterbalance is not None or z.screw or z.motor or loaded.layout.chosen.z.cylinder:
            return False
        return loaded.axes["z"].overloaded

    def _in_turn(self, layout: Layout, weigh: Callable[[Layout], Masses], keep_passing: bool) -> Layout:
        seen: list[Layout] = []
        while layout not in seen[-1:] and len(seen) < MAX_ROUNDS:
            keep_passing = keep_passing or layout in seen or len(seen) >= FREE_ROUNDS
            seen.append(layout)
            loaded = Loaded(self.needs, layout, weigh(layout))
            if (chosen := self._parts(loaded, keep_passing)) != layout.chosen:
                refitted = self._style.lay_out(self.needs, chosen, layout.sizes.wishes)
                loaded = Loaded(self.needs, refitted, weigh(refitted))
            layout = self._frame(loaded)
        self._frames_sized = max(self._frames_sized, TRIMMED_FRAMES)
        return layout

    def _parts(self, loaded: Loaded, keep_passing: bool) -> Chosen:
        needs, layout, masses, now = self.needs, loaded.layout, loaded.masses, loaded.layout.chosen
        x, y, z = (select(loaded.axes[name].case, getattr(now, name), keep_passing) for name in AXES)
        foot = choose(
            [now.foot] * keep_passing + self._feet,
            lambda row: [frame_checks.foot_check(needs, row, layout.foot_count, masses)],
        )

        def eye_checks(unit: str, row: EyeRow) -> list[Check]:
            return [frame_checks.eye_check(needs, layout, masses, unit, row)]

        bed_eye, portal_eye = (
            choose([kept] * keep_passing + self._eyes[unit], partial(eye_checks, unit))
            for unit, kept in (("bed", now.bed_eye), ("portal", now.portal_eye))
        )
        chosen = replace(now, x=x, y=y, z=z, foot=foot, bed_eye=bed_eye, portal_eye=portal_eye)
        thicker = [thread for thread in FLANGE_BOLTS if thread > layout.flange.bolt.designation]
        if self._frames_sized and thicker and not loaded.joint_check.passed:
            return replace(chosen, least_bolt=thicker[0])
        return chosen

    def _frame(self, loaded: Loaded) -> Layout:
        needs, chosen, wanted = self.needs, loaded.layout.chosen, self.needs.design.requirements
        costs = {**MASS_COST, "portal" if needs.portal_moves else "table": MASS_COST_ON_X}

        def attempt(wishes: Mapping[str, float]) -> Trial[Layout]:
            layout = self._style.lay_out(needs, chosen, wishes)
            cost = sum(costs.get(body, 1.0) * kg for body, kg in self._style.estimate(needs, layout).kg.items())
            stiff_table = frame_checks.table_sag_check(needs, layout).passed
            return Trial(
                layout, layout.sizes, self._style.network(needs, layout, loaded.drives).principal, cost, stiff_table
            )

        self._frames_sized += 1
        limit = 1000 / wanted.stiffness
        goal = limit / (1 + wanted.stiffness_margin)
        grown = grow(attempt, self._without_sag(chosen, loaded.layout.sizes.wishes), goal, limit)
        return (trim(attempt, grown, goal) if self._frames_sized <= TRIMMED_FRAMES else grown).frame

    def _without_sag(self, chosen: Chosen, wishes: Mapping[str, float]) -> Mapping[str, float]:
        while True:
            layout = self._style.lay_out(self.needs, chosen, wishes)
            larger = layout.sizes.larger
            key = next((key for key in ("frame.table.rib_depth", "frame.table.plate") if key in larger), None)
            if not key or frame_checks.table_sag_check(self.needs, layout).passed:
                return wishes
            wishes = {**wishes, key: larger[key]}
