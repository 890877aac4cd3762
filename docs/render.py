"""Render a design to a PNG, with no display: `python docs/render.py gantry-mill picture.png --views iso`."""

import argparse
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import cadquery as cq
import numpy as np
import vtk
from PIL import Image, ImageOps
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

import machinegen
from machinegen.core.part import Part
from machinegen.core.tree import Machine
from machinegen.kernel.solids import location, solid_of

# Where the camera stands.
VIEWS = {
    "iso": (-1.0, -0.85, 0.6),
    "rear": (1.0, 0.85, 0.6),
    "below": (-1.0, 0.7, -0.7),
    "-x": (-1.0, 0.0, 0.0),
    "x": (1.0, 0.0, 0.0),
    "-y": (0.0, -1.0, 0.0),
    "y": (0.0, 1.0, 0.0),
    "top": (0.0, -1e-4, 1.0),
}
Section = tuple[str, float]  # an axis such as "y" or "-y", and a position on it: what lies towards it is kept


@cache
def _mesh(part: Part) -> vtk.vtkPolyData:
    return _triangles(solid_of(part))


def _triangles(solid: cq.Shape) -> vtk.vtkPolyData:
    vertices, triangles = solid.copy().tessellate(0.3, 0.25)
    points, cells, mesh = vtk.vtkPoints(), vtk.vtkCellArray(), vtk.vtkPolyData()
    points.SetData(numpy_to_vtk(np.array([vertex.toTuple() for vertex in vertices]).reshape(-1, 3), deep=True))
    for triangle in triangles:
        cells.InsertNextCell(3, triangle)
    mesh.SetPoints(points)
    mesh.SetPolys(cells)
    return mesh


def _meshes(machine: Machine, pose: Mapping[str, float], only: str, section: Section | None) -> dict[tuple, list]:
    """Placed meshes by colour."""
    by_color: dict[tuple, list] = {}
    for instance in machine.instances({**machine.mid_pose, **pose}):
        if not re.search(only, instance.part.name):
            continue
        mesh = None
        if section:
            axis, sign = "xyz".index(section[0][-1]), -1 if section[0][0] == "-" else 1
            near, far = sorted(sign * (end[axis] - section[1]) for end in (instance.bounds.low, instance.bounds.high))
            if far <= 0:
                continue
            if near < 0:
                corner = [-2e4] * 3
                corner[axis] = section[1] - 4e4 * (sign < 0)
                solid = solid_of(instance.part).moved(location(instance.frame))
                mesh = _triangles(solid.intersect(cq.Solid.makeBox(4e4, 4e4, 4e4, corner)))
        if mesh is None:
            matrix, move, moved = np.eye(4), vtk.vtkTransform(), vtk.vtkTransformPolyDataFilter()
            matrix[:3, :3], matrix[:3, 3] = instance.frame.rotation, instance.frame.origin
            move.SetMatrix(matrix.ravel())
            moved.SetTransform(move)
            moved.SetInputData(_mesh(instance.part))
            moved.Update()
            mesh = moved.GetOutput()
        by_color.setdefault(instance.part.color, []).append(mesh)
    return by_color


def _actors(color: tuple, meshes: Sequence[vtk.vtkPolyData]) -> list[vtk.vtkActor]:
    """The faces, and their outlines."""
    joined, normals, edges = vtk.vtkAppendPolyData(), vtk.vtkPolyDataNormals(), vtk.vtkFeatureEdges()
    for mesh in meshes:
        joined.AddInputData(mesh)
    normals.SetInputConnection(joined.GetOutputPort())
    edges.SetInputConnection(joined.GetOutputPort())
    edges.ExtractAllEdgeTypesOff()
    edges.BoundaryEdgesOn()
    edges.ColoringOff()
    actors = []
    for source, shade, ambient in ((normals, 1.0, 0.4), (edges, 0.35, 1.0)):
        mapper, actor = vtk.vtkPolyDataMapper(), vtk.vtkActor()
        mapper.SetInputConnection(source.GetOutputPort())
        mapper.SetResolveCoincidentTopologyToPolygonOffset()
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(*(shade * channel for channel in color))
        actor.GetProperty().SetAmbient(ambient)
        actor.GetProperty().SetDiffuse(1.35 - ambient if source is normals else 0)
        actors.append(actor)
    return actors


