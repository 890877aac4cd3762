"""The solids of the guard: a welded sheet housing on the tray's rim, and a door that slides to the left.

A door that is wider than the wall beside it has several leaves, each on its own groove.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog.stock import Stock
from machinegen.components.turning.stand import ENCLOSURE, RIM, Footprint
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, MINUS_Y, MINUS_Z, ORIGIN, Frame, X, Y, at
from machinegen.core.materials import ALUMINIUM, BLACKENED, LIGHT_GREY, MACHINED, ORANGE
from machinegen.core.part import Color, Material, Part
from machinegen.core.shapes import Span, box, centred, chamfered_rectangle, prism
from machinegen.core.tree import Group
from machinegen.parts.made import cut_plate, machined
from machinegen.structure.bolting import BoltedJoint, bolted
from machinegen.structure.weldment import Weldment

POLYCARBONATE = Material("polycarbonate", 1200.0)
GLAZED: Color = (0.62, 0.80, 0.90)
SCREW = "M5"
SCREW_PITCH = 450.0
SKIRT = 30.0  # by which the sheets reach down over the rim
LAP = 25.0  # of a leaf over the opening's edge, and of the pane over the leaf's
FRAME_RIM, FRAME_BACK = 16.0, 4.0  # of the window frame: around the pane, and behind it
TRACK_WEB, GROOVE = 12.0, 8.0
HANDLE_ROOM = 40.0
WINDOW_BORDER = 85.0


@dataclass(frozen=True)
class Access:
    """What the operator, the bar and the motor's air must get at. Heights are from the floor."""

    reach: Span  # along the bed, through the door
    sill_z: float
    axis_z: float
    bar_diameter: float
    fan_height: float  # above the axis
    fan_diameter: float


