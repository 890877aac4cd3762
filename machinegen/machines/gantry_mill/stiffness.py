"""The springs that every layout has in its loop from the tool through ram, portal and bed back to the workpiece."""

import itertools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from machinegen.components.seat_springs import in_base, in_carriage
from machinegen.components.spring_chain import Order, Spring, beam, blocks, pushing
from machinegen.machines.gantry_mill.columns import Columns
from machinegen.machines.gantry_mill.head import Head
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.machines.gantry_mill.table import Table
from machinegen.structure.girder import E, G
from machinegen.structure.seats import bored_plate
from machinegen.structure.sizes import shared
from machinegen.structure.springs import Array

ALONG_X: Order = (0, 1, 2)
ALONG_Y_FACING_X: Order = (2, 0, 1)
ALONG_Y_FACING_Z: Order = (1, 0, 2)
UPRIGHT: Order = (2, 1, 0)

# Shares of each travel. The mill is symmetrical in Y.
POSES = np.array(list(itertools.product((0.0, 1.0), (0.5, 0.0), (0.0, 1.0))))


def positions(needs: Needs, head: Head) -> tuple[Array, Array, Array]:
    """For each pose: the spindle's y, the ram's lift, and the tool. The spindle stays at x = 0."""
    y, lift = (POSES[:, 1] - 0.5) * needs.travel_mm["y"], POSES[:, 2] * needs.travel_mm["z"]
    return y, lift, np.column_stack([np.zeros(len(POSES)), y, head.nose_z + lift - needs.tool_length_mm])


def head_springs(needs: Needs, head: Head, drives: Mapping[str, float], y: Array, lift: Array) -> list[Spring]:
    """From the tool to the crossbeam's face."""
    slide, spindle = head.slide, needs.spindle
    z_axis, y_axis, saddle = slide.z_axis, head.y_axis, slide.saddle
    radial, axial = 1e-3 / spindle.radial_stiffness_n_per_um, 1e-3 / spindle.axial_stiffness_n_per_um
    z_raceways = (slide.ram_face_x + z_axis.packaging.raceway_height, y, head.beam_z)
    y_raceways = (slide.beam_face_x - y_axis.packaging.raceway_height, y, head.beam_z)

    # Each half of the saddle is a strip on two Y blocks, which two Z blocks load.
    first, last = y_axis.arrangement.block_positions
    inset = (last - first - z_axis.arrangement.rail_spacing) / 2
    _, _, normal, roll, pitch, _ = blocks(z_axis, saddle.lengthwise.share(0.5).four_point(last - first, inset))
    sheared = inset / (2 * G * saddle.plate * saddle.width)
    racked = 1 / (G * saddle.plate * saddle.width * saddle.length)
    sag, tilt = bored_plate(slide.ram, spindle.body_diameter_mm, spindle.bolt_circle_mm)
    return [
        Spring("ram", (sag, 0, 0, 0, tilt, tilt), UPRIGHT, (0, y, head.nose_z + head.nose_length + lift)),
        Spring("spindle", (axial, radial, radial, 0, 0, 0), UPRIGHT, (0, y, head.nose_z + lift)),
        *_ram(head, y, lift),
        Spring("z.guide", blocks(z_axis), UPRIGHT, z_raceways),
        Spring("z.drive", pushing(drives["z"]), UPRIGHT, z_raceways),
        in_carriage("saddle", saddle, z_axis, UPRIGHT, z_raceways, crossed=True),
        Spring("saddle", (sheared, 0, normal, roll, pitch, racked), UPRIGHT, (slide.saddle_face_x, y, head.beam_z)),
        in_carriage("saddle", saddle, y_axis, ALONG_Y_FACING_X, y_raceways),
        Spring("y.guide", blocks(y_axis), ALONG_Y_FACING_X, y_raceways),
        Spring("y.drive", pushing(drives["y"]), ALONG_Y_FACING_X, y_raceways),
        *in_base("crossbeam", head.crossbeam, y_axis, ALONG_Y_FACING_X, (slide.beam_face_x, y, head.beam_z), -1),
    ]


