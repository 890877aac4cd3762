"""A headstock: a spindle head with a tool taper. The nose face is at x = 0, and the spindle runs along +x."""

from dataclasses import replace
from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.spindle_head.casting import foot_points
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.components.spindle_head.selection import HeadSizer
from machinegen.components.spindle_head.solids import MeasuredHead, build_head, measure_head
from machinegen.components.spindle_head.summary import head_choices, head_pins, head_sections
from machinegen.components.spindle_unit.tool_clamp import ToolClamp
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.checks import Check
from machinegen.core.frames import Frame, X, at
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.engine.designer import Designer
from machinegen.machines.headstock.design import Design
from machinegen.machines.headstock.needs import needs_of
from machinegen.results.sections import Sections
from machinegen.results.spindle import DrawbarResult


def create(design: Design, catalog: Catalog) -> "HeadstockDesigner":
    return HeadstockDesigner(design, catalog)


class HeadstockDesigner(Designer[HousingLayout, MeasuredHead]):
    def __init__(self, design: Design, catalog: Catalog) -> None:
        self.needs, self.catalog = needs_of(design, catalog), catalog
        self.sizer = HeadSizer(self.needs.head, catalog)

    def size(self, last: HousingLayout | None, measured: MeasuredHead | None, keep_passing: bool) -> HousingLayout:
        return self.sizer.size(last, measured, keep_passing)

    def build(self, selection: HousingLayout) -> Machine:
        machine = build_head(selection, self.catalog, _nose(selection))
        screws = f"M{selection.foot_screw:g}, length to suit the slide"
        machine.accessories.insert(
            0, Accessory(AccessoryKind.MOUNTING_SCREW, "mounting screw", len(foot_points(selection)), screws)
        )
        return machine

    def measure(self, selection: HousingLayout, machine: Machine, scale: Scale) -> MeasuredHead:
        return measure_head(selection, machine, scale)

    def check(self, selection: HousingLayout, measured: MeasuredHead) -> list[Check]:
        return [*self.needs.checks(), *self.sizer.check(selection, measured)]

    def choices(self, selection: HousingLayout) -> dict[str, str]:
        clamp = self.needs.clamp
        return head_choices(selection) | {
            "drawbar.springs": f"{clamp.nested * clamp.groups} x {clamp.spring.designation}"
        }

    def sections(self, selection: HousingLayout, measured: MeasuredHead) -> Sections:
        clamp, cylinder, reference = self.needs.clamp, selection.box.cylinder, self.needs.reference_mass
        head = head_sections(self.sizer, selection, measured, _nose(selection))
        assert cylinder and head.spindle and head.spindle.rotor
        mass = measured.rotor.mass
        rotor = replace(
            head.spindle.rotor,
            mass_with_tool_kg=mass,
            length_with_tool_mm=selection.box.spindle.length + clamp.tool_length,
        )
        if reference:
            rotor = replace(rotor, reference_mass_kg=reference, over_reference_kg=mass - reference)
        spindle = replace(head.spindle, taper=clamp.designation, drawbar=_drawbar(clamp, cylinder.bore), rotor=rotor)
        return replace(head, spindle=spindle)

    def pins(self, selection: HousingLayout) -> dict[str, Any]:
        return {"spindle.taper": self.needs.clamp.designation} | head_pins(selection)


def _nose(layout: HousingLayout) -> Frame:
    return at(z=layout.centre_height, facing=X)


def _drawbar(clamp: ToolClamp, cylinder_bore: float) -> DrawbarResult:
    return DrawbarResult(
        spring=clamp.spring.designation,
        nested=clamp.nested,
        groups=clamp.groups,
        draw_force_n=clamp.taper.draw_force_n,
        release_force_n=clamp.release_force,
        stroke_mm=clamp.taper.release_stroke_mm,
        cylinder_bore_mm=cylinder_bore,
    )
