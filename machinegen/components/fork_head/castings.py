"""The fork, the cradle and the housing of C."""

from collections.abc import Iterable

from machinegen.components.fork_head.layout import HUB_RIM_MM, ForkLayout, Tilt
from machinegen.components.rotary_axis.hub import RECESS_MM
from machinegen.core.contours import extruded
from machinegen.core.features import Fit, Hole
from machinegen.core.frames import MINUS_Y, Frame, X, Y, at
from machinegen.core.materials import CAST_IRON, FRAME_BLUE, ORANGE
from machinegen.core.part import Part
from machinegen.core.shapes import (
    Enveloped,
    Shape,
    Span,
    centred,
    chamfered_rectangle,
    cylinder,
    mirrored,
    prism,
    turned,
)
from machinegen.parts.made import machined

LEAST_CORE_MM = 50.0  # a lower hollow is not worth its core
SHOULDER_SLOPE = 0.7  # at most, of an arm's thickness
WINDOW_SIZE = 0.6  # of a core's height; the window holds the core and lets the sand out
COLLAR_WALL_MM = 20  # of the housing, around the bearing of C
# An arm's wall is this thick, and thicker by a share of the drive's diameter.
BASE_WALL_MM = 10
DRIVE_OVER_WALL = 50
LEAST_FLAT_MM = 10  # that a slope leaves of an arm's side and of a core's roof
ROOF_MM = 5  # between a core and the bridge


def fork(layout: ForkLayout, holes: Iterable[Hole]) -> Part:
    """Return the fork, drawn about the pivot. Its arms hold the drives of A, and are cored out above them."""
    outline = _ForkOutline(layout)
    hub = layout.turn.hub
    pocket = cylinder(hub.row.shaft_shoulder_mm, (outline.top - RECESS_MM, outline.top))
    cavities = (layout.tilt.drive.cavity.placed(frame) for frame in layout.tilt.drive_frames)
    hull = outline.blank().cut(pocket, *cavities)
    passage = cylinder(hub.passage, (outline.under, outline.top))
    shape = Enveloped(hull, hull).cut(passage, *outline.cores())
    return machined("fork-casting", shape, "Carries both drives of A", holes, color=FRAME_BLUE, material=CAST_IRON)


class _ForkOutline:
    """The fork is what its side view and its front view have in common."""

    def __init__(self, layout: ForkLayout) -> None:
        self.inner, self.outer = layout.arm
        self.under = layout.bridge[0] - layout.pivot_z
        self.top = layout.bridge[1] - layout.pivot_z
        self.radius = layout.tilt.drive.outside / 2
        self.half_top = layout.fork_top / 2
        self.wall = round(BASE_WALL_MM + layout.tilt.drive.outside / DRIVE_OVER_WALL)
        self.reach = 2 * max(self.radius, self.half_top)  # beyond the fork in any direction
        hub_radius = layout.turn.hub.row.shaft_shoulder_mm / 2
        self.half_length = max(self.outer, hub_radius + HUB_RIM_MM + 1)
        # The shoulders fall away outside the hub of C, and end above the drives of A.
        beside_hub = self.outer - hub_radius - HUB_RIM_MM
        above_drive = self.top - self.radius - LEAST_FLAT_MM
        self.slope = max(min(beside_hub, SHOULDER_SLOPE * (self.outer - self.inner), above_drive), 1)

    def blank(self) -> Shape:
        """Return the solid fork."""
        inner = self.inner
        outer = self.outer
        half = [(inner, self.under), (inner, -self.reach), (outer, -self.reach)]
        if self.half_length == outer:
            half += [(outer, self.top - self.slope), (outer - self.slope, self.top)]
        else:
            half += [(outer, self.under), (self.half_length, self.under), (self.half_length, self.top)]
        return self._side_view(0, centred(2 * self.half_length + 2)).within(self._front_view(mirrored(half)))

    def cores(self) -> list[Shape]:
        """Return the hollow of each arm with its window, or none if the arms are too short."""
        floor = self.radius + 2
        roof = self.under - ROOF_MM
        if roof - floor < LEAST_CORE_MM:
            return []
        near = self.inner + self.wall
        far = self.outer - self.wall
        under_shoulder = max(self.slope + self.wall / 2 - (self.top - roof), 0) + 1
        cut_back = min(under_shoulder, far - near - LEAST_FLAT_MM, roof - floor - 1)
        section = [(near, floor), (far, floor), (far, roof - cut_back), (far - cut_back, roof), (near, roof)]
        core = self._side_view(self.wall, (self.inner, self.outer)).within(self._front_view(section))
        window_diameter = min(WINDOW_SIZE * (roof - floor), self.radius)
        window = cylinder(window_diameter, (self.inner - 1, near + 1), at(z=(floor + roof) / 2, facing=Y))
        return [core.joined(window).placed(at().turned(angle)) for angle in (0, 180)]

    def _side_view(self, inset: float, y: Span) -> Shape:
        lower = self.radius - inset
        upper = self.half_top - inset
        top = self.top - inset
        round_end = (0, -lower, lower, 0)
        outline = [(lower, self.radius), (upper, top), (-upper, top), (-lower, self.radius), (-lower, 0), round_end]
        return extruded(outline, (-y[1], -y[0])).placed(at(facing=MINUS_Y))

    def _front_view(self, outline: list[tuple[float, float]]) -> Shape:
        return prism(outline, centred(2 * self.reach)).placed(Frame(x_axis=Y, z_axis=X))


def cradle(tilt: Tilt, holes: Iterable[Hole]) -> Part:
    """Return the block that holds the spindle, drawn about the pivot."""
    low, high = tilt.cradle_z
    block = prism(chamfered_rectangle(tilt.cradle_width, 2 * tilt.half_gap, tilt.chamfer), (low, high))
    bore = Hole.bore(at(z=low), tilt.spindle.body_diameter_mm, high - low, Fit.H7)
    description = "Holds the spindle between the hubs; grind its sides to the gap between them"
    return machined("cradle", block, description, [bore, *holes], color=ORANGE, material=CAST_IRON)


def turn_housing(layout: ForkLayout, holes: Iterable[Hole]) -> Part:
    """Return the housing of C, in the frame of its drive."""
    drive = layout.turn
    row = layout.turn.hub.row
    outside = drive.outside / 2
    collar = min(row.outer_diameter_mm / 2 + COLLAR_WALL_MM, drive.outside / 2 - 2)
    seat = -drive.hub.seat_thickness
    shoulder = row.housing_shoulder_mm / 2
    motor = drive.motor.stator_diameter_mm / 2
    bearing = [
        (row.outer_diameter_mm / 2, drive.front),
        (row.outer_diameter_mm / 2, 0),
        (shoulder, 0),
        (shoulder, seat),
    ]
    profile = [*bearing, (motor, seat), (motor, drive.rear), (outside, drive.rear), (outside, 0), (collar, drive.front)]
    description = "Carries the bearing and the stator of C"
    return machined("c-housing", turned(profile), description, holes, color=FRAME_BLUE, material=CAST_IRON)
