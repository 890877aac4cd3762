"""Parts and frame depend on each other, so they are chosen in turn until neither changes. No solid is built here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog import FootRow
from machinegen.catalog.selection import choose, selectable
from machinegen.components.feed_axis.candidates import candidates
from machinegen.components.feed_axis.selection import SizedAxis, select
from machinegen.components.feed_axis.spring_checks import drive_compliances
from machinegen.components.frame_checks import foot_load_check, tool_stiffness_check
from machinegen.components.spring_chain import Network
from machinegen.core.checks import Check
from machinegen.engine.frame_growth import Trial, grow, trim
from machinegen.formulas.constants import GRAVITY
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.router.layout import Chosen, Layout, lay_out
from machinegen.machines.router.loads import axis_cases, estimate
from machinegen.machines.router.needs import AXES, Needs
from machinegen.machines.router.stiffness import POSES, cross_tube_sag, network

FREE_ROUNDS, MAX_ROUNDS = 4, 10
MASS_COST = {"frame": 1.0, "portal": 2.0, "saddle": 3.0, "ram": 4.0}  # a kilogram that moves also costs motor


@dataclass(frozen=True)
class Loaded:
    """A layout under its masses."""

    needs: Needs
    layout: Layout
    masses: Masses

    @cached_property
    def axes(self) -> dict[str, SizedAxis]:
        return {
            name: SizedAxis.of(case, getattr(self.layout.chosen, name), self.masses.screw_inertias.get(name))
            for name, case in axis_cases(self.needs, self.layout, self.masses).items()
        }

    @cached_property
    def drives(self) -> dict[str, float]:
        """Compliances in mm/N."""
        return {
            name: 1000 * sum(drive_compliances(axis.duty, axis.layout).values()) for name, axis in self.axes.items()
        }

    @cached_property
    def network(self) -> Network:
        return network(self.needs, self.layout, self.drives)

    def foot_check(self, row: FootRow) -> Check:
        mass = sum(self.masses.kg.values()) + self.needs.design.workpiece.mass
        return foot_load_check(row, 2 * len(self.layout.leg_xs), mass, "Change frame.foot, or lower workpiece.mass.")

    def checks(self) -> list[Check]:
        needs = self.needs
        poses, estimated = (
            POSES * list(needs.travel_mm.values()),
            needs.spindle.is_estimated("radial_stiffness_n_per_um"),
        )
        return [
            *needs.spindle_checks(needs.spindle),
            *(check for axis in self.axes.values() for check in axis.checks()),
            tool_stiffness_check(self.network, needs.design.requirements.stiffness, poses, estimated, {}),
            sag_check(needs, self.layout),
            self.foot_check(self.layout.chosen.foot),
        ]


def sag_check(needs: Needs, layout: Layout) -> Check:
    weight, tubes = needs.design.workpiece.mass * GRAVITY, sum(x < layout.board_span[1] for x in layout.cross_xs)
    return Check(
        "frame.table.sag",
        weight / max(tubes - 1, 1) * cross_tube_sag(layout),
        "at most",
        needs.requirements["z"].positioning * 1000 / 2,
        "mm",
        "f = W L^3 / (192 E I n): the workpiece on the middle of n cross tubes, against half of Z's positioning",
        {"W_n": weight, "L_mm": layout.cross_length, "n": max(tubes - 1, 1)},
        "Enlarge or release frame.bed.tube, or lower workpiece.mass.",
    )


def first_guess(needs: Needs) -> Layout:
    x, y, z = (
        candidates(needs.catalog, axis.pins(), f"axes.{name}", name == "z").first_guess(False)
        for name, axis in needs.axes.items()
    )
    return lay_out(needs, Chosen(x, y, z, _feet(needs)[0]), {})


def settle(needs: Needs, layout: Layout, weigh: Callable[[Layout], Masses], keep_passing: bool) -> Layout:
    """With `keep_passing`, and once the rounds begin to repeat, parts are kept and the frame only grows."""
    seen: list[Layout] = []
    while layout not in seen[-1:] and len(seen) < MAX_ROUNDS:
        keep_passing = keep_passing or layout in seen or len(seen) >= FREE_ROUNDS
        seen.append(layout)
        loaded, now = Loaded(needs, layout, weigh(layout)), layout.chosen
        x, y, z = (select(loaded.axes[name].case, getattr(now, name), keep_passing) for name in AXES)
        foot = choose([now.foot] * keep_passing + _feet(needs), lambda row: [loaded.foot_check(row)])  # noqa: B023
        refitted = lay_out(needs, Chosen(x, y, z, foot), layout.sizes.wishes)
        layout = _frame(
            Loaded(needs, refitted, weigh(refitted)), layout.sizes.wishes if keep_passing else {}, keep_passing
        )
    layout.sizes.refuse_misfits()
    return layout


def _feet(needs: Needs) -> list[FootRow]:
    return sorted(selectable(needs.catalog.feet, needs.design.frame.foot, "frame.foot"), key=lambda row: row.load_n)


def _frame(loaded: Loaded, wishes: Mapping[str, float], only_grow: bool) -> Layout:
    needs, wanted = loaded.needs, loaded.needs.design.requirements

    def attempt(wishes: Mapping[str, float]) -> Trial[Layout]:
        layout = lay_out(needs, loaded.layout.chosen, wishes)
        cost = sum(MASS_COST[body] * kg for body, kg in estimate(needs, layout).kg.items())
        return Trial(
            layout, layout.sizes, network(needs, layout, loaded.drives).principal, cost, sag_check(needs, layout).passed
        )

    trial = attempt(wishes)
    while not trial.allowed and "frame.bed.tube" in trial.sizes.larger:
        trial = attempt({**trial.sizes.wishes, "frame.bed.tube": trial.sizes.larger["frame.bed.tube"]})
    limit = 1000 / wanted.stiffness
    goal = limit / (1 + wanted.stiffness_margin)
    grown = grow(attempt, trial.sizes.wishes, goal, limit)
    return (grown if only_grow else trim(attempt, grown, goal)).frame
