"""The table: its T-slots, its size and where it is held. Millimetres."""

import math
from dataclasses import dataclass

from machinegen.components.feed_axis.room import Room
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.structure.sizes import Sizes
from machinegen.structure.slab import Slab

RUN_OFF = 80.0  # the travel passes the table by this much, so that a cutter can leave the work
RAIL_SHARE = 0.6  # of the table's width
LONGEST_BLOCK_PITCH = 900.0
LONGEST_SCREW_PITCH = 600.0
FIXED_TABLE_SCREW = "M16"
POST = 50.0  # square, under each screw of a fixed table
UNDER_SLOTS = 15.0
PITCHES = (50.0, 63.0, 80.0, 100.0, 125.0, 160.0, 200.0)


@dataclass(frozen=True)
class TSlot:
    """DIN 650, with the least depth."""

    width: float
    undercut_width: float
    undercut_height: float
    depth: float


# By the least width of table that takes them, each with its usual pitch.
_SLOTS = (
    (1000, TSlot(22, 37, 16, 38), 160),
    (560, TSlot(18, 30, 12, 30), 100),
    (400, TSlot(14, 23, 9, 23), 80),
    (0, TSlot(12, 19, 8, 20), 50),
)


@dataclass(frozen=True)
class Table:
    """It is held at `seat_xs`, along two lines that are `spacing` apart and lie over the bed's walls."""

    slab: Slab
    slot: TSlot
    slot_ys: tuple[float, ...]
    spacing: float
    seat_xs: tuple[float, ...]
    bed_width: float

    @property
    def seat_pitch(self) -> float:
        return self.seat_xs[1] - self.seat_xs[0]


@dataclass(frozen=True)
class _Seats:
    """Widths across the table: of a seat's screws, of the seat, and of what it lies on."""

    screws: float
    seat: float
    bar: float
    least_spacing: float
    named: str


def table_on_blocks(needs: Needs, sizes: Sizes, room: Room, least_bed_width: float) -> Table:
    guide, (body, seat_width) = room.parts.guide, room.block_seat
    screws = guide.block_hole_spacing_across_mm + needs.stock.screw(guide.block_thread).counterbore_diameter_mm
    least_spacing = max(room.least_rail_spacing, least_bed_width - room.bar_width)
    seats = _Seats(screws, seat_width, room.bar_width, least_spacing, "the X blocks")
    slot, slot_ys, width, spacing = _across(needs, sizes, seats)

    usual_length = sizes.expected("table.length", needs.travel_mm["x"] - RUN_OFF)
    blocks = needs.design.table.blocks_per_rail or max(2, math.ceil(0.7 * usual_length / LONGEST_BLOCK_PITCH) + 1)
    least_span = (blocks - 1) * (guide.block_length_mm + 2 * guide.grease_nipple_length_mm)
    least = max(least_span + body, room.nut_inset + room.housing_length)
    steady = sizes.expected("table.block_span", needs.block_span(math.hypot(needs.travel_mm["z"] + 100, width / 2)))
    usual = max(usual_length, least + 0.5 * guide.block_length_mm, steady + body)
    length = sizes.fixed("table.length", least, usual, seats.named, step=10)
    usual = max(math.floor(min(max(length * (1 - 0.6 / blocks), steady), length - body)), least_span)
    span = sizes.fixed("table.block_span", least_span, usual, seats.named)
    if span + body > length + 1e-6:
        sizes.misfits.append(
            f"table.block_span: the blocks pass the table's ends; make it at most {length - body:g} mm"
        )
        span = length - body
    slab = sizes.slab("frame.table", length, width, slot.depth + UNDER_SLOTS, "the T-slots", slot.depth)
    xs = _spread(length, span, blocks)
    return Table(slab.braced_at(xs), slot, slot_ys, spacing, xs, spacing + seats.bar)


def fixed_table(needs: Needs, sizes: Sizes, least_bed_width: float) -> Table:
    screws = needs.stock.screw(FIXED_TABLE_SCREW).counterbore_diameter_mm
    seats = _Seats(screws, POST, POST, least_bed_width - POST, "its screws")
    slot, slot_ys, width, spacing = _across(needs, sizes, seats)
    length = sizes.fixed("table.length", 4 * POST, needs.travel_mm["x"] - RUN_OFF, seats.named, step=10)
    count = math.ceil((length - POST) / LONGEST_SCREW_PITCH) + 1
    slab = sizes.slab("frame.table", length, width, slot.depth + UNDER_SLOTS, "the T-slots", slot.depth)
    xs = _spread(length, length - POST, count)
    return Table(slab.braced_at(xs), slot, slot_ys, spacing, xs, spacing + POST)


def _across(needs: Needs, sizes: Sizes, seats: _Seats) -> tuple[TSlot, tuple[float, ...], float, float]:
    """The slot, the slots' places, the table's width and the spacing of its seats, which lie midway between slots."""
    usual_width, stated = sizes.expected("table.width", needs.travel_mm["y"] - RUN_OFF), needs.design.table.t_slot
    _, slot, usual_pitch = next(
        entry for entry in _SLOTS if (entry[1].width == stated if stated else max(usual_width, 0) >= entry[0])
    )
    least_pitch = max(seats.screws + slot.undercut_width + 4, usual_pitch)
    pitch = next((pitch for pitch in PITCHES if pitch >= least_pitch), least_pitch)
    least_spacing, height = max(seats.least_spacing, pitch), needs.travel_mm["z"]

    # Seats too close together would let a high cut rock the table, so a narrow one grows unless it is pinned.
    widest = max(usual_width - seats.seat, 0.0 if needs.design.table.width else 0.8 * height)
    wished = max(sizes.wishes.get("frame.bed.width", 0.0) - seats.bar, needs.block_span(height))
    pitches = max(round(RAIL_SHARE * usual_width / pitch), int(wished / pitch + 0.3))
    pitches = max(min(pitches, int(widest / pitch)), math.ceil(least_spacing / pitch))
    usual = pitches * pitch + seats.bar
    sizes.offer("frame.bed.width", usual - pitch, usual + pitch, widest + seats.bar)
    spacing = (
        sizes.fixed("frame.bed.width", least_spacing + seats.bar, usual, f"its plates and {seats.named}") - seats.bar
    )

    pitches = math.floor(spacing / pitch + 1e-9)
    pitch, least = spacing / pitches, spacing + seats.seat
    width = sizes.fixed("table.width", least, max(usual_width, least + 20), seats.named, step=10)
    count = int(width / pitch) + 2
    ys = ((index + (pitches + 1) % 2 / 2) * pitch for index in range(-count, count))
    return slot, tuple(round(y, 6) for y in ys if abs(y) + slot.undercut_width / 2 + 12 <= width / 2), width, spacing


def _spread(length: float, span: float, count: int) -> tuple[float, ...]:
    return tuple(round((length - span) / 2 + span * index / (count - 1), 6) for index in range(count))
