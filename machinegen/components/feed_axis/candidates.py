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

_USUAL_FAR_JOURNAL = 0.72  # of the screw's diameter
_BLOCK_LENGTH_STEP_MM = 5  # blocks whose lengths lie within one step rank by their rating

Motorised = tuple[MotorRow, GearboxRow | None]
S = TypeVar("S", GuideRow, ScrewRow)


@dataclass(frozen=True)
class ScrewOption:
    """An option is a screw with one kind of ends, and each pair of supports that fits it, lightest first."""

    rank: tuple[bool, float]
    supported: tuple[Screwed, ...]

    @property
    def screw(self) -> ScrewRow:
        """Return the screw that all the pairs of supports hold."""
        return self.supported[0].screw

    @cached_property
    def stiffest(self) -> Screwed:
        """Return the screw between the supports that are the stiffest axially."""
        return max(self.supported, key=lambda screwed: screwed.support.axial_stiffness_n_per_um)


@dataclass(frozen=True)
class RackOption:
    """An option is a gearbox with the motors and the pinions that fit it, each lightest first."""

    drives: list[Motorised]
    pinions: list[RackDrive]


def drive_rank(motor: MotorRow, gearbox: GearboxRow | None) -> tuple[bool, float, float]:
    """Return a key that sorts the preferred drive first: real motors before generic ones, then by mass and ratio."""
    if gearbox:
        return motor.is_generic, GEARED_HANDICAP * (motor.mass_kg + gearbox.mass_kg), gearbox.ratio
    return motor.is_generic, motor.mass_kg, 1.0


def _guide_rank(row: GuideRow) -> tuple[float, bool, float, float]:
    """Return a key that sorts guides by size, then square blocks before flanged ones, then by length and rating."""
    size = row.size * ONE_SIZE_UP if row.rolling_element == "roller" else row.size
    return size, row.block_style == "flange", row.block_length_mm // _BLOCK_LENGTH_STEP_MM, row.dynamic_load_n


def _screw_rank(row: ScrewRow, both_fixed: bool) -> tuple[bool, float]:
    """Return a key that sorts preloaded nuts before those with play, and then by diameter."""
    has_play = row.max_axial_play_mm > 0
    size = row.nominal_diameter_mm * ONE_SIZE_UP if both_fixed else row.nominal_diameter_mm
    return has_play, size


