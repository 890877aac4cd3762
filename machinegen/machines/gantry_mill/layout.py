"""What every layout of the mill has, in numbers. Millimetres; the floor is z = 0."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property

from machinegen.catalog import EyeRow, FootRow
from machinegen.catalog.stock import Stock
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.layout import AxisLayout, room_for
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import Frame
from machinegen.machines.gantry_mill.head import Head
from machinegen.machines.gantry_mill.needs import AXES, Needs
from machinegen.machines.gantry_mill.table import Table
from machinegen.structure.flange import Flange
from machinegen.structure.footing import Footing
from machinegen.structure.girder import Girder
from machinegen.structure.sizes import SLENDERNESS, Plates, Sizes
from machinegen.structure.slab import Slab

CHAIN_WIDTH = 60.0  # kept for the X cable chain


@dataclass(frozen=True)
class Chosen:
    """The bought parts. `least_bolt` is the thinnest flange screw that holds the columns."""

    x: AxisParts
    y: AxisParts
    z: AxisParts
    foot: FootRow
    bed_eye: EyeRow
    portal_eye: EyeRow
    least_bolt: str
    stock: Stock

    @cached_property
    def rooms(self) -> dict[str, Room]:
        return {name: room_for(getattr(self, name), self.stock) for name in AXES}


@dataclass(frozen=True)
class Layout(ABC):
    chosen: Chosen
    head: Head
    table: Table
    table_z: float
    x_axis: AxisLayout
    bed: Girder
    cross_box: Girder  # one side of it, from the bed's wall outwards
    flange: Flange
    footing: Footing
    sizes: Sizes = field(compare=False)

    @property
    def axes(self) -> dict[str, AxisLayout]:
        return {"x": self.x_axis, "y": self.head.y_axis, "z": self.head.slide.z_axis}

    @property
    def bed_top_z(self) -> float:
        return self.footing.underside_z + self.bed.depth

    @property
    def members(self) -> dict[str, Girder | Slab]:
        """By their tables in the design file."""
        slide = self.head.slide
        base: dict[str, Girder | Slab] = {"bed": self.bed, "cross_box": self.cross_box, "table": self.table.slab}
        return base | self.uprights | {"crossbeam": self.head.crossbeam, "saddle": slide.saddle, "ram": slide.ram}

    @property
    @abstractmethod
    def uprights(self) -> dict[str, Girder | Slab]:
        """The members between the cross boxes and the crossbeam."""

    @property
    @abstractmethod
    def table_frame(self) -> Frame:
        """The middle of the top's rear edge."""

    @property
    @abstractmethod
    def passage(self) -> float:
        """The widest workpiece."""

    @property
    @abstractmethod
    def foot_count(self) -> int: ...

    @property
    @abstractmethod
    def bed_eye_count(self) -> int: ...

    @abstractmethod
    def flange_frames(self, side: int) -> list[Frame]:
        """The middle of each bolted joint under one end of the crossbeam, in the axes of `flange`."""


def usual_bed_height(needs: Needs) -> float:
    return max(150.0, 0.12 * min(needs.travel_mm["x"], 3000.0), 0.2 * needs.travel_mm["y"])


def bed_plates(needs: Needs, sizes: Sizes) -> tuple[Plates, Plates]:
    """Of the bed, and of its cross boxes."""
    expected = sizes.expected("frame.bed.height", max(usual_bed_height(needs), 0.3 * needs.travel_mm["y"]))
    bed = sizes.plates("frame.bed", expected)
    return bed, sizes.plates("frame.cross_box", SLENDERNESS * bed.wall)