@dataclass(frozen=True)
class Enclosure:
    """A housing of steel `sheet` on the rim of a tray whose floor is at `tray_z`."""

    footprint: Footprint
    tray_z: float
    access: Access
    sheet: float
    window: float
    is_closed: bool
    stock: Stock

    @property
    def opening_x(self) -> Span:
        """Return the doorway along the bed."""
        start, end = self.access.reach
        return math.floor(start), math.floor(min(end, self.footprint.x[1] - 2 * LAP))

    @property
    def opening_z(self) -> Span:
        sill = max(self.access.sill_z, self.tray_z + RIM[1] + LAP + TRACK_WEB + GROOVE)
        return sill, self.footprint.top - LAP - TRACK_WEB - 5

    @property
    def leaves(self) -> int:
        start, end = self.opening_x
        return math.ceil((end - start) / (start - self.footprint.x[0] - 2 * LAP))

    @property
    def leaf_size(self) -> tuple[float, float]:
        (start, end), (sill, lintel) = self.opening_x, self.opening_z
        return math.ceil((end - start) / self.leaves) + 2 * LAP, lintel - sill + 2 * LAP

    @property
    def front_y(self) -> float:
        """Outside the front wall."""
        return self.footprint.y[0] - self.sheet

    def leaf_offset(self, index: int) -> float:
        """From the front wall to a leaf's inner face. Its window frame lies inside it, and screw heads outside."""
        frame = self.window + FRAME_BACK
        return frame + 7 + index * (frame + self.sheet + 8)

    def _bolt(self, face: Frame, points: list[tuple[float, float]], thread: float) -> BoltedJoint:
        screw = self.stock.screw(SCREW)
        return bolted(screw, face, points, thickness_mm=self.sheet, thread_mm=thread)

    @cached_property
    def rim_joints(self) -> list[BoltedJoint]:
        (left, right), (front, rear) = self.footprint.x, self.footprint.y
        z, x, y = self.tray_z + RIM[1] - SKIRT / 2, (left + right) / 2, (front + rear) / 2
        long, short = _spread(right - left - 100), _spread(rear - front - 100)
        faces = (
            *((at(x, front, z, Y), long), (at(x, rear, z, MINUS_Y), long)),
            *((at(left, y, z, X), short), (at(right, y, z, MINUS_X), short)),
        )
        return [self._bolt(face, [(place, 0) for place in places], RIM[0]) for face, places in faces]

    def build(self) -> Group:
        weldment, group = self._housing(), Group(ENCLOSURE)
        for joint in self.rim_joints:
            weldment.drill(joint.clearance_holes)
            group.instances += joint.screws
        self._add_tracks(weldment, group)
        group.groups = [weldment.group("enclosure-weldment"), *map(self._leaf, range(self.leaves))]
        return group

    def _housing(self) -> Weldment:
        sheet = self.sheet
        top = self.footprint.top
        (left, right), (front, rear) = self.footprint.x, self.footprint.y
        weldment, x = Weldment("enclosure", LIGHT_GREY, self.stock), (left - sheet, right + sheet)
        z = (self.tray_z + RIM[1] - SKIRT, top)
        doorway = box(self.opening_x, (front - 2 * sheet, front + sheet), self.opening_z)
        weldment.block("front", x, (front - sheet, front), z, normal="y", around=[doorway])
        weldment.block("rear", x, (rear, rear + sheet), z, normal="y")
        weldment.block("roof", x, (front - sheet, rear + sheet), (top, top + sheet))
        weldment.block("tail-end", (right, right + sheet), (front, rear), z, normal="x")
        # Both are in the headstock's shadow: one passes a bar, and the motor's fan breathes through the other.
        axis = (-(front + rear) / 2, self.access.axis_z - sum(z) / 2)
        fan = (axis[0], axis[1] + self.access.fan_height, self.access.fan_diameter)
        openings = [(*axis, self.access.bar_diameter), fan]
        weldment.block("head-end", (left - sheet, left), (front, rear), z, normal="x", openings=openings)
        return weldment

    def _add_tracks(self, weldment: Weldment, group: Group) -> None:
        """One comb-shaped section, above and below the door. Its origin is level with the grooves' floor."""
        (start, end), (sill, lintel), sheet = self.opening_x, self.opening_z, self.sheet
        span = (start - self.leaf_size[0], end + LAP + self.leaves + 1)
        length, offsets = span[1] - span[0], [self.leaf_offset(index) for index in range(self.leaves)]
        comb = [(0.0, -TRACK_WEB), (0.0, GROOVE)]
        for offset in offsets:
            near, far = -offset + 0.5, -offset - sheet - 0.5
            comb += [(near, GROOVE), (near, 0.0), (far, 0.0), (far, GROOVE)]
        edge = -offsets[-1] - sheet - 4
        shape = prism([*comb, (edge, GROOVE), (edge, -TRACK_WEB)], centred(length)).placed(at(facing=X))
        joint = self._bolt(at(z=-TRACK_WEB / 2, facing=MINUS_Y), [(x, 0) for x in _spread(length - 60)], 10)
        track = machined("door-track", shape, "Grooved for the door's leaves", joint.tapped_holes, material=ALUMINIUM)
        jamb = (span[1], span[1] + sheet), (self.front_y + edge, self.front_y), (sill - LAP, lintel + LAP)
        weldment.block("door-jamb", *jamb, normal="x")
        middle = sum(span) / 2
        for frame in (
            at(middle, self.front_y, sill - LAP),
            Frame((middle, self.front_y, lintel + LAP + 1), MINUS_X, MINUS_Z),
        ):
            group.add(track, frame)
            weldment.drill(joint.clearance_holes, frame)
            for screw in joint.screws:
                group.add(screw.part, frame @ screw.frame)

    def _leaf(self, index: int) -> Group:
        """Drawn about its middle, with z out of the machine. The outermost leaf has the handle."""
        (width, height), start, sheet, pane = self.leaf_size, self.opening_x[0], self.sheet, self.window
        closed = start - LAP + index * (width - 2 * LAP) + width / 2
        x = closed if self.is_closed else start - width / 2
        place = at(x, self.front_y - self.leaf_offset(index), sum(self.opening_z) / 2, MINUS_Y)
        group = Group(f"door-leaf-{index + 1}", place)

        sight = width - 2 * WINDOW_BORDER, height - 2 * WINDOW_BORDER
        glazed = sight[0] + 2 * LAP, sight[1] + 2 * LAP
        view = prism(chamfered_rectangle(*sight, 15), (-pane - FRAME_BACK, sheet))
        glass = prism(chamfered_rectangle(*glazed, 5), (-pane, 0))
        points = [
            (a * (glazed[0] + FRAME_RIM) / 2, y)
            for a in (-1, 1)
            for y in _spread(glazed[1] + FRAME_RIM, SCREW_PITCH / 2)
        ]
        joint = self._bolt(ORIGIN.flipped(), points, pane + FRAME_BACK)
        outline = chamfered_rectangle(glazed[0] + 2 * FRAME_RIM, glazed[1] + 2 * FRAME_RIM, 3)
        frame = prism(outline, (-pane - FRAME_BACK, 0)).cut(view, glass)
        description = "Clamps the pane, which has no holes to crack from"
        group.add(machined("window-frame", frame, description, joint.tapped_holes, color=MACHINED, material=ALUMINIUM))
        size = f"polycarbonate {glazed[0]:g} x {glazed[1]:g} x {pane:g}"
        group.add(Part("window", glass, "bought", POLYCARBONATE, GLAZED, "Coolant ages it: replace it", size))
        group.instances += joint.screws

        leading = index == self.leaves - 1
        holes = [*joint.clearance_holes, *(self._add_handle(group) if leading else [])]
        shape = box(centred(width), centred(height), (0, sheet)).cut(view)
        group.add(cut_plate("door" if leading else "door-follower", shape, sheet, "Leaf of the door", holes, ORANGE))
        return group

    def _add_handle(self, group: Group) -> list[Hole]:
        seat = at(self.leaf_size[0] / 2 - HANDLE_ROOM / 2, 0, self.sheet)
        joint = self._bolt(ORIGIN, [(0, -70), (0, 70)], 12)
        bow = [(-78, 0), (-62, 0), (-62, 32), (62, 32), (62, 0), (78, 0), (78, 36), (68, 46), (-68, 46), (-78, 36)]
        shape = prism(bow, centred(16)).placed(at(facing=X))
        group.add(
            machined("door-handle", shape, "Handle", joint.tapped_holes, color=BLACKENED, material=ALUMINIUM), seat
        )
        for screw in joint.screws:
            group.add(screw.part, seat @ screw.frame)
        return [hole.placed(seat) for hole in joint.clearance_holes]


def _spread(length: float, pitch: float = SCREW_PITCH) -> list[float]:
    """Evenly, about 0, from end to end."""
    gaps = math.ceil(length / pitch)
    return [round(length * (index / gaps - 0.5), 1) for index in range(gaps + 1)]
