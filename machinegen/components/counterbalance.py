"""A hydraulic cylinder beside a ram, which carries part of its weight. Millimetres.

The rod stands on a bracket of the saddle, and the barrel's collar lifts the ram.
"""

from dataclasses import dataclass

from machinegen.catalog import CylinderRow
from machinegen.catalog.stock import round_up
from machinegen.components.component import Component
from machinegen.components.feed_axis.axis import FeedAxis
from machinegen.components.feed_axis.room import Room
from machinegen.components.shop import Shop
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_X, Frame, X, Y, at
from machinegen.core.shapes import centred
from machinegen.parts.accessories import COLLAR_MM, cylinder_barrel, cylinder_rod

CLAMP = 15.0  # the thickness of the plates that hold it
CLEARANCE = 5.0
STUD_SHARE = 0.4  # half the stud's diameter, over the rod's
ROD_IN_BARREL = 0.75  # of the cylinder's dead length
GUSSET_SLOPE = 0.7
GUSSET_TOE = 10.0


def collar_radius(cylinder: CylinderRow) -> float:
    """Return the radius of the widest part of a cylinder."""
    return cylinder.outer_diameter_mm / 2 + COLLAR_MM


def cylinder_offset(room: Room, ram_width: float, cylinder: CylinderRow) -> float:
    """Return the distance from the ram's middle to the cylinder's, which is clear of the ram and of its blocks."""
    over_blocks = ram_width - room.bar_width + room.block_seat[1]
    return max(ram_width, over_blocks) / 2 + CLEARANCE + collar_radius(cylinder)


@dataclass(frozen=True, eq=False)
class Counterbalance(Component):
    """The cylinder that `axis` has chosen, with its rod's foot at the axis's `balance_point`."""

    axis: FeedAxis
    row: CylinderRow

    @property
    def stroke(self) -> float:
        """Return the stroke that reaches from one crushed buffer to the other."""
        layout = self.axis.layout
        return round_up(layout.arrangement.travel + 2 * layout.run_out, 10)

    def build(self, shop: Shop) -> None:
        self._hold_barrel(shop)
        self._hold_rod(shop)
        charge = f"charged as in the check {self.axis.name}.counterbalance.pressure"
        shop.machine.accessories.append(Accessory(AccessoryKind.ACCUMULATOR, "Counterbalance accumulator", 1, charge))

    def _hold_barrel(self, shop: Shop) -> None:
        """The collar lifts the lower of two plates on the ram's side."""
        track = self.axis.tracks[0]
        ram = shop.drawing(track.piece)
        radius = collar_radius(self.row)
        foot_x, y, z = track.frame.inverse.point(self.axis.balance_point)
        collar_x = foot_x - self.axis.layout.run_out - CLEARANCE
        shop.unit(track.base).add(cylinder_barrel(self.row, self.stroke), track.frame @ at(collar_x, y, z, MINUS_X))
        across = (y - radius, -track.piece.section.width / 2)
        for x in (collar_x - COLLAR_MM - CLAMP, max(collar_x - self.stroke, 0.0)):
            ram.block("cylinder-clamp", (x, x + CLAMP), across, centred(2 * radius, z), normal="x")
            ram.drill([Hole.bore(at(x, y, z, X), self.row.outer_diameter_mm, CLAMP, Fit.H9)])

    def _hold_rod(self, shop: Shop) -> None:
        """The bracket reaches out from the saddle's face."""
        member = self.axis.tracks[0].carriage
        saddle = shop.drawing(member.main)
        radius = collar_radius(self.row)
        x, y, z = member.frame.inverse.point(self.axis.balance_point)
        stud = 2.0 * (STUD_SHARE * self.row.rod_mm // 1)
        thickness = shop.stock.plate(1.5 * stud)
        saddle.block("cylinder-bracket", centred(2 * radius, x), (y - thickness, y), (0, z + radius), normal="y")
        drop = min(GUSSET_SLOPE * z, member.main.section.width / 2 - thickness - CLEARANCE)
        outline = [(0, 0), (0, z - radius), (-GUSSET_TOE, z - radius), (-drop, GUSSET_TOE), (-drop, 0)]
        saddle.plate("cylinder-gusset", Frame((x - CLAMP / 2, y - thickness, 0), Y, X), outline, CLAMP)
        seat = at(x, y, z, Y)
        saddle.drill([Hole.tapped(seat.flipped(), stud, thickness, through=True)])
        length = self.stroke + ROD_IN_BARREL * self.row.dead_length_mm
        shop.unit(member).add(cylinder_rod(self.row, length, (stud, thickness)), member.frame @ seat)
