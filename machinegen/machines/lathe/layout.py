"""Where everything stands, in millimetres and machine coordinates, with both axes at 0.

The Z motor is at the tail end, and its screw passes under the tailstock. The X motor is behind the bed.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.catalog import FootRow, SquareTubeRow
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.axis_parts import AxisParts
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout
from machinegen.components.feed_axis.packaging import PAD_MM, RUNNING_CLEARANCE_MM, Packaging
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.tool_post import TIP_OFFSET, ToolPost
from machinegen.core.frames import MINUS_X, MINUS_Y, Frame, Point
from machinegen.core.shapes import Span
from machinegen.machines.lathe import usual
from machinegen.machines.lathe.needs import Needs, mm_or
from machinegen.machines.lathe.tailstock import QUILL_OUT, Tailstock
from machinegen.structure.footing import LEVELLING_RANGE
from machinegen.structure.girder import Girder

ALLOWANCE = 3.0  # machined off a stock plate
RAIL_SPACINGS = {"x": 0.5, "z": 0.7}  # of the swing
JAW_GAP = 1.0  # to the tool's tip, at the end of the overtravel
LEAST_TRAVEL = 50.0
CLAMP_LUG = 36.0  # between the tailstock's blocks
BED_FOOT = (80.0, 35.0, 20.0)  # its length, how far it stands out on each side, and its thickness
STAND_PAD = 25.0
LEG_PLATE = 20.0
LONGEST_BED_SPAN = 1400.0
USUAL_CENTRE_HEIGHT, LEAST_STAND = 1100.0, 420.0


@dataclass(frozen=True)
class Layout:
    needs: Needs
    low_head: HousingLayout  # at its own least centre height
    x: AxisParts
    z: AxisParts
    tailstock: Tailstock
    bed_depth: float
    bed_wall: float
    tube: SquareTubeRow
    foot: FootRow

    @cached_property
    def rooms(self) -> dict[str, Packaging]:
        return {"x": Packaging(self.x, self.needs.stock), "z": Packaging(self.z, self.needs.stock)}

    @property
    def axes(self) -> dict[str, AxisLayout]:
        return {"x": self.x_axis, "z": self.z_axis}

    def overtravel(self, axis: str) -> float:
        return self.needs.axes[axis].overtravel_mm

    def rail_spacing(self, axis: str) -> float:
        wanted = mm_or(self.needs.axes[axis].rail_spacing, round_up(RAIL_SPACINGS[axis] * self.needs.swing, 5))
        return max(wanted, self.rooms[axis].least_rail_spacing)

    def rail_line(self, axis: str) -> float:
        """The width that a rail, its bar and its blocks take."""
        return max(self.rooms[axis].bar_width, self.rooms[axis].parts.guide.block_width_mm) + 4

    # The cross slide and the saddle

    @cached_property
    def post(self) -> ToolPost:
        """The post passes the tailstock's centre, even with the tip beyond the axis."""
        shank = mm_or(self.needs.design.tool_post.shank, usual.shank(self.needs.swing))
        beside_centre = self.tailstock.taper.gauge_diameter_mm / 2 + self.overtravel("x") + 2
        return ToolPost(shank, math.ceil(max(1.5 * shank, beside_centre)))

    @property
    def saddle_thickness(self) -> float:
        least = max(self.needs.swing / 10, self.rooms["x"].bolt_margin + self.rooms["x"].bolt.diameter_mm + ALLOWANCE)
        return self.needs.stock.plate(max(least, 25)) - ALLOWANCE

    @property
    def slide_thickness(self) -> float:
        return self.needs.stock.plate(max(self.needs.swing / 16, 1.25 * self.post.stud + 5)) - ALLOWANCE

    @property
    def slide_width(self) -> float:
        return self.rail_spacing("x") + self.rail_line("x")

    @property
    def tip_inset(self) -> float:
        """From the slide's rear edge: over the rear blocks, and with the post's stud clear of the nut's screws."""
        room = self.rooms["x"]
        behind_nut = room.nut_inset + room.housing_length + self.post.stud + self.post.center[1]
        return math.ceil(max(self.x.guide.block_length_mm / 2, behind_nut))

    @cached_property
    def x_axis(self) -> AxisLayout:
        room, block = self.rooms["x"], self.x.guide.block_length_mm
        length = math.ceil(max(self.tip_inset + self.post.overhang + self.post.size + 8, 2.2 * block))
        travel = mm_or(self.needs.axes["x"].travel, usual.x_travel(self.needs.swing))
        behind_bed = self.saddle_width / 2 + RUNNING_CLEARANCE_MM + room.end_plate_thickness
        blocks, lead_in = (block / 2, length - block / 2), math.ceil(behind_bed - self.tip_inset)
        return AxisLayout(
            room, Arrangement(travel, self.overtravel("x"), self.rail_spacing("x"), length, blocks, lead_in)
        )

    @property
    def wing(self) -> float:
        """On each side of the X rails, so that the Z blocks' screws stay within reach."""
        return math.ceil((self.z.guide.block_length_mm + self.z.guide.block_body_length_mm) / 2) + 2

    @property
    def saddle_length(self) -> float:
        return self.slide_width + 2 * self.wing

    @property
    def saddle_width(self) -> float:
        return self.rail_spacing("z") + self.rail_line("z")

    # Along the bed

    def _z_axis(self, travel: float, lead_in: float) -> AxisLayout:
        block, length = self.z.guide.block_length_mm, self.saddle_length
        sizes = travel, self.overtravel("z"), self.rail_spacing("z"), length, (block / 2, length - block / 2), lead_in
        return AxisLayout(self.rooms["z"], Arrangement(*sizes, long_rails=True))

    @cached_property
    def _tip_and_saddle(self) -> tuple[float, float]:
        """The x of the tool's tip, and of the saddle's edge at the headstock.

        The post is as near the slide's middle as the headstock allows, and its stud is never among a block's screws.
        """
        probe, over = self._z_axis(LEAST_TRAVEL, 0), self.overtravel("z")
        beyond = probe.base_length - probe.lead_in - LEAST_TRAVEL - self.saddle_length
        least_edge = max(beyond + 3 - self.low_head.box.front, over - self.wing)
        tip, to_stud = self.needs.mount.reach + over + JAW_GAP, self.post.center[0]
        edge = math.ceil(max(least_edge, tip + to_stud - self.saddle_length / 2))
        return max(tip, edge + self.wing + max(self.rail_line("x") + self.post.stud - to_stud, 0)), edge

    @property
    def saddle_x(self) -> Span:
        edge = self._tip_and_saddle[1]
        return edge, edge + self.saddle_length

    @property
    def _nearest_point(self) -> float:
        """The least x of the tailstock's point, with Z at 0: tool, post and saddle each have something to clear."""
        tip, post, point = self._tip_and_saddle[0], self.post, self.tailstock.point_length
        to_base = point + QUILL_OUT + self.wing
        clear = (
            tip + (1 + TIP_OFFSET) * post.shank,
            tip + post.center[0] + post.size / 2 - point,
            self.saddle_x[1] - to_base,
        )
        return max(clear) + self.overtravel("z") + RUNNING_CLEARANCE_MM

    @cached_property
    def z_travel(self) -> float:
        free = self.needs.mount.reach + self.needs.between_centres - self._nearest_point
        return mm_or(self.needs.axes["z"].travel, max(5 * math.floor(free / 5), LEAST_TRAVEL))

    @property
    def point_x(self) -> float:
        """Of the tailstock's centre. A long Z travel parks it further back."""
        return max(self.needs.mount.reach + self.needs.between_centres, self._nearest_point + self.z_travel)

    @property
    def barrel_x(self) -> float:
        return self.point_x + self.tailstock.point_length + QUILL_OUT

    @property
    def tailstock_base_x(self) -> Span:
        """The barrel reaches over the saddle's wing."""
        start, blocks = self.barrel_x + self.wing, 2 * self.z.guide.block_length_mm + CLAMP_LUG + 4
        return start, max(start + math.ceil(blocks), self.barrel_x + self.tailstock.barrel_length)

    @cached_property
    def bed_x(self) -> Span:
        saddle = self.saddle_x[1] + self.z_travel + self._z_axis(self.z_travel, 0).lead_in
        return -self.low_head.box.back, math.ceil(max(self.tailstock_base_x[1] + 15, saddle))

    @cached_property
    def z_axis(self) -> AxisLayout:
        return self._z_axis(self.z_travel, round(self.bed_x[1] - self.saddle_x[1] - self.z_travel, 6))

    @property
    def foot_xs(self) -> list[float]:
        """Of the bed's feet, each with a pair of legs under it."""
        start, end = self.bed_x[0] + BED_FOOT[0], self.bed_x[1] - BED_FOOT[0]
        spans = math.ceil((end - start) / LONGEST_BED_SPAN)
        return [round(start + (end - start) * index / spans) for index in range(spans + 1)]

    # Heights

    @property
    def head_seat(self) -> float:
        """The thickness of the plate under the headstock."""
        return self.needs.stock.plate(2 * self.low_head.foot_screw) - ALLOWANCE

    @property
    def saddle_top(self) -> float:
        """This and the next two are above the bed's face."""
        return self.rooms["z"].gap + self.saddle_thickness

    @property
    def slide_top(self) -> float:
        return self.saddle_top + self.rooms["x"].gap + self.slide_thickness

    @cached_property
    def centre(self) -> float:
        needs, room, tail = self.needs, self.rooms["z"], self.tailstock
        passing = max(needs.mount.chuck.diameter_mm / 2, needs.mount.nose.flange_diameter_mm / 2, tail.half_barrel)
        over_slide = max(needs.swing_over_slide / 2, passing + RUNNING_CLEARANCE_MM, self.post.least_height)
        z_drive = (
            room.screw_height + max(room.bracket_size, self.z.drive.output.flange_mm, self.z.drive.motor.flange_mm) / 2
        )
        heights = room.gap - PAD_MM + needs.swing / 2, self.slide_top + over_slide, z_drive + tail.wheel_radius + 25
        return math.ceil(max(*heights, self.low_head.centre_height + self.head_seat))

    @property
    def least_axis_z(self) -> float:
        return self.centre + self.bed_depth + BED_FOOT[2] + STAND_PAD + LEAST_STAND

    @cached_property
    def axis_z(self) -> float:
        return max(mm_or(self.needs.design.stand.centre_height, USUAL_CENTRE_HEIGHT), self.least_axis_z)

    @property
    def face_z(self) -> float:
        return self.axis_z - self.centre

    @property
    def leg_z(self) -> Span:
        """From the plate that the foot is screwed into, to the top of the frame."""
        underside = self.foot.base_height_mm + self.foot.stud_diameter_mm / 2 + LEVELLING_RANGE
        return underside + LEG_PLATE, self.face_z - self.bed_depth - BED_FOOT[2] - STAND_PAD

    # What is placed

    @cached_property
    def head(self) -> HousingLayout:
        return replace(self.low_head, raised_to=self.centre - self.head_seat)

    @property
    def head_frame(self) -> Frame:
        return Frame((0, 0, self.axis_z), MINUS_Y, MINUS_X)

    @property
    def tip(self) -> Point:
        return self._tip_and_saddle[0], 0.0, self.axis_z

    @property
    def z_frame(self) -> Frame:
        return Frame((self.bed_x[1], 0, self.face_z), MINUS_X)

    @property
    def x_frame(self) -> Frame:
        return Frame(
            (sum(self.saddle_x) / 2, self.x_axis.lead_in + self.tip_inset, self.face_z + self.saddle_top), MINUS_Y
        )

    @property
    def edges(self) -> dict[str, Frame]:
        """Each axis frame, moved to its carriage's edge."""
        return {
            "x": self.x_frame.shifted(self.x_axis.lead_in),
            "z": self.z_frame.shifted(self.z_axis.lead_in + self.z_travel),
        }

    @property
    def is_cast(self) -> bool:
        return self.needs.design.bed.construction == "cast"

    @cached_property
    def bed(self) -> Girder:
        """As wide as its rail bars, so that the tailstock's clamps bear on its sides."""
        keys, stock, room = self.needs.design.bed, self.needs.stock, self.rooms["z"]
        wall, width = self.bed_wall, self.rail_spacing("z") + room.bar_width
        return Girder(
            length=self.bed_x[1] - self.bed_x[0],
            width=width,
            depth=self.bed_depth,
            face=stock.plate(1.5 * wall),
            wall=wall,
            rib=stock.plate(mm_or(keys.rib_plate, 0.8 * wall)),
            ends=(max(room.end_plate_thickness, wall), wall),
            ribs=frozenset(keys.ribs),
            rib_pitch=mm_or(keys.rib_pitch, max(width, 250)),
        )

    @property
    def least_bed_depth(self) -> float:
        return round_up(max(self.rooms["z"].least_base_depth, self.bed.face + self.bed.wall + 50), 10)
