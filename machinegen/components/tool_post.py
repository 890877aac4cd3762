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
LEAST_RISER_MM = 10.0
_RISER_SETBACK_MM = 1  # from the sides of the block
_STUD_PLAY_MM = 1  # on its diameter, and below its end
_CHAMFER_MM = 2
_UNDER_HEADS_MM = 2  # the least gap between the block and the heads of the screws, which press on the tool
_LEVER_LENGTH = 1.4  # in sizes of the block

# The rest is in tool shanks. Heights are from the tip.
SIZE = 6.0  # of the square block
TIP_OFFSET = 0.25  # by which the tip stands out of the block's side
BOTTOM = -1.9
SLOT_TOP = 0.35
TOP = 1.45
_SCREW_ROW = 2.5  # from the centre
_SCREWS_ALONG_ROW = (-1.4, 0, 1.4)
_HOLDER_SETBACK = 0.3  # of its end from the back of the block
_INSERT_THICKNESS = 0.3
_INSERT = ((0, 0), (0.75, -0.066), (0.816, -0.816), (0.066, -0.75))  # a rhombus of 80 deg


@dataclass(frozen=True)
class ToolPost:
    """A post holds square tools of that `shank`, whose tips stand `overhang` out of it. Both are in millimetres."""

    shank: float
    overhang: float

    @property
    def size(self) -> float:
        """Return the side of the square block."""
        return SIZE * self.shank

    @property
    def center(self) -> tuple[float, float]:
        """Return the x and y of the post's axis."""
        return TIP_OFFSET * self.shank + self.size / 2, -self.overhang - self.size / 2

    @property
    def least_height(self) -> float:
        """Return the least height of the tip above the slide."""
        return LEAST_RISER_MM - BOTTOM * self.shank

    @property
    def stud(self) -> float:
        """Return the diameter of the stud that clamps the post."""
        return 12 if self.shank <= 16 else 16

    def stud_hole(self, height: float, depth: float) -> Hole:
        """Return the hole to tap in the slide, whose face is `height` below the tip."""
        return Hole.tapped(at(*self.center, -height, MINUS_Z), self.stud, depth)

    def group(self, frame: Frame, height: float, thread_depth: float, stock: Stock) -> Group:
        """Return the post with its tool's tip at `frame`, on a slide that is `height` below the tip."""
        shank = self.shank
        top = TOP * shank
        middle = at(*self.center)
        group = Group("tool-post-unit", frame)
        riser_size = (self.size - 2 * _RISER_SETBACK_MM, height + BOTTOM * shank)
        riser = stepped(riser_size, start=-height, bore=self.stud + _STUD_PLAY_MM)
        group.add(machined("tool-post-riser", riser, "Grind it to bring the tool to centre height"), middle)

        screw = stock.screw(self._screw_thread)
        screw_length = min(size for size in screw.lengths_mm if size >= top + _UNDER_HEADS_MM)
        places = [
            at().turned(angle).point((_SCREW_ROW * shank, along * shank, 0))[:2]
            for angle in (0, 90, 180, 270)
            for along in _SCREWS_ALONG_ROW
        ]
        flange = (TOP - SLOT_TOP) * shank
        holes = [Hole.tapped(at(x, y, top, MINUS_Z), screw.thread, flange, through=True) for x, y in places]
        group.add(self._block(holes), middle)
        for x, y in places:
            group.add(socket_screw(screw, screw_length), middle @ at(x, y, screw_length, MINUS_Z))

        stud_end = -height - thread_depth + _STUD_PLAY_MM
        lever = clamp_lever(
            "tool-post-lever",
            thread=self.stud,
            stud=top - stud_end,
            arm=_LEVER_LENGTH * self.size,
            hub=screw_length + screw.head_height_mm - top,  # so that the arm passes over the screws
        )
        group.add(lever, middle.shifted(z=stud_end).turned(-90))
        for part in self._tool():
            group.add(part)
        return group

    @property
    def _screw_thread(self) -> str:
        if self.shank <= 12:
            return "M6"
        return "M8" if self.shank <= 20 else "M10"

    def _block(self, holes: list[Hole]) -> Part:
        shank = self.shank
        outline = chamfered_rectangle(self.size, self.size, _CHAMFER_MM)
        lower = prism(outline, (BOTTOM * shank, -shank))
        upper = prism(outline, (SLOT_TOP * shank, TOP * shank))
        core = self.size - 2 * shank
        waist = prism(chamfered_rectangle(core, core, 0), (-shank, SLOT_TOP * shank))
        bore = Hole.clearance(at(z=BOTTOM * shank), self.stud + _STUD_PLAY_MM, (TOP - BOTTOM) * shank)
        description = f"Holds four tools of {shank:g} x {shank:g} mm"
        return machined("tool-post", lower.joined(waist, upper), description, [bore, *holes])

    def _tool(self) -> tuple[Part, Part]:
        shank = self.shank
        # The holder is drawn from above, in shanks: its head tapers to the tip, under the insert.
        end = -(self.overhang + self.size) / shank + _HOLDER_SETBACK
        side = 1 + TIP_OFFSET
        outline = [(0.08, -0.09), (side, -0.3), (side, end), (TIP_OFFSET, end), (TIP_OFFSET, -1.3), (0.15, -0.95)]
        insert = prism([(x * shank, y * shank) for x, y in _INSERT], (-_INSERT_THICKNESS * shank, 0))
        holder = prism([(x * shank, y * shank) for x, y in outline], (-shank, 0)).cut(insert)
        return (
            Part(
                name="turning-tool",
                shape=holder,
                kind="bought",
                material=HARDENED_STEEL,
                color=BLACKENED,
                description="Tool holder, 95 deg",
                designation=f"shank {shank:g} x {shank:g} mm",
            ),
            Part(
                name="turning-insert",
                shape=insert,
                kind="bought",
                material=CARBIDE,
                color=YELLOW,
                description="Cutting insert",
                designation="80 deg rhombus",
            ),
        )


@dataclass(frozen=True, eq=False)
class MountedToolPost(Component):
    """A post stands on the face of a slide, with its tool's tip at `tip`. The beam model takes it as rigid."""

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
        """Yield its mass, estimated as a solid block from the slide to one shank above the tip."""
        tall = self.height + self.post.shank
        yield Lump(self.member.name, self.post.size**2 * tall * DENSITY, self.seat.frame.point((0, 0, tall / 2)))

    def build(self, shop: Shop) -> None:
        """Tap the slide for the stud, and stand the post on it."""
        depth = self.member.main.section.depth - UNDER_THREAD_MM
        tip = Frame(self.tip)
        shop.weldment(self.member).drill([self.post.stud_hole(self.height, depth)], tip)
        shop.unit(self.member).groups.append(self.post.group(tip, self.height, depth, shop.stock))
