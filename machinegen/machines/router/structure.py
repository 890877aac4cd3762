"""The router's load path, for the finite-element analysis."""

import math

from machinegen.components.feed_axis.springs import axis_springs
from machinegen.core.frames import at
from machinegen.core.tree import Machine
from machinegen.machines.router.layout import SIDES, leg_bottom_z
from machinegen.machines.router.selection import Loaded
from machinegen.structure.foot_springs import foot_springs
from machinegen.structure.load_path import SKIN_MM, Cutting, Member, Payload, Seat, Structure


def structure(loaded: Loaded, machine: Machine) -> Structure:
    needs, layout, axes = loaded.needs, loaded.layout, loaded.axes
    head, travel, spindle, clamp, foot = layout.head, needs.travel_mm, needs.spindle, needs.clamp, layout.chosen.foot
    members = [
        Member("bed", along="x"),
        Member("crossbeam", along="y"),
        Member("saddle", along="y"),
        Member("ram", along="z"),
    ]
    springs = [
        *foot_springs("bed", machine.bodies["frame"], foot, leg_bottom_z(foot)),
        *axis_springs("y", axes["y"], "crossbeam", "saddle", layout.beam_frame, travel["y"]),
        *axis_springs("z", axes["z"], "ram", "saddle", layout.ram_frame),
    ]
    for name, side in SIDES.items():
        members.append(Member(f"side-{name}", along="z"))
        springs += axis_springs("x", axes["x"], "bed", f"side-{name}", layout.side_frame(side), travel["x"])

    clamp_z = layout.table_z + head.ram_bottom + clamp.length / 2
    holder = Seat("ram", at(clamp.center_height, layout.spindle_y, clamp_z), (SKIN_MM, clamp.width, clamp.length))
    # The board is not meshed. The work is clamped over a square that always holds a cross tube.
    tubes_z, side_mm = layout.table_z - layout.board, layout.cross_xs[0] - layout.cross_xs[1] + layout.side.row.size_mm
    clamped = Seat("bed", at(0, layout.spindle_y, tubes_z), (side_mm, side_mm, SKIN_MM))
    bearings = (spindle.radial_stiffness_n_per_um,) * 2 + (spindle.axial_stiffness_n_per_um,)
    front, rear = layout.board_span
    top = Seat("bed", at((front + rear) / 2, 0, tubes_z), (rear - front, layout.board_width, SKIN_MM))
    return Structure(
        tuple(members),
        tuple(springs),
        Cutting(holder, clamped, layout.tool, slides=True, in_series_n_per_um={"spindle": bearings}),
        needs.design.requirements.stiffness / 1e6,
        max(max(cut.plane_force, cut.axial_force) for cut in needs.cuts.values()),
        (
            Payload(
                "workpiece", top, needs.design.workpiece.mass, top.frame.point((0, 0, layout.board + travel["z"] / 2))
            ),
        ),
        {name: cut.spindle_speed / math.tau * (needs.design.cuts[name].teeth or 2) for name, cut in needs.cuts.items()},
    )
