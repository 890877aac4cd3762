"""A plate as a laser cuts it: closed contours of lines and arcs in the part's own xy plane."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.TopAbs import TopAbs_REVERSED

from machinegen.core.features import Hole
from machinegen.core.frames import Bounds
from machinegen.core.part import Part
from machinegen.errors import GeometryError
from machinegen.kernel.solids import built

CHORD_TOLERANCE_MM = 0.01  # for a curve that is neither line nor arc
LEAST_HOLE_PER_THICKNESS = 1.0  # a thermal cut makes a smaller hole neither round nor straight
_SAME_MM = 1e-3


class Vertex(NamedTuple):
    """A corner of a contour, as DXF has it.

    The bulge belongs to the piece that starts here. It is the tangent of a quarter of the arc's angle, positive
    anticlockwise, and 0 for a line.
    """

    x: float
    y: float
    bulge: float


@dataclass(frozen=True)
class Blank:
    """What is cut from the stock, and the holes that are left to the drill."""

    contours: tuple[tuple[Vertex, ...], ...]  # the outer one first
    low: tuple[float, float]  # the corners of the rectangle around it
    high: tuple[float, float]
    area_mm2: float
    cut_length_mm: float
    volume_mm3: float
    holes_to_drill: tuple[Hole, ...]

    @property
    def size_mm(self) -> tuple[float, float]:
        """Return the length and the width of the rectangle around it."""
        width, length = sorted(high - low for low, high in zip(self.low, self.high, strict=True))
        return length, width


def blank_of(part: Part, *, is_welded: bool) -> Blank:
    """Return the shadow of the undrilled plate, with those holes that need no machining.

    A welded plate gets none of its holes, since welding would pull them out of place.
    """
    assert part.plate_thickness_mm is not None
    if part.blank is None and part.holes:
        raise GeometryError(f"plate '{part.name}' has holes and no blank, so they would be cut at their finished size")
    undrilled = part.blank or part.shape
    cut_holes = [hole for hole in part.holes if not is_welded and _can_be_cut(hole, undrilled.bounds)]
    faces = _shadow(built(undrilled.cut(*(hole.shape for hole in cut_holes))))
    if len(faces) != 1:
        raise GeometryError(f"the blank of '{part.name}' is not one piece; change the sizes that are pinned near it")
    (face,) = faces
    wires = [face.outerWire(), *face.innerWires()]
    box = face.outerWire().BoundingBox()
    return Blank(
        contours=tuple(_contour(wire) for wire in wires),
        low=(box.xmin, box.ymin),
        high=(box.xmax, box.ymax),
        area_mm2=face.Area(),
        cut_length_mm=sum(wire.Length() for wire in wires),
        volume_mm3=face.Area() * part.plate_thickness_mm,
        holes_to_drill=tuple(hole for hole in part.holes if hole not in cut_holes),
    )


def is_in_face(hole: Hole) -> bool:
    """Return whether the hole is square to the plate, and not in an edge or at a slant."""
    return abs(hole.frame.z_axis[2]) > 1 - 1e-6


def _can_be_cut(hole: Hole, plate: Bounds) -> bool:
    """Return whether this is a plain clearance hole that a laser can finish."""
    thickness_mm = plate.high[2] - plate.low[2]
    reach = hole.shape.bounds
    is_machined = hole.thread or hole.fit or hole.counterbore
    goes_through = hole.through and reach.low[2] < plate.low[2] + _SAME_MM and reach.high[2] > plate.high[2] - _SAME_MM
    is_wide_enough = hole.diameter_mm > LEAST_HOLE_PER_THICKNESS * thickness_mm - _SAME_MM
    return is_in_face(hole) and goes_through and is_wide_enough and not is_machined


def _shadow(solid: cq.Shape) -> list[cq.Face]:
    """Return the solid as seen along z: the union of its sections on both sides of each height that has a corner."""
    levels = sorted({round(vertex.Z, 4) for vertex in solid.Vertices()})
    if len(levels) == 2 and (bottom := _prism_bottom(solid, levels[1] - levels[0])):
        return [bottom]
    box = solid.BoundingBox()
    side = 2 * box.DiagonalLength
    beside_levels = [z + offset for z in levels for offset in (-_SAME_MM / 10, _SAME_MM / 10)]
    sections = []
    for z in beside_levels[1:-1]:  # the first and the last lie outside the solid
        plane = cq.Face.makePlane(side, side, (box.center.x, box.center.y, z), (0, 0, 1))
        sections += solid.copy().intersect(plane).translate((0, 0, -z)).Faces()
    first, *rest = sections
    union = first.fuse(*rest, tol=_SAME_MM) if rest else first
    return union.clean().Faces()


def _prism_bottom(solid: cq.Shape, height: float) -> cq.Face | None:
    """Return the face that gives the solid when it is swept straight up, or None if there is none."""
    level_faces = [face for face in solid.Faces() if face.geomType() == "PLANE" and abs(face.normalAt().z) > 1 - 1e-9]
    if len(level_faces) != 2:
        return None
    bottom, top = level_faces
    offset = top.Center() - bottom.Center()
    area = bottom.Area()
    is_straight = math.hypot(offset.x, offset.y) < _SAME_MM and math.isclose(top.Area(), area, rel_tol=1e-7)
    return bottom if is_straight and math.isclose(solid.Volume(), area * height, rel_tol=1e-4) else None


def _contour(wire: cq.Wire) -> tuple[Vertex, ...]:
    vertices: list[Vertex] = []
    edges_in_order = BRepTools_WireExplorer(wire.wrapped)
    while edges_in_order.More():
        vertices += _vertices(cq.Edge(edges_in_order.Current()))
        edges_in_order.Next()
    return tuple(vertices)


def _vertices(edge: cq.Edge) -> list[Vertex]:
    """Return the start of each line or arc that the edge becomes. Its end is the start of the next edge."""
    curve = BRepAdaptor_Curve(edge.wrapped)
    first, last = curve.FirstParameter(), curve.LastParameter()
    bulge = 0.0
    if edge.geomType() == "LINE":
        parameters = [first, last]
    elif edge.geomType() == "CIRCLE":
        # One bulge cannot close a circle, and is ill-conditioned near it.
        parameters = [first, last] if last - first <= math.pi + 1e-9 else [first, (first + last) / 2, last]
        angle = parameters[1] - first
        bulge = math.copysign(math.tan(angle / 4), curve.Circle().Axis().Direction().Z())
    else:
        points = GCPnts_QuasiUniformDeflection(curve, CHORD_TOLERANCE_MM)
        parameters = [points.Parameter(index + 1) for index in range(points.NbPoints())]
    if edge.wrapped.Orientation() == TopAbs_REVERSED:
        parameters.reverse()
        bulge = -bulge
    return [Vertex(point.X(), point.Y(), bulge) for point in map(curve.Value, parameters[:-1])]
