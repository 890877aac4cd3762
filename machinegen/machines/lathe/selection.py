"""Axes and layout depend on each other, so they are chosen in turn. No solid is built here."""

from collections.abc import Iterator
from dataclasses import replace

from machinegen.catalog.selection import choose, selectable
from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.candidates import candidates
from machinegen.components.feed_axis.selection import select
from machinegen.components.spindle_head.layout import HousingLayout
from machinegen.errors import InputError
from machinegen.inputs.units import mm
from machinegen.machines.lathe.frame_checks import bed_checks, foot_check, sway_check
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loads import Masses, axis_cases, estimate
from machinegen.machines.lathe.needs import AXES, Needs
from machinegen.machines.lathe.tailstock import select_tailstock

ROUNDS_ON_ESTIMATES = 3
BED_DEPTHS = (0.6, 1.5)  # the least and the most, in widths
DEEPEST_BED = 700.0
BED_WALLS = (1.0, 1.4, 1.8)  # times the usual one
LEAST_TUBE = 0.2  # of the swing
STUD_ROOM_MM = 4.0  # inside a leg


def first_layout(needs: Needs, head: HousingLayout) -> Layout:
    x, z = (candidates(needs.catalog, needs.pins[name], f"axes.{name}", False).first_guess(False) for name in AXES)
    tube, foot = next(iter(needs.catalog.square_tubes)), next(iter(needs.catalog.feet))
    layout = Layout(needs, head, x, z, select_tailstock(needs), needs.swing, _bed_walls(needs)[0], tube, foot)
    for _ in range(ROUNDS_ON_ESTIMATES):
        before, layout = layout, _with_axes(layout, estimate(layout), False)
        if layout == before:
            break
    layout = _with_bed(layout)
    return _fitting(_with_stand(layout, estimate(layout).machine_kg, False))


def next_layout(last: Layout, head: HousingLayout, masses: Masses, keep_passing: bool) -> Layout:
    layout = _with_bed(replace(_with_axes(last, masses, keep_passing), low_head=head))
    return _fitting(_with_stand(layout, masses.machine_kg, keep_passing))


def _with_axes(layout: Layout, masses: Masses, keep_passing: bool) -> Layout:
    cases = axis_cases(layout, masses)
    return replace(layout, x=select(cases["x"], layout.x, keep_passing), z=select(cases["z"], layout.z, keep_passing))


def _bed_walls(needs: Needs) -> list[float]:
    keys = needs.design.bed
    usual = max(needs.swing / 32, 8) * (1.5 if keys.construction == "cast" else 1)
    return [needs.stock.plate(wall) for wall in ([mm(keys.plate)] if keys.plate else (usual * n for n in BED_WALLS))]


def _with_bed(layout: Layout) -> Layout:
    """A deeper bed comes before thicker walls."""

    def beds() -> Iterator[Layout]:
        for wall in _bed_walls(layout.needs):
            walled = replace(layout, bed_wall=wall)
            least, most = (int(min(round_up(share * walled.bed.width, 10), DEEPEST_BED)) for share in BED_DEPTHS)
            pinned = layout.needs.design.bed.depth
            for depth in [mm(pinned)] if pinned else range(least, most + 1, 10):
                yield replace(walled, bed_depth=max(depth, walled.least_bed_depth))

    return choose(beds(), bed_checks)


def _with_stand(layout: Layout, machine_kg: float, keep_passing: bool) -> Layout:
    needs, keys = layout.needs, layout.needs.design.stand
    feet = sorted(selectable(needs.catalog.feet, keys.foot, "stand.foot"), key=lambda row: row.load_n)
    standing = (replace(layout, foot=row) for row in [layout.foot] * keep_passing + feet)
    layout = choose(standing, lambda each: [foot_check(each, machine_kg)])
    tubes = [
        row
        for row in selectable(needs.catalog.square_tubes, keys.tube, "stand.tube")
        if row.size_mm - 2 * row.wall_mm >= layout.foot.stud_diameter_mm + STUD_ROOM_MM
        and (keys.tube or row.size_mm >= LEAST_TUBE * needs.swing)
    ]
    if not tubes:
        raise InputError(
            "stand.tube: the foot's stud does not fit inside it; pin a larger tube or a smaller stand.foot"
        )
    tubes.sort(key=lambda row: row.wall_mm * (row.size_mm - row.wall_mm))
    framed = (replace(layout, tube=row) for row in [layout.tube] * keep_passing + tubes)
    return choose(framed, lambda each: [sway_check(each, machine_kg)])


def _fitting(layout: Layout) -> Layout:
    """A pinned size gives way to the parts that are tried, and is refused if it is too small for the chosen ones."""
    design = layout.needs.design
    sizes = {
        "bed.depth": (design.bed.depth, layout.bed_depth, "the plates and the Z screw's bearing plate need"),
        "stand.centre_height": (design.stand.centre_height, layout.axis_z, "the bed and the stand need"),
    }
    for name, axis in layout.needs.axes.items():
        sizes[f"axes.{name}.rail_spacing"] = axis.rail_spacing, layout.rail_spacing(name), "the screw's parts need"
    for key, (pinned, used, cause) in sizes.items():
        if pinned and used > mm(pinned) + 1e-6:
            raise InputError(f"{key}: {cause} {used:g} mm; raise it, or remove it")
    return layout
