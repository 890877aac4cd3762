"""Binary glTF 2.0: the tree with its names and colours, in metres, with Y up. Instances share their part's mesh."""

import json
import math
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from machinegen.core.frames import Frame, X, Y
from machinegen.core.part import Color, Part
from machinegen.export.mesh import Mesh
from machinegen.export.nodes import Node
from machinegen.kernel.mass import part_mass

_Z_UP_TO_Y_UP = Frame(x_axis=X, z_axis=Y)
_COMPONENT_TYPES = {"<u2": 5123, "<u4": 5125, "<f4": 5126}
_VERTEX_BUFFER, _INDEX_BUFFER = 34962, 34963


def glb(root: Node, meshes: Mapping[str, Mesh]) -> bytes:
    scene = _Scene(meshes)
    scene.node(Node(root.name, _Z_UP_TO_Y_UP, children=root.children))
    binary = b"".join(scene.blocks)
    document = {
        "asset": {"version": "2.0", "generator": "machinegen"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "buffers": [{"byteLength": len(binary)}],
        **scene.lists,
    }
    text = _padded(json.dumps(document, separators=(",", ":")).encode(), b" ")
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(binary), b"BIN\0") + binary
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


class _Scene:
    def __init__(self, meshes: Mapping[str, Mesh]) -> None:
        self.lists: dict[str, list[dict[str, Any]]] = {}
        self.blocks: list[bytes] = []
        self._meshes = meshes
        self._mesh_numbers: dict[str, int] = {}
        self._material_numbers: dict[tuple[str, Color], int] = {}
        self._length = 0

    def node(self, node: Node) -> int:
        entry: dict[str, Any] = {"name": node.name}
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = node.frame.rotation, np.divide(node.frame.origin, 1000)
        if not np.array_equal(matrix, np.eye(4)):
            entry["matrix"] = matrix.T.ravel().tolist()
        number = self._add("nodes", entry)
        if node.part:
            entry["mesh"] = self._mesh(node.part)
        else:
            entry["children"] = [self.node(child) for child in node.children]
        return number

    def _mesh(self, part: Part) -> int:
        if part.name not in self._mesh_numbers:
            mesh = self._meshes[part.name]
            vertices = (mesh.vertices / 1000).astype("<f4")
            extent = {"min": vertices.min(axis=0).tolist(), "max": vertices.max(axis=0).tolist()}
            indices = mesh.faces.ravel().astype("<u2" if len(vertices) < 0xFFFF else "<u4")
            primitive = {
                "attributes": {"POSITION": self._accessor(vertices, _VERTEX_BUFFER, type="VEC3", **extent)},
                "indices": self._accessor(indices, _INDEX_BUFFER, type="SCALAR"),
                "material": self._material(part.material.name, part.color),
            }
            extras = {"part": part.name, "description": part.description, "mass_kg": part_mass(part).mass_kg}
            entry = {"name": part.name, "primitives": [primitive], "extras": extras}
            self._mesh_numbers[part.name] = self._add("meshes", entry)
        return self._mesh_numbers[part.name]

    def _material(self, name: str, color: Color) -> int:
        if (name, color) not in self._material_numbers:
            shading = {"baseColorFactor": [*map(_linear, color), 1.0], "metallicFactor": 0.1, "roughnessFactor": 0.6}
            entry = {"name": name, "pbrMetallicRoughness": shading}
            self._material_numbers[name, color] = self._add("materials", entry)
        return self._material_numbers[name, color]

    def _accessor(self, values: NDArray[Any], target: int, **more: Any) -> int:
        view = {"buffer": 0, "byteOffset": self._length, "byteLength": values.nbytes, "target": target}
        self.blocks.append(_padded(values.tobytes(), b"\0"))
        self._length += len(self.blocks[-1])
        layout = {"componentType": _COMPONENT_TYPES[values.dtype.str], "count": len(values), **more}
        return self._add("accessors", {"bufferView": self._add("bufferViews", view), **layout})

    def _add(self, name: str, entry: dict[str, Any]) -> int:
        entries = self.lists.setdefault(name, [])
        entries.append(entry)
        return len(entries) - 1


def _linear(srgb: float) -> float:
    return srgb / 12.92 if srgb <= 0.04045 else math.pow((srgb + 0.055) / 1.055, 2.4)


def _padded(content: bytes, filler: bytes) -> bytes:
    return content + filler * (-len(content) % 4)
