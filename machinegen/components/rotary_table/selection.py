"""Chooses a rotary table's parts: the bearing, then the worm gear, then the motor."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from machinegen.catalog import Catalog
from machinegen.catalog.selection import choose, selectable
from machinegen.catalog.stock import Stock
from machinegen.components.rotary_axis.hub import RECESS_MM, Hub, bearing_rows, hub_for
from machinegen.components.rotary_table.checks import LEAST_SUPPORT, TableDuty, TableUnderLoad, estimate
from machinegen.components.rotary_table.layout import Body, Servo, TableLayout, Worm
from machinegen.components.rotary_table.solids import PLATE, TableMasses
from machinegen.core.checks import Check, all_pass
from machinegen.core.frames import ORIGIN, Frame
from machinegen.errors import InputError
from machinegen.formulas.constants import RPM
from machinegen.formulas.gear import Gear
from machinegen.results.motor import ChosenPart, InertiaItems
from machinegen.results.rotary_axis import RotaryAxisResult, RotaryBearingResult, WormResult

MODULES_MM = (1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0, 6.3, 8.0, 10.0, 12.5, 16.0, 20.0, 25.0)  # DIN 780-2
RATIOS = (80, 120, 160, 60, 45)
QUOTIENTS = (10.0, 12.5, 16.0)
WORMS_TRIED = 8  # of those that pass, for one that a motor can drive
MODULES_TRIED = 4  # from the least that fits


class TableSelector:
    def __init__(self, duty: TableDuty, catalog: Catalog) -> None:
        self.duty, self.catalog, self.table = duty, catalog, f"{duty.prefix}drive"
        self._measured: dict[TableLayout, TableMasses] = {}
        self._servos = cache(self._servos_for)
        diameter, plate, screw = round(1000 * duty.keys.table.diameter, 6), Stock(catalog).plate, catalog.fasteners.get
        size = sum(diameter > most for most in (330, 700, 1100))
        sleeve, mounting = ("M6", "M8", "M12", "M16")[size], ("M12", "M16", "M24", "M30")[size]
        walls = plate((12, 20, 25, 35)[size]), plate((25, 25, 35, 50)[size])
        self._body = Body(diameter, duty.upright, *walls, screw("M5"), screw(sleeve), screw(mounting))

    def select(self, last: TableLayout | None = None, measured: TableMasses | None = None) -> TableLayout:
        """A table that has been built is judged on its measured masses."""
        if last and measured:
            self._measured[last] = measured
        hubs, ratio = self._hubs(), self.duty.keys.drive.ratio
        trials, driven = cache(self._trials), cache(lambda hub, teeth: self._driven(trials(hub, teeth)))

        @cache
        def with_ratio(teeth: int) -> TableLayout:
            usable = [hub for hub in hubs if trials(hub, teeth)]
            return driven(choose(usable, lambda hub: self.under_load(driven(hub, teeth)).hub_checks()), teeth)

        ratios = [teeth for teeth in ([ratio] if ratio else RATIOS) if any(trials(hub, teeth) for hub in hubs)]
        if not ratios:
            pins = ", ".join(f"{self.table}.{pin}" for pin in ("module", "worm_bearing", "coupling", "motor"))
            raise InputError(
                f"{pins}: no worm fits around the hub of {hubs[0].row.designation} with bearings below its root and "
                "a coupling to the motor; release what is pinned"
            )
        best = with_ratio(choose(ratios, lambda teeth: self.under_load(with_ratio(teeth)).checks()))
        # Where nothing passes, building one near miss after another would gain nothing.
        return best if not last or all_pass(self.under_load(best).checks()) else last

    def under_load(self, layout: TableLayout, measured: TableMasses | None = None) -> TableUnderLoad:
        return TableUnderLoad(layout, self.duty, measured or self._measured.get(layout) or estimate(layout))

    def _hubs(self) -> list[Hub]:
        rows, diameter = bearing_rows(self.duty.keys.drive, self.catalog, self.table), self._body.diameter
        if not (under := [row for row in rows if row.shaft_shoulder_mm + 10 <= diameter]):
            raise InputError(
                f"{self.duty.prefix}table.diameter: a plate on {rows[0].designation} needs at least "
                f"{rows[0].shaft_shoulder_mm + 10:g} mm; enlarge it, or change {self.table}.bearing or bearing_type"
            )
        wide = [row for row in under if row.outer_diameter_mm >= LEAST_SUPPORT * diameter]
        return [hub_for(row, self.catalog) for row in wide or under[-1:]]

    def _trials(self, hub: Hub, teeth: int) -> list[TableLayout]:
        """Each worm that fits, the smallest first, with any motor."""
        keys, trials = self.duty.keys.drive, list[TableLayout]()
        for module in [round(1000 * keys.module, 4)] if keys.module else MODULES_MM:
            if len({trial.worm.module for trial in trials}) < MODULES_TRIED:
                worms = ((worm, self._servos(worm.end_diameter)) for worm in self._worms(hub, teeth, module))
                trials += [TableLayout(self._body, hub, worm, servos[0]) for worm, servos in worms if servos]
        return trials

    def _driven(self, trials: list[TableLayout]) -> TableLayout:
        @cache
        def driven(trial: TableLayout) -> TableLayout:
            layouts = (replace(trial, servo=servo) for servo in self._servos(trial.worm.end_diameter))
            return choose(layouts, lambda layout: self.under_load(layout).servo_checks())

        sound = [trial for trial in trials if all_pass(self.under_load(trial).worm_checks())]
        if not sound:
            return driven(choose(trials, lambda trial: self.under_load(trial).worm_checks()))

        def checks(trial: TableLayout) -> Iterator[Check]:
            loaded = self.under_load(driven(trial))
            yield from loaded.worm_checks()
            yield from loaded.servo_checks()

        return driven(choose(sound[:WORMS_TRIED], checks))

    def _worms(self, hub: Hub, teeth: int, module: float) -> Iterator[Worm]:
        if Gear(module, teeth).root_diameter < hub.tail_diameter + 4 * module:
            return
        keys, for_screws = self.duty.keys.drive, 2.2 * hub.driven.screw.diameter_mm + RECESS_MM
        rows = selectable(self.catalog.roller_bearings, keys.worm_bearing, f"{self.table}.worm_bearing")
        bearings = sorted((row for row in rows if row.type == "tapered-roller"), key=lambda row: row.mass_kg)
        for quotient in [keys.diameter_quotient] if keys.diameter_quotient else QUOTIENTS:
            width = math.ceil(max(2 * module * math.sqrt(quotient + 1), for_screws))
            worms = (Worm(module, teeth, quotient, width, row) for row in bearings)
            fitting = [worm for worm in worms if (worm.bearing.shaft_shoulder_mm or 0) <= worm.shaft_diameter]
            # A journal much thinner than the worm would let it sag.
            yield from [worm for worm in fitting if worm.bearing.bore_mm >= 0.5 * worm.shaft_diameter] or fitting[-1:]

    def _servos_for(self, end_mm: float) -> list[Servo]:
        """The lightest motor first, each with the least coupling that matches it, and with the strongest."""
        keys, catalog = self.duty.keys.drive, self.catalog
        motors = selectable(catalog.servos, keys.motor, f"{self.table}.motor")
        couplings = selectable(catalog.couplings, keys.coupling, f"{self.table}.coupling")
        couplings.sort(key=lambda row: (row.is_generic, row.rated_torque_nm, row.length_mm))
        servos = []
        for motor in sorted(motors, key=lambda row: (row.is_generic, row.mass_kg, row.rated_torque_nm)):
            if self.duty.upright and not (motor.brake_torque_nm or keys.motor):
                continue
            screw = catalog.fasteners.get(motor.bolt_thread)
            thin, thick = sorted((end_mm, motor.shaft_diameter_mm))
            room = motor.bolt_circle_mm - screw.diameter_mm - 6
            fitting = [
                row
                for row in couplings
                if row.min_bore_mm <= thin and thick <= row.max_bore_mm and row.clearance_diameter_mm <= room
            ]
            strong = [row for row in fitting if row.rated_torque_nm >= 1.5 * motor.rated_torque_nm]
            strongest = sorted(fitting, key=lambda row: row.rated_torque_nm)[-1:]
            servos += [Servo(motor, screw, row) for row in dict.fromkeys(strong[:1] + strongest)]
        return servos


def table_choices(layout: TableLayout) -> dict[str, str]:
    worm, servo = layout.worm, layout.servo
    return {
        "bearing": layout.hub.row.designation,
        "worm": f"{worm.teeth}:1, module {worm.module:g}, {worm.diameter:g} mm, {worm.centres:g} mm from the axis",
        "worm_bearing": f"2 x {worm.bearing.designation}",
        "coupling": servo.coupling.designation,
        "motor": servo.motor.designation + " with brake" * layout.body.upright,
    }


def table_pins(layout: TableLayout) -> dict[str, Any]:
    return {
        "drive.bearing": layout.hub.row.designation,
        "drive.ratio": layout.worm.teeth,
        "drive.module": f"{layout.worm.module:.4f} mm",
        "drive.diameter_quotient": layout.worm.quotient,
        "drive.worm_bearing": layout.worm.bearing.designation,
        "drive.coupling": layout.servo.coupling.designation,
        "drive.motor": layout.servo.motor.designation,
    }


def table_result(loaded: TableUnderLoad, face: Frame = ORIGIN) -> RotaryAxisResult:
    """Return what is reported of a table that stands on `face`."""
    layout, duty, load, gear = loaded.layout, loaded.duty, loaded.bearing_load, loaded.layout.worm.in_si
    return RotaryAxisResult(
        bodies=[PLATE],
        speed_rpm=duty.keys.drive.speed / RPM,
        peak_torque_nm=loaded.peak_torque,
        moving_mass_kg=loaded.masses.turning,
        payload_kg=duty.payload,
        inertia_kg_m2=loaded.masses.turning_inertia,
        payload_inertia_kg_m2=duty.payload_inertia,
        unbalance_nm=loaded.unbalance,
        ratio=gear.teeth,
        load_inertia_kg_m2=sum(loaded.inertia_items().values()),
        inertia_items_kg_m2=InertiaItems(empty=loaded.inertia_items(loaded=False), loaded=loaded.inertia_items()),
        plate_centre_mm=(face @ layout.on_ground).point((0, 0, layout.plate_z[1])),
        mounting_holes_mm=[face.point((x, y, 0)) for x, y in layout.mounting_points],
        bearing=RotaryBearingResult(
            designation=layout.hub.row.designation,
            radial_n=load.radial,
            axial_n=load.axial,
            moment_nm=load.moment,
        ),
        worm=WormResult(
            module_mm=layout.worm.module,
            pitch_diameter_mm=layout.worm.diameter,
            centres_mm=layout.worm.centres,
            lead_angle_deg=math.degrees(gear.lead_angle),
            efficiency={point.name: gear.efficiency(point.speed) for point in loaded.at_table},
            bearing=layout.worm.bearing.designation,
        ),
        coupling=ChosenPart(designation=layout.servo.coupling.designation),
        motor=loaded.motor_load.result(
            layout.servo.motor.designation, rotor_inertia=loaded.rotor_inertia, brake=duty.upright
        ),
    )
