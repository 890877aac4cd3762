"""The outside of a mesh: its triangles, its two ends, and where a stress can be trusted."""

import math
from collections.abc import Iterable
from functools import cached_property

import ngsolve
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from machinegen.analysis.fem.mesher import tetrahedra
from machinegen.analysis.jobs import Indices, Patch
from machinegen.core.frames import Array

END_ZONE = 0.2  # of the length: an end face is the largest plane face this near the tip
PLANE_MM = 0.01
CORNER_SINE = math.sin(math.radians(10))


class Surface:
    def __init__(self, mesh: ngsolve.Mesh) -> None:
        self.mesh = mesh
        self.points: Array = np.array(mesh.ngmesh.Coordinates())
        corners = tetrahedra(mesh)
        faces = np.stack([np.delete(corners, corner, axis=1) for corner in range(4)], axis=1).reshape(-1, 3)
        _, first, count = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
        self._outer = first[count == 1]  # 4 x the element's number + the corner that lies opposite
        triangles = faces[self._outer]
        a, b, c = self.points[triangles.T]
        doubled = np.cross(b - a, c - a)
        inward = (doubled * (self.points[corners.ravel()[self._outer]] - a)).sum(axis=1) > 0
        triangles[inward], doubled[inward] = triangles[inward, ::-1], -doubled[inward]
        self.triangles: Indices = triangles
        self.areas: Array = np.linalg.norm(doubled, axis=1) / 2
        self.normals: Array = doubled / (2 * self.areas[:, None])
        self.centers: Array = (a + b + c) / 3
        self.vertices: Indices = np.unique(triangles)

        # NGSolve's own boundary elements, which include the faces between plates that were not fused.
        boundary = mesh.ngmesh.Elements2D().NumPy()
        self.boundary: Indices = boundary["nodes"][:, :3].astype(np.intp) - 1
        self._solid_faces = dict(zip(map(frozenset, self.boundary.tolist()), boundary["index"].tolist(), strict=True))

    def ends(self, along: int) -> tuple[float, float]:
        """The two planes. A pad that stands out beyond an end face does not count as the end."""
        position = self.centers[:, along]
        tips = self.points[:, along].min(), self.points[:, along].max()
        planes = []
        for way, tip in zip((-1, 1), tips, strict=True):
            near = (way * self.normals[:, along] > 0.9999) & (np.abs(position - tip) < END_ZONE * (tips[1] - tips[0]))
            levels, level = np.unique(position[near].round(3), return_inverse=True)
            areas = np.bincount(level, self.areas[near])
            # Of faces that are about as large, such as an end plate and a cross rib, the outermost.
            large = levels[areas > 0.5 * areas.max()] if near.any() else [tip - way * 0.02 * (tips[1] - tips[0])]
            planes.append(float(way * np.max(way * np.asarray(large))))
        return planes[0], planes[1]

    def boundary_beyond(self, along: int, plane: float, way: int) -> NDArray[np.bool_]:
        return (way * (self.points[self.boundary, along] - plane) > -PLANE_MM).all(axis=1)

    def boundary_near(self, patch: Patch) -> NDArray[np.bool_]:
        local = (self.points[self.boundary] - patch.frame.origin) @ patch.frame.rotation
        half = np.divide(patch.size, 2)
        return ((local.min(axis=1) <= half) & (local.max(axis=1) >= -half)).all(axis=1)

    def stress_points(self, patches: Iterable[Patch]) -> tuple[Array, np.ndarray]:
        """The middles of the triangles that lie a wall's thickness from every inner corner and every load.

        They are returned as coordinates and as NGSolve's mapped points.
        """
        clear = self._corners.query(self.centers)[0] > self._wall
        for patch in patches:
            clear &= patch.distance(self.centers) > self._wall
        middles = [tuple((1 - np.eye(4)[corner, :3]) / 3) for corner in range(4)]
        mapped = self.mesh.MapToAllElements(ngsolve.IntegrationRule(middles, [1.0] * 4), ngsolve.VOL)
        # Found by place, since NGSolve may number an element's corners in another order than the mesher.
        places = ngsolve.CF((ngsolve.x, ngsolve.y, ngsolve.z))(mapped).reshape(-1, 4, 3)
        elements = self._outer[clear] // 4
        nearest = np.linalg.norm(places[elements] - self.centers[clear, None], axis=2).argmin(axis=1)
        return places[elements, nearest], mapped[4 * elements + nearest]

    @cached_property
    def _wall(self) -> float:
        """The mean thickness, as twice the volume over the surface."""
        return float(2 * (self.centers * self.normals).sum(axis=1) @ self.areas / 3 / self.areas.sum())

    @cached_property
    def _corners(self) -> KDTree:
        """Points along the edges where two faces of the solid meet in a hollow corner."""
        edges = np.sort(np.stack([self.triangles, np.roll(self.triangles, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
        order = np.lexsort(edges.T)
        twins = np.flatnonzero((edges[order][:-1] == edges[order][1:]).all(axis=1))
        one, other = order[twins] // 3, order[twins + 1] // 3
        face = np.array([self._solid_faces.get(frozenset(triangle), 0) for triangle in self.triangles.tolist()])
        rises = ((self.centers[other] - self.centers[one]) * self.normals[one]).sum(axis=1) > 0
        bent = np.linalg.norm(np.cross(self.normals[one], self.normals[other]), axis=1) > CORNER_SINE
        start, end = self.points[edges[order[twins]][rises & bent & (face[one] != face[other])].T]
        shares = np.linspace(0, 1, 25)[:, None, None]
        return KDTree((start + shares * (end - start)).reshape(-1, 3))
