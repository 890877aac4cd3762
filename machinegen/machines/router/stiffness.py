"""The quick stiffness model: the loop from the tool through ram, crossbeam, side plates and bed to the table."""

import itertools
from collections.abc import Mapping

import numpy as np

from machinegen.components.spring_chain import Network, Order, Spring, beam, blocks, pushing
from machinegen.machines.router.layout import SIDES, Layout
from machinegen.machines.router.needs import Needs
from machinegen.structure.girder import E, G
from machinegen.structure.ladder import tube_second_moment
from machinegen.structure.springs import Array

ALONG_X: Order = (0, 1, 2)
ALONG_X_FACING_Y: Order = (0, 2, 1)
ALONG_Y_FACING_X: Order = (2, 0, 1)
UPRIGHT: Order = (2, 1, 0)

# Shares of each travel. The router is symmetrical in Y, and alike all along X.
POSES = np.array(list(itertools.product((0.5,), (0.5, 0.0), (0.0, 1.0))))


def network(needs: Needs, layout: Layout, drives: Mapping[str, float]) -> Network:
    """`drives` holds the compliance of each drive in mm/N."""
    y, lift = (POSES[:, 1] - 0.5) * needs.travel_mm["y"], POSES[:, 2] * needs.travel_mm["z"]
    tool = np.column_stack([np.zeros(len(POSES)), y, layout.tool_z + lift])
    series = [*_head(needs, layout, drives, y, lift), _table(layout, y)]
    return Network(tool, series, [_side(layout, side, drives["x"], y) for side in SIDES.values()])


def cross_tube_sag(layout: Layout) -> float:
    """In mm/N at the middle. The post ties the upper tube to the lower, and the sides half clamp their ends."""
    return layout.cross_length**3 / (2 * 96 * E * tube_second_moment(layout.side.row))


def _head(needs: Needs, layout: Layout, drives: Mapping[str, float], y: Array, lift: Array) -> list[Spring]:
    head, spindle = layout.head, needs.spindle
    z_axis, y_axis, saddle = head.z_axis, head.y_axis, head.saddle
    radial, axial = 1e-3 / spindle.radial_stiffness_n_per_um, 1e-3 / spindle.axial_stiffness_n_per_um
    z_raceways = (head.ram_face_x + z_axis.packaging.raceway_height, y, layout.beam_z)
    y_raceways = (head.beam_face_x - y_axis.packaging.raceway_height, y, layout.beam_z)
    first, last = y_axis.arrangement.block_positions
    strip = saddle.lengthwise.share(0.5).four_point(last - first, (last - first - z_axis.arrangement.rail_spacing) / 2)
    _, _, normal, roll, pitch, _ = blocks(z_axis, strip)
    return [
        Spring("spindle", (axial, radial, radial, 0, 0, 0), UPRIGHT, (0, y, layout.nose_z + lift)),
        *_ram(needs, layout, y, lift),
        Spring("z.guide", blocks(z_axis), UPRIGHT, z_raceways),
        Spring("z.drive", pushing(drives["z"]), UPRIGHT, z_raceways),
        Spring("saddle", (0, 0, normal, roll, pitch, 0), UPRIGHT, (head.saddle_face_x, y, layout.beam_z)),
        Spring("y.guide", blocks(y_axis), ALONG_Y_FACING_X, y_raceways),
        Spring("y.drive", pushing(drives["y"]), ALONG_Y_FACING_X, y_raceways),
    ]


def _ram(needs: Needs, layout: Layout, y: Array, lift: Array) -> list[Spring]:
    """The plate with its two bars, as an overhang below the lower blocks and a span between the blocks."""
    ram, axis, clamp = layout.head.ram, layout.head.z_axis, needs.clamp
    room, (upper, lower) = axis.packaging, axis.arrangement.block_positions
    plate, bars = ram.width * ram.plate, 2 * room.bar_width * room.bar_height
    weak = (plate * ram.plate**2 + bars * room.bar_height**2) / 12
    weak += plate * bars / (plate + bars) * (ram.plate + room.bar_height) ** 2 / 4
    strong = plate * ram.width**2 / 12 + bars * axis.arrangement.rail_spacing**2 / 4
    thin, thick = sorted((room.bar_width, room.bar_height + ram.plate))
    twist = ram.width * ram.plate**3 / 3 + 2 * thick * thin**3 * (1 / 3 - 0.19 * thin / thick)

    span, lower_z = lower - upper, layout.beam_z - (lower - upper) / 2
    clamp_z = layout.table_z + layout.head.ram_bottom + clamp.length / 2 + lift
    overhang, x = np.maximum(lower_z - clamp_z, 0.0), layout.head.ram_face_x
    # The clamp is narrower than the plate, which bends across between it and the bars.
    strip = ram.crosswise.share(2 * clamp.length / ram.length)
    reach = max(axis.arrangement.rail_spacing - room.bar_width - clamp.width + 2 * clamp.column, 0.0) / 2
    edge = strip.cantilever(reach) / 2
    return [
        Spring(
            "ram", (0, 0, edge, edge / (clamp.width / 2) ** 2, edge * 12 / clamp.length**2, 0), UPRIGHT, (x, y, clamp_z)
        ),
        Spring("ram", _bar(overhang, plate + bars, weak, strong, twist), UPRIGHT, (x, y, clamp_z + overhang / 2)),
        Spring("ram", (0, 0, 0, 0, span / (3 * E * weak), span / (3 * E * strong)), UPRIGHT, (x, y, lower_z)),
    ]


