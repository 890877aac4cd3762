"""A rack and its pinion. In a rack's frame, the pitch line is the x axis, the teeth point to +y, and z is across."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.catalog import RackRow
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import Frame, at
from machinegen.core.materials import BLACKENED, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import Enveloped, box, cylinder, prism, stepped
from machinegen.core.tree import RotaryJoint
from machinegen.formulas.gear import ADDENDUM, DEDENDUM, PRESSURE_ANGLE
from machinegen.formulas.rack import RackDrive
from machinegen.parts.bought import bought
from machinegen.parts.involute import CASE_HARDENED_STEEL, THINNING, teeth
from machinegen.parts.made import machined

BOLT_PITCH_MM = 125.0
_THREADS = (5, 6, 8, 10, 12, 16, 20)
_HEAD_ROOM = 2.2  # in screw diameters


@dataclass(frozen=True)
class RackRun:
    """A run has equal lengths of rack, end to end from x = 0. Each starts and ends in the middle of a tooth space."""

    row: RackRow
    least_length_mm: float

    @property
    def pitch(self) -> float:
        """Return the distance from one tooth to the next."""
        return math.pi * self.row.module_mm

    @property
    def count(self) -> int:
        """Return the number of lengths."""
        return math.ceil(self.least_length_mm / (self.row.length_mm // self.pitch * self.pitch))

    @property
    def teeth(self) -> int:
        """Return the number of teeth on one length."""
        return math.ceil(self.least_length_mm / self.count / self.pitch)

    @property
    def piece_mm(self) -> float:
        """Return the size of one length along x."""
        return self.teeth * self.pitch

    @property
    def frames(self) -> list[Frame]:
        """Return the frame of each length."""
        return [at(x=index * self.piece_mm) for index in range(self.count)]

    @property
    def back(self) -> float:
        """Return the y of the face that lies against a shoulder."""
        return ADDENDUM * self.row.module_mm - self.row.height_mm

    @property
    def thread(self) -> str:
        """Return the largest screw whose head fits under the teeth."""
        room = -DEDENDUM * self.row.module_mm - self.back
        return f"M{max((size for size in _THREADS if _HEAD_ROOM * size <= room), default=_THREADS[0])}"

    @property
    def bolt_points(self) -> list[tuple[float, float]]:
        """Return the (x, y) of each screw in one length. The screws run along z."""
        count = max(round(self.piece_mm / BOLT_PITCH_MM), 2)
        y = (self.back - DEDENDUM * self.row.module_mm) / 2
        return [((index + 0.5) * self.piece_mm / count, y) for index in range(count)]

    def part(self, holes: Iterable[Hole] = ()) -> Part:
        """Return one length, from z = 0 to its width."""
        row = self.row
        slope = math.tan(PRESSURE_ANGLE)
        tip = ADDENDUM * row.module_mm
        root = -DEDENDUM * row.module_mm
        half = (math.pi / 4 - THINNING / 2) * row.module_mm  # of a tooth's thickness on the pitch line
        tooth = [(side * (half - y * slope), y) for side, y in ((-1, root), (-1, tip), (1, tip), (1, root))]
        edge = [((index + 0.5) * self.pitch + x, y) for index in range(self.teeth) for x, y in tooth]
        outline = [(0, self.back), (0, root), *edge, (self.piece_mm, root), (self.piece_mm, self.back)]
        hull = box((0, self.piece_mm), (self.back, tip), (0, row.width_mm))
        shape = Enveloped(prism(outline, (0, row.width_mm)), hull).cut(*(hole.shape for hole in holes))
        description = f"Rack, module {row.module_mm:g}, {row.steel}; cut and drilled"
        return bought("rack", row, shape, BLACKENED, description, mass_kg=None, variant=f"{self.teeth} teeth")


def pinion(drive: RackDrive, name: str = "pinion") -> Part:
    """Return a pinion whose teeth run from z = 0 up, and whose hub lies beyond them, towards the gearbox."""
    gear = drive.pinion_mm
    width = drive.width_mm
    hub, hub_length = drive.hub_mm
    hubs = [cylinder(hub, (width, width + hub_length))] if hub_length else []
    blank = teeth(gear, (0, width)).joined(*hubs)
    hull = stepped((gear.tip_diameter, width), (hub, hub_length), bore=drive.bore_mm)
    bore = Hole.bore(at(), drive.bore_mm, width + hub_length, Fit.SHRINK)
    description = f"Spur pinion, module {gear.module:g}, {gear.teeth} teeth"
    return machined(name, Enveloped(blank, hull), description, [bore], color=GROUND, material=CASE_HARDENED_STEEL)


def pinion_frame(drive: RackDrive, x: float) -> Frame:
    """Return the place, in the rack's frame, of a pinion in mesh with its axis over `x`."""
    radius = drive.pinion_mm.pitch_diameter / 2
    return at(x, radius, (drive.row.width_mm - drive.width_mm) / 2).turned(-90 - math.degrees(x / radius))


def pinion_joint(drive: RackDrive, axis: str, carrier: str, body: str, frame: Frame, way: int = 1) -> RotaryJoint:
    """Return a joint for `Machine.geared` that turns `body`, which holds the pinion alone, as `axis` moves.

    `frame` is the pinion's, in machine coordinates. `way` is -1 if the axis carries the pinion along the rack's -x.
    """
    ratio = -way * math.degrees(2 / drive.pinion_mm.pitch_diameter)
    return RotaryJoint(body, carrier, body, frame.z_axis, pivot_mm=frame.origin, follows=(axis, ratio))
