"""The router as the feedback loop sees it."""

from functools import partial
from typing import Any

from machinegen.catalog import Catalog
from machinegen.components.feed_axis.summary import (
    axis_choices,
    axis_pins,
    axis_result,
    requirement_pins,
    with_two_drives,
)
from machinegen.components.frame_checks import stiffness_result
from machinegen.core.checks import Check
from machinegen.core.frames import at
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.formulas.motor_spindle import spindle_result
from machinegen.inputs.units import LENGTH
from machinegen.machines.designer import Designer
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.router.builder import build_router, measure_router
from machinegen.machines.router.design import Design
from machinegen.machines.router.layout import Layout
from machinegen.machines.router.loads import MOVED_BY, estimate
from machinegen.machines.router.needs import AXES, TOOL_KG, Needs
from machinegen.machines.router.selection import Loaded, first_guess, settle
from machinegen.machines.router.structure import structure
from machinegen.results.frame import TableResult
from machinegen.results.sections import Sections
from machinegen.structure.load_path import Structure


def create(design: Design, catalog: Catalog) -> "RouterDesigner":
    return RouterDesigner(Needs(design, catalog))


class RouterDesigner(Designer[Layout, Masses]):
    def __init__(self, needs: Needs) -> None:
        self.needs = needs

    def size(self, last: Layout | None, measured: Masses | None, keep_passing: bool) -> Layout:
        guess = partial(estimate, self.needs)
        if not (last and measured):
            return settle(self.needs, first_guess(self.needs), guess, False)

        def weigh(layout: Layout) -> Masses:
            return measured if layout == last else measured.changed_by(guess(last), guess(layout))

        return settle(self.needs, last, weigh, keep_passing)

    def build(self, selection: Layout) -> Machine:
        return build_router(self.needs, selection)

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Masses:
        return measure_router(selection, machine, scale)

    def check(self, selection: Layout, measured: Masses) -> list[Check]:
        return Loaded(self.needs, selection, measured).checks()

    def choices(self, selection: Layout) -> dict[str, str]:
        chosen, head = selection.chosen, selection.head
        return {
            "spindle": f"{self.needs.spindle.designation}, {self.needs.spindle.collet}",
            **{f"{axis}.{part}": text for axis in AXES for part, text in axis_choices(getattr(chosen, axis)).items()},
            "frame.bed": f"two sides {selection.side}; {2 * selection.side_y:g} mm wide",
            "frame.side": f"{selection.x_axis.arrangement.carriage_length:g} x {selection.side_plate:g} mm",
            "frame.crossbeam": str(head.crossbeam),
            "frame.saddle": str(head.saddle),
            "frame.ram": str(head.ram),
            "frame.feet": f"{2 * len(selection.leg_xs)} x {chosen.foot.designation}",
        }

    def sections(self, selection: Layout, measured: Masses) -> Sections:
        loaded, head, spindle = Loaded(self.needs, selection, measured), selection.head, self.needs.spindle
        axes = {
            name: axis_result(axis, [body for body, movers in MOVED_BY.items() if name in movers])
            for name, axis in loaded.axes.items()
        }
        axes["x"] = with_two_drives(axes["x"], sum(measured.kg[body] for body in MOVED_BY), TOOL_KG)
        front, rear = selection.board_span
        return Sections(
            axes=axes,
            spindle=spindle_result(
                spindle, self.needs.cuts, body="ram", nose=at(0, selection.spindle_y, selection.nose_z)
            ),
            table=TableResult(
                length_mm=rear - front,
                width_mm=selection.board_width,
                height_mm=selection.table_z,
                passage_width_mm=head.crossbeam.length,
                passage_height_mm=head.beam_height - max(head.crossbeam.width, head.saddle.width) / 2,
            ),
            frame={
                "bed": selection.side.result(),
                "crossbeam": head.crossbeam.result(),
                "saddle": head.saddle.result(),
                "ram": head.ram.result(),
            },
            stiffness=stiffness_result(loaded.network),
        )

    def pins(self, selection: Layout) -> dict[str, Any]:
        needs, chosen = self.needs, selection.chosen
        lengths = selection.sizes.settled | {
            f"axes.{name}.overtravel": axis.overtravel_mm for name, axis in needs.axes.items()
        }
        return {
            **{key: LENGTH.write(LENGTH.parse(f"{size:.6f} mm")) for key, size in lengths.items()},
            **{
                f"axes.{name}.{key}": value
                for name in AXES
                for key, value in (
                    axis_pins(getattr(chosen, name)) | requirement_pins(needs.requirements[name])
                ).items()
            },
            "spindle.model": needs.spindle.designation,
            "frame.bed.tube": selection.side.row.designation,
            "frame.crossbeam.tube": selection.head.crossbeam.row.designation,
            "frame.foot": chosen.foot.designation,
        }

    def structure(self, selection: Layout, measured: Masses, machine: Machine) -> Structure:
        return structure(Loaded(self.needs, selection, measured), machine)
