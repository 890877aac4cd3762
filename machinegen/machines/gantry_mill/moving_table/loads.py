"""A moving-table mill before it is built: its masses, the loads on X, and its stiffness."""

import itertools
from collections.abc import Mapping

import numpy as np

from machinegen.components.feed_axis.estimates import mass_on_base, mass_on_carriage
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance
from machinegen.components.feed_axis.placed_loads import placed_axis_loads
from machinegen.components.seat_springs import in_base, in_carriage
from machinegen.components.spring_chain import Network, Spring, beam, blocks, pushing
from machinegen.machines.gantry_mill.loads import UP, surroundings
from machinegen.machines.gantry_mill.masses import Masses, flange_plate, with_head
from machinegen.machines.gantry_mill.moving_table.layout import TableLayout
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.stiffness import (
    ALONG_X,
    ALONG_Y_FACING_Z,
    POSES,
    column_springs,
    crossbeam_side,
    head_springs,
    positions,
    table_spring,
)
from machinegen.structure.girder import G
from machinegen.structure.springs import Array


def estimate(needs: Needs, layout: TableLayout) -> Masses:
    head, slab, flange = layout.head, layout.table.slab, flange_plate(layout.flange)
    kg = {
        "base": layout.bed.mass_kg + 2 * layout.cross_box.mass_kg + mass_on_base(layout.x_axis) + 2 * flange,
        "table": slab.mass_kg + mass_on_carriage(layout.x_axis),
        "portal": 2 * layout.columns.girder.mass_kg + head.crossbeam.mass_kg + mass_on_base(head.y_axis) + 4 * flange,
    }
    return with_head(needs, head, kg, {"table": (-needs.travel_mm["x"] / 2, 0, layout.table_z - slab.depth / 3)})


def x_loads(needs: Needs, layout: TableLayout, masses: Masses) -> AxisLoads:
    """The tool stands over each corner of the table that it can reach, at both ends of Z."""
    travel, slab = needs.travel_mm, layout.table.slab
    middle = np.array([-travel["x"] / 2, 0.0, layout.table_z])
    carried = [
        PointMass(masses.kg["table"], masses.centers_mm["table"], ("x",)),
        PointMass(needs.design.workpiece.mass, middle + needs.workpiece_height_mm / 2 * UP, ("x",), payload=True),
    ]
    x, y = min(travel["x"], slab.length) / 2, min(travel["y"], slab.width) / 2
    low = needs.lowest_nose_mm - needs.tool_length_mm
    corners = itertools.product((-x, x), (-y, y), (low, low + travel["z"]))
    stances = [Stance(carried, middle + corner) for corner in corners]
    edge = layout.bed_frame.shifted(layout.x_axis.lead_in + travel["x"])
    return placed_axis_loads(needs.states, stances, surroundings(needs, stances), layout.x_axis, edge)


def network(needs: Needs, layout: TableLayout, drives: Mapping[str, float]) -> Network:
    """`drives` holds the compliance of each drive in mm/N."""
    y, lift, tool = positions(needs, layout.head)
    bed, axis, columns_x = layout.bed, layout.x_axis, layout.columns.x
    table_x = (POSES[:, 0] - 0.5) * needs.travel_mm["x"]
    raceways = (table_x, 0, layout.bed_top_z + axis.packaging.raceway_height)
    bed_middle = ((table_x + columns_x) / 2, 0, layout.bed_top_z + bed.shear_center_z)
    series = [
        *head_springs(needs, layout.head, drives, y, lift),
        Spring("bed", beam(bed, np.abs(table_x - columns_x)), ALONG_X, bed_middle),
        *in_base("bed", bed, axis, ALONG_X, (table_x, 0, layout.bed_top_z), 1),
        Spring("x.guide", blocks(axis), ALONG_X, raceways),
        Spring("x.drive", pushing(drives["x"]), ALONG_X, raceways),
        in_carriage("table", layout.table.slab, axis, ALONG_X, raceways),
        table_spring(layout.table, layout.table_z),
    ]
    return Network(tool, series, [_portal_side(layout, side, y) for side in (-1, 1)])


def _portal_side(layout: TableLayout, side: int, y: Array) -> list[Spring]:
    columns, box, width = layout.columns, layout.cross_box, layout.flange.width
    column_y, box_z = side * columns.y, layout.bed_top_z + box.centroid_z
    reach = columns.y - layout.bed.width / 4
    # The walls and the cross plates under a column shear as they take its moments.
    about_x, about_y = (1 / (G * box.depth * area) for area in (2 * box.wall * width, 2 * box.rib * box.width))
    return [
        *crossbeam_side(layout.head, column_y, width, y),
        *column_springs(columns, side),
        Spring("cross_box", box.beam(reach), ALONG_Y_FACING_Z, (columns.x, column_y - side * reach / 2, box_z)),
        Spring("cross_box", (0, 0, 0, about_x, about_y, 0), ALONG_X, (columns.x, column_y, box_z)),
    ]
