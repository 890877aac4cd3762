"""Single members against closed forms."""

import math

import pytest
from analysis.rig import DENSITY, E, G, figures_of, piece_of

from machinegen.core.frames import X, at
from machinegen.core.shapes import box, centred, stepped


def values(entries):
    return [entry["value"] for entry in entries]


def test_a_cantilever_agrees_with_timoshenko():
    length, width, depth = 1600, 40, 60
    found = figures_of(piece_of(box(centred(width), (0, length), centred(depth))), 1.5)

    def n_per_um(moment):
        return 1e-3 / (length**3 / (3 * E * moment) + 1.2 * length / (G * width * depth))

    assert (found["along"], found["span_mm"]) == ("y", length)
    assert found["bending_n_per_um"]["x"]["value"] == pytest.approx(n_per_um(depth * width**3 / 12), rel=0.01)
    assert found["bending_n_per_um"]["z"]["value"] == pytest.approx(n_per_um(width * depth**3 / 12), rel=0.01)
    # Saint-Venant's factor for sides of 3 to 2 is 0.196.
    assert found["torsion_nm_per_mrad"]["value"] == pytest.approx(G * 0.196 * depth * width**3 / length / 1e6, rel=0.02)
    free_beam = 4.7300**2 / math.tau / length**2 * math.sqrt(E * width**2 / 12 / DENSITY)
    assert found["free_frequencies_hz"][0]["value"] == pytest.approx(free_beam, rel=0.02)
    # Richer elements can only soften it.
    assert -0.02 < found["bending_n_per_um"]["x"]["change"] < 0


def test_a_box_of_four_plates_in_torsion_agrees_with_bredt():
    length, side, wall = 150, 200, 4
    inner = side / 2 - wall
    flanges = [box((0, length), centred(side), (way * inner, way * side / 2)) for way in (-1, 1)]
    webs = [box((0, length), (way * inner, way * side / 2), centred(2 * inner)) for way in (-1, 1)]
    found = figures_of(piece_of(*flanges, *webs, along="x"), 1)
    bredt = (side - wall) ** 3 * wall
    assert found["torsion_nm_per_mrad"]["value"] == pytest.approx(G * bredt / length / 1e6, rel=0.02)


def test_a_thin_tube_in_torsion_is_exact():
    length, outer, inner = 80, 200, 188
    found = figures_of(piece_of(stepped((outer, length), bore=inner).placed(at(facing=X)), along="x"), 3)
    polar = math.pi * (outer**4 - inner**4) / 32
    assert found["torsion_nm_per_mrad"]["value"] == pytest.approx(G * polar / length / 1e6, rel=0.005)


def test_a_free_square_plate_has_leissas_frequencies():
    side, thickness, poisson = 500, 5, E / G / 2 - 1
    found = figures_of(piece_of(box((0, side), (0, side), (0, thickness))), 2)
    rigidity = E * thickness**3 / (12 * (1 - poisson**2))
    unit_hz = math.sqrt(rigidity / (DENSITY * thickness)) / side**2 / math.tau
    expected = [factor * unit_hz for factor in (13.468, 19.596, 24.270, 34.801, 34.801, 61.093)]
    assert values(found["free_frequencies_hz"]) == pytest.approx(expected, rel=0.02)
