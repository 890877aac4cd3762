import math

import numpy as np
import pytest
from machines.first_pass import failures, first_pass
from machines.sized import component, designer_of, piece, sized
from machines.teeth import outline
from pytest import approx

import machinegen
from machinegen.components.milling.spindle import MotorSpindle
from machinegen.errors import InputError
from machinegen.kernel.mass import SolidScale, group_mass
from machinegen.kernel.solids import built, pieces
from machinegen.parts.worm import worm_thread


@pytest.fixture(scope="module")
def result():
    return machinegen.design("rotary-table")


def test_the_example_passes_and_is_the_published_table(result):
    axis = result.details["axes"]["c"]
    assert result.passed
    assert (axis["bearing"]["designation"], axis["ratio"], axis["speed_rpm"]) == ("YRT260", 80, approx(11))
    assert result.mass_kg == approx(350, rel=0.25)


def test_the_load_inertia_is_that_of_the_bodies(result):
    content = result.to_dict({"c": 33})
    axis, bodies = content["axes"]["c"], content["bodies"]
    table = bodies["turntable"]["inertia_kg_m2"][2][2] + 1000 * (0.26**2 / 2 + 0.026**2)
    assert axis["moving_mass_kg"] == approx(bodies["turntable"]["mass_kg"])
    assert axis["load_inertia_kg_m2"] == approx(table / 80**2 + bodies["rotary-worm"]["inertia_kg_m2"][0][0])
    assert content["pose_deg"] == {"c": 33} and content["geared_joints"]["rotary-worm"]["ratio"] == -80


def test_the_thread_is_a_valid_solid_with_the_volume_of_its_profile():
    solid = built(worm_thread(4, 50, 2))
    # Pappus: the core, and a trapezoid from radius 20 to 29 that is 2 pi - 0.12 wide at radius 25.
    radii = np.linspace(20, 29, 2001)
    thread = np.trapezoid(math.tau * radii * (math.tau - 0.12 - 2 * (radii - 25) * math.tan(math.radians(20))), radii)
    assert solid.isValid() and solid.Volume() == approx(2 * (math.pi * 400 * 4 * math.pi + thread), rel=1e-4)


@pytest.mark.parametrize("ratio", [80, 45])
def test_the_worm_stays_in_mesh_and_never_overlaps_the_wheel(ratio):
    """Points on the wheel's flanks, against the formula of the thread."""
    designer, layout = first_pass("rotary-table", {"drive.ratio": ratio, "table.torque": "300 N*m"})
    machine, worm, module = designer.build(layout), layout.worm, layout.worm.module
    wheel, screw = (
        next(each for body in machine.bodies.values() for each in body.walk() if each.part.name == name)
        for name in ("rotary-wheel", "rotary-worm-screw")
    )
    contour = wheel.part.shape.shape.shape.shape.contour
    edge = outline(contour, 8)
    points = np.array([(p.real, p.imag, z) for p in edge for z in np.linspace(0, worm.width, 15)])
    for angle in (0, 0.7, 1.9, 3.1, 123.4):
        pose = {"c": angle}
        frame = (
            (machine.placement("rotary-worm", pose) @ screw.frame).inverse
            @ machine.placement("turntable", pose)
            @ wheel.frame
        )
        x, y, z = (points @ frame.rotation.T + frame.origin).T
        height = (np.hypot(x, y) - worm.diameter / 2) / module
        from_crest = abs((z / module - np.arctan2(y, x) / 2 + math.pi / 2) % math.pi - math.pi / 2)
        gaps = (from_crest - (math.pi / 4 - 0.015 - height * math.tan(math.radians(20))))[height < 1]
        assert 0 < gaps.min() < 0.06 and height.min() > -1.25


