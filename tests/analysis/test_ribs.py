"""The comparison of rib patterns, on a few of them."""

from dataclasses import replace

import pytest
from analysis.rig import quiet, stock

import machinegen
from machinegen.analysis import ribs
from machinegen.errors import GeometryError
from machinegen.structure.girder import Girder

CHANNEL = Girder(400, 160, 80, 15, 15, 15, (15, 15), "open", frozenset({"diagonal"}))


def test_every_mix_of_the_four_ribs_is_a_pattern():
    assert len(set(map(frozenset, ribs.PATTERNS))) == 16


def test_diagonals_stiffen_an_open_section_and_a_failure_is_a_row(rig_run, monkeypatch, tmp_path):
    def bare(name, beam, stock, build=ribs.bare):
        if "longitudinal" in beam.ribs:
            raise GeometryError("no solid")
        return build(name, beam, stock)

    monkeypatch.setattr(ribs, "PATTERNS", [(), ("diagonal",), ("longitudinal",)])
    monkeypatch.setattr(ribs, "bare", bare)
    comparison = ribs.compare_ribs("channel", CHANNEL, stock(), 3, quiet)
    plain, braced, failed = comparison.patterns
    assert [row.as_built for row in (plain, braced, failed)] == [False, True, False]
    assert failed.failure == "no solid"
    assert braced.per_kg.torsion_nm_per_mrad.value > 1.2 * plain.per_kg.torsion_nm_per_mrad.value
    assert plain.mass_kg == pytest.approx((400 * 160 * 80 - 370 * 130 * 65) * 7.85e-6)

    result, analysis, _ = rig_run
    compared = replace(analysis, ribs=[comparison])
    report = (machinegen.write(result, tmp_path, formats="glb", analysis=compared) / "report.html").read_text("utf-8")
    assert "Rib patterns of channel" in report and "no solid" in report
