"""What the cuts, the belt and the weight put on a spindle, and the beam model of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.components.spindle_unit.bearing_set import SetLoad
from machinegen.components.spindle_unit.layout import SpindleLayout
from machinegen.components.spindle_unit.masses import RotorMass
from machinegen.formulas import shaft
from machinegen.formulas.constants import GRAVITY, MM_PER_M, STEEL_DENSITY
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.rotor import Rotor, Section, Support
from machinegen.inputs.spindle_drive import Bearings, Shaft

UP = 1j  # across the axis, forces are complex numbers
FRONT = 0  # the index of a bearing set among the supports
REAR = 1


@dataclass(frozen=True, eq=False)
class SpindleDuty:
    """This is what a machine asks of its spindle, in SI."""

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
        """Return the greatest axial force of any cut."""
        return max(cut.axial_force for cut in self.cuts.values())


@dataclass(frozen=True)
class BeltLoad:
    """The belt puts this torque and this force across the axis on the pulley's seat."""

    torque: float
    force: complex


@dataclass(frozen=True)
class SpindleUnderLoad:
    """A spindle with its masses bears its cuts and its belt."""

    layout: SpindleLayout
    duty: SpindleDuty
    belt: BeltLoad
    masses: RotorMass

    @property
    def supports(self) -> tuple[float, float]:
        """Return the z of the front and the rear bearing set, in m."""
        return self.layout.front_support / MM_PER_M, self.layout.rear_support / MM_PER_M

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """Return the shaft's tubes. Their density is scaled to its mass, which has lost keyways and holes."""
        density = STEEL_DENSITY * self.masses.shaft_mass / sum(section.mass for section in self.layout.sections)
        return tuple(replace(section, density=density) for section in self.layout.sections)

    @cached_property
    def rotor(self) -> Rotor:
        """Return the beam model of the shaft and the tool or work, on both bearing sets."""
        # The holder's mass is among the discs.
        ahead = min(-self.duty.reach, *(disc.position for disc in self.masses.discs))
        holder = Section(ahead, 0.0, self.duty.reach_diameter, 0.0, density=0.0)
        sets = self.layout.front.bearings, self.layout.rear.bearings
        supports = (Support(place, each.radial_stiffness) for place, each in zip(self.supports, sets, strict=True))
        return Rotor((holder, *self.sections), self.masses.discs, tuple(supports))

    @cached_property
    def standing_loads(self) -> list[shaft.Load]:
        """Return the belt's force and the weights, which act whether or not the spindle cuts."""
        bodies = (*(section.disc for section in self.sections), *self.masses.discs)
        weights = [(body.position, -UP * body.mass * GRAVITY) for body in bodies]
        return [(self.layout.belt_middle / MM_PER_M, self.belt.force), *weights]

    def set_loads(self, index: int) -> list[SetLoad]:
        """Return each cut's load on the FRONT or REAR set. A cut may point any way, so it is added in full."""
        standing = abs(shaft.reactions(self.standing_loads, *self.supports)[index])
        lever = abs(shaft.reactions([(-self.duty.reach, 1)], *self.supports)[index])
        return [
            SetLoad(
                speed=cut.spindle_speed,
                share=self.duty.shares[name],
                mean_radial=standing + lever * cut.mean_plane_force,
                peak_radial=standing + lever * cut.plane_force,
                thrust=cut.axial_force if index == FRONT else 0.0,
            )
            for name, cut in self.duty.cuts.items()
        ]

    def bending_moment(self, z: float) -> float:
        """Return the moment at `z`, in SI, with the greatest cut pointing the worst way."""
        force = max(cut.plane_force for cut in self.duty.cuts.values())
        cutting = [(-self.duty.reach, complex(force))]
        return sum(abs(shaft.bending_moment(loads, *self.supports, z)) for loads in (self.standing_loads, cutting))

    @property
    def peak_torque(self) -> float:
        """Return the greatest torque of the drive or of any cut."""
        return max(self.belt.torque, *(cut.peak_torque for cut in self.duty.cuts.values()))

    @property
    def beam_formula_stiffness(self) -> float:
        """Return the nose's stiffness for a plain shaft without shear. The best span rests on the same formula."""
        layout = self.layout
        compliance = shaft.nose_compliance(
            span=layout.span / MM_PER_M,
            overhang_moment=shaft.second_moment(layout.journal / MM_PER_M, layout.core.socket[0][0] / MM_PER_M),
            **_plain_shaft(layout),
        )
        return 1 / compliance


def _plain_shaft(layout: SpindleLayout) -> dict[str, float]:
    return {
        "overhang": layout.front_support / MM_PER_M,
        "span_moment": shaft.second_moment(layout.span_diameter / MM_PER_M, layout.core.bore / MM_PER_M),
        "front": 1 / layout.front.bearings.radial_stiffness,
        "rear": 1 / layout.rear.bearings.radial_stiffness,
    }


def best_span_mm(layout: SpindleLayout) -> float:
    """Return the distance between the bearing sets that makes the nose stiffest."""
    return MM_PER_M * shaft.best_span(**_plain_shaft(layout))
