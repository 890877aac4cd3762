import pytest

from machinegen.core.frames import Y, Z, at
from machinegen.core.shapes import box, stepped, turned
from machinegen.core.tree import Group, Machine, RotaryJoint
from machinegen.kernel.clearance import _common_volume, clearance_checks, common_volume
from machinegen.parts.made import machined


def bodies(**shapes):
    groups = {name: Group(name) for name in shapes}
    for name, shape in shapes.items():
        groups[name].add(machined(name, shape, name))
    return groups


def test_a_joint_turns_right_handed_about_its_pivot():
    joint = RotaryJoint("a", "fork", "head", Y, pivot_mm=(0, 0, 100))
    assert joint.motion(90).point((0, 5, 130)) == pytest.approx((30, 5, 100))


def test_a_geared_joint_follows_its_axis():
    carrier = RotaryJoint("input", "housing", "carrier", Z)
    planet = RotaryJoint("planet", "carrier", "planet", Z, pivot_mm=(10, 0, 0), follows=("input", -3))
    machine = Machine({}, {"input": carrier}, geared={"planet": planet})
    assert machine.placement("planet", {"input": 90}).point((11, 0, 0)) == pytest.approx((-1, 10, 0))


@pytest.mark.parametrize(("limit", "clear"), [(60, True), (90, False)])
def test_clearance_covers_the_swivel(limit, clear):
    parts = bodies(stop=box((-20, 20), (80, 90), (0, 10)), arm=box((0, 100), (-2, 2), (0, 10)))
    machine = Machine(parts, {"a": RotaryJoint("a", "stop", "arm", Z, limits_deg=(-limit, limit))})
    assert clearance_checks(machine)[0].passed == clear


@pytest.mark.parametrize("frame", [at(z=0), at(z=4), at(z=-3), at(z=12).flipped(), at(1, 0, 0), at(40, 0, 2, facing=Y)])
def test_the_short_cut_for_turned_parts_agrees_with_the_kernel(frame):
    socket = turned([(10, 0), (30, 0), (30, 10), (15, 10)])
    for plug in (turned([(0, 0), (10, 0), (15, 10), (0, 10)]), stepped((20, 10)), box((-9, 9), (-9, 9), (0, 5))):
        assert common_volume(socket, plug, frame) == pytest.approx(_common_volume(socket, plug, frame), abs=1e-3)