class Candidates:
    """The candidates are the rows that one axis's pins allow. `key` is the axis's table in the design file.

    Each list is worked out when it is first asked for, and raises InputError if the pins leave it empty.
    """

    def __init__(self, catalog: Catalog, pins: Pins, key: str, brake: bool) -> None:
        self._catalog = catalog
        self._pins = pins
        self._key = key
        self.brake = brake
        self._coupled: dict[tuple[float, str, str | None], list[Drive]] = {}

    @cached_property
    def guides(self) -> list[GuideRow]:
        """Return the guides, smallest first."""
        rows = self._of_series(self._catalog.guides, "guide")
        rows = [row for row in rows if self._pins.rolling_element in (None, row.rolling_element)]
        if not rows:
            raise self._misfit(("guide", "guide_series", "rolling_element"), "that kind of block")
        return sorted(rows, key=_guide_rank)

    @cached_property
    def kinds(self) -> list[DriveKind]:
        """Return the kinds of drive that the pins leave parts for, the preferred one first."""
        kinds = []
        misfits = []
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
        """Return the buffers, smallest first."""
        rows = selectable(self._catalog.buffers, self._pins.buffer, f"{self._key}.buffer")
        return sorted(rows, key=lambda row: row.diameter_mm)

    @cached_property
    def switch(self) -> SwitchRow:
        """Return the shortest limit switch, a real one before a generic one."""
        rows = selectable(self._catalog.switches, self._pins.switch, f"{self._key}.switch")
        return min(rows, key=lambda row: (row.is_generic, row.length_mm))

    @cached_property
    def cylinders(self) -> list[CylinderRow]:
        """Return the cylinders for a counterbalance, smallest first."""
        rows = selectable(self._catalog.cylinders, self._pins.cylinder, f"{self._key}.cylinder")
        return sorted(rows, key=lambda row: row.bore_mm)

    @cached_property
    def screws(self) -> list[ScrewOption]:
        """Return the screws: preloaded nuts before those with play, then by diameter, and then by rating."""
        kinds: tuple[Ends, ...] = (self._pins.ends,) if self._pins.ends else ("fixed-supported", "fixed-fixed")
        options = []
        for row in self._of_series(self._catalog.screws, "screw"):
            for ends in kinds:
                both_fixed = ends == "fixed-fixed"
                if supported := self._supported(row, both_fixed):
                    options.append(ScrewOption(rank=_screw_rank(row, both_fixed), supported=supported))
        if not options:
            raise self._misfit(("screw", "ends", "support", "far_support", "coupling"), "a journal and its bearing")
        return sorted(options, key=lambda option: (option.rank, option.screw.dynamic_load_n))

    @cached_property
    def racks(self) -> list[RackOption]:
        """Return an option for each gearbox that takes a motor and a pinion, the lightest drive first."""
        pins = self._pins
        options = []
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
        """Return the motors for a screw, each alone and with each gearbox that fits it, the preferred first."""
        pins = self._pins
        motors = self._motors
        direct = pins.gearbox == NO_GEARBOX or not (pins.gearbox or pins.geared)
        drives: list[Motorised] = [(motor, None) for motor in motors] if direct else []
        if pins.gearbox != NO_GEARBOX:
            gearboxes = selectable(self._catalog.gearboxes, pins.gearbox, f"{self._key}.gearbox")
            usable = [row for row in gearboxes if pins.gearbox or self._is_usual(row)]
            drives += [(motor, gearbox) for motor in motors for gearbox in usable if gearbox_fits(motor, gearbox)]
        if not drives:
            raise self._misfit(("motor", "gearbox"), "the motor's shaft and flange and the gearbox's input")
        return sorted(drives, key=lambda drive: drive_rank(*drive))

    def _is_usual(self, gearbox: GearboxRow) -> bool:
        """Tell whether a gearbox suits a screw. A generic one stands in only where a gearbox was asked for."""
        suits = gearbox.ratio <= MAX_RATIO and gearbox.right_angle == self._pins.right_angle
        return suits and (self._pins.geared or not gearbox.is_generic)

    def motorised(self, motor: MotorRow, gearbox: GearboxRow | None, coupling: CouplingRow | None = None) -> Drive:
        """Return the drive of these parts. A stepper that needs a brake gets the strongest that its flange takes."""
        stepper_brake = None
        if self.brake and isinstance(motor, StepperRow):
            stepper_brake = next((row for row in self._stepper_brakes if row.flange_mm <= motor.flange_mm), None)
        return Drive(motor=motor, brake=self.brake, gearbox=gearbox, coupling=coupling, stepper_brake=stepper_brake)

    def coupled(self, screwed: Screwed, motor: MotorRow, gearbox: GearboxRow | None) -> list[Drive]:
        """Return a drive for each coupling that fits both shafts, lightest first.

        A generic coupling stands in only where no other fits.
        """
        key = screwed.coupling_seat_mm, motor.designation, gearbox.designation if gearbox else None
        if key not in self._coupled:
            shafts = screwed.coupling_seat_mm, (gearbox or motor).shaft_diameter_mm
            rows = [row for row in self._couplings if coupling_fits(row, *shafts)]
            rows = [row for row in rows if not row.is_generic] or rows
            self._coupled[key] = [self.motorised(motor, gearbox, row) for row in rows]
        return self._coupled[key]

    def first_guess(self, balanced: bool) -> AxisParts:
        """Return middling parts that fit together, to draw a first layout with."""
        guide = self.guides[len(self.guides) // 2]
        cylinder = self.cylinders[0] if balanced else None
        feed, drive = self._middling(self.kinds[0])
        return AxisParts(
            guide=guide,
            preload=self._pins.preload,
            feed=feed,
            drive=drive,
            buffer=self.buffers[0],
            switch=self.switch,
            cylinder=cylinder,
        )

    @cached_property
    def middling_screw(self) -> tuple[Screwed, Drive]:
        """Return a fairly large screw, with the first supports and drive that fit it."""
        preloaded = [option for option in self.screws if not option.screw.max_axial_play_mm]
        middle = int(FIRST_GUESS * len(preloaded))
        for option in self.screws[middle:] + self.screws[:middle]:
            for screwed in option.supported:
                for motor, gearbox in self.drives:
                    if coupled := self.coupled(screwed, motor, gearbox):
                        return screwed, coupled[0]
        raise self._misfit(("screw", "support", "coupling", "gearbox", "motor"), "both shafts and a coupling's bores")

    def _middling(self, kind: DriveKind) -> tuple[Screwed | RackDrive, Drive]:
        if kind == "screw":
            return self.middling_screw
        option = self.racks[len(self.racks) // 2]
        return option.pinions[0], self.motorised(*option.drives[0])

    def _of_series(self, family: Family[S], part: str) -> list[S]:
        """Return the rows of the series that the design asks for. A pinned row may be of any series."""
        pin = getattr(self._pins, part)
        series = getattr(self._pins, f"{part}_series")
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
        """Return the supports for the motor's end, lightest first, and those for the far end."""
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
        """Return the screw between each pair of supports that fits it."""
        near, far = self._supports
        stout = 0.0 if self._pins.support else STOUT_JOURNAL * screw.nominal_diameter_mm
        near = [row for row in near if row.journal_diameter_mm >= stout and support_fits(screw, row)]
        if both_fixed and not self._pins.far_support:
            return tuple(Screwed(screw, row, row) for row in near)
        far = [row for row in far if (row.role == "fixed") == both_fixed and support_fits(screw, row)]
        if not far:
            return ()
        usual_journal = _USUAL_FAR_JOURNAL * screw.nominal_diameter_mm
        far_support = min(far, key=lambda row: abs(row.journal_diameter_mm - usual_journal))
        return tuple(Screwed(screw, row, far_support) for row in near)

    def _misfit(self, parts: tuple[str, ...], what: str) -> InputError:
        """Return the error for parts that do not fit together. It names those of them that are pinned."""
        pinned = [f"{self._key}.{self._pins.key_of(part)}" for part in parts if getattr(self._pins, part)]
        return InputError(f"{', '.join(pinned) or self._key}: nothing in the catalogue matches {what}; remove a pin")


@lru_cache(maxsize=32)
def candidates(catalog: Catalog, pins: Pins, key: str, brake: bool) -> Candidates:
    """Return the candidates of an axis. They are remembered, since every pass of the sizing asks for them."""
    return Candidates(catalog, pins, key, brake)
