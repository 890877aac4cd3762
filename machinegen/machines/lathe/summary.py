"""A sized lathe in words: its choices, its sections of result.json, and the keys that pin it."""

from typing import Any

from machinegen.components.feed_axis.summary import axis_choices, axis_details, axis_pins, requirement_pins
from machinegen.components.spindle_head.summary import head_choices, head_details, head_pins
from machinegen.inputs.units import LENGTH
from machinegen.machines.lathe.guard import Guard
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loaded import Loaded
from machinegen.machines.lathe.loads import SADDLE, SLIDE
from machinegen.machines.lathe.needs import AXES
from machinegen.machines.lathe.tailstock import thrust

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


def details(loaded: Loaded) -> dict[str, Any]:
    layout, measured, needs = loaded.layout, loaded.measured, loaded.layout.needs
    tail, guard, total = layout.tailstock, Guard(needs), sum(loaded.compliances.values())
    head = head_details(loaded.sizer, layout.head, measured.head, layout.head_frame)
    head["spindle"] |= {
        "nose": needs.mount.nose.designation,
        "taper": needs.mount.morse.designation,
        "chuck": needs.mount.chuck.designation,
    }
    return {
        "axes": {name: axis_details(axis, MOVED[name]) for name, axis in loaded.axes.items()},
        **head,
        "capacity": {
            **{f"{name}_mm": size for name, size in measured.capacity.items()},
            "centre_height_mm": layout.axis_z,
            "tool_tip_mm": list(layout.tip),
            "tool_shank_mm": layout.post.shank,
        },
        "frame": {"bed": {"construction": needs.design.bed.construction, **layout.bed.to_dict()}},
        "stiffness": {
            "tool_n_per_um": {"x": 1e-3 / total},
            "worst_n_per_um": 1e-3 / total,
            "compliance_share": {name: value / total for name, value in loaded.compliances.items()},
        },
        "tailstock": {
            "point_mm": [layout.point_x, 0.0, layout.axis_z],
            "quill_mm": tail.quill,
            "stroke_mm": tail.stroke,
            "taper": tail.taper.designation,
            "screw": str(tail.screw),
            "thrust_n": thrust(needs),
        },
        "guard": {
            "modelled": needs.design.enclosure.enabled,
            "class": guard.row.designation,
            "jaw_speed_m_per_s": guard.speed,
            "energy_j": guard.energy,
            "sheet_mm": guard.sheet,
            "window_mm": guard.window,
        },
        **({"reference": compared} if (compared := _reference(loaded)) else {}),
    }


def _reference(loaded: Loaded) -> dict[str, dict[str, float]]:
    known = loaded.layout.needs.design.reference
    masses = {"machine": loaded.measured.masses.machine_kg}
    masses |= {name: axis.case.loads.moving_mass for name, axis in loaded.axes.items()}
    return {
        name: {"mass_kg": mass, "reference_mass_kg": getattr(known, name)}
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
