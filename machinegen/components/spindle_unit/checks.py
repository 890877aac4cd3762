"""A spindle under its cuts and its belt: bearing loads, stress at each notch, stiffness and critical speed."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.keyed import key_check
from machinegen.components.spindle_unit.bearing_set import SetLoad
from machinegen.components.spindle_unit.layout import SpindleLayout, Station
from machinegen.core.checks import Check, Topic
from machinegen.formulas import shaft
from machinegen.formulas.constants import GRAVITY, RPM, STEEL_DENSITY
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.rotor import Disc, Rotor, Section, Support
from machinegen.inputs.spindle_drive import Bearings, Shaft

FILLET_MM = 1.0  # where no bearing limits it


@dataclass(frozen=True, eq=False)
class SpindleDuty:
    """In SI. Across the axis, forces are complex numbers, with up as 1j."""

    max_speed: float
    cuts: Mapping[str, CutResult]
    shares: Mapping[str, float]  # of the time
    reach: float  # from the nose face to the cut
    reach_diameter: float  # of the holder or workpiece that spans it
    release_force: float  # pushes the spindle forward while it stands
    least_stiffness: float
    shaft: Shaft
    bearings: Bearings

    @property
    def thrust(self) -> float:
        return max(cut.axial_force for cut in self.cuts.values())


@dataclass(frozen=True)
class BeltLoad:
    torque: float
    force: complex


@dataclass(frozen=True)
class RotorMass:
    """The shaft's own mass and polar inertia, and all that turns with it."""

    shaft_mass: float
    shaft_inertia: float
    discs: tuple[Disc, ...]

    @property
    def mass(self) -> float:
        return self.shaft_mass + sum(disc.mass for disc in self.discs)

    @property
    def polar_inertia(self) -> float:
        return self.shaft_inertia + sum(disc.polar_inertia for disc in self.discs)


@dataclass(frozen=True)
class Notch:
    name: str
    position: float  # mm
    diameter: float
    factors: tuple[float, float]


def notches(layout: SpindleLayout) -> Iterator[Notch]:
    def shoulder(name: str, z: float, small: float, large: float, fillet: float) -> Notch:
        return Notch(name, z, small, shaft.shoulder_notch(small, large, fillet))

    def thread(name: str, z: float, station: Station) -> Notch:
        """Its undercut, in the proportions of DIN 76."""
        nut = station.nut
        return shoulder(name, z, nut.thread_mm - 1.5 * nut.pitch_mm, nut.thread_mm, nut.pitch_mm / 2)

    front, rear = layout.front.bearings.row, layout.rear.bearings.row
    yield shoulder("nose_flange", layout.flange_back, front.shaft_shoulder_mm, layout.flange_diameter, FILLET_MM)
    yield shoulder("front_shoulder", layout.front_set[0], front.bore_mm, front.shaft_shoulder_mm, front.fillet_mm)
    yield Notch("front_support", layout.front_support, front.bore_mm, (1.0, 1.0))
    if not layout.sleeved:
        yield thread("front_thread", layout.front_nut[0], layout.front)
    if rear.bore_mm < layout.span_diameter:
        yield shoulder("rear_shoulder", layout.rear_set[0], rear.bore_mm, layout.span_diameter, rear.fillet_mm)
    yield thread("rear_thread", layout.rear_nut[0], layout.rear)
    yield shoulder("pulley_shoulder", layout.hub[0], layout.key.shaft_mm, rear.bore_mm, FILLET_MM)
    yield Notch("keyway", layout.key_middle - layout.key.length_mm / 2, layout.key.shaft_mm, shaft.KEYWAY_NOTCH)


