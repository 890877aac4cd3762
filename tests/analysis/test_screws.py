"""Screws between members are found from their holes, and the holes are left out of the mesh."""

import pytest
from analysis.rig import stock
from machinegen.analysis.screws import screw_springs

from machinegen.analysis.members import carried, default_members, find_pieces
from machinegen.core.frames import MINUS_Z, at
from machinegen.core.materials import FRAME_BLUE
from machinegen.core.tree import Group, Machine
from machinegen.kernel.mass import group_mass
from machinegen.structure.bolting import bolted
from machinegen.structure.weldment import Weldment

POINTS = [(x, y) for x in (-60, 60) for y in (-30, 30)]


@pytest.fixture(scope="module")
def machine():
    foot, post = Weldment("foot", FRAME_BLUE, stock()), Weldment("post", FRAME_BLUE, stock())
    foot.block("top", (-100, 100), (-50, 50), (-10, 0))
    foot.block("under", (-100, 100), (-50, 50), (-40, -10))
    post.block("flange", (-80, 80), (-50, 50), (0, 20))
    joint = bolted(stock().screw("M12"), at(facing=MINUS_Z), POINTS, thickness_mm=20, thread_mm=30)
    foot.drill(joint.tapped_holes)
    post.drill(joint.clearance_holes)
    return Machine({"base": Group("base", at(500, 0, 100), joint.screws, [foot.group(), post.group()])})


def test_each_screw_is_one_spring_on_the_joint_face(machine):
    springs = list(screw_springs(machine, find_pieces(machine, default_members(machine))))
    assert sorted(spring.frame.origin for spring in springs) == [(500 + x, y, 100) for x, y in POINTS]
    assert {(spring.seat.member, spring.other.member) for spring in springs} == {("post", "foot")}


def test_the_holes_are_filled_and_no_mass_is_lost(machine):
    pieces = find_pieces(machine, default_members(machine))
    lumps = carried(machine, pieces, {})
    tasks = [piece.task(1, lumps=lumps[name]) for name, piece in pieces.items()]
    assert [solids.Volume() for _, solids in tasks] == pytest.approx([200 * 100 * 40, 160 * 100 * 20])
    tonnes = sum(job.mass + sum(lump.mass for lump in job.lumps) for job, _ in tasks)
    assert 1000 * tonnes == pytest.approx(group_mass(machine.bodies["base"]).mass_kg)
