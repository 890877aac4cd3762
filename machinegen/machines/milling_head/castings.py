"""The fork, the cradle and the housing of C."""

from collections.abc import Iterable

from machinegen.components.rotary_axis.hub import RECESS_MM
from machinegen.core.contours import extruded
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_Y, Frame, X, Y, at
from machinegen.core.materials import CAST_IRON, FRAME_BLUE, ORANGE
from machinegen.core.part import Part
from machinegen.core.shapes import Enveloped, Shape, centred, chamfered_rectangle, cylinder, mirrored, prism, turned
from machinegen.machines.milling_head.layout import Layout, Tilt
from machinegen.parts.made import machined

LEAST_CORE_MM = 50.0  # a lower hollow is not worth its core


def fork(layout: Layout, holes: Iterable[Hole]) -> Part:
    """About the pivot. Its arms hold the drives of A, and are cored out above them."""
    tilt, drive, (inner, outer) = layout.tilt, layout.tilt.drive, layout.arm
    under, top = (z - layout.pivot_z for z in layout.bridge)
    radius, half_top, wall = drive.outside / 2, layout.fork_top / 2, round(10 + drive.outside / 50)
    reach = 2 * max(radius, half_top)
    # The shoulders fall away outside the hub of C.
    slope = max(
        min(outer - layout.turn.hub.row.shaft_shoulder_mm / 2 - 15, 0.7 * (outer - inner), top - radius - 10), 1
    )
    half_length = max(outer, layout.turn.hub.row.shaft_shoulder_mm / 2 + 16)

    def side_view(inset: float, y: tuple[float, float]) -> Shape:
        r, t = radius - inset, half_top - inset
        outline = [(r, radius), (t, top - inset), (-t, top - inset), (-r, radius), (-r, 0), (0, -r, r, 0)]
        return extruded(outline, (-y[1], -y[0])).placed(at(facing=MINUS_Y))

    def front_view(outline: list[tuple[float, float]]) -> Shape:
        return prism(outline, centred(2 * reach)).placed(Frame(x_axis=Y, z_axis=X))

    half = [(inner, under), (inner, -reach), (outer, -reach)]
    if half_length == outer:
        half += [(outer, top - slope), (outer - slope, top)]
    else:
        half += [(outer, under), (half_length, under), (half_length, top)]
    blank = side_view(0, centred(2 * half_length + 2)).within(front_view(mirrored(half)))
    pocket = cylinder(layout.turn.hub.row.shaft_shoulder_mm, (top - RECESS_MM, top))
    hull = blank.cut(pocket, *(drive.cavity.placed(frame) for frame in tilt.drive_frames))

    hollows = [cylinder(layout.turn.hub.passage, (under, top))]
    floor, roof, near, far = radius + 2, under - 5, inner + wall, outer - wall
    if roof - floor >= LEAST_CORE_MM:
        cut_back = min(max(slope + wall / 2 - (top - roof), 0) + 1, far - near - 10, roof - floor - 1)
        section = [(near, floor), (far, floor), (far, roof - cut_back), (far - cut_back, roof), (near, roof)]
        core = side_view(wall, (inner, outer)).within(front_view(section))
        window = cylinder(min(0.6 * (roof - floor), radius), (inner - 1, near + 1), at(z=(floor + roof) / 2, facing=Y))
        hollows += [core.joined(window).placed(at().turned(angle)) for angle in (0, 180)]
    shape = Enveloped(hull, hull).cut(*hollows)
    return machined("fork-casting", shape, "Carries both drives of A", holes, color=FRAME_BLUE, material=CAST_IRON)


def cradle(tilt: Tilt, holes: Iterable[Hole]) -> Part:
    """About the pivot."""
    low, high = tilt.cradle_z
    block = prism(chamfered_rectangle(tilt.cradle_width, 2 * tilt.half_gap, tilt.chamfer), (low, high))
    bore = Hole.bore(at(z=low), tilt.spindle.body_diameter_mm, high - low, Fit.H7)
    description = "Holds the spindle between the hubs; grind its sides to the gap between them"
    return machined("cradle", block, description, [bore, *holes], color=ORANGE, material=CAST_IRON)


def turn_housing(layout: Layout, holes: Iterable[Hole]) -> Part:
    """In the frame of its drive."""
    drive, row = layout.turn, layout.turn.hub.row
    outside, collar = drive.outside / 2, min(row.outer_diameter_mm / 2 + 20, drive.outside / 2 - 2)
    seat, shoulder, motor = -drive.hub.seat_thickness, row.housing_shoulder_mm / 2, drive.motor.stator_diameter_mm / 2
    bearing = [
        (row.outer_diameter_mm / 2, drive.front),
        (row.outer_diameter_mm / 2, 0),
        (shoulder, 0),
        (shoulder, seat),
    ]
    profile = [*bearing, (motor, seat), (motor, drive.rear), (outside, drive.rear), (outside, 0), (collar, drive.front)]
    description = "Carries the bearing and the stator of C"
    return machined("c-housing", turned(profile), description, holes, color=FRAME_BLUE, material=CAST_IRON)
