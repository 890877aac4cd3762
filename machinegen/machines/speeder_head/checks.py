"""A speeder head under its cuts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import accumulate

from machinegen.core.checks import Check, Topic
from machinegen.formulas import bearing, life, shaft
from machinegen.formulas.constants import GRAVITY, RPM, STEEL_DENSITY
from machinegen.formulas.gear import Mesh
from machinegen.formulas.planetary import spindle_stress
from machinegen.formulas.rotor import Rotor, Section, Support
from machinegen.inputs.spindle_drive import Bearings
from machinegen.machines.speeder_head.builder import Measured
from machinegen.machines.speeder_head.housing import PIN_SEAT_MM, PIN_TOP_MM
from machinegen.machines.speeder_head.layout import ARM_TOP_MM, DRIVE_SCREWS, Layout, Pair, drive_circle
from machinegen.machines.speeder_head.needs import Needs
from machinegen.structure.bolt_circle import slip_check

STEEL = "case-hardened"
CARBIDE_DENSITY = 14500.0
EFFICIENCY = 0.95
PIN_YIELD = 550e6
GEAR_ADVICE = "release gears.module and bearings.planet, or lighten the cuts"


def estimate(layout: Layout) -> Measured:
    """From plain discs, for the first pass."""
    stage = layout.stage

    def ring(outer: float, bore: float, length: float) -> Section:
        return Section(0.0, length / 1000, outer / 1000, bore / 1000)

    planet = ring(stage.gears[1].pitch_diameter, stage.cage.outer_diameter_mm, stage.width)
    carrier = ring(stage.carrier_diameter, 0, layout.carrier[1] - layout.carrier_plate[0] - stage.width)
    spindle = sum(ring(diameter, 0, length).polar_inertia for diameter, length in layout.spindle_steps)
    housing = ring(layout.shank.outside, layout.shank.bore, layout.housing_top - layout.nose)
    return Measured(planet.mass, planet.polar_inertia, carrier.polar_inertia, spindle, (), housing.mass)


@dataclass(frozen=True)
class LoadedHead:
    layout: Layout
    needs: Needs
    masses: Measured

    @cached_property
    def tool(self) -> Section:
        """Solid carbide, ahead of the spindle's face."""
        start, end = self.layout.nose - self.needs.tool_length_mm, self.layout.thread[0]
        return Section(start / 1000, end / 1000, self.needs.shank_mm / 1000, 0.0, CARBIDE_DENSITY)

    @cached_property
    def inertia_at_sun(self) -> float:
        masses, stage = self.masses, self.layout.stage
        return stage.train.inertia_at_sun(
            sun=masses.spindle_inertia + self.tool.polar_inertia,
            carrier=masses.carrier_inertia,
            planet=masses.planet_inertia,
            planet_mass=masses.planet_mass,
            module=stage.module / 1000,
        )

    @cached_property
    def peak_torque(self) -> float:
        """At the sun: the hardest cut with its application factor, or running up."""
        design = self.needs.design
        cutting = design.gears.application_factor * max(cut.peak_torque for cut in self.needs.cuts.values())
        return max(cutting, self.inertia_at_sun * self.needs.top_speed / design.input.run_up_time)

    @property
    def input_torque(self) -> float:
        return self.peak_torque * self.needs.train.ratio / EFFICIENCY

    def checks(self) -> list[Check]:
        return [*self.demand_checks(), *self.stage_checks(), *self.output_checks(), *self.input_checks()]

    def demand_checks(self) -> Iterator[Check]:
        needs, top = self.needs, self.needs.top_speed / RPM
        wanted = {f"cuts.{name}": cut.spindle_speed for name, cut in needs.cuts.items()}
        if needs.top_speed < needs.design.output.max_speed * (1 - 1e-4):  # only pinned teeth fall short
            wanted["output.max_speed"] = needs.design.output.max_speed
        fastest = max(wanted, key=wanted.__getitem__)
        yield Check(
            "output.speed",
            wanted[fastest] / RPM * (1 - 1e-9),
            "at most",
            top,
            "rpm",
            "The greatest speed asked for, against input.max_speed (1 + ring / sun)",
            {"asked_by": fastest, "ratio": needs.train.ratio},
            f"slow {fastest}, raise output.max_speed, or release the pinned teeth",
        )
        limit, advice = needs.collet.max_shank_mm, "release output.collet, or set a smaller tool.shank"
        if needs.shank_mm > limit:  # a collet that takes the shank has no margin to report
            yield Check("output.collet", needs.shank_mm, "at most", limit, "mm", "The tool's shank", advice=advice)
        speed, limit = needs.design.input.max_speed / RPM, needs.taper.max_speed_rpm
        advice = "lower input.max_speed, or choose an HSK input.taper"
        yield Check("input.taper.speed", round(speed, 6), "at most", limit, "rpm", "The taper's limit", advice=advice)
        moment = (self.input_torque - self.peak_torque) * (PIN_TOP_MM - ARM_TOP_MM) / needs.arrester_radius_mm
        stress = shaft.nominal_stresses(moment, 0, PIN_SEAT_MM / 1000, 0)[0]
        yield Check(
            "arrester.safety",
            PIN_YIELD / stress,
            "at least",
            needs.design.output.safety,
            "",
            "Yield strength over the pin's bending stress, with the ring's torque at its tip",
            {"ring_torque_nm": self.input_torque - self.peak_torque, "stress_mpa": stress / 1e6},
            "raise input.arrester_radius, or lighten the cuts",
        )

    def stage_checks(self) -> Iterator[Check]:
        stage, keys = self.layout.stage, self.needs.design.gears
        train, module = stage.train, stage.module / 1000
        sun, planet, ring = train.gears(module)
        speed = train.pitch_line_speed(self.needs.top_speed, module)
        load = stage.width / 1000, train.tooth_force(self.peak_torque, module), speed, keys.quality
        inner = Mesh(sun, planet, *load) if sun.teeth <= planet.teeth else Mesh(planet, sun, *load)
        outer = Mesh(planet, ring, *load)
        yield inner.flank_check("gears.sun", STEEL, keys.flank_safety, GEAR_ADVICE)
        yield outer.flank_check("gears.ring", STEEL, keys.flank_safety, GEAR_ADVICE)
        for name, mesh, gear in (("sun", inner, sun), ("planet", inner, planet), ("ring", outer, ring)):
            yield mesh.root_check(f"gears.{name}", gear, STEEL, keys.root_safety, GEAR_ADVICE, both_ways=gear is planet)
        for name, mesh in (("sun", inner), ("ring", outer)):
            yield mesh.speed_check(f"gears.{name}", "lower output.max_speed or gears.module")
        yield from self._cage_checks()

    def _cage_checks(self) -> Iterator[Check]:
        stage, needs, keys = self.layout.stage, self.needs, self.needs.design.bearings
        train, cage, mass = stage.train, stage.cage, self.masses.planet_mass
        of_sun, advice = abs(train.planet_ratio) / train.ratio, "release bearings.planet and gears.module"
        cuts = needs.cuts.items()
        loads = [train.pin_load(cut.torque, cut.spindle_speed, stage.module / 1000, mass) for _, cut in cuts]
        turns = [needs.shares[name] * cut.spindle_speed * of_sun / math.tau for name, cut in cuts]
        mean = float(life.mean_load(loads, turns, 10 / 3))
        yield Check(
            "bearings.planet.life",
            life.revolutions(cage.dynamic_load_n, mean, 10 / 3) / sum(turns) / 3600,
            "at least",
            keys.life / 3600,
            "h",
            "ISO 281 L10h over the cuts, under both tooth forces and the planet's centrifugal force",
            {"rating_n": cage.dynamic_load_n, "mean_load_n": mean, "planet_mass_kg": mass},
            f"{advice}, or lower input.max_speed",
        )
        peak = train.pin_load(self.peak_torque, needs.top_speed, stage.module / 1000, mass)
        method, safety = "C0 over the pin's load at the peak torque and top speed", cage.static_load_n / peak
        inputs = {"rating_n": cage.static_load_n, "load_n": peak}
        yield Check("bearings.planet.static_safety", safety, "at least", keys.static_safety, "", method, inputs, advice)
        speed, method = needs.top_speed * of_sun / RPM, "The planet's speed on its pin, against the limit with grease"
        advice = "release bearings.planet, or lower input.max_speed"
        yield Check("bearings.planet.speed", speed, "at most", cage.max_speed_rpm, "rpm", method, advice=advice)

    def output_checks(self) -> Iterator[Check]:
        layout, keys, needs = self.layout, self.needs.design.output, self.needs
        yield from self._pair_checks(layout.output, layout.output_bearings, 1.0, 0.0)
        row, sun = layout.output.row, layout.stage.gears[0]
        notches = {
            "shoulder": (layout.output_bearings[0], row.bore_mm, row.shaft_shoulder_mm, row.fillet_mm),
            "sun_neck": (None, layout.neck_diameter, max(row.bore_mm, sun.pitch_diameter), 0.5),
        }
        for name, (z, small, large, fillet) in notches.items():
            stress = max(
                spindle_stress(
                    moment=0.0 if z is None else cut.plane_force * (z / 1000 - self.tool.start),
                    thrust=0.0 if z is None else cut.axial_force,
                    torque=self.peak_torque,
                    outer=small / 1000,
                    notch=shaft.shoulder_notch(small, large, fillet),
                )
                for cut in needs.cuts.values()
            )
            method = "Yield strength over Tresca's stress at the notch (factors of DIN 743-2), in the worst cut"
            inputs, advice = {"stress_mpa": stress / 1e6, "diameter_mm": small}, "lighten the cuts, or release the pins"
            safety = keys.yield_strength / stress
            yield Check(f"output.{name}.safety", safety, "at least", keys.safety, "", method, inputs, advice)
        yield Check(
            "output.critical_speed",
            min(self.rotor.critical_speeds(1), default=math.inf) / RPM,
            "at least",
            keys.critical_speed_margin * needs.top_speed / RPM,
            "rpm",
            "First forward whirl of the spindle with a carbide tool, by Timoshenko beam elements on the bearings",
            {"tool_length_mm": needs.tool_length_mm, "span_mm": layout.output.span},
            "shorten tool.length, release bearings.output and output.span, or lower output.max_speed",
        )

    def input_checks(self) -> Iterator[Check]:
        layout, shank = self.layout, self.layout.shank
        weight = self.masses.hanging_mass * GRAVITY
        yield from self._pair_checks(shank, layout.input_bearings, 1 / self.needs.train.ratio, weight)
        advice = "release bearings.input, or lighten the cuts"
        yield slip_check("carrier.slip", shank.screw, drive_circle(shank), DRIVE_SCREWS, self.input_torque, advice)
        yield self.stiffness_check()

    def stiffness_check(self) -> Check:
        compliances = {"spindle": self.spindle_compliance, "input_bearings": self._input_compliance}
        return Check(
            "output.stiffness",
            1e-6 / sum(compliances.values()),
            "at least",
            self.needs.design.output.stiffness / 1e6,
            "N/um",
            "Radial, at the collet nut: the spindle on its bearings, in series with the housing on the input bearings",
            {f"{name}_n_per_um": 1e-6 / compliance for name, compliance in compliances.items()},
            "release bearings.input and bearings.output, or lower output.stiffness",
            topic=Topic.STIFFNESS,
        )

    @cached_property
    def spindle_compliance(self) -> float:
        return 1 / self.rotor.stiffness_at(self.layout.nose / 1000)

    @property
    def _input_compliance(self) -> float:
        pair = self.layout.shank
        reactions = shaft.reactions([(self.layout.nose / 1000, 1)], *_supports(pair, self.layout.input_bearings))
        return sum(abs(force) ** 2 for force in reactions) / (pair.bearings.radial_stiffness / 2)

    @cached_property
    def rotor(self) -> Rotor:
        layout, tool = self.layout, self.tool
        steps = [*layout.spindle_steps, (layout.stage.gears[0].pitch_diameter, layout.teeth[1] - layout.teeth[0])]
        starts = accumulate((length for _, length in steps), initial=layout.thread[0])
        sections = [
            Section(start / 1000, (start + length) / 1000, diameter / 1000, 0.0, STEEL_DENSITY)
            for (diameter, length), start in zip(steps, starts, strict=False)
        ]
        gripped = Section(layout.nose / 1000, tool.end, layout.collet.thread_mm / 1000, 0.0, 0.0)
        stiffness = layout.output.bearings.radial_stiffness / 2
        supports = tuple(Support(z, stiffness) for z in _supports(layout.output, layout.output_bearings))
        return Rotor((replace(tool, end=gripped.start), gripped, *sections), self.masses.on_spindle, supports)

    def _pair_checks(self, pair: Pair, z: tuple[float, float], of_sun: float, weight: float) -> Iterator[Check]:
        """The lower bearing carries most of the radial load. It is taken to carry the thrust too."""
        needs, keys, row, name = self.needs, self.needs.design.bearings, pair.row, f"bearings.{pair.bearings.place}"
        yield pair_speed_check(pair, needs.top_speed * of_sun, keys.lubrication)
        lever = abs(shaft.reactions([(self.tool.start, 1)], *_supports(pair, z))[0])
        cuts = list(needs.cuts.values())
        thrusts = [max(cut.axial_force, weight) for cut in cuts]
        carried = [bearing.carried_thrust(thrust, pair.bearings.preload, 1, 1) for thrust in thrusts]
        loads = []
        for cut, axial in zip(cuts, carried, strict=True):
            factors = bearing.load_factors(row.contact_angle_deg, row.f0 * axial / row.static_load_n)
            radial = lever * cut.mean_plane_force
            loads.append(max(radial, factors.x * radial + factors.y * axial))
        speeds, advice = [cut.spindle_speed * of_sun for cut in cuts], f"release {name}, or lighten the cuts"
        yield Check(
            f"{name}.life",
            bearing.life_hours(row.dynamic_load_n, loads, speeds, list(needs.shares.values())),
            "at least",
            keys.life / 3600,
            "h",
            "ISO 281 L10h over the cuts, of one bearing with the greater radial load, the thrust and the preload",
            {"rating_n": row.dynamic_load_n, "greatest_equivalent_n": max(loads), "lever": lever},
            f"{advice}, or ask for less bearings.life",
        )
        static = max(
            bearing.static_equivalent_load(lever * cut.plane_force, axial, row.contact_angle_deg)
            for cut, axial in zip(cuts, carried, strict=True)
        )
        method, inputs = "ISO 76 C0 / P0 of one bearing, at the peak force of the worst cut", {"equivalent_n": static}
        safety = row.static_load_n / static
        yield Check(f"{name}.static_safety", safety, "at least", keys.static_safety, "", method, inputs, advice)
        for check in pair.bearings.axial_limit_checks(max(thrusts), 0.0):
            yield replace(check, advice=advice)


def pair_speed_check(pair: Pair, speed: float, lubrication: str) -> Check:
    place, other = pair.bearings.place, ', set bearings.lubrication = "oil-air"' * (lubrication == "grease")
    check = pair.bearings.speed_check(speed, _lubricated(lubrication))
    return replace(check, advice=f"lower {place}.max_speed{other}, or use a smaller tool.shank and bearings.{place}")


@cache
def _lubricated(lubrication: str) -> Bearings:
    return Bearings.model_validate({"lubrication": lubrication})


def _supports(pair: Pair, z: tuple[float, float]) -> tuple[float, float]:
    """In m, the lower one first."""
    return (sum(z) - pair.spread) / 2000, (sum(z) + pair.spread) / 2000
