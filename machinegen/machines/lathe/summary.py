"""A sized lathe in words: its choices, its sections of result.json, and the keys that pin it."""

from dataclasses import replace
from typing import Any

from machinegen.components.feed_axis.summary import axis_choices, axis_pins, axis_result, requirement_pins
from machinegen.components.spindle_head.summary import head_choices, head_pins, head_sections
from machinegen.inputs.units import LENGTH
from machinegen.machines.lathe.guard import Guard
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loaded import Loaded
from machinegen.machines.lathe.loads import SADDLE, SLIDE
from machinegen.machines.lathe.needs import AXES
from machinegen.machines.lathe.tailstock import thrust
from machinegen.results.frame import ReferenceMass, StiffnessResult
from machinegen.results.sections import Sections
from machinegen.results.turning import CapacityResult, GuardResult, TailstockResult

MOVED = {"x": [SLIDE], "z": [SADDLE, SLIDE]}


def choices(layout: Layout) -> dict[str, str]:
    needs, tail, guard = layout.needs, layout.tailstock, Guard(layout.needs)
    guarded = f"class {guard.row.designation}, {guard.sheet:g} mm steel, {guard.window:g} mm polycarbonate"
    return {
        **head_choices(layout.head),
        "chuck": needs.mount.chuck.designation,
        **{f"{axis}.{part}": text for axis in AXES for part, text in axis_choices(getattr(layout, axis)).items()},
        "bed": f"{needs.design.bed.construction}, {layout.bed}",
        "tailstock": f"{tail.quill:g} mm quill, {tail.taper.designation}, {tail.screw}",
        "stand": f"{layout.tube.designation} on {2 * len(layout.foot_xs)} x {layout.foot.designation}",
        "guard": guarded if needs.design.enclosure.enabled else "none",
    }


def sections(loaded: Loaded) -> Sections:
    layout, measured, needs = loaded.layout, loaded.measured, loaded.layout.needs
    tail, guard, total = layout.tailstock, Guard(needs), sum(loaded.compliances.values())
    head = head_sections(loaded.sizer, layout.head, measured.head, layout.head_frame)
    assert head.spindle
    mount = needs.mount
    return Sections(
        axes={name: axis_result(axis, MOVED[name]) for name, axis in loaded.axes.items()},
        spindle=replace(
            head.spindle, nose=mount.nose.designation, taper=mount.morse.designation, chuck=mount.chuck.designation
        ),
        drive=head.drive,
        belt=head.belt,
        capacity=CapacityResult(
            swing_mm=measured.capacity["swing"],
            swing_over_slide_mm=measured.capacity["swing_over_slide"],
            between_centres_mm=measured.capacity["between_centres"],
            centre_height_mm=layout.axis_z,
            tool_tip_mm=layout.tip,
            tool_shank_mm=layout.post.shank,
        ),
        frame={"bed": replace(layout.bed.result(), construction=needs.design.bed.construction)},
        stiffness=StiffnessResult(
            tool_n_per_um={"x": 1e-3 / total},
            worst_n_per_um=1e-3 / total,
            compliance_share={name: value / total for name, value in loaded.compliances.items()},
        ),
        tailstock=TailstockResult(
            point_mm=(layout.point_x, 0.0, layout.axis_z),
            quill_mm=tail.quill,
            stroke_mm=tail.stroke,
            taper=tail.taper.designation,
            screw=str(tail.screw),
            thrust_n=thrust(needs),
        ),
        guard=GuardResult(
            modelled=needs.design.enclosure.enabled,
            class_=guard.row.designation,
            jaw_speed_m_per_s=guard.speed,
            energy_j=guard.energy,
            sheet_mm=guard.sheet,
            window_mm=guard.window,
        ),
        reference=_reference(loaded),
    )


def _reference(loaded: Loaded) -> dict[str, ReferenceMass]:
    known = loaded.layout.needs.design.reference
    masses = {"machine": loaded.measured.masses.machine_kg}
    masses |= {name: axis.case.loads.moving_mass for name, axis in loaded.axes.items()}
    return {
        name: ReferenceMass(mass_kg=mass, reference_mass_kg=getattr(known, name))
        for name, mass in masses.items()
        if getattr(known, name)
    }


def pins(layout: Layout) -> dict[str, Any]:
    needs, tail = layout.needs, layout.tailstock
    lengths = {"bed.depth": layout.bed_depth, "bed.plate": layout.bed.wall, "tailstock.quill": tail.quill}
    lengths |= {f"axes.{name}.travel": axis.arrangement.travel for name, axis in layout.axes.items()}
    return {
        **head_pins(layout.head),
        **{key: LENGTH.write(LENGTH.parse(f"{size:.6f} mm")) for key, size in lengths.items()},
        **{
            f"axes.{name}.{key}": value
            for name in AXES
            for key, value in (axis_pins(getattr(layout, name)) | requirement_pins(needs.requirements[name])).items()
        },
        "spindle.nose": needs.mount.nose.designation,
        "spindle.chuck": needs.mount.chuck.designation,
        "tailstock.taper": tail.taper.designation,
        "tailstock.screw": str(tail.screw),
        "stand.tube": layout.tube.designation,
        "stand.foot": layout.foot.designation,
    }
