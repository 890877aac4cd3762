"""The two steps that the parent calls, each in a new process. The mesh passes between them as a file."""

import pickle
from pathlib import Path

import ngsolve

from machinegen.analysis.fem import reduction
from machinegen.analysis.fem.mesher import make_mesh
from machinegen.analysis.fem.refusal import Refusal
from machinegen.analysis.fem.surface import Surface
from machinegen.analysis.jobs import MESH_FILE, SOLIDS_FILE, Answer, Failure, Job, Recipe


def mesh(job: Job, folder: Path, threads: int, recipe: Recipe) -> Failure | None:
    """Mesh the solids in the folder. With no task manager it runs on one thread, and makes the same mesh every time."""
    ngsolve.SetNumThreads(threads)
    try:
        (folder / MESH_FILE).write_bytes(pickle.dumps(make_mesh(job, folder / SOLIDS_FILE, recipe)))
    except Exception as error:
        return _failure(error)
    return None


def solve(job: Job, folder: Path, threads: int) -> Answer | Failure:
    """Solve the job on the mesh in the folder."""
    ngsolve.SetNumThreads(threads)
    try:
        with ngsolve.TaskManager():
            return reduction.solve(Surface(pickle.loads((folder / MESH_FILE).read_bytes())), job)
    except Exception as error:
        return _failure(error)


def _failure(error: Exception) -> Failure:
    if isinstance(error, MemoryError):
        return Failure("it ran out of memory; raise --mesh-scale")
    cause = str(error).strip().rstrip("!.") or type(error).__name__
    return Failure(cause, is_final=isinstance(error, Refusal) and error.final)
