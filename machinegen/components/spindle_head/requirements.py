"""What a machine asks of its spindle head."""

from dataclasses import dataclass
from typing import Protocol

from machinegen.components.belt_drive.power import DriveRequirements
from machinegen.components.spindle_unit.checks import SpindleDuty
from machinegen.components.spindle_unit.layout import Core, SpindleLayout
from machinegen.components.spindle_unit.solids import NoseFeatures
from machinegen.core.checks import Check
from machinegen.core.tree import Group
from machinegen.formulas.constants import RPM
from machinegen.formulas.rotor import Disc
from machinegen.parts.release_cylinder import ReleaseCylinder


class Nose(Protocol):
    """What holds the tool or the work, and turns with the spindle."""

    @property
    def designation(self) -> str: ...

    def nose_features(self) -> NoseFeatures: ...

    def turning_parts(self, layout: SpindleLayout) -> Group: ...

    def estimated_discs(self, layout: SpindleLayout) -> list[Disc]: ...

    def cylinder(self, layout: SpindleLayout, face: float, turning_diameter: float) -> ReleaseCylinder | None:
        """What releases it from behind the spindle, if anything does."""


@dataclass(frozen=True, eq=False)
class HeadRequirements:
    """A spindle whose core is sleeved gets a cartridge."""

    drive: DriveRequirements
    spindle: SpindleDuty
    nose: Nose
    core: Core
    payload: Disc  # the cutter or the workpiece
    wall_mm: float | None
    centre_height_mm: float | None = None

    def cut_speed_checks(self) -> list[Check]:
        top = self.drive.max_speed / RPM
        speeds = {name: cut.spindle_speed / RPM for name, cut in self.drive.cuts.items()}
        fastest, slowest = max(speeds, key=speeds.__getitem__), min(speeds, key=speeds.__getitem__)
        method = "A cut's speed must lie in the spindle's range"
        return [
            Check(
                "cuts.top_speed",
                round(speeds[fastest], 6),
                "at most",
                round(top, 6),
                "rpm",
                method,
                {"cut": fastest},
                f"raise spindle.max_speed, or lower cuts.{fastest}.cutting_speed",
            ),
            Check(
                "cuts.lowest_speed",
                round(speeds[slowest], 6),
                "at least",
                round(self.drive.min_speed / RPM, 6),
                "rpm",
                method,
                {"cut": slowest},
                f"lower spindle.min_speed, or raise cuts.{slowest}.cutting_speed",
            ),
        ]
