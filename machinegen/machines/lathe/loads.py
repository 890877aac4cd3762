"""What the axes move, where the tool stands, and so the case that each axis is sized for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from machinegen.components.feed_axis.case import AxisCase
from machinegen.components.feed_axis.loads import PointMass, Stance, Surroundings
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.core.frames import MINUS_Y, MINUS_Z, Array, X
from machinegen.formulas.constants import GRAVITY
from machinegen.machines.lathe.layout import Layout
from machinegen.structure.girder import DENSITY

SADDLE, SLIDE = "saddle", "cross-slide"
DIRECTIONS = {"x": MINUS_Y, "z": X}


@dataclass(frozen=True)
class Masses:
    """Of the saddle and the cross slide, with their centres at pose 0, and of the whole machine."""

    kg: Mapping[str, float]
    centers_mm: Mapping[str, Array]
    machine_kg: float
    screw_inertias: Mapping[str, float] = field(default_factory=dict)  # measured only


def estimate(layout: Layout) -> Masses:
    """From plain blocks, before there are solids."""
    axis, room, post = layout.x_axis, layout.rooms["x"], layout.post
    on_top = post.size**2 * (layout.centre - layout.slide_top + post.shank)
    slide = axis.arrangement.carriage_length * layout.slide_width * layout.slide_thickness + on_top
    plate = layout.slide_width * axis.base_length + 2 * layout.wing * layout.saddle_width
    x_parts = 2 * (room.bar_width + 6) * room.bar_height * axis.base_length + 80 * room.bracket_size**2
    kg = {
        SLIDE: slide * DENSITY + 2,
        SADDLE: (plate * layout.saddle_thickness + x_parts) * DENSITY + layout.x.drive.mass_kg + 4,
    }
    middle = sum(layout.saddle_x) / 2
    centers = {
        SLIDE: np.array([middle, post.center[1], layout.face_z + layout.slide_top]),
        SADDLE: np.array([middle, 0, layout.face_z + layout.saddle_top]),
    }
    length = layout.bed.length / 1000 + 0.7
    rest = layout.head.box.drive.train.mass_kg + 0.4 * layout.needs.swing + 150 * length
    return Masses(kg, centers, sum(kg.values()) + 1.4 * layout.bed.mass_kg + rest)


def axis_cases(layout: Layout, masses: Masses) -> dict[str, AxisCase]:
    """The tool is in front of the work, which pushes it down. Z sees the cross slide at both ends of its travel."""
    needs, tip = layout.needs, np.array(layout.tip)
    saddle = PointMass(masses.kg[SADDLE], masses.centers_mm[SADDLE], ("z",))

    def slide(shift: Array) -> PointMass:
        return PointMass(masses.kg[SLIDE], masses.centers_mm[SLIDE] + shift, ("x", "z"))

    shifts = np.outer((0, layout.x_axis.arrangement.travel), DIRECTIONS["x"])
    stances = {
        "x": [Stance([slide(shifts[0])], tip)],
        "z": [Stance([saddle, slide(shift)], tip + shift) for shift in shifts],
    }
    ramps = {name: np.multiply(way, needs.requirements[name].acceleration) for name, way in DIRECTIONS.items()}
    around = Surroundings((0.0, 0.0, -GRAVITY), X, ramps, tangential=MINUS_Z)
    return {
        name: AxisCase(
            name,
            needs.requirements[name],
            needs.pins[name],
            axis.arrangement,
            placed_axis_loads(needs.states, stances[name], around, axis, layout.edges[name]),
            needs.catalog,
            needs.stock,
        )
        for name, axis in layout.axes.items()
    }
