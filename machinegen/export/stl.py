"""Binary STL, in millimetres. The header states the tolerance."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from machinegen.core.tree import Instance
from machinegen.export.mesh import STL_HEADER_BYTES, STL_RECORD, Mesh

# STL joins whatever shares a corner, so plates that touch would open each other's shells. This keeps them apart.
WELDMENT_INSET_MM = 0.002


def write_stl(path: Path, meshes: Iterable[Mesh], tolerance_mm: float) -> None:
    with path.open("wb") as file:
        file.write(
            f"machinegen, millimetres, tolerance {tolerance_mm:g} mm".encode().ljust(STL_HEADER_BYTES) + bytes(4)
        )
        count = 0
        for mesh in meshes:
            records = np.zeros(len(mesh.faces), STL_RECORD)
            records["normal"], records["corners"] = mesh.normals, mesh.vertices[mesh.faces]
            file.write(records.tobytes())
            count += len(records)
        file.seek(STL_HEADER_BYTES)
        file.write(count.to_bytes(4, "little"))


def write_assembly_stl(
    path: Path, instances: Iterable[Instance], meshes: Mapping[str, Mesh], tolerance_mm: float
) -> None:
    write_stl(path, (meshes[instance.part.name].placed(instance.frame) for instance in instances), tolerance_mm)


def write_weldment_stl(path: Path, plates: Iterable[Instance], meshes: Mapping[str, Mesh], tolerance_mm: float) -> None:
    """Watertight: each plate is a closed shell of its own."""
    shells = (meshes[plate.part.name].inset(WELDMENT_INSET_MM).placed(plate.frame) for plate in plates)
    write_stl(path, shells, tolerance_mm)