def crossbeam_side(head: Head, support_y: float, support_width: float, y: Array) -> list[Spring]:
    """From the saddle to one support, above which two cross plates, the face and the back are sheared."""
    girder = head.crossbeam
    x = head.slide.beam_face_x - girder.shear_center_z
    cross_plates = 1 / (2 * G * girder.rib * girder.width * girder.depth)
    corner = 1 / (G * (girder.face + girder.back) * girder.width * support_width)
    return [
        Spring(
            "crossbeam", beam(girder, np.abs(support_y - y)), ALONG_Y_FACING_X, (x, (support_y + y) / 2, head.beam_z)
        ),
        Spring("crossbeam", (0, 0, 0, corner, cross_plates, 0), ALONG_X, (x, support_y, head.beam_z)),
    ]


def _ram(head: Head, y: Array, lift: Array) -> list[Spring]:
    """An overhang below the lower blocks, hollow around the spindle, and a span between the blocks."""
    ram, axis = head.slide.ram, head.slide.z_axis
    upper, lower = axis.arrangement.block_positions
    span, lower_z = lower - upper, head.beam_z - (lower - upper) / 2
    bottom = head.nose_z + head.nose_length + lift
    overhang = np.maximum(lower_z - bottom, 0.0)
    kept_free = ram.length - (ram.ribbed_length or ram.length)
    hollow = np.minimum(overhang, kept_free)
    bare = shared(replace(ram, ribs=frozenset(), tube=None))
    x = head.slide.ram_face_x + ram.shear_center_z
    (about_y, about_z), (along_y, along_z) = ram.second_moments, ram.shear_areas
    between_blocks = (
        (span + axis.lead_in) / (E * ram.area),
        0.0,
        0.0,
        ram.twist(span) / 4,
        span / (3 * E * about_y) + 1 / (span * G * along_z),
        span / (3 * E * about_z) + 1 / (span * G * along_y),
    )
    spans = np.where(overhang < kept_free, kept_free, ram.free_span)
    return [
        *in_base("ram", ram, axis, UPRIGHT, (head.slide.ram_face_x, y, head.beam_z), 1, spans),
        Spring("ram", beam(bare, hollow), UPRIGHT, (x, y, bottom + hollow / 2)),
        Spring("ram", beam(ram, overhang - hollow), UPRIGHT, (x, y, bottom + (hollow + overhang) / 2)),
        Spring("ram", between_blocks, UPRIGHT, (x, y, lower_z)),
    ]


def column_springs(columns: Columns, side: int) -> list[Spring]:
    girder, y, foot_z = columns.girder, side * columns.y, columns.foot_z
    middle = (columns.face_x - girder.shear_center_z, y, foot_z + girder.length / 2)
    return [
        Spring("column_joints", columns.flange.compliances, UPRIGHT, (columns.x, y, foot_z + girder.length)),
        Spring("column", girder.beam(girder.length), UPRIGHT, middle),
        Spring("column_joints", columns.flange.compliances, UPRIGHT, (columns.x, y, foot_z)),
    ]


def table_spring(table: Table, top_z: float) -> Spring:
    """The tool may stand between seats or over an edge. Across, about one and a half spans of the table carry it."""
    slab, pitch, spacing = table.slab, table.seat_pitch, table.spacing
    along, across = slab.lengthwise, slab.crosswise.share(min(1.5 * spacing / slab.length, 1.0))
    sag = max(along.mid_span(pitch), along.cantilever(table.seat_xs[0]))
    sag += max(across.mid_span(spacing), across.cantilever((slab.width - spacing) / 2))
    compliances = (0.0, 0.0, sag, across.mid_span_turn(spacing), along.mid_span_turn(pitch), 0.0)
    return Spring("table", compliances, ALONG_X, (0, 0, top_z - slab.depth / 2))
