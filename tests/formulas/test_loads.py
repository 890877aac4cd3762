import numpy as np
from pytest import approx

from machinegen.formulas.loads import wrench


def test_a_single_force():
    assert wrench([2, 0, 0], [0, 3, 0]) == approx([0, 3, 0, 0, 0, 6])


def test_published_milling_head_about_its_a_axis():
    points = np.array([(-399, 0, 184), (-14, 0, 168), (0, -68, 101)]) / 1e3
    forces = [(1800, -3000, -2400), (0, -981, 0), (-1198, -756, 222)]
    assert wrench(points, forces) == approx([602, -4737, -2178, 778, -747, 1129], rel=0.01)


def test_poses_broadcast_against_load_states():
    rng = np.random.default_rng(0)
    points, forces = rng.normal(size=(4, 1, 2, 3)), rng.normal(size=(5, 2, 3))
    result = wrench(points, forces)
    assert result.shape == (4, 5, 6)
    assert result[3, 1] == approx(wrench(points[3, 0], forces[1]))


def test_one_force_at_several_points_counts_at_each():
    assert wrench([(1, 0, 0), (-1, 0, 0)], (0, 0, 5)) == approx([0, 0, 10, 0, 0, 0])
