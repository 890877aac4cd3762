"""The mill's load path, for the finite-element analysis."""

import math

from machinegen.components.feed_axis.springs import axis_springs
from machinegen.core.frames import at
from machinegen.core.tree import Machine
from machinegen.machines.gantry_mill.selection import Loaded
from machinegen.machines.gantry_mill.styles import style_of
from machinegen.structure.foot_springs import foot_springs
from machinegen.structure.load_path import SKIN_MM, Cutting, Member, Payload, Seat, Structure


def structure(loaded: Loaded, machine: Machine) -> Structure:
    needs, layout, axes = loaded.needs, loaded.layout, loaded.axes
    head, slab, travel, spindle = layout.head, layout.table.slab, needs.travel_mm, needs.spindle
    below, x_springs = style_of(needs).load_path(layout, axes["x"])
    members = (
        *below,
        Member("crossbeam", head.crossbeam, "y"),
        Member("table", slab, "x"),
        Member("saddle", head.slide.saddle, "y"),
        Member("ram", head.slide.ram, "z"),
    )
    springs = (
        *foot_springs("bed", machine.bodies["frame"], layout.footing.foot, layout.footing.underside_z),
        *x_springs,
        *axis_springs("y", axes["y"], "crossbeam", "saddle", head.beam_frame, travel["y"]),
        *axis_springs("z", axes["z"], "ram", "saddle", head.ram_frame),
    )

    flange = (spindle.flange_diameter_mm, spindle.flange_diameter_mm, SKIN_MM)
    holder = Seat("ram", at(0, head.spindle_y, head.nose_z + head.nose_length), flange)
    tip = (0.0, head.spindle_y, head.nose_z - needs.tool_length_mm)
    # The workpiece is not modelled. It passes the cut into a square as wide as the table, and stiffens nothing.
    side = min(slab.length, slab.width)
    clamped = Seat("table", at(0, head.spindle_y, layout.table_z), (side, side, SKIN_MM))
    bearings = (spindle.radial_stiffness_n_per_um,) * 2 + (spindle.axial_stiffness_n_per_um,)

    workpiece = needs.design.workpiece
    top = Seat("table", layout.table_frame.shifted(slab.length / 2), (slab.length, slab.width, SKIN_MM))
    return Structure(
        members,
        springs,
        Cutting(holder, clamped, tip, slides=True, in_series_n_per_um={"spindle": bearings}),
        needs.design.requirements.stiffness / 1e6,
        max(max(cut.plane_force, cut.axial_force) for cut in needs.cuts.values()),
        (
            Payload("workpiece", top, workpiece.mass, top.frame.point((0, 0, needs.workpiece_height_mm / 2))),
            Payload("tool", holder, needs.tool_mass, tip),
        ),
        {name: cut.spindle_speed / math.tau * (needs.design.cuts[name].teeth or 2) for name, cut in needs.cuts.items()},
        needs.stock,
    )
