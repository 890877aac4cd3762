"""Every rib pattern in every section, as plates."""

import itertools
from functools import cache

import numpy as np
import pytest
from pytest import approx

from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.core.materials import GROUND
from machinegen.kernel.clearance import OVERLAP_LIMIT_MM3, common_volume
from machinegen.kernel.mass import group_mass
from machinegen.kernel.solids import pieces, solid_of
from machinegen.structure.girder import Girder
from machinegen.structure.girder_plates import add_girder
from machinegen.structure.keys import RIBS
from machinegen.structure.weldment import Weldment

PATTERNS = [*((rib,) for rib in RIBS), RIBS]


@cache
def welded(profile, ribs, tube=None):
    girder = Girder(900, 300, 240, 20, 12, 8, (20, 20), profile, frozenset(ribs), 430, tube=tube)
    weldment = Weldment("beam", GROUND, Stock(load_catalog([])))
    add_girder(weldment, girder)
    plates = weldment.group()
    plates.split_plates(pieces)
    return girder, plates


def test_an_open_channel_weighs_what_its_plates_do():
    volume = 860 * (300 * 20 + 2 * 220 * 12) + 2 * 300 * 240 * 20
    assert group_mass(welded("open", ())[1]).mass_kg == approx(volume * 7.85e-6)


@pytest.mark.parametrize(("profile", "tube"), [("closed", None), ("open", (88.9, 4)), ("I", None)])
@pytest.mark.parametrize("ribs", PATTERNS, ids="+".join)
def test_ribs_are_cut_to_fit_and_add_mass_and_stiffness(profile, tube, ribs):
    (plain, plain_plates), (ribbed, plates) = welded(profile, (), tube), welded(profile, ribs, tube)
    instances = list(plates.walk())
    assert all(solid_of(instance.part).isValid() for instance in instances)
    for first, second in itertools.combinations(instances, 2):
        if first.bounds.overlaps(second.bounds):
            overlap = common_volume(first.part.shape, second.part.shape, first.frame.inverse @ second.frame)
            assert overlap < OVERLAP_LIMIT_MM3, (first.part.name, second.part.name)

    added = group_mass(plates).mass_kg - group_mass(plain_plates).mass_kg
    assert 0.6 < added / (ribbed.mass_kg - plain.mass_kg) < 1.1  # the estimate leaves out holes and crossings
    assert min(np.divide(rigidities(plain), rigidities(ribbed))) < 0.99


def rigidities(girder):
    return girder.area, *girder.second_moments, *girder.shear_areas, 1 / girder.twist(900), 1 / girder.distortion
