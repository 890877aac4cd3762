"""The beam model that sizes a machine, against finite elements of the solids that it has sized."""

import pytest
from pytest import approx

import machinegen
from machinegen.structure.beams.model import BeamModel

pytestmark = pytest.mark.programs  # it takes minutes

SMALLEST_MILL = {
    "axes.x.travel": "400 mm",
    "axes.y.travel": "300 mm",
    "axes.z.travel": "200 mm",
    "workpiece.mass": "50 kg",
}
MOST_ERROR = 0.12


def test_a_small_mills_stiffness_and_first_frequency_agree():
    """This is one test, so that a run on several cores makes one analysis."""
    result = machinegen.design("gantry-mill", overrides=SMALLEST_MILL)
    solids = machinegen.analyze(result).whole
    frequencies, _ = BeamModel(result.study.structure, [solids.pose_mm]).modes(0, 1)
    by_beams = {"N/um": result.stiffness.worst_n_per_um, "Hz": frequencies[0]}
    by_solids = {"N/um": solids.softest.n_per_um.value, "Hz": solids.modes[0].frequency_hz.value}
    print(f"beams: {by_beams}, solids: {by_solids}")
    assert by_beams == approx(by_solids, rel=MOST_ERROR)
