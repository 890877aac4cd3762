"""A kind of machine that is only keys and a plan gets sizing, solids, checks and files from the engine."""

import json

import pytest
from pytest import approx

import machinegen
from machinegen.machines import registry


@pytest.fixture
def design_file(tmp_path, monkeypatch):
    monkeypatch.setitem(registry.KINDS, "drill-press", "engine.drill_press")
    file = tmp_path / "drill.toml"
    file.write_text('machine = "drill-press"\n', encoding="utf-8")
    return file


def test_it_is_sized_built_and_reported(design_file, tmp_path):
    folder = machinegen.write(machinegen.design(design_file), tmp_path / "out", formats="step")
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    axis = result["axes"]["z"]
    checks = {check["id"] for check in result["checks"]}
    assert result["passed"]
    assert {"z.screw.life", "z.guide.static_safety", "z.motor.brake", "frame.stiffness"} <= checks
    assert set(result["weldments"]) == {"column", "head"}
    assert (axis["bodies"], axis["payload_kg"]) == (["head"], 20)
    assert axis["moving_mass_kg"] == approx(result["bodies"]["head"]["mass_kg"])
    assert "column-weldment" in (folder / "drill.step").read_text(encoding="utf-8")
    for name in ("bom.csv", "report.html"):
        assert axis["screw"]["designation"] in (folder / name).read_text(encoding="utf-8")


def test_its_frame_grows_for_stiffness_and_its_pinned_file_gives_it_again(design_file):
    soft = machinegen.design(design_file, overrides={"stiffness": "2 N/um"}, quick=True)
    stiff = machinegen.design(design_file, overrides={"stiffness": "30 N/um"}, quick=True)
    assert soft.stiffness.worst_n_per_um < 30 <= stiff.stiffness.worst_n_per_um
    assert stiff.mass_kg > soft.mass_kg

    design_file.write_text(stiff.pinned_design, encoding="utf-8")
    again = machinegen.design(design_file, overrides={"stiffness": "2 N/um"}, quick=True)
    assert again.choices == stiff.choices