def render(
    machine: Machine,
    path: Path | str | None,
    views: Sequence[str] = ("iso", "rear", "-y", "-x"),
    *,
    pose: Mapping[str, float] | None = None,
    only: str = "",
    section: Section | None = None,
    focus: Sequence[float] | None = None,
    size: int = 1000,
) -> Image.Image:
    """Views stand two in a row, each `size` pixels wide. `focus` is x, y, z and a radius."""
    by_color = _meshes(machine, pose or {}, only, section)
    actors = [actor for color, meshes in by_color.items() for actor in _actors(color, meshes)]
    columns, rows = min(len(views), 2), (len(views) + 1) // 2
    window = vtk.vtkRenderWindow()
    window.SetOffScreenRendering(True)
    window.SetSize(size * columns, int(0.75 * size) * rows)
    for index, view in enumerate(views):
        renderer, (row, column) = vtk.vtkRenderer(), divmod(index, columns)
        renderer.SetViewport(column / columns, 1 - (row + 1) / rows, (column + 1) / columns, 1 - row / rows)
        renderer.SetBackground(1, 1, 1)
        for actor in actors:
            renderer.AddActor(actor)
        vtk.vtkLightKit().AddLightsToRenderer(renderer)
        camera = renderer.GetActiveCamera()
        camera.SetParallelProjection(True)
        camera.SetPosition(*VIEWS[view])
        camera.SetViewUp(0, 0, 1)
        window.AddRenderer(renderer)
        if focus:
            renderer.ResetCameraScreenSpace(*(c + side * focus[3] for c in focus[:3] for side in (-1, 1)))
        else:
            renderer.ResetCameraScreenSpace(0.98)
        renderer.ResetCameraClippingRange()
    window.Render()
    grab = vtk.vtkWindowToImageFilter()
    grab.SetInput(window)
    grab.Update()
    pixels = vtk_to_numpy(grab.GetOutput().GetPointData().GetScalars()).reshape(*window.GetSize()[::-1], 3)
    picture = Image.fromarray(pixels[::-1])
    picture = ImageOps.expand(picture.crop(ImageOps.invert(picture).getbbox()), 10, "white")
    window.Finalize()
    if path:
        picture.save(path, optimize=True)
    return picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("design")
    parser.add_argument("picture")
    parser.add_argument("--views", default="iso,rear,-y,-x", help=f"from {', '.join(VIEWS)}; write --views=-y")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--pose", action="append", default=[], metavar="AXIS=NUMBER")
    parser.add_argument("--only", default="", metavar="REGEX", help="of the parts' names")
    parser.add_argument("--section", metavar="AXIS=MM", help="y=0 keeps y > 0, and --section=-y=0 keeps y < 0")
    parser.add_argument("--focus", type=float, nargs=4, metavar=("X", "Y", "Z", "RADIUS"))
    parser.add_argument("--size", type=int, default=1000, help="the width of a view in pixels")
    given = parser.parse_args()
    result = machinegen.design(given.design, overrides=dict(entry.split("=", 1) for entry in given.set))
    pose = {axis: float(value) for axis, value in (entry.split("=") for entry in given.pose)}
    section = (given.section.split("=")[0], float(given.section.split("=")[1])) if given.section else None
    views = given.views.split(",")
    render(
        result.machine, given.picture, views,
        pose=pose, only=given.only, section=section, focus=given.focus, size=given.size,
    )  # fmt: skip


if __name__ == "__main__":
    main()
