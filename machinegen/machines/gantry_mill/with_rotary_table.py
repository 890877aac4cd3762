"""A gantry mill with a rotary table in the middle of its own table."""

import math
from dataclasses import astuple, replace
from typing import Any

from machinegen.catalog import Catalog
from machinegen.catalog.stock import Stock
from machinegen.components.rotary_axis.keys import RotaryTable
from machinegen.components.rotary_table.builder import PLATE, WORM, BuiltTable, TableMasses, build_table, measure_table
from machinegen.components.rotary_table.checks import TableNeeds
from machinegen.components.rotary_table.layout import TableLayout
from machinegen.components.rotary_table.selection import TableSelector, table_choices, table_pins, table_result
from machinegen.components.rotary_table.sub_plate import Slots, sub_plate, sub_plate_size, sub_plate_thickness
from machinegen.core.accessory import AccessoryKind
from machinegen.core.checks import Check
from machinegen.core.frames import Array, Bounds, Frame, at
from machinegen.core.mass import Scale, combine
from machinegen.core.tree import Group, Machine
from machinegen.errors import InputError
from machinegen.machines.gantry_mill.design import Design
from machinegen.machines.gantry_mill.designer import MillDesigner
from machinegen.machines.gantry_mill.layout import Layout
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.results.sections import Sections
from machinegen.structure.girder import DENSITY

PREFIX = "rotary_table."
NOSE_ROOM_MM = 20.0  # over the rotary table, at the end of Z's overtravel


class RotaryMillDesigner(MillDesigner):
    """The rotary table does not depend on the mill, so it is settled on its own measured masses first."""

    def __init__(self, design: Design, keys: RotaryTable, catalog: Catalog) -> None:
        self._given = design, keys, catalog

    def prepare(self, scale: Scale) -> None:
        design, keys, catalog = self._given
        self.axis = "a" if keys.table.mounting == "upright" else "c"
        selector = TableSelector(_table_needs(design, keys, self.axis), catalog)
        self.rotary, alone, masses = _settled(selector, catalog, scale)
        self.loaded = selector.loaded(self.rotary, masses)
        self.raised = sub_plate_thickness(self.rotary, Stock(catalog))
        groups = alone.housing, *alone.bodies.values()
        self.outline = Bounds.union(instance.bounds for group in groups for instance in group.walk())
        self.centre = combine(map(scale.group, groups)).center_mm
        super().__init__(Needs(self._with_room(design), catalog))

    def _with_room(self, design: Design) -> Design:
        """The nose stays over the rotary table, and the workpiece's centre rises with it."""
        top, on_plate = self.raised + self.outline.high[2], self.rotary.plate_z[1] + 500 * self.loaded.needs.height
        least = math.ceil(top + design.axes.z.overtravel_mm + NOSE_ROOM_MM)
        if design.spindle.lowest and 1000 * design.spindle.lowest < least - 1e-6:
            raise InputError(
                f"spindle.lowest: the nose would meet the rotary table; give at least {least} mm, or remove it"
            )
        centre = self.raised + self.rotary.on_ground.point((0, 0, on_plate))[2]
        spindle = design.spindle.model_copy(update={"lowest": design.spindle.lowest or least / 1000})
        workpiece = design.workpiece.model_copy(update={"height": design.workpiece.height or centre / 500})
        return design.model_copy(update={"spindle": spindle, "workpiece": workpiece})

    def estimate(self, layout: Layout) -> Masses:
        x, y = sub_plate_size(self.rotary, _slots(layout))
        kg = self.loaded.masses.total + DENSITY * (x[1] - x[0]) * (y[1] - y[0]) * self.raised
        return _carrying(super().estimate(layout), kg, self.centre + _middle(layout).shifted(z=self.raised).origin)

    def build(self, selection: Layout) -> Machine:
        machine, middle = super().build(selection), _middle(selection)
        carrier = "frame" if self.needs.portal_moves else "table"
        table = build_table(self.rotary, self.needs.catalog, self.axis, middle.shifted(z=self.raised), carrier)
        plate = replace(sub_plate(self.rotary, _slots(selection), self.needs.stock), frame=middle)
        machine.bodies[carrier].groups.append(Group("rotary-table", groups=[plate, table.housing]))
        machine.bodies |= table.bodies
        machine.joints[self.axis] = table.joint
        machine.geared |= table.geared
        machine.accessories += [item for item in table.accessories if item.kind is not AccessoryKind.MOUNTING_SCREW]
        return machine

    def measure(self, selection: Layout, machine: Machine, scale: Scale) -> Masses:
        """The rotary table's housing is part of the mill's table already; its two bodies are not."""
        added = combine(scale.group(machine.bodies[body]) for body in (PLATE, WORM))
        return _carrying(super().measure(selection, machine, scale), added.mass_kg, added.center_mm)

    def check(self, selection: Layout, measured: Masses) -> list[Check]:
        slab, (x, y) = selection.table.slab, sub_plate_size(self.rotary, _slots(selection))
        smaller = f"or choose a smaller {PREFIX}table.diameter"
        fits = {
            "length": (2 * max(map(abs, x)), slab.length, "The sub-plate against the mill's table", "table.length"),
            "width": (2 * y[1], slab.width, "The sub-plate against the mill's table", "table.width"),
            "passage": (
                2 * max(-self.outline.low[1], self.outline.high[1]),
                selection.passage,
                "Twice its greatest reach from the table's middle, motor included, against the portal's opening",
                "table.width and axes.y.travel",
            ),
        }
        mounting = (
            Check(f"{self.axis}.mounting.{what}", size, "at most", room, "mm", method, {}, f"Raise {key}, {smaller}.")
            for what, (size, room, method, key) in fits.items()
        )
        return [*super().check(selection, measured), *self.loaded.checks(), *mounting]

    def choices(self, selection: Layout) -> dict[str, str]:
        own = {f"{self.axis}.{what}": choice for what, choice in table_choices(self.rotary).items()}
        return super().choices(selection) | own

    def sections(self, selection: Layout, measured: Masses) -> Sections:
        mill = super().sections(selection, measured)
        axes = {**mill.axes, self.axis: table_result(self.loaded, _middle(selection).shifted(z=self.raised))}
        if not self.needs.portal_moves:
            axes["x"] = replace(axes["x"], bodies=[*axes["x"].bodies, PLATE, WORM])
        return replace(mill, axes=axes)

    def pins(self, selection: Layout) -> dict[str, Any]:
        return super().pins(selection) | {PREFIX + key: value for key, value in table_pins(self.rotary).items()}


