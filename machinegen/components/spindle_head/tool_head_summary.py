"""What a tool taper and its clamp add to a spindle head's result, choices and pins."""

from dataclasses import replace
from typing import Any

from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.spindle_head.masses import HeadMasses
from machinegen.components.spindle_head.selection import HeadSizer
from machinegen.components.spindle_head.summary import head_choices, head_pins, head_sections
from machinegen.components.spindle_head.tool_head import ToolHead
from machinegen.core.frames import Frame
from machinegen.results.sections import Sections
from machinegen.results.spindle import DrawbarResult


def tool_head_choices(tool: ToolHead, layout: HousingLayout) -> dict[str, str]:
    """Return what was chosen, in a short line each."""
    clamp = tool.clamp
    return {**head_choices(layout), "drawbar.springs": f"{clamp.nested * clamp.groups} x {clamp.spring.designation}"}


def tool_head_pins(tool: ToolHead, layout: HousingLayout) -> dict[str, Any]:
    """Return the design keys that leave nothing to choose."""
    return {"spindle.taper": tool.clamp.designation, **head_pins(layout)}


def tool_head_sections(
    tool: ToolHead, sizer: HeadSizer, layout: HousingLayout, measured: HeadMasses, placed: Frame
) -> Sections:
    """Return the spindle with its taper and drawbar, its drive and its belt, for a head whose nose is at `placed`."""
    clamp = tool.clamp
    cylinder = layout.box.cylinder
    head = head_sections(sizer, layout, measured, placed)
    assert cylinder and head.spindle and head.spindle.rotor
    mass = measured.rotor.mass
    rotor = replace(
        head.spindle.rotor,
        mass_with_tool_kg=mass,
        length_with_tool_mm=layout.box.spindle.length + clamp.tool_length,
    )
    if tool.reference_mass:
        rotor = replace(rotor, reference_mass_kg=tool.reference_mass, over_reference_kg=mass - tool.reference_mass)
    drawbar = DrawbarResult(
        spring=clamp.spring.designation,
        nested=clamp.nested,
        groups=clamp.groups,
        draw_force_n=clamp.taper.draw_force_n,
        release_force_n=clamp.release_force,
        stroke_mm=clamp.taper.release_stroke_mm,
        cylinder_bore_mm=cylinder.bore,
    )
    return replace(head, spindle=replace(head.spindle, taper=clamp.designation, drawbar=drawbar, rotor=rotor))
