"""The screws of a joint are springs between its members, and their holes are left out of the mesh."""

import pytest
from analysis.rig import stock

from machinegen.analysis.links import Linker
from machinegen.analysis.members import carried, default_members, find_pieces
from machinegen.components.bolted import Screws
from machinegen.core.frames import MINUS_Z, at
from machinegen.core.materials import FRAME_BLUE
from machinegen.core.tree import Group, Machine
from machinegen.kernel.mass import group_mass
from machinegen.structure.bolting import bolted
from machinegen.structure.connections import Cutting
from machinegen.structure.load_path import Structure
from machinegen.structure.members import Member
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
    members = post, foot = Member("post"), Member("foot")
    face = at(500, 0, 100, MINUS_Z)
    joint = Screws(post, foot, stock().screw("M12"), face, POINTS, thickness=20, thread=30).connection
    structure = Structure(members, (joint,), Cutting(joint.seat, None, face.origin))
    springs = Linker(machine, structure, find_pieces(machine, members)).at({}).springs
    assert {tuple(end.member for end in spring.ends) for spring in springs} == {("post", "foot")}
    for side in (0, 1):
        places = sorted(spring.ends[side].patch.frame.origin for spring in springs)
        assert places == [(500 + x, y, 100) for x, y in POINTS]


def test_the_holes_are_filled_and_no_mass_is_lost(machine):
    pieces = find_pieces(machine, default_members(machine))
    lumps = carried(machine, pieces, {})
    tasks = [piece.task(1, lumps=lumps[name]) for name, piece in pieces.items()]
    assert [solids.Volume() for _, solids in tasks] == pytest.approx([200 * 100 * 40, 160 * 100 * 20])
    tonnes = sum(job.mass + sum(lump.mass for lump in job.lumps) for job, _ in tasks)
    assert 1000 * tonnes == pytest.approx(group_mass(machine.bodies["base"]).mass_kg)
