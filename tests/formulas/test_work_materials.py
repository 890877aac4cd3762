import pytest

from machinegen.formulas.work_materials import WORK_MATERIALS


@pytest.mark.parametrize("name", WORK_MATERIALS)
def test_each_material_is_in_pascals_and_has_a_source(name):
    material = WORK_MATERIALS[name]
    assert material.name == name
    low, high = (10e6, 100e6) if name == "hardwood" else (500e6, 5000e6)
    assert low < material.kc11 < high
    assert 0.1 < material.mc < 0.4
    assert material.source
