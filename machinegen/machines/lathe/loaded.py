"""A layout under the masses that were measured on it, and all its checks."""

from dataclasses import dataclass
from functools import cached_property

from machinegen.components.feed_axis.selection import SizedAxis
from machinegen.components.feed_axis.spring_checks import drive_compliances
from machinegen.components.spindle_head.sizing import HeadSizer
from machinegen.components.spindle_unit.checks import LoadedSpindle
from machinegen.core.checks import Check
from machinegen.machines.lathe import frame_checks
from machinegen.machines.lathe.builder import Measured
from machinegen.machines.lathe.guard import Guard
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loads import axis_cases
from machinegen.machines.lathe.tailstock import tailstock_checks


@dataclass(frozen=True)
class Loaded:
    layout: Layout
    measured: Measured
    sizer: HeadSizer

    @cached_property
    def axes(self) -> dict[str, SizedAxis]:
        masses = self.measured.masses
        return {
            name: SizedAxis.of(case, getattr(self.layout, name), masses.screw_inertias[name])
            for name, case in axis_cases(self.layout, masses).items()
        }

    @cached_property
    def spindle(self) -> LoadedSpindle:
        return self.sizer.loaded(self.layout.head, self.measured.head)

    @cached_property
    def compliances(self) -> dict[str, float]:
        """In mm/N, towards the work's diameter. Guides and bed count with their softest direction."""
        x = self.axes["x"]
        guides = {
            f"{name}_guides": axis.case.loads.unit_guide_compliance
            / (1000 * axis.parts.guide.stiffness_n_per_um(axis.parts.preload))
            for name, axis in self.axes.items()
        }
        return {
            "x_drive": 1000 * sum(drive_compliances(x.duty, x.layout).values()),
            **guides,
            "bed": sum(frame_checks.bed_compliances(self.layout).values()),
            "spindle": 1000 / self.spindle.rotor.stiffness_at(0.0),
        }

    def checks(self) -> list[Check]:
        layout, needs, mass = self.layout, self.layout.needs, self.measured.masses.machine_kg
        return [
            *frame_checks.capacity_checks(needs, self.measured.capacity),
            *needs.head.cut_speed_checks(),
            frame_checks.chuck_check(needs),
            *self.sizer.check(layout.head, self.measured.head),
            *(check for axis in self.axes.values() for check in axis.checks()),
            *frame_checks.bed_checks(layout),
            frame_checks.stiffness_check(needs, self.compliances),
            *tailstock_checks(needs, layout.tailstock),
            frame_checks.sway_check(layout, mass),
            frame_checks.foot_check(layout, mass),
            *(Guard(needs).checks() if needs.design.enclosure.enabled else ()),
        ]
