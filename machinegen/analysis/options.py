"""What `analyze` needs before the slow work. The command line reads this, so it must not import CadQuery."""

from importlib.util import find_spec

from machinegen.errors import InputError, MachinegenError

DEFAULT_MESH_SCALE = 1.0
MESH_SCALE_RANGE = (0.3, 3.0)


def check_ready(mesh_scale: float) -> None:
    finest, coarsest = MESH_SCALE_RANGE
    if not finest <= mesh_scale <= coarsest:
        raise InputError(f"mesh scale: {mesh_scale:g} is out of range; give {finest:g} (fine) to {coarsest:g} (coarse)")
    # Found without importing it: its OpenCASCADE must not meet CadQuery's in one process.
    if not find_spec("ngsolve"):
        raise MachinegenError(
            'the analysis needs NGSolve. In machinegen\'s folder, run: pip install ".[fem]"\n'
            "Or, from anywhere: pip install ngsolve"
        )
