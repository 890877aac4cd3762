"""The router's masses before it is built, and the case that each axis is sized for."""

import numpy as np

from machinegen.components.feed_axis.case import AxisCase
from machinegen.components.feed_axis.estimates import mass_on_base, mass_on_carriage
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance, Surroundings
from machinegen.components.feed_axis.paired_loads import paired_axis_loads
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.formulas.constants import GRAVITY
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.router.layout import SIDES, Layout
from machinegen.machines.router.needs import AXES, TOOL_KG, Needs
from machinegen.structure.girder import DENSITY
from machinegen.structure.ladder import tube_area

DIRECTIONS = dict(zip(AXES, np.eye(3), strict=True))
MOVED_BY = {"portal": ("x",), "saddle": ("x", "y"), "ram": AXES}
CLAMP_KG = 1.5


def estimate(needs: Needs, layout: Layout) -> Masses:
    head, side, axis = layout.head, layout.side, layout.x_axis
    tubes = 2 * (len(side.bulkheads) * layout.cross_length + len(layout.leg_xs) * (layout.side_z - side.width / 2))
    plate = 0.7 * axis.arrangement.carriage_length * (layout.beam_z - layout.side_z + side.width) * layout.side_plate
    kg = {
        "frame": 2 * (side.mass_kg + mass_on_base(axis)) + tubes * tube_area(side.row) * DENSITY,
        "portal": head.crossbeam.mass_kg + mass_on_base(head.y_axis) + 2 * (plate * DENSITY + mass_on_carriage(axis)),
        "saddle": head.saddle.mass_kg + mass_on_carriage(head.y_axis) + mass_on_carriage(head.z_axis),
        "ram": head.ram.mass_kg + mass_on_base(head.z_axis) + needs.spindle.mass_kg + CLAMP_KG,
    }
    centers = {
        "portal": (head.beam_face_x, 0.0, (3 * layout.beam_z + layout.side_z) / 4),
        "saddle": (head.saddle_face_x, layout.spindle_y, layout.beam_z),
        "ram": layout.ram_frame.point((head.ram.length / 2, 0, 0)),
    }
    return Masses(kg, {name: np.array(center) for name, center in centers.items()})


def axis_cases(needs: Needs, layout: Layout, masses: Masses) -> dict[str, AxisCase]:
    travel = needs.travel_mm

    def stances(name: str, y: float = 0.0) -> list[Stance]:
        """What that axis moves, with Z at each end."""

        def shift(movers: tuple[str, ...], lift: float) -> np.ndarray:
            return np.array([0.0, y * ("y" in movers), lift * ("z" in movers)])

        def stance(lift: float) -> Stance:
            tool = layout.tool + shift(AXES, lift)
            bodies = [
                PointMass(masses.kg[body], masses.centers_mm[body] + shift(movers, lift), movers)
                for body, movers in MOVED_BY.items()
                if name in movers
            ]
            return Stance([*bodies, PointMass(TOOL_KG, tool, AXES, payload=True)], tool)

        return [stance(0.0), stance(travel["z"])]

    ramps = {name: way * needs.requirements[name].acceleration for name, way in DIRECTIONS.items()}
    around = Surroundings(-GRAVITY * DIRECTIONS["z"], DIRECTIONS["z"], ramps)

    def on_side(side: int) -> AxisLoads:
        own = layout.plate_frame(side)
        middle = own.shifted(z=-layout.side_y)
        return paired_axis_loads(
            needs.states, stances("x", travel["y"] * (side > 0)), around, layout.x_axis, middle, own
        )

    y_axis, z_axis = layout.head.y_axis, layout.head.z_axis
    loads = {
        "x": max(map(on_side, SIDES.values()), key=lambda each: each.mass),
        "y": placed_axis_loads(
            needs.states, stances("y"), around, y_axis, layout.beam_frame.shifted(y_axis.lead_in + travel["y"])
        ),
        "z": placed_axis_loads(needs.states, stances("z"), around, z_axis, layout.ram_frame.shifted(z_axis.lead_in)),
    }
    return {
        name: AxisCase(
            name,
            needs.requirements[name],
            needs.axes[name].pins(),
            axis.arrangement,
            loads[name],
            needs.catalog,
            needs.stock,
        )
        for name, axis in layout.axes.items()
    }
