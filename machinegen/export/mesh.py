"""Each part as triangles, in its own coordinates. A part is tessellated once, however often it is used."""

import errno
import tempfile
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.StlAPI import StlAPI_Writer
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from machinegen.core.frames import Array, Frame
from machinegen.core.part import Part
from machinegen.errors import GeometryError
from machinegen.export.formats import STL_ANGLE_RAD
from machinegen.kernel.solids import solid_of

STL_HEADER_BYTES = 80
STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Each row of `faces` picks three vertices, anticlockwise as seen from outside."""

    vertices: Array
    faces: NDArray[np.intp]
    surfaces: NDArray[np.intp]  # for each triangle, the number of the solid's face that it lies on

    @property
    def normals(self) -> Array:
        first, second, third = self.vertices[self.faces.T]
        return _unit(np.cross(second - first, third - first))

    def placed(self, frame: Frame) -> "Mesh":
        return replace(self, vertices=self.vertices @ frame.rotation.T + frame.origin)

    def inset(self, depth_mm: float) -> "Mesh":
        """Each vertex moved into the solid, along the mean of its faces' normals weighted by their angles there."""
        corners = self.vertices[self.faces]
        ahead, behind = (_unit(np.roll(corners, shift, axis=1) - corners) for shift in (-1, 1))
        angles = np.arccos(np.clip((ahead * behind).sum(axis=2), -1, 1))
        outward = np.zeros_like(self.vertices)
        np.add.at(outward, self.faces, angles[:, :, None] * self.normals[:, None, :])
        return replace(self, vertices=self.vertices - depth_mm * _unit(outward))


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30)


def tessellate(parts: Collection[Part], tolerance_mm: float) -> dict[str, Mesh]:
    """By part name. No triangle lies further than the tolerance from its surface."""
    together = cq.Compound.makeCompound([solid_of(part) for part in parts]).wrapped
    relative, in_parallel = False, True
    # The kernel keeps triangles on the solids, which are shared, and would use them again at another tolerance.
    BRepTools.Clean_s(together)
    try:
        BRepMesh_IncrementalMesh(together, tolerance_mm, relative, STL_ANGLE_RAD, in_parallel)
        with tempfile.TemporaryDirectory() as folder:
            return {part.name: _triangles(part, Path(folder) / "part.stl") for part in parts}
    finally:
        BRepTools.Clean_s(together)


def _triangles(part: Part, scratch: Path) -> Mesh:
    counts = _triangles_of_each_face(part)
    # Through a file, since fetching the nodes from the kernel one by one takes far longer.
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    content = scratch.read_bytes() if writer.Write(solid_of(part).wrapped, str(scratch)) else b""
    start = STL_HEADER_BYTES + 4
    if len(content) != start + sum(counts) * STL_RECORD.itemsize:
        raise OSError(errno.EIO, "a temporary file could not be written; make room there", str(scratch.parent.parent))
    records = np.frombuffer(content, STL_RECORD, offset=start)
    corners = records["corners"].reshape(-1, 3).astype(np.float64).round(5) + 0.0
    _, first, faces = np.unique(corners.view("V24").ravel(), return_index=True, return_inverse=True)
    faces = faces.reshape(-1, 3)
    # The tip of a cone leaves triangles with two equal corners, which would open the mesh.
    proper = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
    return Mesh(corners[first], faces[proper], np.repeat(np.arange(len(counts)), counts)[proper])


def _triangles_of_each_face(part: Part) -> list[int]:
    counts, explorer = [], TopExp_Explorer(solid_of(part).wrapped, TopAbs_FACE)
    while explorer.More():
        triangles = BRep_Tool.Triangulation_s(TopoDS.Face(explorer.Current()), TopLoc_Location())
        if triangles is None:
            raise GeometryError(
                f"part '{part.name}' could not be tessellated; change the sizes that are pinned near it"
            )
        counts.append(triangles.NbTriangles())
        explorer.Next()
    return counts
