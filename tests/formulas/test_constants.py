import math

from pytest import approx

from machinegen.formulas.constants import RPM, STEEL_MODULUS, STEEL_SHEAR_MODULUS


def test_sixty_rpm_is_one_turn_a_second():
    assert approx(math.tau) == 60 * RPM


def test_the_moduli_agree_on_poissons_ratio():
    poisson = STEEL_MODULUS / (2 * STEEL_SHEAR_MODULUS) - 1
    assert poisson == approx(0.3, abs=0.01)
