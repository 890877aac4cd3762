"""The published speeder head's train, the charts of DIN 3990, and closed forms."""

import math

import pytest

from machinegen.formulas.gear import FACE_LOAD_FACTOR, RACK_TEETH, Gear, Mesh, contact_ratio, form_factors, interferes
from machinegen.formulas.planetary import Train, trains


def test_published_train():
    train = trains(20000 / 3000, planets=3, least_teeth=17)[0]
    sun, _, ring = train.gears(1.5)
    assert (train.sun, train.planet, train.ring) == (18, 42, 102)
    assert train.ratio == pytest.approx(6.667, abs=5e-4)
    assert ring.pitch_diameter == 153
    assert (sun.tip_diameter - sun.pitch_diameter) / 2 == 1.5
    assert (sun.pitch_diameter - sun.root_diameter) / 2 == 1.875


@pytest.mark.parametrize(
    ("train", "fault"), [(Train(18, 41, 3), "not whole"), (Train(18, 42, 4), "touch"), (Train(37, 17, 3), "dig")]
)
def test_trains_that_cannot_be_built(train, fault):
    assert fault in train.fault


def test_every_ratio_from_3_to_10_has_a_train():
    for tenths in range(30, 101):
        assert tenths / 10 * 0.9999 <= trains(tenths / 10, 3, 17)[0].ratio <= tenths / 10 * 1.06


def test_reflected_inertia_keeps_the_kinetic_energy():
    # At 1 rad/s of the carrier, a planet's centre moves at 0.045 m/s, and it rolls on the ring with its 0.0315 m.
    energy = 2 * (120 / 18) ** 2 + 3 + 3 * (7 * 0.045**2 + 5 * (0.045 / 0.0315) ** 2)
    inertia = Train(18, 42, 3).inertia_at_sun(sun=2, carrier=3, planet=5, planet_mass=7, module=0.0015)
    assert inertia * (120 / 18) ** 2 == pytest.approx(energy)


def test_the_pins_carry_the_input_torque():
    train = Train(18, 42, 3)
    assert 3 * train.pin_load(1, 0, 0.0015, 9) * 0.045 == pytest.approx(1.1 * train.ratio)
    assert train.pin_load(0, 100 * train.ratio, 0.0015, 0.2) == pytest.approx(0.2 * 0.045 * 100**2)


@pytest.mark.parametrize(
    ("teeth", "charted"), [(17, (2.97, 1.52)), (20, (2.80, 1.55)), (50, (2.32, 1.70)), (RACK_TEETH, (2.06, 1.97))]
)
def test_form_factors_against_the_charts(teeth, charted):
    assert form_factors(teeth) == pytest.approx(charted, rel=0.006)


@pytest.mark.parametrize(("teeth", "tabulated"), [((20, 20), 1.557), ((20, 40), 1.635), ((20, RACK_TEETH), 1.769)])
def test_contact_ratio(teeth, tabulated):
    assert contact_ratio(*(Gear(2, count) for count in teeth)) == pytest.approx(tabulated, abs=1e-3)


def test_a_rack_interferes_below_17_1_teeth():
    assert [interferes(Gear(1, teeth), Gear(1, RACK_TEETH)) for teeth in (17, 18)] == [True, False]


@pytest.mark.parametrize("internal", [False, True])
def test_flank_stress_in_the_standards_own_form(internal):
    pinion, wheel = Gear(0.002, 20), Gear(0.002, 80, internal)
    u, overlap, tangent = -4 if internal else 4, contact_ratio(pinion, wheel), math.tan(math.radians(20))
    tips = [math.sqrt((gear.tip_diameter / gear.base_diameter) ** 2 - 1) for gear in (pinion, wheel)]
    z_b = tangent / math.sqrt((tips[0] - math.tau / 20) * (tips[1] - (overlap - 1) * math.tau / (20 * u)))
    nominal = 2.495 * 189.8 * math.sqrt((4 - overlap) / 3 * 3000 / (40 * 20) * (u + 1) / u)
    stress = Mesh(pinion, wheel, 0.02, 3000, 0, 6).flank_stress
    assert stress / 1e6 == pytest.approx(z_b * nominal * math.sqrt(FACE_LOAD_FACTOR), rel=1e-3)


def test_root_stress_and_dynamic_factor_by_hand():
    mesh = Mesh(Gear(0.002, 20), Gear(0.002, 40), 0.02, 3000, 5, 6)
    assert mesh.dynamic_factor == pytest.approx(1.106, abs=1e-3)
    assert mesh.root_stress(mesh.pinion) / 1e6 == pytest.approx(75 * 2.80 * 1.55 * 0.709 * 1.106 * 1.4, rel=0.006)
