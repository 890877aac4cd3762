"""Sizes a milling head from the tool inwards: the spindle, then the drives of A, then that of C."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from machinegen.catalog import Catalog, TorqueMotorRow
from machinegen.catalog.selection import choose, selectable
from machinegen.components.rotary_axis.direct_drive import DirectDrive, direct_drive
from machinegen.components.rotary_axis.hub import bearing_rows
from machinegen.core.checks import Check, all_pass
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.errors import InputError
from machinegen.formulas.motor_spindle import spindle_checks, spindle_result
from machinegen.inputs.cuts import Cut
from machinegen.machines.milling_head.builder import (
    FORK,
    HEAD,
    MOUNTING_SCREWS,
    MOUNTINGS,
    Measured,
    build_head,
    measure_head,
)
from machinegen.machines.milling_head.checks import LoadedAxis
from machinegen.machines.milling_head.design import Design, DirectAxis
from machinegen.machines.milling_head.layout import Layout, Tilt
from machinegen.machines.milling_head.loads import HeadLoads, estimate
from machinegen.results.heads import HeadResult
from machinegen.results.sections import Sections
from machinegen.structure.bolt_circle import slip_check

DEFAULT_CUT = {"diameter": "32 mm", "teeth": 3, "depth": "4 mm", "feed": "0.15 mm", "cutting_speed": "250 m/min"}
LEAST_BEARING = 0.7  # its outer diameter over the stator's; a smaller one would let the air gap close
BEARINGS_TRIED = 5  # for each motor


def create(design: Design, catalog: Catalog) -> "HeadDesigner":
    return HeadDesigner(design, catalog)


class HeadDesigner(Designer[Layout, Measured]):
    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.design, self.catalog = design, catalog
        cuts = {name: cut for name, cut in design.cuts.items() if cut.enabled}
        self.cuts = {
            name: cut.result() for name, cut in (cuts or {"end-mill": Cut.model_validate(DEFAULT_CUT)}).items()
        }
        rows = sorted(selectable(catalog.spindles, design.head.spindle, "head.spindle"), key=lambda row: row.mass_kg)
        self.spindle = choose(rows, lambda row: spindle_checks(row, self.cuts, ""))
        self._measured: dict[Layout, Measured] = {}

    def size(self, last: Layout | None, measured: Measured | None, keep_passing: bool) -> Layout:
        if last and measured:
            if keep_passing and all_pass(self.check(last, measured)):
                return last
            self._measured[last] = measured
        start = last.turn if last else self._drives("c", self._motors("c")[0])[0]
        tilt = self._select("a", lambda drive: self._layout(self._tilt(drive), start)).tilt
        best = self._select("c", lambda drive: self._layout(tilt, drive))
        # Where nothing passes, building one near miss after another would gain nothing.
        return best if not last or all_pass(self.check(best, self._masses(best))) else last

    def build(self, selection: Layout) -> Machine:
        return build_head(selection, self.design.head.mounting, round(math.degrees(self.design.axes.c.swivel), 6))

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Measured:
        return measure_head(selection, machine, scale)

    def check(self, selection: Layout, measured: Measured) -> list[Check]:
        tilt, turn = (self._axis(name, selection, measured) for name in "ac")
        torque, circle = max(point.torque for point in turn.motor_load.points), selection.mounting_circle
        load = turn.load.bearing
        pull = load.on_axial_row(circle / 1000) + 4 * load.radial * -selection.turn_frame.origin[2] / circle
        return [
            *spindle_checks(self.spindle, self.cuts, "release head.spindle"),
            *tilt.checks(),
            *turn.checks(),
            slip_check(
                "mounting.slip", selection.mounting_screw, circle, MOUNTING_SCREWS, torque, "lighten the cuts", pull
            ),
        ]

    def choices(self, selection: Layout) -> dict[str, str]:
        tilt, turn = selection.tilt, selection.turn
        return {
            "spindle": f"{tilt.spindle.designation}, its nose {tilt.pivot:g} mm from the pivot",
            "a.bearing": f"2 x {tilt.drive.hub.row.designation}",
            "a.motor": f"2 x {tilt.drive.motor.designation}",
            "c.bearing": turn.hub.row.designation,
            "c.motor": turn.motor.designation,
        }

    def sections(self, selection: Layout, measured: Measured) -> Sections:
        axes = {}
        for name, bodies, fork_kg in (("a", [HEAD], 0.0), ("c", [FORK, HEAD], measured.fork.mass_kg)):
            axes[name] = self._axis(name, selection, measured).result(
                bodies,
                moving_kg=fork_kg + measured.head.mass_kg,
                payload_kg=self.design.tool.mass,
                rotor_inertia=measured.rotor_inertias[name],
            )
        nose = MOUNTINGS[self.design.head.mounting].shifted(z=selection.pivot_z - selection.tilt.pivot)
        spindle = replace(spindle_result(self.spindle, self.cuts, body=HEAD, nose=nose), taper=None)
        head = HeadResult(
            pivot_length_mm=selection.tilt.pivot,
            flange_to_pivot_mm=-selection.pivot_z,
            mounting_circle_mm=selection.mounting_circle,
            mounting_screws=f"{MOUNTING_SCREWS} x {selection.mounting_screw.designation}",
        )
        return Sections(axes=axes, spindle=spindle, head=head)

    def pins(self, selection: Layout) -> dict[str, Any]:
        pins = {"head.spindle": self.spindle.designation}
        for name, drive in (("a", selection.tilt.drive), ("c", selection.turn)):
            pins |= {f"axes.{name}.bearing": drive.hub.row.designation, f"axes.{name}.motor": drive.motor.designation}
        return pins

    def _keys(self, name: str) -> DirectAxis:
        return self.design.axes.a if name == "a" else self.design.axes.c

    def _masses(self, layout: Layout) -> Measured:
        """Measured where that very body has been built: the head depends on the tilt alone."""
        if layout in self._measured:
            return self._measured[layout]
        alike = (masses for built, masses in self._measured.items() if built.tilt == layout.tilt)
        return next(alike, None) or estimate(layout)

    def _axis(self, name: str, layout: Layout, masses: Measured) -> LoadedAxis:
        loads = HeadLoads(layout, self.design, self.cuts, masses)
        drive, drives, load = (layout.tilt.drive, 2, loads.a) if name == "a" else (layout.turn, 1, loads.c)
        return LoadedAxis(name, self._keys(name), drive, drives, load)

    def _select(self, name: str, layout_with: Callable[[DirectDrive], Layout]) -> Layout:
        """The lightest motor that passes, with the smallest bearing that does."""

        @cache
        def loaded(drive: DirectDrive) -> LoadedAxis:
            layout = layout_with(drive)
            return self._axis(name, layout, self._masses(layout))

        def options() -> Iterator[DirectDrive]:
            for motor in self._motors(name):
                drives = [drive for drive in self._drives(name, motor) if name == "c" or self._fits(drive)]
                if drives:
                    yield choose(drives, lambda drive: loaded(drive).bearing_checks())

        if not (drives := list(options())):
            least = min(self._tilt(self._drives("a", motor)[0]).least_pivot for motor in self._motors("a"))
            raise InputError(
                f"head.pivot_length: the cradle needs at least {least:g} mm; lengthen it, or remove the key"
            )
        return layout_with(choose(drives, lambda drive: loaded(drive).checks()))

    def _motors(self, name: str) -> list[TorqueMotorRow]:
        rows = selectable(self.catalog.torque_motors, self._keys(name).motor, f"axes.{name}.motor")
        return sorted(rows, key=lambda row: row.stator_mass_kg + row.rotor_mass_kg)

    def _drives(self, name: str, motor: TorqueMotorRow) -> list[DirectDrive]:
        rows = bearing_rows(self._keys(name), self.catalog, f"axes.{name}")
        wide = [row for row in rows if row.outer_diameter_mm >= LEAST_BEARING * motor.stator_diameter_mm]
        return [direct_drive(row, motor, self.catalog) for row in wide[:BEARINGS_TRIED] or rows[-1:]]

    def _tilt(self, drive: DirectDrive) -> Tilt:
        design, screw = self.design, self.catalog.fasteners.get(self.spindle.bolt_thread)
        pivot, tool = (round(1000 * length, 6) for length in (design.head.pivot_length or 0, design.tool.length))
        return Tilt(self.spindle, screw, drive, pivot, round(math.degrees(design.axes.a.swivel), 6), tool)

    def _fits(self, drive: DirectDrive) -> bool:
        return (tilt := self._tilt(drive)).pivot >= tilt.least_pivot

    def _layout(self, tilt: Tilt, turn: DirectDrive) -> Layout:
        thread = "M10" if turn.outside < 300 else "M16" if turn.outside < 600 else "M20"
        return Layout(tilt, turn, self.catalog.fasteners.get(thread))
