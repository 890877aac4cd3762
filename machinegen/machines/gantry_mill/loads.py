"""What the Y and Z axes move and where the tool stands, and so the case that each is sized for."""

from collections.abc import Sequence

import numpy as np

from machinegen.components.feed_axis.case import AxisCase
from machinegen.components.feed_axis.layout import AxisLayout
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance, Surroundings
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.core.frames import Array
from machinegen.formulas.constants import GRAVITY
from machinegen.machines.gantry_mill.head import Head
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import Needs

UP = np.array([0.0, 0.0, 1.0])
DIRECTIONS = dict(zip("xyz", np.eye(3), strict=True))


def head_cases(needs: Needs, head: Head, masses: Masses) -> dict[str, AxisCase]:
    z_axis = head.slide.z_axis
    balance = needs.design.axes.z.balanced_share * masses.kg["ram"] * GRAVITY if z_axis.parts.cylinder else 0.0
    carried = head_stances(needs, head, masses)
    y_edge = head.beam_frame.shifted(head.y_axis.lead_in + needs.travel_mm["y"])
    on_y = placed_axis_loads(needs.states, carried, surroundings(needs, carried), head.y_axis, y_edge)

    cylinder = head.cylinder_foot if balance else (0.0, 0.0, 0.0)
    rams = [
        Stance([item for item in stance.masses if "z" in item.moved_by], stance.tool, cylinder) for stance in carried
    ]
    z_edge = head.ram_frame.shifted(z_axis.lead_in)
    on_z = placed_axis_loads(needs.states, rams, surroundings(needs, rams, balance), z_axis, z_edge)
    return {"y": axis_case(needs, "y", head.y_axis, on_y), "z": axis_case(needs, "z", z_axis, on_z)}


def head_stances(needs: Needs, head: Head, masses: Masses, y: float = 0.0) -> list[Stance]:
    """Saddle, ram and tool at that position of Y and at both ends of Z, in machine coordinates."""
    by_y = ("x", "y") if needs.portal_moves else ("y",)
    shift, tip = y * DIRECTIONS["y"], np.array([0.0, head.spindle_y, head.nose_z - needs.tool_length_mm])

    def stance(lifted: Array) -> Stance:
        items = [
            PointMass(masses.kg["saddle"], masses.centers_mm["saddle"] + shift, by_y),
            PointMass(masses.kg["ram"], masses.centers_mm["ram"] + lifted, (*by_y, "z")),
            PointMass(needs.tool_mass, tip + lifted, (*by_y, "z"), payload=True),
        ]
        return Stance(items, tip + lifted)

    return [stance(shift + lift * UP) for lift in (0.0, needs.travel_mm["z"])]


def surroundings(needs: Needs, stances: Sequence[Stance], balance: float = 0.0) -> Surroundings:
    movers = sorted({mover for item in stances[0].masses for mover in item.moved_by})
    ramps = {mover: DIRECTIONS[mover] * needs.requirements[mover].acceleration for mover in movers}
    return Surroundings(UP * -GRAVITY, UP, ramps, UP * balance)


def axis_case(needs: Needs, name: str, axis: AxisLayout, loads: AxisLoads) -> AxisCase:
    wanted, pins = needs.requirements[name], needs.axes[name].pins()
    return AxisCase(name, wanted, pins, axis.arrangement, loads, needs.catalog, needs.stock)
