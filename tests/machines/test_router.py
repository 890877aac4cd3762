"""The router as a whole."""

import json

import pytest
from machinegen.machines.router.loads import estimate
from machinegen.machines.router.selection import Loaded
from pytest import approx
from step_reader import audit

from machinegen.api import read_inputs
from machinegen.catalog import load_catalog
from machinegen.errors import InputError
from machinegen.machines import registry
from machinegen.structure.ladder import Ladder

G = 9.80665


def sized(keys):
    """On estimated masses, with no solid built."""
    draft, catalog = read_inputs("router", keys, [])
    designer = registry.designer(draft.validated(catalog.designations).design, catalog)
    layout = designer.size(None, None, False)
    return Loaded(designer.needs, layout, estimate(designer.needs, layout))


def test_the_example_passes_with_workshop_parts_and_keeps_the_modelling_rules(built_example):
    folder = built_example("router")
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    assert result["passed"]
    assert result["spindle"]["designation"] == "generic-round-spindle-2.2kw"
    for name, axis in result["axes"].items():
        names = axis["screw"]["designation"], axis["screw"]["support"], axis["motor"]["designation"]
        assert [name[:2] for name in names] == ["SF", "BK", "QS"]
        assert (axis.get("drives", 1), axis["motor"]["brake"]) == (1 + (name == "x"), name == "z")
        assert axis["moving_mass_kg"] == approx(sum(result["bodies"][body]["mass_kg"] for body in axis["bodies"]))
    assert audit(folder, corners=False) == []


@pytest.mark.parametrize("scale", [0.5, 2])
def test_half_and_twice_the_size_pass(scale):
    loaded = sized(
        {f"axes.{name}.travel": f"{scale * mm} mm" for name, mm in zip("xyz", (1250, 800, 150), strict=True)}
    )
    assert [check.id for check in loaded.checks() if not check.passed] == []
    assert all(15 <= axis.parts.guide.size <= 25 for axis in loaded.axes.values())

    # With the saddle at its end, a side carries half the portal, and the head by the lever rule.
    kg, layout, loads = loaded.masses.kg, loaded.layout, loaded.axes["x"].case.loads
    lever = 0.5 + scale * 400 / (2 * layout.side_y)
    assert loads.moving_mass == approx(kg["portal"] / 2 + lever * (kg["saddle"] + kg["ram"]))
    resting = next(state for state in loads.states if state.state.name == "rest")
    assert loads.mass * G <= resting.peak_block_loads[0].sum() < 2 * loads.mass * G


def test_a_pinned_thin_crossbeam_fails_and_is_named():
    keys = {"axes.y.travel": "1800 mm", "frame.crossbeam.tube": "square 50x4", "frame.crossbeam.rail_spacing": "220 mm"}
    check = next(check for check in sized(keys).checks() if check.id == "frame.stiffness")
    assert not check.passed
    assert "frame.crossbeam" in check.advice


def test_a_table_too_low_for_its_legs_is_refused():
    with pytest.raises(InputError, match=r"table\.height: 300 mm leaves no room for the legs"):
        sized({"table.height": "300 mm"})


def test_a_ladder_has_the_section_of_its_tubes_and_plates():
    row = load_catalog().square_tubes.get("square 100x5")
    ladder = Ladder.of(row, 1000, 300, (5.0, 5.0), 0.0, ())
    area, own = 100**2 - 90**2, (100**4 - 90**4) / 12
    assert ladder.area == approx(2 * area + 2 * 1500)
    expected = 2 * own + 2 * 1500 * 52.5**2, 2 * (own + area * 100**2) + 10 * 300**3 / 12
    assert ladder.second_moments == approx(expected, rel=0.005)
    bare = Ladder.of(row, 1000, 300, (5.0, 0.0), 0.0, ())
    assert bare.torsion_constant == approx(2 * 4 * (95**2) ** 2 / (4 * 95 / 5))
    assert ladder.torsion_constant > 2 * bare.torsion_constant