@dataclass(frozen=True)
class SpindleUnderLoad:
    layout: SpindleLayout
    duty: SpindleDuty
    belt: BeltLoad
    masses: RotorMass

    @property
    def supports(self) -> tuple[float, float]:
        return self.layout.front_support / 1000, self.layout.rear_support / 1000

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """Their density is scaled to the shaft's mass, which has lost its keyways, grooves and holes."""
        density = STEEL_DENSITY * self.masses.shaft_mass / sum(section.mass for section in self.layout.sections)
        return tuple(replace(section, density=density) for section in self.layout.sections)

    @cached_property
    def rotor(self) -> Rotor:
        # The holder's mass is among the discs.
        ahead = min(-self.duty.reach, *(disc.position for disc in self.masses.discs))
        holder = Section(ahead, 0.0, self.duty.reach_diameter, 0.0, density=0.0)
        sets = self.layout.front.bearings, self.layout.rear.bearings
        supports = (Support(place, each.radial_stiffness) for place, each in zip(self.supports, sets, strict=True))
        return Rotor((holder, *self.sections), self.masses.discs, tuple(supports))

    @cached_property
    def standing_loads(self) -> list[shaft.Load]:
        """The belt and the weight, which act whether or not the spindle cuts."""
        bodies = (*(section.disc for section in self.sections), *self.masses.discs)
        weights = [(body.position, -1j * body.mass * GRAVITY) for body in bodies]
        return [(self.layout.belt_middle / 1000, self.belt.force), *weights]

    def set_loads(self, index: int) -> list[SetLoad]:
        """On the front (0) or rear (1) set. A cut may point any way, so it is added to the standing loads in full."""
        standing = abs(shaft.reactions(self.standing_loads, *self.supports)[index])
        lever = abs(shaft.reactions([(-self.duty.reach, 1)], *self.supports)[index])
        return [
            SetLoad(
                cut.spindle_speed,
                self.duty.shares[name],
                standing + lever * cut.mean_plane_force,
                standing + lever * cut.plane_force,
                0.0 if index else cut.axial_force,
            )
            for name, cut in self.duty.cuts.items()
        ]

    @property
    def beam_formula_stiffness(self) -> float:
        """At the nose, for a plain shaft without shear. The best span rests on the same formula."""
        layout = self.layout
        compliance = shaft.nose_compliance(
            span=layout.span / 1000,
            overhang_moment=shaft.second_moment(layout.journal / 1000, layout.core.socket[0][0] / 1000),
            **_plain_shaft(layout),
        )
        return 1 / compliance

    def rear_checks(self) -> Iterator[Check]:
        rear, duty = self.layout.rear.bearings, self.duty
        yield rear.speed_check(duty.max_speed, duty.bearings)
        yield from rear.load_checks(self.set_loads(1), duty.bearings)

    def checks(self) -> Iterator[Check]:
        """The cheap ones come first."""
        front, duty = self.layout.front.bearings, self.duty
        yield front.speed_check(duty.max_speed, duty.bearings)
        yield front.lift_off_check(duty.thrust)
        yield from front.axial_limit_checks(duty.thrust, duty.release_force)
        yield from front.load_checks(self.set_loads(0), duty.bearings)
        yield from self.rear_checks()
        yield key_check("spindle.key", self.layout.key, self.belt.torque, "set drive.torque_limit, or a thicker seat")
        yield from map(self._stress_check, notches(self.layout))
        yield self._stiffness_check()
        yield self._critical_speed_check()

    def _stress_check(self, notch: Notch) -> Check:
        duty, place = self.duty, notch.position / 1000
        force = max(cut.plane_force for cut in duty.cuts.values())
        loads = self.standing_loads, [(-duty.reach, complex(force))]
        moment = sum(abs(shaft.bending_moment(each, *self.supports, place)) for each in loads)
        torque = max(self.belt.torque, *(cut.peak_torque for cut in duty.cuts.values()))
        bore = self.layout.diameters_at(notch.position)[1]
        bending, shear = shaft.nominal_stresses(moment, torque, notch.diameter / 1000, bore / 1000)
        stress = shaft.von_mises(bending, shear, notch.factors)
        return Check(
            f"spindle.safety.{notch.name}",
            duty.shaft.yield_strength / stress,
            "at least",
            duty.shaft.safety,
            "",
            "Yield strength over von Mises stress with notch factors (DIN 743-2), at peak force and greatest torque",
            {
                "position_mm": notch.position,
                "diameter_mm": notch.diameter,
                "bore_mm": bore,
                "moment_nm": moment,
                "torque_nm": torque,
                "notch_bending": notch.factors[0],
                "notch_torsion": notch.factors[1],
                "von_mises_mpa": stress / 1e6,
            },
            "release the bearings and spindle.pulley_seat for a thicker spindle, or raise spindle.yield_strength",
        )

    def _stiffness_check(self) -> Check:
        layout = self.layout
        return Check(
            "spindle.stiffness",
            self.rotor.stiffness_at(0.0) / 1e6,
            "at least",
            self.duty.least_stiffness / 1e6,
            "N/um",
            "Radial, at the nose face: Timoshenko beam of the real section on its two bearing sets, in a rigid housing",
            {
                "overhang_mm": layout.front_support,
                "span_mm": layout.span,
                "best_span_mm": best_span_mm(layout),
                "front_n_per_um": layout.front.bearings.radial_stiffness / 1e6,
                "rear_n_per_um": layout.rear.bearings.radial_stiffness / 1e6,
                "beam_formula_n_per_um": self.beam_formula_stiffness / 1e6,
            },
            "release bearings.front, its preload and spindle.span, or lower spindle.stiffness",
            topic=Topic.STIFFNESS,
        )

    def _critical_speed_check(self) -> Check:
        duty = self.duty
        return Check(
            "spindle.critical_speed",
            self.rotor.critical_speeds()[0] / RPM,
            "at least",
            duty.shaft.critical_speed_margin * duty.max_speed / RPM,
            "rpm",
            "First forward whirl of the measured rotor on its bearings, against the top speed times the margin",
            {
                "margin": duty.shaft.critical_speed_margin,
                "rotor_mass_kg": self.masses.mass,
                "first_frequency_at_rest_hz": self.rotor.natural_frequencies()[0] / math.tau,
            },
            "lower spindle.max_speed, lighten the tool or the work, or choose aluminium pulleys or larger bearings",
        )


def _plain_shaft(layout: SpindleLayout) -> dict[str, float]:
    return {
        "overhang": layout.front_support / 1000,
        "span_moment": shaft.second_moment(layout.span_diameter / 1000, layout.core.bore / 1000),
        "front": 1 / layout.front.bearings.radial_stiffness,
        "rear": 1 / layout.rear.bearings.radial_stiffness,
    }


def best_span_mm(layout: SpindleLayout) -> float:
    return 1000 * shaft.best_span(**_plain_shaft(layout))
