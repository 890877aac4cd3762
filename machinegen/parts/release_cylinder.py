"""The hydraulic cylinder that pushes the drawbar forward. It stands still, behind the spindle."""

from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Y, MINUS_Z, at
from machinegen.core.materials import GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import stepped
from machinegen.parts.made import machined

RAM_GAP_MM = 2.0  # to the turning drawbar
RAM_LENGTH_MM = 6.0  # out of the cylinder, at rest
WALL_MM = 14.0  # of the barrel and its two ends
PISTON_MM = 16.0
PORT_MM = 8.0
FLANGE_MM = 16.0
BOLT_RING_MM = 20.0  # the width of a ring that takes screws


@dataclass(frozen=True)
class ReleaseCylinder:
    """Its flange lies at z = 0. A hollow lantern reaches over the spindle's end."""

    bore: float
    ram: float
    stroke: float
    lantern_bore: float
    drawbar_end: float

    @property
    def diameter(self) -> float:
        return max(self.lantern_bore + WALL_MM, self.bore + 2 * BOLT_RING_MM)

    @property
    def flange_diameter(self) -> float:
        return self.diameter + 2 * BOLT_RING_MM

    @property
    def barrel_start(self) -> float:
        return self.drawbar_end + RAM_GAP_MM + RAM_LENGTH_MM + WALL_MM

    @property
    def barrel_end(self) -> float:
        """Where the cap lies. The piston rests against it."""
        return self.barrel_start + PORT_MM + RAM_GAP_MM + self.stroke + PISTON_MM

    def body(self, holes: Iterable[Hole]) -> Part:
        lantern = self.barrel_start - WALL_MM
        blank = stepped((self.flange_diameter, FLANGE_MM), (self.diameter, self.barrel_end - FLANGE_MM))
        inside = stepped((self.lantern_bore, lantern), (self.ram, WALL_MM), (self.bore, self.barrel_end - lantern))
        mouth = at(y=self.diameter / 2, z=self.barrel_start + PORT_MM / 2 + 0.5, facing=MINUS_Y)
        port = Hole(mouth, PORT_MM, (self.diameter - self.bore) / 2 + 2, through=False, purpose="return port")
        return machined("release-cylinder", blank.cut(inside), "Releases the tool", (*holes, port))

    def piston(self) -> Part:
        start = self.drawbar_end + RAM_GAP_MM
        land, seal = (self.bore, PISTON_MM / 3), (self.bore - 6, PISTON_MM / 3)
        shape = stepped((self.ram, self.barrel_end - PISTON_MM - start), land, seal, land, start=start)
        return machined("release-piston", shape, "Pushes the drawbar", color=GROUND)

    def cap(self, holes: Iterable[Hole]) -> Part:
        port = Hole(
            at(z=self.barrel_end + WALL_MM, facing=MINUS_Z), PORT_MM, WALL_MM, through=True, purpose="release port"
        )
        shape = stepped((self.diameter, WALL_MM), start=self.barrel_end)
        return machined("release-cap", shape, "Closes the release cylinder", (*holes, port))
