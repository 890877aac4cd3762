"""A feed axis as springs between its base and its carriage, for the finite-element analysis."""

from machinegen.components.feed_axis.pillow_room import PillowRoom
from machinegen.components.feed_axis.rack_room import RackRoom
from machinegen.components.feed_axis.room import PAD_MM
from machinegen.components.feed_axis.selection import SizedAxis
from machinegen.components.feed_axis.solids import block_seats, nut_seat
from machinegen.components.feed_axis.spring_checks import drive_compliances
from machinegen.core.frames import Frame
from machinegen.core.shapes import Span, box, centred
from machinegen.structure.girder import DENSITY
from machinegen.structure.load_path import SKIN_MM, Seat, Spring


def axis_springs(
    name: str, axis: SizedAxis, base: str, carriage: str, frame: Frame, position: float = 0.0
) -> list[Spring]:
    """`frame` is the axis frame in the machine, with every axis at 0; `base` and `carriage` name the members.

    `position` is how far the carriage then stands from the motor end of its travel: 0, or the travel.
    The blocks are taken to move along the rails, and the drive is as soft as at its worst nut position.
    """
    layout = axis.layout
    room, guide = layout.packaging, layout.parts.guide
    edge, pads = frame.shifted(x=layout.lead_in + position), room.gap - PAD_MM

    def pad(x: Span, y: Span) -> Seat:
        return Seat(carriage, edge.shifted(sum(x) / 2, sum(y) / 2, pads), (x[1] - x[0], y[1] - y[0], SKIN_MM))

    springs, block = [], guide.stiffness_n_per_um(layout.parts.preload)
    height = round(guide.rail_mass_kg_per_m / 1000 / DENSITY / guide.rail_width_mm)  # of a plain bar of its section
    for x, y in block_seats(layout):
        rail = box(
            layout.rail_span, centred(guide.rail_width_mm, sum(y) / 2), (room.bar_height, room.bar_height + height)
        )
        top = edge.shifted(sum(x) / 2, sum(y) / 2, room.bar_height + height)
        under = Seat(base, top, (guide.block_body_length_mm, guide.rail_width_mm, SKIN_MM))
        raceway = edge.shifted(sum(x) / 2, sum(y) / 2, room.raceway_height)
        springs.append(
            Spring(
                f"{name} guides", pad(x, y), under, raceway, (0.0, block, block), slides=True, rail=rail.placed(frame)
            )
        )

    along, (x_mm, y_mm, z_mm) = 1e-6 / sum(drive_compliances(axis.duty, layout).values()), room.drive_point
    if isinstance(room, RackRoom):
        stretch = edge.shifted(x_mm, y_mm - room.rack.row.height_mm / 2, room.rack_seat_height)
        held = Seat(base, stretch, (room.housing_length, room.rack.row.height_mm, SKIN_MM))
    elif isinstance(room, PillowRoom):
        block_row = room.support
        middle = frame.shifted(room.thread_start - block_row.length_mm / 2, 0, room.pad_height(block_row))
        held = Seat(base, middle, (block_row.length_mm, block_row.width_mm, SKIN_MM))
    else:
        depth = 5 * room.bolt_margin
        held = Seat(base, frame.shifted(z=-depth / 2), (SKIN_MM, 2 * room.bearing_plate_half_width, depth))
    pushed, slides = edge.shifted(x_mm, y_mm, z_mm), isinstance(room, RackRoom)
    return [*springs, Spring(f"{name} drive", pad(*nut_seat(layout)), held, pushed, (along, 0.0, 0.0), slides=slides)]