def _table_needs(design: Design, keys: RotaryTable, axis: str) -> TableNeeds:
    """The mill's workpiece is the heaviest that stands on either table."""
    needs = TableNeeds(keys, axis, PREFIX)
    if (keys.workpiece.mass or 0) > design.workpiece.mass:
        raise InputError(f"{PREFIX}workpiece.mass is more than workpiece.mass, which sizes the mill; raise that")
    workpiece = keys.workpiece.model_copy(update={"mass": min(needs.payload, design.workpiece.mass)})
    return replace(needs, keys=keys.model_copy(update={"workpiece": workpiece}))


def _settled(selector: TableSelector, catalog: Catalog, scale: Scale) -> tuple[TableLayout, BuiltTable, TableMasses]:
    built: dict[TableLayout, tuple[BuiltTable, TableMasses]] = {}
    layout = selector.select()
    while layout not in built:
        table = build_table(layout, catalog, selector.needs.axis)
        masses = measure_table(layout, table.housing, table.bodies, scale)
        built[layout] = table, masses
        layout = selector.select(layout, masses)
    return layout, *built[layout]


def _middle(layout: Layout) -> Frame:
    return at(*layout.table_frame.point((layout.table.slab.length / 2, 0, 0)))


def _slots(layout: Layout) -> Slots:
    width, undercut_width, undercut_height, depth = astuple(layout.table.slot)
    return Slots(width, undercut_width, undercut_height, depth, layout.table.slot_ys)


def _carrying(masses: Masses, kg: float, centre: Array) -> Masses:
    own, centres = masses.kg["table"], dict(masses.centers_mm)
    if "table" in centres:
        centres["table"] = (own * centres["table"] + kg * centre) / (own + kg)
    return replace(masses, kg={**masses.kg, "table": own + kg}, centers_mm=centres)
