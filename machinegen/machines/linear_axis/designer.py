"""The linear axis as the feedback loop sees it."""

from typing import Any

import numpy as np

from machinegen.catalog import Catalog
from machinegen.components.feed_axis.candidates import candidates
from machinegen.components.feed_axis.case import AxisCase
from machinegen.components.feed_axis.loads import PointMass, Stance, Surroundings
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.components.feed_axis.selection import SizedAxis, select
from machinegen.components.feed_axis.summary import axis_choices, axis_pins, axis_result, requirement_pins
from machinegen.core.checks import Check
from machinegen.core.mass import Scale
from machinegen.core.tree import Machine
from machinegen.formulas.constants import GRAVITY
from machinegen.inputs.units import LENGTH
from machinegen.machines.designer import Designer
from machinegen.machines.linear_axis.builder import PINION, Measured, build_axis, measure_axis, payload_holes
from machinegen.machines.linear_axis.design import Design
from machinegen.machines.linear_axis.layout import Layout, deflections, lay_out
from machinegen.machines.linear_axis.needs import Needs
from machinegen.results.frame import MountingResult
from machinegen.results.sections import Sections

FREE_ROUNDS, MAX_ROUNDS = 4, 10


def create(design: Design, catalog: Catalog) -> "AxisDesigner":
    return AxisDesigner(Needs(design, catalog))


def estimate(layout: Layout) -> Measured:
    return Measured(layout.moving_kg, np.array([layout.carriage.length / 2, 0.0, -layout.carriage.depth]))


class AxisDesigner(Designer[Layout, Measured]):
    def __init__(self, needs: Needs) -> None:
        self.needs = needs

    def size(self, last: Layout | None, measured: Measured | None, keep_passing: bool) -> Layout:
        needs = self.needs

        def weigh(layout: Layout) -> Measured:
            guess = estimate(layout)
            if not (last and measured):
                return guess
            return measured if layout == last else Measured(guess.kg * measured.kg / last.moving_kg, guess.center_mm)

        layout = last or lay_out(
            needs, candidates(needs.catalog, needs.axis.pins(), "axes.x", needs.needs_brake).first_guess(False)
        )
        seen: list[Layout] = []
        while layout not in seen[-1:] and len(seen) < MAX_ROUNDS:
            keep_passing = keep_passing or layout in seen or len(seen) >= FREE_ROUNDS
            seen.append(layout)
            parts = select(self.sized(layout, weigh(layout)).case, layout.axis.parts, keep_passing)
            layout = layout if parts == layout.axis.parts else lay_out(needs, parts)
        layout.sizes.refuse_misfits()
        return layout

    def sized(self, layout: Layout, measured: Measured) -> SizedAxis:
        needs, design, axis, face = self.needs, self.needs.design, layout.axis, layout.carriage_frame
        middle, along = face.shifted(layout.carriage.length / 2), np.array(face.x_axis)
        masses = [
            PointMass(measured.kg, face.point(measured.center_mm), ("x",)),
            PointMass(design.payload.mass, middle.point(design.payload.offset_mm), ("x",), payload=True),
        ]
        stance = Stance(masses, middle.point((design.process if design.process.acts else design.payload).offset_mm))
        around = Surroundings(np.array([0.0, 0.0, -GRAVITY]), along, {"x": along * needs.requirements.acceleration})
        loads = placed_axis_loads(needs.states, [stance], around, axis, layout.frame.shifted(axis.lead_in))
        case = AxisCase("x", needs.requirements, needs.axis.pins(), axis.arrangement, loads, needs.catalog, needs.stock)
        return SizedAxis.of(case, axis.parts, measured.turning_inertia)

    def build(self, selection: Layout) -> Machine:
        return build_axis(self.needs, selection)

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Measured:
        return measure_axis(selection, machine, scale)

    def check(self, selection: Layout, measured: Measured) -> list[Check]:
        each = deflections(self.needs, selection)
        softest = max(each, key=each.__getitem__)
        frame = Check(
            "frame.deflection",
            sum(each.values()),
            "at most",
            self.needs.deflection_mm,
            "mm",
            "The base as a beam between two feet and the carriage as one between its blocks, in bending, shear and "
            "torsion, under the payload's weight and the process force",
            {f"{name}_mm": value for name, value in each.items()},
            f"Most of it is in the {softest}: enlarge or release the sizes in frame.{softest}, "
            "or raise requirements.deflection.",
        )
        return [*self.sized(selection, measured).checks(), frame]

    def choices(self, selection: Layout) -> dict[str, str]:
        return {
            **{f"x.{part}": text for part, text in axis_choices(selection.axis.parts).items()},
            "frame.base": str(selection.base),
            "frame.carriage": str(selection.carriage),
        }

    def sections(self, selection: Layout, measured: Measured) -> Sections:
        bodies = ["carriage", *[PINION] * bool(selection.axis.parts.rack)]
        thread, points = payload_holes(selection)
        return Sections(
            axes={"x": axis_result(self.sized(selection, measured), bodies)},
            frame={"base": selection.base.result(), "carriage": selection.carriage.result()},
            mounting=MountingResult(
                foot_thread=selection.foot_bolt.designation,
                foot_positions_mm=selection.foot_xs,
                foot_hole_spacing_mm=selection.base.width + selection.foot_width,
                payload_thread=thread,
                payload_holes_mm=points,
            ),
        )

    def pins(self, selection: Layout) -> dict[str, Any]:
        needs = self.needs
        lengths = {**selection.sizes.settled, "axes.x.overtravel": needs.axis.overtravel_mm}
        parts = axis_pins(selection.axis.parts) | requirement_pins(needs.requirements)
        return {
            **{key: LENGTH.write(LENGTH.parse(f"{size:.6f} mm")) for key, size in lengths.items()},
            **{f"axes.x.{key}": value for key, value in parts.items()},
        }