@pytest.mark.parametrize(("diameter", "torque", "mass"), [(260, 250, 125), (1040, 4000, 8000)])
def test_half_and_twice_the_size(diameter, torque, mass):
    keys = {"table.diameter": f"{diameter} mm", "table.torque": f"{torque} N*m", "workpiece.mass": f"{mass} kg"}
    designer, layout = first_pass("rotary-table", keys)
    assert not failures(designer.selector.checks(layout))


def test_upright_the_workpiece_tilts_the_bearing_and_the_motor_needs_a_brake():
    keys = {"table.mounting": "upright", "workpiece.mass": "400 kg", "workpiece.height": "400 mm"}
    (designer, layout), (flat, lying) = (
        first_pass("rotary-table", keys | more) for more in ({}, {"table.mounting": "flat"})
    )
    loaded = designer.selector.under_load(layout)
    assert not failures(designer.selector.checks(layout)) and layout.servo.motor.brake_torque_nm
    assert loaded.unbalance == approx(400 * 9.80665 * 0.026)
    assert loaded.bearing_load.moment - flat.selector.under_load(lying).bearing_load.moment > 400 * 9.81 * 0.2
    assert layout.on_ground.z_axis == (1, 0, 0) and layout.on_ground.origin[2] >= 260 + 10


def test_on_the_mill_its_mass_enters_x():
    keys = {"rotary_table.table.diameter": "400 mm"}
    designer = designer_of("gantry-mill", keys)
    mill = sized("gantry-mill", keys)
    layout = mill.candidate
    machine = designer.build(layout)
    machine.split_plates(pieces)
    measured = designer.measure(layout, machine, SolidScale())
    x, carried = designer.sections(layout, measured).axes["x"], machine.moved_by("x")
    assert x.bodies == carried == ["table", "turntable", "rotary-worm"]
    assert x.moving_mass_kg == approx(sum(group_mass(machine.bodies[body]).mass_kg for body in carried))
    assert x.moving_mass_kg > sized("gantry-mill", {}).masses["table"].mass_kg + 150
    assert x.moving_mass_kg == approx(mill.masses["table"].mass_kg, rel=0.1)
    assert not {name for name in failures(designer.check(layout, measured)) if name.startswith("c.")}
    top = max(instance.bounds.high[2] for instance in machine.bodies["turntable"].walk())
    table_z = piece(mill, "table").frame.origin[2]
    spindle = component(mill, MotorSpindle)
    nose_z = spindle.flange.origin[2] - spindle.job.spindle.nose_length_mm
    assert table_z + 200 < top < nose_z - mill.axes["z"].case.arrangement.overtravel


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"spindle.lowest": "150 mm"},
            r"spindle.lowest: .* no room for the rotary table .* at least \d+ mm",
        ),
        ({"rotary_table.workpiece.mass": "9 t"}, "raise that"),
    ],
)
def test_refusals_on_the_mill(keys, message):
    with pytest.raises(InputError, match=message):
        sized("gantry-mill", {"rotary_table.table.diameter": "400 mm"} | keys)


@pytest.mark.parametrize(
    ("keys", "failing"),
    [
        ({"drive.bearing": "YRT150"}, "c.bearing.support"),
        ({"drive.motor": "SGM7G-09A"}, "c.motor.continuous_torque"),
        ({"drive.module": "4 mm", "drive.ratio": 80, "table.torque": "4000 N*m"}, "c.worm.root"),
        ({"drive.worm_bearing": "30203 J2", "drive.ratio": 80, "drive.module": "4 mm"}, "c.worm_bearing.life"),
    ],
)
def test_a_pin_is_checked_and_never_replaced(keys, failing):
    designer, layout = first_pass("rotary-table", keys)
    assert failing in failures(designer.selector.checks(layout))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"drive.bearing": "YRT850"}, "table.diameter: a plate on YRT850 needs at least 1028 mm"),
        ({"drive.module": "1 mm"}, "no worm fits"),
        ({"drive.feed_speed": "20 rpm"}, "feed_speed is above speed"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        first_pass("rotary-table", keys)
