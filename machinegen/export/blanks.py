"""A plate as a laser cuts it: closed contours of lines and arcs in the part's own xy plane."""

import math
from dataclasses import dataclass

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.TopAbs import TopAbs_REVERSED

from machinegen.core.features import Hole
from machinegen.core.part import Part
from machinegen.errors import GeometryError
from machinegen.kernel.solids import built, solid_of

CHORD_TOLERANCE_MM = 0.01  # for a curve that is neither line nor arc
_SAME_MM = 1e-3

# x, y, and the bulge of the piece that starts there: the tangent of a quarter of its angle, positive anticlockwise.
Vertex = tuple[float, float, float]


@dataclass(frozen=True)
class Blank:
    contours: tuple[tuple[Vertex, ...], ...]  # the outer one first
    low: tuple[float, float]
    high: tuple[float, float]
    area_mm2: float
    cut_length_mm: float
    volume_mm3: float

    @property
    def size_mm(self) -> tuple[float, float]:
        """Length and width of the rectangle around it."""
        width, length = sorted(high - low for low, high in zip(self.low, self.high, strict=True))
        return length, width


def blank_of(part: Part) -> Blank:
    """`Part.blank`, or else the shadow of the finished plate with its machined holes filled."""
    assert part.plate_thickness_mm is not None
    solid = solid_of(part) if part.blank is None else built(part.blank)
    faces = _shadow(solid)
    if len(faces) != 1:
        raise GeometryError(f"the blank of '{part.name}' is not one piece; change the sizes that are pinned near it")
    outer = faces[0].outerWire()
    inner = [wire for wire in faces[0].innerWires() if not any(_is_hole(wire, hole) for hole in part.holes)]
    area = cq.Face.makeFromWires(outer).Area() - sum(cq.Face.makeFromWires(wire).Area() for wire in inner)
    box = outer.BoundingBox()
    return Blank(
        tuple(_contour(wire) for wire in (outer, *inner)),
        (box.xmin, box.ymin),
        (box.xmax, box.ymax),
        area,
        sum(wire.Length() for wire in (outer, *inner)),
        area * part.plate_thickness_mm if part.blank is None else solid.Volume(),
    )


def _shadow(solid: cq.Shape) -> list[cq.Face]:
    """Seen along z: the union of the sections on both sides of every height at which the solid has a corner."""
    levels = sorted({round(vertex.Z, 4) for vertex in solid.Vertices()})
    if len(levels) == 2 and (bottom := _prism_bottom(solid, levels[1] - levels[0])):
        return [bottom]
    box = solid.BoundingBox()
    side = 2 * box.DiagonalLength
    heights = [z + offset for z in levels for offset in (-_SAME_MM / 10, _SAME_MM / 10)][1:-1]
    sections = []
    for z in heights:
        plane = cq.Face.makePlane(side, side, (box.center.x, box.center.y, z), (0, 0, 1))
        sections += solid.copy().intersect(plane).translate((0, 0, -z)).Faces()
    first, *rest = sections
    return (first.fuse(*rest, tol=_SAME_MM) if rest else first).clean().Faces()


def _prism_bottom(solid: cq.Shape, height: float) -> cq.Face | None:
    """None unless the solid is one face, swept straight up."""
    level = [face for face in solid.Faces() if face.geomType() == "PLANE" and abs(face.normalAt().z) > 1 - 1e-9]
    if len(level) != 2:
        return None
    bottom, top = level
    offset, area = top.Center() - bottom.Center(), bottom.Area()
    is_straight = math.hypot(offset.x, offset.y) < _SAME_MM and math.isclose(top.Area(), area, rel_tol=1e-7)
    return bottom if is_straight and math.isclose(solid.Volume(), area * height, rel_tol=1e-4) else None


def _is_hole(wire: cq.Wire, hole: Hole) -> bool:
    x, y, _ = hole.frame.origin
    return all(
        edge.geomType() == "CIRCLE"
        and math.dist(edge.arcCenter().toTuple()[:2], (x, y)) < _SAME_MM
        and abs(2 * edge.radius() - hole.diameter_mm) < _SAME_MM
        for edge in wire.Edges()
    )


def _contour(wire: cq.Wire) -> tuple[Vertex, ...]:
    vertices: list[Vertex] = []
    explorer = BRepTools_WireExplorer(wire.wrapped)
    while explorer.More():
        vertices += _pieces(cq.Edge(explorer.Current()))
        explorer.Next()
    return tuple(vertices)


def _pieces(edge: cq.Edge) -> list[Vertex]:
    curve = BRepAdaptor_Curve(edge.wrapped)
    first, last = curve.FirstParameter(), curve.LastParameter()
    bulge = 0.0
    if edge.geomType() == "LINE":
        parameters = [first, last]
    elif edge.geomType() == "CIRCLE":
        # One bulge cannot close a circle, and is ill-conditioned near it.
        parameters = [first, last] if last - first <= math.pi + 1e-9 else [first, (first + last) / 2, last]
        bulge = math.copysign(math.tan((parameters[1] - first) / 4), curve.Circle().Axis().Direction().Z())
    else:
        points = GCPnts_QuasiUniformDeflection(curve, CHORD_TOLERANCE_MM)
        parameters = [points.Parameter(index + 1) for index in range(points.NbPoints())]
    if edge.wrapped.Orientation() == TopAbs_REVERSED:
        parameters, bulge = parameters[::-1], -bulge
    return [(point.X(), point.Y(), bulge) for point in map(curve.Value, parameters[:-1])]
