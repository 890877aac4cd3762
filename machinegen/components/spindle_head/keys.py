"""The tables of a design file that describe a spindle head with a tool taper."""

from typing import Annotated, Self

from pydantic import model_validator

from machinegen.inputs.cuts import Cut
from machinegen.inputs.pins import Designation
from machinegen.inputs.schema import Section, key
from machinegen.inputs.spindle_drive import Bearings, Belt, Casting, Drive, Shaft
from machinegen.inputs.units import Length, Mass, MassOrZero, Power, RotationalSpeed, Share, Stiffness, Torque, within

TopSpeed = Annotated[RotationalSpeed, within("100 rpm", "40000 rpm")]


class Spindle(Shaft):
    """What the spindle must give, and its nose."""

    taper: Annotated[str | None, Designation("tapers")] = key(
        None, "ISO 40, ISO 50, HSK 63 or HSK 100; default: the first that suits the torque and the speed"
    )
    max_speed: TopSpeed | None = key(None, "Top speed; default: that of the fastest cut, or 4000 rpm without cuts")
    min_speed: Annotated[RotationalSpeed, within("0.1 rpm", "20000 rpm")] = key("10 rpm", "Lowest working speed")
    power: Annotated[Power, within("0.5 kW", "75 kW")] | None = key(
        None, "Continuous, up to the top speed; default: the greatest of the cuts, or 11 kW without cuts"
    )
    torque: Annotated[Torque, within("1 N*m", "5000 N*m")] | None = key(
        None, "Continuous, from the lowest speed; default: the cuts' greatest, or the power at a third of the top speed"
    )
    stiffness: Annotated[Stiffness, within("10 N/um", "5000 N/um")] | None = key(
        None, "Least radial stiffness at the nose; default: 150 N/um for ISO 40 and HSK 63, else 300 N/um"
    )
    drawbar_max_speed: TopSpeed | None = key(None, "The limit of the clamping set that you buy, to check it")
    reference_mass: Annotated[Mass, within("1 kg", "5000 kg")] | None = key(
        None, "A known mass of rotor and tool, to set beside the measured one"
    )

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.max_speed and self.min_speed >= self.max_speed:
            raise ValueError("min_speed must be below max_speed; lower it")
        return self


class Tool(Section):
    """The tool in the spindle. Its holder is modelled, and its cutter is payload."""

    length: Annotated[Length, within("75 mm", "600 mm")] | None = key(
        None, "From the nose face to the cut; default: 90 mm for ISO 40 and HSK 63, else 120 mm"
    )
    mass: Annotated[MassOrZero, within("0 kg", "100 kg")] | None = key(
        None, "Of the cutter; default: three quarters of a steel disc, 40 mm thick and as wide as the largest tool"
    )


class Housing(Casting):
    """The casting."""

    centre_height: Annotated[Length, within("80 mm", "1 m")] | None = key(
        None, "From the mounting faces to the spindle's axis; default: the least that clears the pulley"
    )


class TimedCut(Cut):
    """One operation, and how much of the time it takes."""

    share: Annotated[Share, within("0.1 %", "100 %")] | None = key(None, "Default: an equal part of what is left")


class ToolHeadKeys(Section):
    """A belt-driven spindle head turns a tool."""

    spindle: Spindle = key({}, "Speed range, power, torque, nose and shaft")
    cuts: dict[str, TimedCut] = key(
        {}, "Cuts by name; default: roughing at full torque and power, and finishing at the top speed"
    )
    tool: Tool = key({}, "The tool in the spindle")
    drive: Drive = key({}, "Motor and gearbox")
    belt: Belt = key({}, "Belt and pulleys")
    bearings: Bearings = key({}, "Spindle bearings")
    housing: Housing = key({}, "The casting")

    @model_validator(mode="after")
    def _cuts_suit(self) -> Self:
        cuts = {name: cut for name, cut in self.cuts.items() if cut.enabled}
        for name, cut in cuts.items():
            if cut.kind == "turning":
                raise ValueError(f'cuts.{name}: a headstock turns the tool; bore with kind = "drilling" and teeth = 1')
        left = 1 - sum(cut.share or 0 for cut in cuts.values())
        if left < -1e-9 or (left < 1e-9 and not all(cut.share for cut in cuts.values())):
            raise ValueError("cuts: their shares add up to more than the whole time; lower them")
        return self
