"""What the cuts put on a speeder head's gears, spindle and bearings, and how far these give. SI."""

from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.speeder.duty import SpeederDuty
from machinegen.components.speeder.layout import BearingPair, SpeederLayout
from machinegen.components.speeder.masses import SpeederMasses
from machinegen.core.shapes import Span
from machinegen.formulas import bearing, shaft
from machinegen.formulas.constants import MM_PER_M
from machinegen.formulas.rotor import Rotor, Section, Support

CARBIDE_DENSITY = 14500.0
EFFICIENCY = 0.95


@dataclass(frozen=True)
class CutOnBearing:
    """This is what one cut puts on the lower bearing of a pair."""

    dynamic: float  # the equivalent load of ISO 281
    static: float  # that of ISO 76, at the cut's peak force
    thrust: float  # from outside, without the preload


@dataclass(frozen=True)
class SpeederUnderLoad:
    """A head with its masses turns its tool through the cuts."""

    layout: SpeederLayout
    duty: SpeederDuty
    masses: SpeederMasses

    @cached_property
    def tool(self) -> Section:
        """Return the tool as solid carbide, ahead of the spindle's face."""
        start = self.layout.nose - self.duty.tool_length_mm
        end = self.layout.thread[0]
        return Section(start / MM_PER_M, end / MM_PER_M, self.duty.shank_mm / MM_PER_M, 0.0, CARBIDE_DENSITY)

    @cached_property
    def inertia_at_sun(self) -> float:
        """Return the inertia of all that turns, reduced to the fast spindle."""
        masses = self.masses
        stage = self.layout.stage
        return stage.train.inertia_at_sun(
            sun=masses.spindle_inertia + self.tool.polar_inertia,
            carrier=masses.carrier_inertia,
            planet=masses.planet_inertia,
            planet_mass=masses.planet_mass,
            module=stage.module / MM_PER_M,
        )

    @cached_property
    def peak_torque(self) -> float:
        """Return the torque at the sun: that of the hardest cut with its application factor, or of running up."""
        keys = self.duty.keys
        cutting = keys.gears.application_factor * max(cut.peak_torque for cut in self.duty.cuts.values())
        return max(cutting, self.inertia_at_sun * self.duty.top_speed / keys.input.run_up_time)

    @property
    def input_torque(self) -> float:
        """Return the peak torque at the shank."""
        return self.peak_torque * self.duty.train.ratio / EFFICIENCY

    @property
    def ring_torque(self) -> float:
        """Return the peak torque that the arrester holds."""
        return self.input_torque - self.peak_torque

    def pin_load(self, torque: float, speed: float) -> float:
        """Return the load on a planet's pin, at a torque and speed of the sun."""
        stage = self.layout.stage
        return stage.train.pin_load(torque, speed, stage.module / MM_PER_M, self.masses.planet_mass)

    def lever(self, pair: BearingPair, z: Span) -> float:
        """Return the load on the lower bearing of a pair that lies at `z`, for each newton across the tool's tip."""
        return abs(shaft.reactions([(self.tool.start, 1)], *_supports(pair, z))[0])

    def bearing_loads(self, pair: BearingPair, z: Span, weight: float) -> list[CutOnBearing]:
        """Return each cut's load on the lower bearing. That carries most of the radial load, and all the thrust."""
        row = pair.row
        lever = self.lever(pair, z)
        loads = []
        for cut in self.duty.cuts.values():
            thrust = max(cut.axial_force, weight)
            axial = bearing.carried_thrust(thrust, pair.bearings.preload, 1, 1)
            radial = lever * cut.mean_plane_force
            factors = bearing.load_factors(row.contact_angle_deg, row.f0 * axial / row.static_load_n)
            dynamic = max(radial, factors.x * radial + factors.y * axial)
            static = bearing.static_equivalent_load(lever * cut.plane_force, axial, row.contact_angle_deg)
            loads.append(CutOnBearing(dynamic, static, thrust))
        return loads

    @cached_property
    def spindle_compliance(self) -> float:
        """Return how far the nose gives for each newton, as the spindle bends on its bearings."""
        return 1 / self.rotor.stiffness_at(self.layout.nose / MM_PER_M)

    @property
    def input_compliance(self) -> float:
        """Return how far the nose gives for each newton, as the housing tilts on the input bearings."""
        pair = self.layout.shank
        reactions = shaft.reactions([(self.layout.nose / MM_PER_M, 1)], *_supports(pair, self.layout.input_bearings))
        return sum(abs(force) ** 2 for force in reactions) / (pair.bearings.radial_stiffness / 2)

    @cached_property
    def rotor(self) -> Rotor:
        """Return the beam model of the tool and the spindle on their bearings."""
        layout = self.layout
        tool = self.tool
        sun = (layout.stage.sun.pitch_diameter, layout.teeth[1] - layout.teeth[0])
        sections = []
        start = layout.thread[0]
        for diameter, length in (*layout.spindle_steps, sun):
            sections.append(Section(start / MM_PER_M, (start + length) / MM_PER_M, diameter / MM_PER_M, 0.0))
            start += length
        # The masses of the collet and its nut are among the discs.
        gripped = Section(layout.nose / MM_PER_M, tool.end, layout.collet.thread_mm / MM_PER_M, 0.0, density=0.0)
        one_bearing = layout.output.bearings.radial_stiffness / 2
        supports = tuple(Support(z, one_bearing) for z in _supports(layout.output, layout.output_bearings))
        return Rotor((replace(tool, end=gripped.start), gripped, *sections), self.masses.on_spindle, supports)


def _supports(pair: BearingPair, z: Span) -> tuple[float, float]:
    """Return where a pair holds its shaft, in m, the lower place first."""
    return (sum(z) - pair.spread) / 2 / MM_PER_M, (sum(z) + pair.spread) / 2 / MM_PER_M
