"""What the finite-element analysis must know beyond the tree: which solids carry load, and what joins them.

Places are in machine coordinates with every axis at 0, like the bodies. Screws between two members need no entry: they
are found from their holes. Every part that is no member is a mass on the nearest member that moves with it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from machinegen.catalog.stock import Stock
from machinegen.core.frames import Frame, Point
from machinegen.core.shapes import Shape
from machinegen.structure.girder import Girder
from machinegen.structure.slab import Slab

NONE: Point = (0.0, 0.0, 0.0)
SKIN_MM = 1.0  # the depth of a seat that holds one flat face


@dataclass(frozen=True)
class Member:
    """`name` is that of a weldment's group, less any "-weldment", or of a part that the machine has once."""

    name: str
    beam: Girder | Slab | None = None  # as the quick model sees it; its rib patterns can then be compared
    along: Literal["x", "y", "z"] | None = None  # from end to end; by default, its longest side


@dataclass(frozen=True)
class Seat:
    """The part of a member's surface that lies in a box centred on `frame`. A load is spread over it."""

    member: str
    frame: Frame
    size_mm: Point


@dataclass(frozen=True)
class Spring:
    """Acts at `frame`, which moves with `seat`. With no `other` it stands on the floor."""

    name: str  # springs of one name are one line among the shares of the compliance: "x guides"
    seat: Seat
    other: Seat | None
    frame: Frame
    n_per_um: Point  # along the axes of `frame`
    nm_per_urad: Point = NONE  # about them
    slides: bool = False  # `other` moves along with `seat`, as the stretch of rail under a block does
    rail: Shape | None = None  # screwed to the member of `other`, and meshed with it: it spreads the load


@dataclass(frozen=True)
class Cutting:
    """The cutting force acts at `point_mm`, which moves with `tool`; its reaction goes into `work`."""

    tool: Seat
    work: Seat | None  # None: the floor
    point_mm: Point
    slides: bool = False  # `work` stays under the tool, in its own xy plane, as on a mill's table
    in_series_n_per_um: Mapping[str, Point] = field(default_factory=dict)  # "spindle": at the point, along X, Y and Z
    # A second support, such as a tailstock: its seat, where `work` holds the workpiece, and where it does itself.
    steady: tuple[Seat, Point, Point] | None = None


@dataclass(frozen=True)
class Payload:
    """A mass that is not modelled."""

    name: str
    seat: Seat
    mass_kg: float
    center_mm: Point


@dataclass(frozen=True)
class Structure:
    members: tuple[Member, ...]
    springs: tuple[Spring, ...]
    cutting: Cutting
    required_n_per_um: float  # at the tool, in the worst pose and direction
    peak_force_n: float  # of the heaviest cut
    payloads: tuple[Payload, ...] = ()
    excitations_hz: Mapping[str, float] = field(default_factory=dict)  # each cut's tooth-passing frequency
    stock: Stock | None = None  # to build the other rib patterns from
    required_along: Point | None = None  # if the requirement holds in one direction only
