"""A mill with a fixed table before it is built: its masses, the loads on X, and its stiffness."""

from collections.abc import Mapping

import numpy as np

from machinegen.components.feed_axis.estimates import mass_on_base, mass_on_carriage
from machinegen.components.feed_axis.loads import AxisLoads, PointMass, Stance
from machinegen.components.feed_axis.paired_loads import paired_axis_loads
from machinegen.components.seat_springs import in_base, in_carriage
from machinegen.components.spring_chain import Network, Order, Spring, blocks, pushing, twisting
from machinegen.machines.gantry_mill.loads import head_stances, surroundings
from machinegen.machines.gantry_mill.masses import Masses, flange_plate, with_head
from machinegen.machines.gantry_mill.moving_portal.layout import PortalLayout
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.stiffness import (
    ALONG_X,
    ALONG_Y_FACING_Z,
    column_springs,
    crossbeam_side,
    head_springs,
    positions,
    table_spring,
)
from machinegen.structure.girder import G, Girder
from machinegen.structure.springs import Array

UPRIGHT_FACING_Y: Order = (1, 2, 0)


def estimate(needs: Needs, layout: PortalLayout) -> Masses:
    head, columns, flange = layout.head, layout.columns, flange_plate(layout.flange)
    side = layout.runway.mass_kg + mass_on_base(layout.x_axis) + len(layout.box_xs) * layout.cross_box.mass_kg
    beam = head.crossbeam.mass_kg + mass_on_base(head.y_axis) + 2 * flange
    shoes = 2 * (layout.shoe.mass_kg + mass_on_carriage(layout.x_axis) + flange)
    uprights = 2 * columns.girder.mass_kg if columns else 0.0
    kg = {"base": layout.bed.mass_kg + 2 * side, "table": layout.table.slab.mass_kg, "portal": beam + shoes + uprights}
    z = layout.shoe_top_z + (head.beam_z - layout.shoe_top_z) * (beam + uprights / 2) / kg["portal"]
    return with_head(needs, head, kg, {"portal": (layout.shoe_x, 0, z)})


def x_loads(needs: Needs, layout: PortalLayout, masses: Masses) -> AxisLoads:
    """Each side with the saddle at its own end. Both get the parts of the side that moves more."""
    axis, travel = layout.x_axis, needs.travel_mm
    portal = PointMass(masses.kg["portal"], masses.centers_mm["portal"], ("x",))

    def loads(side: int) -> AxisLoads:
        carried = head_stances(needs, layout.head, masses, travel["y"] * (side > 0))
        stances = [Stance([portal, *stance.masses], stance.tool) for stance in carried]
        middle, own = (layout.runway_frame(at).shifted(axis.lead_in + travel["x"]) for at in (0, side))
        return paired_axis_loads(needs.states, stances, surroundings(needs, stances), axis, middle, own)

    return max(map(loads, (-1, 1)), key=lambda each: each.mass)


def network(needs: Needs, layout: PortalLayout, drives: Mapping[str, float]) -> Network:
    """`drives` holds the compliance of each drive in mm/N. The shoes stand midway between two cross boxes."""
    y, lift, tool = positions(needs, layout.head)
    bed = layout.bed
    series = [
        *head_springs(needs, layout.head, drives, y, lift),
        Spring("bed", bed.beam(layout.shoe_x), ALONG_X, (layout.shoe_x / 2, 0, layout.bed_top_z + bed.shear_center_z)),
        Spring("bed", twisting(bed.distortion / 2), ALONG_X, (0, 0, layout.bed_top_z)),
        table_spring(layout.table, layout.table_z),
    ]
    return Network(
        tool, series, [[*_on_shoe(layout, side, y), *_under_shoe(layout, side, drives["x"])] for side in (-1, 1)]
    )


def _on_shoe(layout: PortalLayout, side: int, y: Array) -> list[Spring]:
    flange, shoe, given = layout.flange, layout.shoe, layout.x_axis.arrangement
    top = (layout.shoe_x, side * layout.runway_y, layout.shoe_top_z)
    if layout.columns:
        springs, along, across = column_springs(layout.columns, side), flange.depth, flange.width
    else:
        springs, along, across = (
            [Spring("column_joints", flange.compliances, UPRIGHT_FACING_Y, top)],
            flange.width,
            flange.depth,
        )

    # Each corner of the shoe is a cantilever from the flange to its block.
    span = given.block_positions[-1] - given.block_positions[0]
    corner = shoe.lengthwise.share(0.5).cantilever((span - along) / 2)
    corner += shoe.crosswise.share(0.5).cantilever(max(given.rail_spacing - across, 0.0) / 2)
    _, _, normal, roll, pitch, _ = blocks(layout.x_axis, corner)
    return [
        *crossbeam_side(layout.head, side * layout.runway_y, across, y),
        *springs,
        Spring("shoe", (0, 0, normal, roll, pitch, 0), ALONG_X, top),
    ]


def _under_shoe(layout: PortalLayout, side: int, drive: float) -> list[Spring]:
    """Two cross boxes share the load, so each stretch on the way to the bed counts half."""
    runway, box, x, y = layout.runway, layout.cross_box, layout.shoe_x, side * layout.runway_y
    raceways = (x, y, layout.runway_top_z + layout.x_axis.packaging.raceway_height)
    pitch, box_z = layout.box_xs[1] - layout.box_xs[0], layout.bed_top_z + box.centroid_z
    reach = layout.runway_y - layout.bed.width / 4
    corner = 1 / (4 * G * runway.rib * runway.width * box.depth)
    springs = [
        Spring("x.guide", blocks(layout.x_axis), ALONG_X, raceways),
        Spring("x.drive", pushing(drive), ALONG_X, raceways),
        in_carriage("shoe", layout.shoe, layout.x_axis, ALONG_X, raceways),
        *in_base("runway", runway, layout.x_axis, ALONG_X, (x, y, layout.runway_top_z), 1),
        Spring(
            "runway",
            _halved(runway, (pitch - box.width) / 2),
            ALONG_X,
            (x, y, layout.runway_top_z + runway.shear_center_z),
        ),
        Spring("runway", twisting(corner), ALONG_X, (x, y, box_z)),
        Spring("cross_box", _paired_boxes(box, reach, pitch), ALONG_Y_FACING_Z, (x, y - side * reach / 2, box_z)),
    ]
    if (rise := runway.depth - box.depth) > 0:
        # Above each cross box, the wall's two bulkheads and the plates near them stand as a post.
        breadth = min(box.width + rise / 2, pitch)
        post = Girder(rise, breadth, runway.width, runway.wall, 2 * runway.rib, runway.rib, (0, 0), "I")
        sideways = _halved(post, rise) * (1, 0, 1, 0, 1, 0)
        springs.append(Spring("runway", sideways, UPRIGHT_FACING_Y, (x, y, layout.bed_top_z + rise / 2)))
    return springs


def _halved(girder: Girder, length: float) -> Array:
    return np.array(girder.beam(length)) / 2


def _paired_boxes(box: Girder, length: float, pitch: float) -> Array:
    """Two side by side, which the runway ties together: they resist turning by a couple of forces as well."""
    axial, sideways, upright, twist, bend, swing = _halved(box, length)
    twist, swing = (1 / (1 / own + (pitch / 2) ** 2 / force) for own, force in ((twist, upright), (swing, axial)))
    return np.array([axial, sideways, upright, twist, bend, swing])
