"""The solids of the guard: a welded sheet housing on the tray's rim, with a door. Lengths are in millimetres."""

import math
from dataclasses import dataclass
from functools import cached_property

from machinegen.catalog.stock import Stock
from machinegen.components.turning.door import GROOVE, LAP, TRACK_WEB, Door
from machinegen.components.turning.sheet_screws import sheet_joint, spread
from machinegen.components.turning.stand import ENCLOSURE, RIM, Footprint
from machinegen.core.frames import MINUS_X, MINUS_Y, X, Y, at
from machinegen.core.materials import LIGHT_GREY
from machinegen.core.shapes import Span, box
from machinegen.core.tree import Group
from machinegen.structure.bolting import BoltedJoint
from machinegen.structure.weldment import Weldment

_RIM_THICKNESS, _RIM_HEIGHT = RIM
_SKIRT = 30.0  # by which the sheets reach down over the rim
_CORNER_TO_SCREW = 50
_TRACK_TO_ROOF = 5


@dataclass(frozen=True)
class Access:
    """This is what the operator, the bar and the motor's air must get at. Heights are from the floor."""

    reach: Span  # along the bed, through the door
    sill_z: float
    axis_z: float
    bar_diameter: float
    fan_height: float  # above the axis
    fan_diameter: float


@dataclass(frozen=True)
class Enclosure:
    """A housing of steel `sheet` stands on the rim of a tray whose floor is at `tray_z`."""

    footprint: Footprint
    tray_z: float
    access: Access
    sheet: float
    window: float
    is_closed: bool
    stock: Stock

    @cached_property
    def door(self) -> Door:
        """Return the door, whose opening gives as much of the access as the front wall has room for."""
        left, right = self.footprint.x
        front, _ = self.footprint.y
        start, end = self.access.reach
        sill = max(self.access.sill_z, self._rim_top + LAP + TRACK_WEB + GROOVE)
        lintel = self.footprint.top - LAP - TRACK_WEB - _TRACK_TO_ROOF
        return Door(
            opening_x=(math.floor(start), math.floor(min(end, right - 2 * LAP))),
            opening_z=(sill, lintel),
            wall_left_x=left,
            wall_y=front - self.sheet,
            sheet=self.sheet,
            window=self.window,
            is_closed=self.is_closed,
            stock=self.stock,
        )

    @cached_property
    def rim_joints(self) -> list[BoltedJoint]:
        """Return the row of screws that holds each of the four walls to the rim."""
        left, right = self.footprint.x
        front, rear = self.footprint.y
        x = (left + right) / 2
        y = (front + rear) / 2
        z = self._rim_top - _SKIRT / 2
        along_bed = [(place, 0.0) for place in spread(right - left - 2 * _CORNER_TO_SCREW)]
        across_bed = [(place, 0.0) for place in spread(rear - front - 2 * _CORNER_TO_SCREW)]
        rows = [
            (at(x, front, z, Y), along_bed),
            (at(x, rear, z, MINUS_Y), along_bed),
            (at(left, y, z, X), across_bed),
            (at(right, y, z, MINUS_X), across_bed),
        ]
        return [sheet_joint(self.stock, self.sheet, face=face, points=row, thread=_RIM_THICKNESS) for face, row in rows]

    def build(self) -> Group:
        """Return the housing with its door and its screws, as a body."""
        housing = self._housing()
        group = Group(ENCLOSURE)
        for joint in self.rim_joints:
            housing.drill(joint.clearance_holes)
            group.instances += joint.screws
        self.door.add_tracks(housing, group)
        leaves = [self.door.leaf(index) for index in range(self.door.leaves)]
        group.groups = [housing.group("enclosure-weldment"), *leaves]
        return group

    @property
    def _rim_top(self) -> float:
        return self.tray_z + _RIM_HEIGHT

    def _housing(self) -> Weldment:
        sheet = self.sheet
        access = self.access
        top = self.footprint.top
        left, right = self.footprint.x
        front, rear = self.footprint.y
        x = (left - sheet, right + sheet)
        z = (self._rim_top - _SKIRT, top)
        weldment = Weldment("enclosure", LIGHT_GREY, self.stock)
        doorway = box(self.door.opening_x, (front - 2 * sheet, front + sheet), self.door.opening_z)
        weldment.block("front", x, (front - sheet, front), z, normal="y", around=[doorway])
        weldment.block("rear", x, (rear, rear + sheet), z, normal="y")
        weldment.block("roof", x, (front - sheet, rear + sheet), (top, top + sheet))
        weldment.block("tail-end", (right, right + sheet), (front, rear), z, normal="x")
        # Both openings are in the headstock's shadow. They are placed from the centre of their plate.
        axis_y = -(front + rear) / 2
        axis_z = access.axis_z - sum(z) / 2
        for_bar = (axis_y, axis_z, access.bar_diameter)
        for_fan = (axis_y, axis_z + access.fan_height, access.fan_diameter)
        weldment.block("head-end", (left - sheet, left), (front, rear), z, normal="x", openings=[for_bar, for_fan])
        return weldment
