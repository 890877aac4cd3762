"""A sized mill in words: its choices, its sections of result.json, and the keys that pin it."""

from dataclasses import replace
from typing import Any

from machinegen.components.feed_axis.summary import (
    axis_choices,
    axis_pins,
    axis_result,
    requirement_pins,
    with_two_drives,
)
from machinegen.components.frame_checks import stiffness_result
from machinegen.core.frames import at
from machinegen.formulas.motor_spindle import spindle_result
from machinegen.inputs.units import LENGTH
from machinegen.machines.gantry_mill.layout import Layout
from machinegen.machines.gantry_mill.needs import AXES, Needs
from machinegen.machines.gantry_mill.selection import Loaded
from machinegen.results.frame import TableResult
from machinegen.results.linear_axis import LinearAxisResult
from machinegen.results.sections import Sections


def choices(needs: Needs, layout: Layout) -> dict[str, str]:
    chosen, flange = layout.chosen, layout.flange
    return {
        "spindle": f"{needs.spindle.designation}, {needs.spindle.taper}",
        **{f"{axis}.{part}": text for axis in AXES for part, text in axis_choices(getattr(chosen, axis)).items()},
        **{f"frame.{name}": str(member) for name, member in layout.members.items()},
        "frame.column.bolts": f"{flange.count} x {flange.bolt.designation} at each end",
        "frame.feet": f"{layout.foot_count} x {chosen.foot.designation}",
        "frame.eyes": f"{layout.bed_eye_count} x {chosen.bed_eye.designation}, 2 x {chosen.portal_eye.designation}",
    }


def sections(loaded: Loaded) -> Sections:
    needs, layout, network = loaded.needs, loaded.layout, loaded.network
    head, spindle, table = layout.head, needs.spindle, layout.table
    return Sections(
        layout=needs.design.layout,
        axes=_axes(loaded),
        spindle=spindle_result(spindle, needs.cuts, body="ram", nose=at(0, head.spindle_y, head.nose_z)),
        table=TableResult(
            length_mm=table.slab.length,
            width_mm=table.slab.width,
            height_mm=layout.table_z,
            t_slot_mm=table.slot.width,
            t_slot_positions_mm=list(table.slot_ys),
            passage_width_mm=layout.passage,
            passage_height_mm=head.beam_bottom_z - layout.table_z,
        ),
        frame={name: member.result() for name, member in layout.members.items()},
        stiffness=stiffness_result(network),
    )


def _axes(loaded: Loaded) -> dict[str, LinearAxisResult]:
    needs, kg = loaded.needs, loaded.masses.kg
    moved = {"x": ["table"], "y": ["saddle", "ram"], "z": ["ram"]}
    axes = {name: axis_result(axis, moved[name]) for name, axis in loaded.axes.items()}
    if needs.portal_moves:
        bodies = ["portal", *moved["y"]]  # the portal's mass includes any pinions
        pinions = ["x-pinion-right", "x-pinion-left"] * bool(loaded.layout.chosen.x.rack)
        x = with_two_drives(axes["x"], sum(kg[body] for body in bodies), needs.tool_mass)
        axes["x"] = replace(x, bodies=bodies + pinions)
    return axes


def pins(needs: Needs, layout: Layout) -> dict[str, Any]:
    chosen = layout.chosen
    lengths = {**layout.sizes.settled, "spindle.lowest": needs.lowest_nose_mm}
    lengths |= {f"axes.{name}.overtravel": axis.overtravel_mm for name, axis in needs.axes.items()}
    return {
        **{key: LENGTH.write(LENGTH.parse(f"{size:.6f} mm")) for key, size in lengths.items()},
        **{
            f"axes.{name}.{key}": value
            for name in AXES
            for key, value in (axis_pins(getattr(chosen, name)) | requirement_pins(needs.requirements[name])).items()
        },
        "axes.z.counterbalance": needs.design.axes.z.balanced_share if chosen.z.cylinder else 0,
        "spindle.model": needs.spindle.designation,
        "spindle.tool_mass": f"{needs.tool_mass:.4f} kg",
        "table.t_slot": int(layout.table.slot.width),
        "table.blocks_per_rail": None if needs.portal_moves else len(layout.table.seat_xs),
        "frame.column.bolt": layout.flange.bolt.designation,
        "frame.column.bolts": layout.flange.count,
        "frame.foot": chosen.foot.designation,
        "frame.bed_eye": chosen.bed_eye.designation,
        "frame.portal_eye": chosen.portal_eye.designation,
    }
