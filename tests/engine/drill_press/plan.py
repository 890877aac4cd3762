"""A head that runs up and down the face of a column. The face is the plane x = 0. Millimetres."""

from dataclasses import dataclass

from machinegen.components.component import Component
from machinegen.components.feed_axis.axis import FeedAxis
from machinegen.components.feed_axis.feed import Feed, at_both_ends
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.track import Track
from machinegen.components.stiffness import UNYIELDING_N_PER_UM, ToolStiffness
from machinegen.core.frames import MINUS_Z, Frame, X, Z, at
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.duty import duty_cycle
from machinegen.plan import Plan
from machinegen.structure.connections import SKIN_MM, Connection, Cutting, Payload, Seat
from machinegen.structure.girder import MOTOR_END
from machinegen.structure.members import Member, Piece

HEAD_LENGTH = 300.0
THROAT = 250.0  # from the column's face to the drill
THRUST_N = 1500.0
DRILLING = CutResult(100, 0.002, 0, 0, 0, 0, 0, 0, 0, axial_force=THRUST_N)


@dataclass(frozen=True, eq=False)
class Fixtures(Component):
    """The floor under the column, and the drill on the head."""

    floor: Seat
    drill: Payload

    def connections(self):
        rigid = (UNYIELDING_N_PER_UM,) * 3
        yield Connection("feet", self.floor, None, self.floor.frame, rigid, rigid)

    def payloads(self):
        yield self.drill


def feed_of(design, catalog):
    keys = design.axes.z
    return Feed("z", keys, keys.requirements(design.requirements, "drilling", guide_size=20), catalog, lifts=True)


def lay_out(design, choices):
    feed = choices.once(feed_of)
    room = feed.room(choices)
    seat_length, seat_width = room.block_seat
    spacing = room.least_rail_spacing
    axis = AxisLayout(room, feed.arranged(spacing, HEAD_LENGTH, at_both_ends(HEAD_LENGTH, seat_length)))
    axis = axis.lengthened(base_length=axis.covered_length)

    plates = choices.plates("frame.column", spacing)
    depth = choices.size("frame.column.depth", max(plates.least_depth, room.least_base_depth))
    girder = plates.girder(axis.base_length, spacing + room.bar_width, depth, (room.end_plate_thickness, plates.wall))
    top = Frame((0, 0, girder.length), MINUS_Z, X)
    column = Member.of(Piece("column", girder, top, ends=MOTOR_END), "column")

    slab = choices.slab("frame.head", HEAD_LENGTH, spacing + seat_width, 20, "its screws")
    face = top.shifted(axis.lead_in + feed.travel, 0, room.gap + slab.depth)
    head = Member.of(Piece("head", slab, face), "head")
    seat = Seat("head", face.shifted(HEAD_LENGTH / 2), (HEAD_LENGTH / 2, slab.width / 2, SKIN_MM))
    tip = (THROAT, 0, seat.frame.origin[2])
    floor = Seat("column", at(x=-depth / 2), (depth, girder.width, SKIN_MM))
    return Plan(
        members=[column, head],
        axes=[FeedAxis(feed, axis, Z, (Track(column, head),))],
        cutting=Cutting(seat, None, tip),
        duty=duty_cycle({"drilling": 0.4, "accelerating": 0.1, "rapid": 0.2, "rest": 0.3}, {"drilling": DRILLING}),
        requirement=ToolStiffness(design.stiffness),
        components=[Fixtures(floor, Payload("drill", seat, design.drill_mass, tip))],
    )
