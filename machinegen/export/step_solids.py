"""The solids as STEP entities. The kernel translates each once; every STEP file of a build then reuses that text."""

import io
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.STEPControl import STEPControl_Controller, STEPControl_ManifoldSolidBrep, STEPControl_Writer

from machinegen.core.part import Part
from machinegen.errors import GeometryError

_SETTINGS = {
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.step.assembly": "Off",  # a placement that a solid carries goes into its geometry
    "write.precision.mode": "Average",
    "write.surfacecurve.mode": "Off",  # readers rebuild the curves on surfaces, which would double the file
}

# The kernel writes a solid, then all that it refers to, then its context with the uncertainty.
_SOLID = re.compile(rb" = (?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(")
_CONTEXT = b"GEOMETRIC_REPRESENTATION_CONTEXT(3)"
_UNCERTAINTY = re.compile(rb"UNCERTAINTY_MEASURE_WITH_UNIT\(LENGTH_MEASURE\(\s*([^)\s]+)")
_NUMBER = re.compile(rb"\n#(\d+)")


@dataclass(frozen=True)
class StepSolid:
    """`entities` define the solid `#first` in millimetres. They use the numbers below `end`, shared with no other."""

    first: int
    end: int
    entities: bytes
    uncertainty_mm: float


def step_solids(parts: Collection[Part]) -> dict[str, StepSolid]:
    """By part name."""
    content = _translate(parts)
    solids = [_cut_out(content, found.start()) for found in _SOLID.finditer(content)]
    # The writer skips what it cannot translate, and still reports success.
    if len(solids) != len(parts) or not content.rstrip().endswith(b"END-ISO-10303-21;"):
        raise GeometryError("the geometry kernel did not write every part as STEP")
    return {part.name: solid for part, solid in zip(parts, solids, strict=True)}


def _translate(parts: Collection[Part]) -> bytes:
    stream, seen = io.BytesIO(), set()
    with _settings():
        writer = STEPControl_Writer()
        for part in parts:
            # The writer would define a solid only once, though two parts had it.
            solid = part.solid.copy() if part.shape in seen else part.solid
            seen.add(part.shape)
            compute_graph = False
            if writer.Transfer(solid.wrapped, STEPControl_ManifoldSolidBrep, compute_graph) != IFSelect_RetDone:
                raise GeometryError(f"the geometry kernel could not write part '{part.name}' as STEP")
        writer.WriteStream(stream)
    return stream.getvalue()


def _cut_out(content: bytes, position: int) -> StepSolid:
    context = content.index(_CONTEXT, position)
    start, end = (content.rindex(b"\n#", 0, inside) for inside in (position, content.rindex(b" = ", 0, context)))
    first, after, uncertainty = (
        _NUMBER.match(content, start),
        _NUMBER.match(content, end),
        _UNCERTAINTY.search(content, end),
    )
    assert first and after and uncertainty
    return StepSolid(int(first[1]), int(after[1]), content[start + 1 : end + 1], float(uncertainty[1]))


@contextmanager
def _settings() -> Iterator[None]:
    """The writer's settings are global to the process: set each one that matters, and put it back."""
    STEPControl_Controller.Init_s()
    before = {name: Interface_Static.CVal_s(name) for name in _SETTINGS}
    try:
        for name, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(name, value)
        yield
    finally:
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)
