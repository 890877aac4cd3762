import math

import pytest
from pytest import approx

from machinegen.formulas.life import mean_load, revolutions


def test_mean_load_ignores_sign_and_the_scale_of_the_weights():
    assert mean_load([[5, -5], [2, 0]], [10, 70], 3) == approx([5, 1])


def test_mean_load_obeys_miners_rule():
    damage = 0.25 / revolutions(1e4, 3000, 10 / 3) + 0.75 / revolutions(1e4, 1000, 10 / 3)
    assert revolutions(1e4, mean_load([3000, 1000], [1, 3], 10 / 3), 10 / 3) == approx(1 / damage)


def test_mean_load_needs_a_weight():
    with pytest.raises(ValueError, match="weights"):
        mean_load([1, 2], [0, 0], 3)


def test_the_rating_lasts_a_million_revolutions():
    assert revolutions(5000, 5000) == approx(1e6)
    assert revolutions(5000, -5000, load_factor=2) == approx(1e6 / 8)
    assert revolutions(5000, 0) == math.inf
