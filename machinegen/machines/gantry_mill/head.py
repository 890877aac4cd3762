"""The ram, the saddle and the crossbeam, in millimetres.

The spindle's axis is x = 0 and the crossbeam lies behind it, towards +x. Each frame is given with the axes at 0.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.catalog import CylinderRow
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import MINUS_X, MINUS_Y, MINUS_Z, Frame, Point, X
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.parts.accessories import COLLAR_MM
from machinegen.structure.girder import LEAST_BAY, Girder
from machinegen.structure.sizes import Plates, Sizes
from machinegen.structure.slab import Slab

SPINDLE_CLEARANCE = 10.0  # on the diameter, inside the ram
CHAIN_MM = (80.0, 200.0)  # width and height of the room for a cable chain's loop
CABLE_ROOM = 60.0  # above the spindle


@dataclass(frozen=True)
class Slide:
    """The ram on its saddle. It does not depend on what carries the crossbeam."""

    z_axis: AxisLayout
    ram: Girder
    saddle: Slab
    y_room: Room
    y_arrangement: Arrangement
    beam_plates: Plates
    beam_height: float
    beam_depth: float

    @property
    def ram_face_x(self) -> float:
        return -self.ram.inner_center_z

    @property
    def saddle_face_x(self) -> float:
        return self.ram_face_x + self.z_axis.packaging.gap

    @property
    def beam_face_x(self) -> float:
        return self.saddle_face_x + self.saddle.depth + self.y_room.gap


@dataclass(frozen=True)
class Head:
    slide: Slide
    y_axis: AxisLayout
    crossbeam: Girder
    nose_z: float  # with the ram down
    nose_length: float

    @property
    def ram_top_z(self) -> float:
        return self.nose_z + self.nose_length + self.slide.ram.length

    @property
    def beam_z(self) -> float:
        """The middle of the crossbeam and of the saddle."""
        return self.ram_top_z - self.slide.z_axis.lead_in - self.slide.saddle.width / 2

    @property
    def beam_bottom_z(self) -> float:
        return self.beam_z - self.crossbeam.width / 2

    @property
    def spindle_y(self) -> float:
        return -self.y_axis.arrangement.travel / 2

    @cached_property
    def ram_frame(self) -> Frame:
        return Frame((self.slide.ram_face_x, self.spindle_y, self.ram_top_z), MINUS_Z, X)

    @cached_property
    def beam_frame(self) -> Frame:
        return Frame((self.slide.beam_face_x, self.crossbeam.length / 2, self.beam_z), MINUS_Y, MINUS_X)

    @cached_property
    def saddle_frame(self) -> Frame:
        edge_y = self.spindle_y + self.slide.saddle.length / 2
        return Frame((self.slide.saddle_face_x, edge_y, self.beam_z), MINUS_Y, MINUS_X)

    @property
    def cylinder_foot(self) -> Point:
        """Where the counterbalance's rod stands on the saddle's bracket."""
        slide, cylinder = self.slide, self.slide.z_axis.parts.cylinder
        assert cylinder
        aside = _cylinder_offset(slide.z_axis.packaging, slide.ram.width, cylinder)
        return slide.ram_face_x - collar_radius(cylinder) - 5, self.spindle_y - aside, self.beam_z


def collar_radius(cylinder: CylinderRow) -> float:
    return cylinder.outer_diameter_mm / 2 + COLLAR_MM


def lay_out_slide(needs: Needs, sizes: Sizes, y_room: Room, z_room: Room) -> Slide:
    y_guide, z_guide = y_room.parts.guide, z_room.parts.guide
    plates, height, depth = _crossbeam_section(needs, sizes, y_room, z_room)
    y_spacing = height - y_room.bar_width
    saddle_height = y_spacing + y_room.block_seat[1]
    z_blocks = _at_both_ends(saddle_height, z_room.block_seat[0])
    z_axis, ram = _ram(needs, sizes, z_room, saddle_height, z_blocks)

    # The Y blocks stand outside the Z blocks, since the screws of each pass through the saddle.
    y_body = y_room.block_seat[0]
    length = z_axis.arrangement.rail_spacing + z_room.block_seat[1] + 2 * y_body
    if cylinder := z_room.parts.cylinder:
        length = max(length, 2 * (_cylinder_offset(z_room, ram.width, cylinder) + collar_radius(cylinder)))
    least = max(length, y_room.nut_inset + y_room.housing_length)
    length = sizes.size("frame.saddle.length", least, room_for="the Y blocks beside the Z blocks")
    tapped = 2 * max(y_room.bolt.diameter_mm, z_room.bolt.diameter_mm)
    sunk = 2 * max(needs.stock.screw(guide.block_thread).diameter_mm for guide in (y_guide, z_guide))
    saddle = sizes.slab("frame.saddle", length, saddle_height, max(tapped, sunk), "the screws of blocks and nuts")
    y = needs.axes["y"]
    blocks = _at_both_ends(length, y_body)
    arrangement = Arrangement(needs.travel_mm["y"], y.overtravel_mm, y_spacing, length, blocks)
    return Slide(z_axis, ram, saddle, y_room, arrangement, plates, height, depth)


def lay_out_head(needs: Needs, slide: Slide, table_z: float, least_length: float, bearing_ys: list[float]) -> Head:
    """The crossbeam gets a bulkhead at each of `bearing_ys`, on both sides."""
    given = slide.y_arrangement
    short = AxisLayout(slide.y_room, given)
    middle = short.lead_in + (given.carriage_length + given.travel) / 2
    half = round_up(max(middle, max(short.base_length + 1, short.covered_length) - middle, least_length / 2), 5)
    centred = replace(given, least_lead_in=short.lead_in + half - middle, least_base_length=2 * half)
    end = max(slide.y_room.end_plate_thickness, slide.beam_plates.wall)
    bulkheads = [half + side * y for y in bearing_ys for side in (-1, 1)]
    crossbeam = slide.beam_plates.girder(2 * half, slide.beam_height, slide.beam_depth, (end, end), bulkheads)
    nose_z = table_z + needs.lowest_nose_mm
    return Head(slide, AxisLayout(slide.y_room, centred), crossbeam, nose_z, needs.spindle.nose_length_mm)


def _crossbeam_section(needs: Needs, sizes: Sizes, y_room: Room, z_room: Room) -> tuple[Plates, float, float]:
    z_guide = z_room.parts.guide
    reach = needs.travel_mm["z"] + needs.spindle.nose_length_mm + needs.tool_length_mm + 50
    usual = needs.block_span(reach) + z_room.block_seat[0]
    plates = sizes.plates(
        "frame.crossbeam",
        max(sizes.expected("frame.crossbeam.height", usual), sizes.expected("frame.crossbeam.depth", 0)),
    )
    # The Y nut's housing lies between the screws of the upper and lower Z blocks.
    z_holes = z_guide.block_hole_spacing_along_mm + needs.stock.screw(z_guide.block_thread).counterbore_diameter_mm
    saddle = z_room.block_seat[0] + max(
        2 * y_room.housing_half_width + z_holes + 6, z_guide.block_length_mm + 2 * z_guide.grease_nipple_length_mm
    )
    saddle = max(saddle, z_room.nut_inset + z_room.housing_length)
    spacing = max(y_room.least_rail_spacing, saddle - y_room.block_seat[1])
    least = max(spacing + y_room.bar_width, plates.least_width)
    height = sizes.size("frame.crossbeam.height", least, usual, "its plates, the Y screw and the Z blocks")
    least = max(y_room.least_base_depth, plates.least_depth)
    return plates, height, sizes.size("frame.crossbeam.depth", least, 0.45 * height, "its plates and the Y motor")


def _ram(
    needs: Needs, sizes: Sizes, room: Room, saddle_height: float, blocks: tuple[float, ...]
) -> tuple[AxisLayout, Girder]:
    spindle, stock = needs.spindle, needs.stock
    flange, inside = spindle.flange_diameter_mm, spindle.body_diameter_mm + SPINDLE_CLEARANCE
    plates = sizes.plates("frame.ram", max(sizes.expected(f"frame.ram.{size}", flange) for size in ("width", "depth")))
    least = max(flange, inside + 2 * plates.wall, room.least_rail_spacing + room.bar_width, plates.least_width)
    width = sizes.size("frame.ram.width", least, room_for="its plates, the spindle and the Z screw")
    least = max(plates.face + plates.back + max(inside, flange - 2 * min(plates.face, plates.back)), plates.least_depth)
    depth = sizes.size("frame.ram.depth", max(least, room.least_base_depth), room_for="its plates and the spindle")

    bolt = stock.screw(spindle.bolt_thread)
    ends = (max(room.end_plate_thickness, plates.wall), stock.plate(max(2.2 * bolt.diameter_mm, plates.wall)))
    kept_free = max(spindle.length_mm - spindle.nose_length_mm, ends[1]) + CABLE_ROOM + plates.rib
    given = Arrangement(
        needs.travel_mm["z"], needs.axes["z"].overtravel_mm, width - room.bar_width, saddle_height, blocks
    )
    axis = AxisLayout(room, given)
    lacking = round_up(ends[0] + 2 * LEAST_BAY + 3 * plates.rib + kept_free - axis.base_length, 1)
    if lacking > 0:
        axis = AxisLayout(room, replace(given, least_lead_in=axis.lead_in + lacking))
    return axis, plates.girder(axis.base_length, width, depth, ends, ribbed_length=axis.base_length - kept_free)


def _at_both_ends(carriage_length: float, block_body: float) -> tuple[float, float]:
    return block_body / 2, carriage_length - block_body / 2


def _cylinder_offset(room: Room, ram_width: float, cylinder: CylinderRow) -> float:
    """From the spindle to the cylinder, clear of the ram and the Z blocks."""
    blocks = ram_width - room.bar_width + room.block_seat[1]
    return max(ram_width, blocks) / 2 + 5 + collar_radius(cylinder)
