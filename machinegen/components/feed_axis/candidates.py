"""The catalogue rows that an axis may use, each family in its order of preference."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

from machinegen.catalog import (
    BufferRow,
    Catalog,
    CouplingRow,
    CylinderRow,
    Family,
    GearboxRow,
    GuideRow,
    ScrewRow,
    StepperBrakeRow,
    StepperRow,
    SwitchRow,
)
from machinegen.catalog.drives import MotorRow
from machinegen.catalog.selection import selectable
from machinegen.components.feed_axis.axis_parts import (
    AxisParts,
    Drive,
    EndBearing,
    Screwed,
    coupling_fits,
    gearbox_fits,
    support_fits,
)
from machinegen.components.feed_axis.case import NO_GEARBOX, DriveKind, Pins
from machinegen.components.feed_axis.rack_room import pinion_fits, pinion_seat_mm
from machinegen.errors import InputError
from machinegen.formulas.rack import PINION_TEETH, RackDrive, rack_drives
from machinegen.formulas.screw import Ends

ONE_SIZE_UP = 1.3  # rollers rank behind the next size of balls, and two fixed ends behind the next size of screw
GEARED_HANDICAP = 2.0  # a gearbox is taken when it halves the mass of the drive
MAX_RATIO = 10  # for a screw; a pinion takes any
FIRST_GUESS = 0.88  # of the way through the preloaded screws, so that the first layout has room for most
STOUT_JOURNAL = 0.6  # of the screw's diameter; a thinner one would not clamp the screw as a fixed end must

Motorised = tuple[MotorRow, GearboxRow | None]
S = TypeVar("S", GuideRow, ScrewRow)


@dataclass(frozen=True)
class ScrewOption:
    """A screw with one kind of ends, and each pair of supports that fits it, lightest first."""

    rank: tuple[bool, float]
    supported: tuple[Screwed, ...]

    @property
    def screw(self) -> ScrewRow:
        return self.supported[0].screw

    @cached_property
    def stiffest(self) -> Screwed:
        return max(self.supported, key=lambda screwed: screwed.support.axial_stiffness_n_per_um)


@dataclass(frozen=True)
class RackOption:
    """A gearbox with the motors and the pinions that fit it, each lightest first."""

    drives: list[Motorised]
    pinions: list[RackDrive]


def drive_rank(motor: MotorRow, gearbox: GearboxRow | None) -> tuple[bool, float, float]:
    mass = GEARED_HANDICAP * (motor.mass_kg + gearbox.mass_kg) if gearbox else motor.mass_kg
    return motor.is_generic, mass, gearbox.ratio if gearbox else 1.0


class Candidates:
    def __init__(self, catalog: Catalog, pins: Pins, key: str, brake: bool) -> None:
        self._catalog, self._pins, self._key, self.brake = catalog, pins, key, brake
        self._coupled: dict[tuple[float, str, str | None], list[Drive]] = {}

    @cached_property
    def guides(self) -> list[GuideRow]:
        def rank(row: GuideRow) -> tuple[float, float, float]:
            size = row.size * (ONE_SIZE_UP if row.rolling_element == "roller" else 1)
            return size, row.block_length_mm // 5 + (row.block_style == "flange") * 100, row.dynamic_load_n

        rows = self._of_series(self._catalog.guides, "guide")
        rows = [row for row in rows if self._pins.rolling_element in (None, row.rolling_element)]
        if not rows:
            raise self._misfit(("guide", "guide_series", "rolling_element"), "that kind of block")
        return sorted(rows, key=rank)

    @cached_property
    def kinds(self) -> list[DriveKind]:
        """Those that the pins leave parts for."""
        kinds, misfits = [], []
        for kind in self._pins.drives:
            try:
                self._middling(kind)
                kinds.append(kind)
            except InputError as misfit:
                misfits.append(misfit)
        if not kinds:
            raise misfits[0]
        return kinds

    @cached_property
    def buffers(self) -> list[BufferRow]:
        rows = selectable(self._catalog.buffers, self._pins.buffer, f"{self._key}.buffer")
        return sorted(rows, key=lambda row: row.diameter_mm)

    @cached_property
    def switch(self) -> SwitchRow:
        rows = selectable(self._catalog.switches, self._pins.switch, f"{self._key}.switch")
        return min(rows, key=lambda row: (row.is_generic, row.length_mm))

    @cached_property
    def cylinders(self) -> list[CylinderRow]:
        rows = selectable(self._catalog.cylinders, self._pins.cylinder, f"{self._key}.cylinder")
        return sorted(rows, key=lambda row: row.bore_mm)

    @cached_property
    def screws(self) -> list[ScrewOption]:
        """Preloaded nuts before those with play; then by diameter, and by rating."""
        kinds: tuple[Ends, ...] = (self._pins.ends,) if self._pins.ends else ("fixed-supported", "fixed-fixed")
        options = [
            ScrewOption((row.max_axial_play_mm > 0, row.nominal_diameter_mm * (ONE_SIZE_UP if both else 1)), supported)
            for row in self._of_series(self._catalog.screws, "screw")
            for both in (ends == "fixed-fixed" for ends in kinds)
            if (supported := self._supported(row, both))
        ]
        if not options:
            raise self._misfit(("screw", "ends", "support", "far_support", "coupling"), "a journal and its bearing")
        return sorted(options, key=lambda option: (option.rank, option.screw.dynamic_load_n))

    @cached_property
    def racks(self) -> list[RackOption]:
        pins, options = self._pins, []
        rows = selectable(self._catalog.racks, pins.rack, f"{self._key}.rack")
        teeth = (pins.pinion_teeth,) if pins.pinion_teeth else PINION_TEETH
        for gearbox in selectable(self._catalog.gearboxes, pins.gearbox, f"{self._key}.gearbox"):
            drives: list[Motorised] = [(motor, gearbox) for motor in self._motors if gearbox_fits(motor, gearbox)]
            pinions = rack_drives(rows, gearbox.shaft_diameter_mm, pinion_seat_mm(gearbox), teeth)
            pinions = [rack for rack in pinions if pinion_fits(gearbox, rack)]
            if drives and pinions:
                options.append(RackOption(sorted(drives, key=lambda drive: drive_rank(*drive)), pinions))
        if not options:
            raise self._misfit(
                ("rack", "pinion_teeth", "gearbox", "motor"), "a pinion, a straight gearbox and its motor"
            )
        return sorted(options, key=lambda option: drive_rank(*option.drives[0]))

    @cached_property
    def drives(self) -> list[Motorised]:
        """For a screw."""
        pins, catalog, motors = self._pins, self._catalog, self._motors
        direct = pins.gearbox == NO_GEARBOX or not (pins.gearbox or pins.geared)
        drives: list[Motorised] = [(motor, None) for motor in motors if direct]
        if pins.gearbox != NO_GEARBOX:
            gearboxes = selectable(catalog.gearboxes, pins.gearbox, f"{self._key}.gearbox")
            usable = [row for row in gearboxes if pins.gearbox or self._is_usual(row)]
            drives += [(motor, gearbox) for motor in motors for gearbox in usable if gearbox_fits(motor, gearbox)]
        if not drives:
            raise self._misfit(("motor", "gearbox"), "the motor's shaft and flange and the gearbox's input")
        return sorted(drives, key=lambda drive: drive_rank(*drive))

    def _is_usual(self, gearbox: GearboxRow) -> bool:
        """A generic one stands in only where a gearbox was asked for."""
        suits = gearbox.ratio <= MAX_RATIO and gearbox.right_angle == self._pins.right_angle
        return suits and (self._pins.geared or not gearbox.is_generic)

    def motorised(self, motor: MotorRow, gearbox: GearboxRow | None, coupling: CouplingRow | None = None) -> Drive:
        if not (self.brake and isinstance(motor, StepperRow)):
            return Drive(motor, self.brake, gearbox, coupling)
        strongest = next((row for row in self._stepper_brakes if row.flange_mm <= motor.flange_mm), None)
        return Drive(motor, True, gearbox, coupling, strongest)

    def coupled(self, screwed: Screwed, motor: MotorRow, gearbox: GearboxRow | None) -> list[Drive]:
        """A generic coupling stands in only where no other fits."""
        key = screwed.coupling_seat_mm, motor.designation, gearbox.designation if gearbox else None
        if key not in self._coupled:
            shafts = screwed.coupling_seat_mm, (gearbox or motor).shaft_diameter_mm
            rows = [row for row in self._couplings if coupling_fits(row, *shafts)]
            rows = [row for row in rows if not row.is_generic] or rows
            self._coupled[key] = [self.motorised(motor, gearbox, row) for row in rows]
        return self._coupled[key]

    def first_guess(self, balanced: bool) -> AxisParts:
        """Middling parts that fit together, to draw a first layout with."""
        guide, cylinder = self.guides[len(self.guides) // 2], self.cylinders[0] if balanced else None
        feed, drive = self._middling(self.kinds[0])
        return AxisParts(guide, self._pins.preload, feed, drive, self.buffers[0], self.switch, cylinder)

    @cached_property
    def middling_screw(self) -> tuple[Screwed, Drive]:
        middle = int(FIRST_GUESS * sum(not option.screw.max_axial_play_mm for option in self.screws))
        for option in self.screws[middle:] + self.screws[:middle]:
            for screwed in option.supported:
                for drive in (drive for pair in self.drives for drive in self.coupled(screwed, *pair)):
                    return screwed, drive
        raise self._misfit(("screw", "support", "coupling", "gearbox", "motor"), "both shafts and a coupling's bores")

    def _middling(self, kind: DriveKind) -> tuple[Screwed | RackDrive, Drive]:
        if kind == "screw":
            return self.middling_screw
        option = self.racks[len(self.racks) // 2]
        return option.pinions[0], self.motorised(*option.drives[0])

    def _of_series(self, family: Family[S], part: str) -> list[S]:
        """A pinned row may be of any series."""
        pin, series = getattr(self._pins, part), getattr(self._pins, f"{part}_series")
        rows = selectable(family, pin, f"{self._key}.{part}")
        if pin or not series:
            return rows
        if of_series := [row for row in rows if row.series.casefold() == series.casefold()]:
            return of_series
        known = ", ".join(sorted({row.series for row in rows}))
        raise InputError(f'{self._key}.{part}_series: the catalogue has no "{series}"; choose from {known}')

    @cached_property
    def _motors(self) -> list[MotorRow]:
        pins = self._pins
        if pins.stepper:
            return [*selectable(self._catalog.steppers, pins.motor, f"{self._key}.stepper")]
        servos = selectable(self._catalog.servos, pins.motor, f"{self._key}.motor")
        return [motor for motor in servos if motor.brake_torque_nm or pins.motor or not self.brake]

    @cached_property
    def _stepper_brakes(self) -> list[StepperBrakeRow]:
        return sorted(selectable(self._catalog.stepper_brakes), key=lambda row: -row.holding_torque_nm)

    @cached_property
    def _couplings(self) -> list[CouplingRow]:
        rows = selectable(self._catalog.couplings, self._pins.coupling, f"{self._key}.coupling")
        return sorted(rows, key=lambda row: (row.mass_kg, row.rated_torque_nm))

    @cached_property
    def _supports(self) -> tuple[list[EndBearing], list[EndBearing]]:
        pins = self._pins
        blocks = self._catalog.pillow_blocks
        on_blocks = pins.pillow_blocks or any(pin in blocks for pin in (pins.support, pins.far_support) if pin)
        family: Family = blocks if on_blocks else self._catalog.supports
        near = [row for row in selectable(family, pins.support, f"{self._key}.support") if row.role == "fixed"]
        if not near:
            raise InputError(f"{self._key}.support: {pins.support} floats axially; pin a fixed support at the motor")
        far = selectable(family, pins.far_support, f"{self._key}.far_support")
        return sorted(near, key=lambda row: (row.mass_kg, row.starting_torque_nm)), far

    def _supported(self, screw: ScrewRow, both_fixed: bool) -> tuple[Screwed, ...]:
        near, far = self._supports
        stout = 0.0 if self._pins.support else STOUT_JOURNAL * screw.nominal_diameter_mm
        near = [row for row in near if row.journal_diameter_mm >= stout and support_fits(screw, row)]
        if both_fixed and not self._pins.far_support:
            return tuple(Screwed(screw, row, row) for row in near)
        far = [row for row in far if (row.role == "fixed") == both_fixed and support_fits(screw, row)]
        # A floating end takes the journal that is usual for the screw, about three quarters of its diameter.
        usual = sorted(far, key=lambda row: abs(row.journal_diameter_mm - 0.72 * screw.nominal_diameter_mm))
        return tuple(Screwed(screw, row, usual[0]) for row in near if usual)

    def _misfit(self, parts: tuple[str, ...], what: str) -> InputError:
        pinned = [f"{self._key}.{self._pins.key_of(part)}" for part in parts if getattr(self._pins, part)]
        return InputError(f"{', '.join(pinned) or self._key}: nothing in the catalogue matches {what}; remove a pin")


@lru_cache(maxsize=32)
def candidates(catalog: Catalog, pins: Pins, key: str, brake: bool) -> Candidates:
    return Candidates(catalog, pins, key, brake)
