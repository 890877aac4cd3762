"""A four-way tool post with one turning tool. The tool's tip is the origin; the post lies towards +x and -y."""

from collections.abc import Iterator
from dataclasses import dataclass

from machinegen.catalog.stock import Stock
from machinegen.components.component import Component
from machinegen.components.shop import Shop
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_Z, Frame, Point, at
from machinegen.core.materials import BLACKENED, HARDENED_STEEL, YELLOW
from machinegen.core.part import Material, Part
from machinegen.core.shapes import chamfered_rectangle, prism, stepped
from machinegen.core.tree import Group
from machinegen.parts.fasteners import socket_screw
from machinegen.parts.handles import clamp_lever
from machinegen.parts.made import machined
from machinegen.structure.bolting import UNDER_THREAD_MM
from machinegen.structure.connections import SKIN_MM, Seat
from machinegen.structure.girder import DENSITY
from machinegen.structure.members import Lump, Member

CARBIDE = Material("cemented carbide", 14500.0)
# In tool shanks. Heights are from the tip.
SIZE, TIP_OFFSET = 6.0, 0.25
BOTTOM, SLOT_TOP, TOP = -1.9, 0.35, 1.45
LEAST_RISER_MM = 10.0
_INSERT = ((0, 0), (0.75, -0.066), (0.816, -0.816), (0.066, -0.75))  # a rhombus of 80 deg


@dataclass(frozen=True)
class ToolPost:
    """Millimetres. `overhang` is from the tool's tip to the post."""

    shank: float
    overhang: float

    @property
    def size(self) -> float:
        return SIZE * self.shank

    @property
    def center(self) -> tuple[float, float]:
        return TIP_OFFSET * self.shank + self.size / 2, -self.overhang - self.size / 2

    @property
    def least_height(self) -> float:
        """Of the tip, above the slide."""
        return LEAST_RISER_MM - BOTTOM * self.shank

    @property
    def stud(self) -> float:
        return 12 if self.shank <= 16 else 16

    def stud_hole(self, height: float, depth: float) -> Hole:
        """To tap in the slide, whose face is `height` below the tip."""
        return Hole.tapped(at(*self.center, -height, MINUS_Z), self.stud, depth)

    def group(self, frame: Frame, height: float, thread_depth: float, stock: Stock) -> Group:
        group, shank, middle = Group("tool-post-unit", frame), self.shank, at(*self.center)
        riser = stepped((self.size - 2, height + BOTTOM * shank), start=-height, bore=self.stud + 1)
        group.add(machined("tool-post-riser", riser, "Grind it to bring the tool to centre height"), middle)

        screw = stock.screw("M6" if shank <= 12 else "M8" if shank <= 20 else "M10")
        length = min(size for size in screw.lengths_mm if size >= TOP * shank + 2)
        places = [
            at().turned(angle).point((2.5 * shank, along * shank, 0))[:2]
            for angle in range(0, 360, 90)
            for along in (-1.4, 0, 1.4)
        ]
        flange = (TOP - SLOT_TOP) * shank
        holes = [Hole.tapped(at(x, y, TOP * shank, MINUS_Z), screw.thread, flange, through=True) for x, y in places]
        group.add(self._block(holes), middle)
        for x, y in places:
            group.add(socket_screw(screw, length), middle @ at(x, y, length, MINUS_Z))

        foot, over_screws = -height - thread_depth + 1, length + screw.head_height_mm - TOP * shank
        lever = clamp_lever("tool-post-lever", self.stud, TOP * shank - foot, 1.4 * self.size, over_screws)
        group.add(lever, middle.shifted(z=foot).turned(-90))
        for part in self._tool():
            group.add(part)
        return group

    def _block(self, holes: list[Hole]) -> Part:
        shank, outline = self.shank, chamfered_rectangle(self.size, self.size, 2)
        lower, upper = prism(outline, (BOTTOM * shank, -shank)), prism(outline, (SLOT_TOP * shank, TOP * shank))
        core = self.size - 2 * shank
        waist = prism(chamfered_rectangle(core, core, 0), (-shank, SLOT_TOP * shank))
        bore = Hole.clearance(at(z=BOTTOM * shank), self.stud + 1, (TOP - BOTTOM) * shank)
        description = f"Holds four tools of {shank:g} x {shank:g} mm"
        return machined("tool-post", lower.joined(waist, upper), description, [bore, *holes])

    def _tool(self) -> tuple[Part, Part]:
        shank, end = self.shank, -(self.overhang + self.size) / self.shank + 0.3
        side = 1 + TIP_OFFSET
        outline = [(0.08, -0.09), (side, -0.3), (side, end), (TIP_OFFSET, end), (TIP_OFFSET, -1.3), (0.15, -0.95)]
        insert = prism([(x * shank, y * shank) for x, y in _INSERT], (-0.3 * shank, 0))
        holder = prism([(x * shank, y * shank) for x, y in outline], (-shank, 0)).cut(insert)
        size = f"{shank:g} x {shank:g} mm"
        return (
            Part("turning-tool", holder, "bought", HARDENED_STEEL, BLACKENED, "Tool holder, 95 deg", f"shank {size}"),
            Part("turning-insert", insert, "bought", CARBIDE, YELLOW, "Cutting insert", "80 deg rhombus"),
        )


@dataclass(frozen=True, eq=False)
class MountedToolPost(Component):
    """A post on the face of a slide, with its tool's tip at `tip`. The beam model takes it as rigid."""

    post: ToolPost
    member: Member
    tip: Point

    @property
    def height(self) -> float:
        """Return the height of the tip above the slide."""
        return self.tip[2] - self.member.frame.origin[2]

    @property
    def seat(self) -> Seat:
        """Return where the cut enters the slide."""
        under = Frame(self.tip).shifted(*self.post.center, -self.height)
        return Seat(self.member.name, under, (self.post.size, self.post.size, SKIN_MM))

    def lumps(self) -> Iterator[Lump]:
        tall = self.height + self.post.shank
        yield Lump(self.member.name, self.post.size**2 * tall * DENSITY, self.seat.frame.point((0, 0, tall / 2)))

    def build(self, shop: Shop) -> None:
        depth = self.member.main.section.depth - UNDER_THREAD_MM
        tip = Frame(self.tip)
        shop.weldment(self.member).drill([self.post.stud_hole(self.height, depth)], tip)
        shop.unit(self.member).groups.append(self.post.group(tip, self.height, depth, shop.stock))
