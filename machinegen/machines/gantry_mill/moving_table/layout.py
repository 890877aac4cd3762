"""A moving-table mill in numbers. At mid travel, the table's middle is under the spindle."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.layout import Arrangement, AxisLayout
from machinegen.components.feed_axis.room import Room
from machinegen.core.frames import MINUS_X, Frame, Z
from machinegen.machines.gantry_mill.columns import PASSAGE, Columns, column_section
from machinegen.machines.gantry_mill.head import lay_out_head, lay_out_slide
from machinegen.machines.gantry_mill.layout import CHAIN_WIDTH, Chosen, Layout, bed_plates, usual_bed_height
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.table import Table, table_on_blocks
from machinegen.structure.footing import Footing
from machinegen.structure.girder import LEAST_BAY, Girder
from machinegen.structure.sizes import Sizes
from machinegen.structure.slab import Slab


@dataclass(frozen=True)
class TableLayout(Layout):
    columns: Columns

    @property
    def uprights(self) -> dict[str, Girder | Slab]:
        return {"column": self.columns.girder}

    @cached_property
    def bed_frame(self) -> Frame:
        return Frame((_table_middle(self.x_axis), 0, self.bed_top_z), MINUS_X, Z)

    @property
    def table_frame(self) -> Frame:
        edge = self.x_axis.lead_in + self.x_axis.arrangement.travel
        return self.bed_frame.shifted(edge, 0, self.table_z - self.bed_top_z)

    @property
    def passage(self) -> float:
        return 2 * self.columns.y - self.flange.width

    @property
    def cross_box_x(self) -> float:
        """Its middle, from the bed's rear."""
        return _table_middle(self.x_axis) - self.columns.x

    @property
    def foot_xs(self) -> list[float]:
        """Along the bed from its rear, on both sides. The cross box stands on its own feet."""
        half = self.cross_box.width / 2
        return self.footing.along(self.bed.length, (self.cross_box_x - half, self.cross_box_x + half))

    @property
    def foot_count(self) -> int:
        return 2 * (len(self.foot_xs) + len(self.footing.across(self.cross_box.width)))

    @property
    def bed_eye_count(self) -> int:
        return 4

    def flange_frames(self, side: int) -> list[Frame]:
        return self.columns.flange_frames(side)


def lay_out(needs: Needs, chosen: Chosen, wishes: Mapping[str, float]) -> TableLayout:
    sizes = Sizes(needs.design, needs.catalog, needs.stock, wishes)
    room, footing = chosen.rooms["x"], Footing(chosen.foot, chosen.bed_eye, needs.stock)
    slide = lay_out_slide(needs, sizes, chosen.rooms["y"], chosen.rooms["z"])
    plates, box_plates = bed_plates(needs, sizes)
    table = table_on_blocks(needs, sizes, room, max(plates.least_width, footing.least_width))
    least = max(plates.least_depth, box_plates.least_depth, room.least_base_depth + footing.least_height)
    height = sizes.size("frame.bed.height", least, usual_bed_height(needs), "its plates, the X motor and the eyes")
    section = column_section(needs, sizes, slide, chosen.least_bolt, max(box_plates.least_width, footing.lug_width))
    flange, bed_top = section.flange, footing.underside_z + height

    beside_bed = (table.spacing + max(room.bar_width, room.block_seat[1])) / 2 + CHAIN_WIDTH
    clear_of_table = max(table.slab.width / 2, beside_bed) + flange.lip + 10
    column_y = round_up(max(clear_of_table, needs.travel_mm["y"] / 2 + PASSAGE), 5) + flange.width / 2
    outside, table_z = column_y + flange.outer_width / 2, bed_top + room.gap + table.slab.depth
    head = lay_out_head(needs, slide, table_z, 2 * outside, section.wall_ys(column_y))
    columns = section.up_to(head, column_y, bed_top + flange.pad)
    under_walls = [y - table.bed_width / 2 for y in section.wall_ys(column_y)]
    cross_box = box_plates.girder(
        outside - table.bed_width / 2, flange.depth, height, (0.0, box_plates.wall), under_walls
    )

    x_axis = _x_axis(needs, room, table, slide.beam_face_x + flange.depth + footing.lug_width + LEAST_BAY)
    box_walls = [_table_middle(x_axis) - columns.x + side * (flange.depth - box_plates.wall) / 2 for side in (-1, 1)]
    ends = (max(room.end_plate_thickness, plates.wall), plates.wall)
    bed = plates.girder(x_axis.base_length, table.bed_width, height, ends, box_walls)
    return TableLayout(chosen, head, table, table_z, x_axis, bed, cross_box, flange, footing, sizes, columns)


def _table_middle(axis: AxisLayout) -> float:
    """From the bed's rear, at mid travel."""
    return axis.lead_in + (axis.arrangement.carriage_length + axis.arrangement.travel) / 2


def _x_axis(needs: Needs, room: Room, table: Table, least_rear_x: float) -> AxisLayout:
    """The bed reaches behind the cross box, and to the end of the front cover."""
    overtravel = needs.axes["x"].overtravel_mm
    given = Arrangement(needs.travel_mm["x"], overtravel, table.spacing, table.slab.length, table.seat_xs)
    axis = AxisLayout(room, given)
    lacking = max(round_up(least_rear_x - _table_middle(axis), 5), 0.0)
    longer = replace(given, least_lead_in=axis.lead_in + lacking, least_base_length=axis.covered_length + lacking)
    return AxisLayout(room, longer)
