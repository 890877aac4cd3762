"""The figures of one member, each with its change under refinement."""

from collections.abc import Sequence

import numpy as np

from machinegen.analysis.jobs import ORDERS, Answer, Reduced
from machinegen.core.frames import Array
from machinegen.results.analysis import MemberFigures, Refined


def refined(values: Sequence[float] | Array, scale: float | None = None) -> Refined:
    """From the value at each of ORDERS. The change is a share of `scale`, or else of the value itself."""
    coarse, fine = map(float, values)
    scale = abs(fine) if scale is None else float(scale)
    return Refined(value=fine, change=(fine - coarse) / scale if scale else 0.0)


def member_figures(answer: Answer, mass_kg: float, along: int) -> MemberFigures:
    bending = {"xyz"[way]: [_bending(r, along, way) for r in answer.reduced] for way in range(3) if way != along}
    twist = [np.linalg.inv(reduced.end_stiffness)[3 + along, 3 + along] for reduced in answer.reduced]
    return MemberFigures(
        mass_kg=mass_kg,
        along="xyz"[along],
        span_mm=answer.reduced[-1].span,
        bending_n_per_um={way: refined(values) for way, values in bending.items()},
        torsion_nm_per_mrad=refined(1e-6 / np.array(twist)),
        free_frequencies_hz=[refined(pair) for pair in np.transpose([r.frequencies_hz for r in answer.reduced])],
        elements=answer.elements,
        unknowns=dict(zip(map(str, ORDERS), (reduced.unknowns for reduced in answer.reduced), strict=True)),
    )


def _bending(reduced: Reduced, along: int, way: int) -> float:
    """As a cantilever whose end may tilt but not twist, so that it does not matter where the force acts."""
    free = [index for index in range(6) if index != 3 + along]
    return float(1e-3 / np.linalg.inv(reduced.end_stiffness[np.ix_(free, free)])[way, way])
