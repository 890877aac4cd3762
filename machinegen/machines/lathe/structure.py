"""The lathe's load path, for the finite-element analysis."""

import math

import numpy as np

from machinegen.components.feed_axis.springs import axis_springs
from machinegen.core.frames import Y, at
from machinegen.core.tree import Machine
from machinegen.machines.lathe.builder import BASE
from machinegen.machines.lathe.layout import LEG_PLATE
from machinegen.machines.lathe.loaded import Loaded
from machinegen.machines.lathe.loads import SADDLE, SLIDE
from machinegen.structure.foot_springs import foot_springs
from machinegen.structure.load_path import SKIN_MM, Cutting, Member, Payload, Seat, Structure


def structure(loaded: Loaded, machine: Machine) -> Structure:
    """The work lies between the spindle and the tailstock. Work, tailstock and tool post are taken as rigid."""
    layout, needs, axes = loaded.layout, loaded.layout.needs, loaded.axes
    bed = "bed-casting" if layout.is_cast else "bed"
    members = (
        Member("stand"),
        Member(bed, None if layout.is_cast else layout.bed, "x"),
        Member("housing", along="x"),
        Member(SADDLE, along="y"),
        Member(SLIDE, along="y"),
    )
    springs = (
        *foot_springs("stand", machine.bodies[BASE], layout.foot, layout.leg_z[0] - LEG_PLATE),
        *axis_springs("z", axes["z"], bed, SADDLE, layout.z_frame, layout.z_travel),
        *axis_springs("x", axes["x"], SADDLE, SLIDE, layout.x_frame),
    )

    post, (x, y, _) = layout.post, layout.tip
    under_post = at(x + post.center[0], y + post.center[1], layout.face_z + layout.slide_top)
    cartridge = layout.head.box.cartridge
    assert cartridge
    bore = cartridge.housing_bore.bounds.placed(layout.head_frame)
    length, width, height = np.add(bore.size, SKIN_MM).tolist()
    housing = Seat("housing", at(*np.mean([bore.low, bore.high], axis=0)), (length, width, height))
    start, end = layout.tailstock_base_x
    under_tailstock = Seat(bed, at((start + end) / 2, 0, layout.face_z), (end - start, layout.bed.width, SKIN_MM))

    jaws = (needs.mount.reach, 0.0, layout.axis_z)
    radial = loaded.spindle.rotor.stiffness_at(0.0) / 1e6
    axial = loaded.spindle.layout.front.bearings.axial_stiffness / 1e6
    cutting = Cutting(
        Seat(SLIDE, under_post, (post.size, post.size, SKIN_MM)),
        housing,
        layout.tip,
        in_series_n_per_um={"spindle": (axial, radial, radial)},
        steady=(under_tailstock, jaws, (layout.point_x, 0.0, layout.axis_z)),
    )
    return Structure(
        members,
        springs,
        cutting,
        needs.stiffness / 1e6,
        max(max(cut.plane_force, cut.axial_force) for cut in needs.cuts.values()),
        (Payload("workpiece", housing, needs.bar_mass, jaws),),
        {name: cut.spindle_speed / math.tau for name, cut in needs.cuts.items()},
        needs.stock,
        required_along=Y,
    )