def _side(layout: Layout, side: int, drive: float, y: Array) -> list[Spring]:
    """From the saddle along the crossbeam, down a side plate, and into the bed's side."""
    head, axis, ladder = layout.head, layout.x_axis, layout.side
    crossbeam, given, thickness = head.crossbeam, axis.arrangement, layout.side_plate
    plate_y, beam_x = side * (crossbeam.length + thickness) / 2, head.beam_face_x - crossbeam.centroid_z
    upper_rail = layout.side_z + given.rail_spacing / 2
    # The crossbeam's end plate holds the upper part of the side plate straight.
    height = layout.beam_z - crossbeam.width / 4 - upper_rail
    breadth = (given.carriage_length + crossbeam.depth) / 2
    flat, upright = breadth * thickness**3 / 12, thickness * breadth**3 / 12
    between_rails = 4 * given.rail_spacing / (E * given.carriage_length * thickness**3)
    raceways = (layout.carriage_x, side * (layout.side_y + axis.packaging.raceway_height), layout.side_z)
    # Each rail's tube is a beam between two rungs, and a rung's frame racks like a portal.
    pitch, moment = ladder.bulkheads[1] - ladder.bulkheads[0], tube_second_moment(ladder.row)
    _, _, normal, roll, yaw, _ = blocks(axis, pitch**3 / (96 * E * moment))
    racking = (ladder.width + layout.cross_length / 2) / (3 * 12 * E * moment)
    return [
        Spring(
            "crossbeam",
            beam(crossbeam, np.abs(plate_y - y)),
            ALONG_Y_FACING_X,
            (beam_x, (plate_y + y) / 2, layout.beam_z),
        ),
        Spring(
            "side",
            _bar(np.array(height), breadth * thickness, upright, flat, 4 * flat),
            UPRIGHT,
            ((beam_x + layout.carriage_x) / 2, plate_y, upper_rail + height / 2),
        ),
        Spring("side", (0, 0, 0, between_rails, 0, 0), ALONG_X, (layout.carriage_x, plate_y, upper_rail)),
        Spring("x.guide", blocks(axis), ALONG_X_FACING_Y, raceways),
        Spring("x.drive", pushing(drive), ALONG_X_FACING_Y, raceways),
        Spring(
            "bed",
            (0, 0, normal, roll + racking, yaw, 0),
            ALONG_X_FACING_Y,
            (layout.carriage_x, side * layout.side_y, upper_rail),
        ),
        Spring(
            "bed",
            ladder.beam(layout.carriage_x),
            ALONG_X_FACING_Y,
            (layout.carriage_x / 2, side * layout.side_y, layout.side_z),
        ),
    ]


def _table(layout: Layout, y: Array) -> Spring:
    """The work lies on one cross tube, and the board ties that to its two neighbours along X."""
    sag, along = cross_tube_sag(layout), layout.cross_length**3 / (3 * 192 * E * tube_second_moment(layout.side.row))
    shape = (1 - (2 * y / layout.cross_length) ** 2) ** 2
    return Spring("bed", np.outer(shape, (along, 0, sag, 0, 0, 0)), ALONG_X, (0, y, layout.table_z))


def _bar(length: Array, area: float, about_y: float, about_z: float, twist: float) -> Array:
    """The compliances at the middle of a solid bar, as `Girder.beam` gives them."""
    shear = length / (5 / 6 * G * area)
    bending = (length**3 / (12 * E * about_z) + shear, length**3 / (12 * E * about_y) + shear)
    return np.stack(
        [length / (E * area), *bending, length / (G * twist), length / (E * about_y), length / (E * about_z)], axis=-1
    )
