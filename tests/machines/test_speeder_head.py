import itertools

import numpy as np
import pytest
from machines.first_pass import failures, first_pass
from machines.teeth import gap, outline, placed
from pytest import approx

import machinegen
from machinegen.components.speeder.masses import estimate
from machinegen.errors import InputError
from machinegen.formulas.gear import Gear

HALF = {"cuts.end-mill.diameter": "5 mm", "cuts.end-mill.width": "2.5 mm", "cuts.drill.diameter": "5 mm"}
TWICE = {"cuts.end-mill.diameter": "20 mm", "cuts.end-mill.width": "10 mm", "cuts.drill.diameter": "20 mm"}


@pytest.fixture(scope="module")
def result():
    return machinegen.design("speeder-head")


def test_the_example_passes_with_the_published_train(result):
    speeder = result.details["speeder"]
    assert result.passed
    assert [speeder[gear]["teeth"] for gear in ("sun", "planet", "ring")] == [18, 42, 102]
    assert (speeder["max_speed_rpm"], result.choices["output.collet"]) == (approx(20000), "ER16")


def test_the_planets_measured_mass_loads_their_bearings(result):
    inputs = next(check for check in result.checks if check.id == "bearings.planet.life").inputs
    assert inputs["planet_mass_kg"] == approx(result.to_dict()["bodies"]["planet-1"]["mass_kg"])


def gaps(machine, train, module, angles):
    sun, planet, ring = (outline(gear) for gear in train.gears(module))
    planets = [name for name in machine.bodies if name.startswith("planet")]
    for angle, name in itertools.product(angles, planets):
        frames = [
            next(machine.bodies[body].walk(machine.placement(body, {"input": angle}))).frame
            for body in (name, "spindle")
        ]
        points = placed(planet, frames[0])
        yield gap(points, placed(sun, frames[1])), gap(points, ring, hollow=True)


@pytest.mark.parametrize(
    "keys", [{}, {"input.max_speed": "4000 rpm", "gears.planets": 4, "gears.sun_teeth": 19, "gears.planet_teeth": 27}]
)
def test_the_gears_stay_in_mesh_and_never_overlap_as_they_turn(keys):
    designer, layout = first_pass("speeder-head", keys)
    stage = layout.stage
    angles = [*np.linspace(0, 360 / stage.train.ring, 9), 100, -170]
    found = np.array(list(gaps(designer.build(layout), stage.train, stage.module, angles))) / stage.module
    assert 0.015 < found.min() < found.max() < 0.05


@pytest.mark.parametrize("teeth", [17, 25, 34, 42, 64, 120])
def test_the_arcs_follow_the_involute(teeth):
    gear, points = Gear(1, teeth), outline(Gear(1, teeth))
    flank = points[
        (abs(points) > max(gear.base_diameter, gear.root_diameter) / 2 + 0.01) & (abs(points) < teeth / 2 + 0.99)
    ]
    pressure, pitch = np.arccos(gear.base_diameter / 2 / abs(flank)), 2 * np.pi / teeth
    half = (np.pi / 2 - 0.03) / teeth + 0.0149044 - (np.tan(pressure) - pressure)
    assert abs(abs((np.angle(flank) + pitch / 2) % pitch - pitch / 2) - half).max() * teeth / 2 < 0.005


@pytest.mark.parametrize(
    ("keys", "collet"),
    [
        ({**HALF, "input.taper": "ISO 40"}, "ER11"),
        (
            {
                **TWICE,
                "input.max_speed": "1500 rpm",
                "output.max_speed": "10000 rpm",
                "cuts.small-end-mill.diameter": "6 mm",
            },
            "ER32",
        ),
    ],
)
def test_half_and_twice_the_size(keys, collet):
    designer, layout = first_pass("speeder-head", keys | {"cuts.small-end-mill.width": "1 mm"})
    assert (failures(designer.check(layout, estimate(layout))), layout.collet.designation) == (set(), collet)


@pytest.mark.parametrize(
    ("keys", "failing"),
    [
        ({"gears.module": "1.5 mm", "bearings.output": "7207C"}, "bearings.output.speed"),
        ({"gears.module": "1 mm", "bearings.planet": "K6x9x10T2", "cuts.end-mill.depth": "8 mm"}, "gears.sun.flank"),
        ({"output.collet": "ER11"}, "output.collet"),
        ({"tool.length": "200 mm"}, "output.critical_speed"),
        ({"gears.sun_teeth": 24, "gears.planet_teeth": 36}, "output.speed"),
    ],
)
def test_a_pin_is_checked_and_never_replaced(keys, failing):
    designer, layout = first_pass("speeder-head", keys)
    assert failing in failures(designer.check(layout, estimate(layout)))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"output.max_speed": "40000 rpm"}, "3 to 10"),
        ({"gears.planets": 5}, "use three planets"),
        ({"gears.sun_teeth": 18, "gears.planet_teeth": 41}, "is not whole"),
        ({"gears.module": "0.5 mm"}, "gears.module"),
        ({"bearings.planet": "32004 X/Q"}, "not a needle cage"),
        ({"bearings.input": "7004C"}, "needs a bore"),
        ({"input.arrester_radius": "60 mm"}, "at least 75 mm"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        first_pass("speeder-head", keys)
