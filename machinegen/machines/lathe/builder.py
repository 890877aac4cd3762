"""The solids of the whole lathe, and what is measured on them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from machinegen.catalog.stock import round_up
from machinegen.components.feed_axis.solids import axis_accessories, turning_inertia
from machinegen.components.spindle_head.builder import MeasuredHead, build_head, measure_head
from machinegen.core.accessory import Accessory, AccessoryKind
from machinegen.core.frames import Bounds
from machinegen.core.mass import Scale
from machinegen.core.tree import Group, Instance, Joint, Machine
from machinegen.machines.lathe.base import Footprint, build_bed, build_stand
from machinegen.machines.lathe.carriage import build_saddle, build_slide
from machinegen.machines.lathe.enclosure import Enclosure
from machinegen.machines.lathe.guard import Guard
from machinegen.machines.lathe.layout import Layout
from machinegen.machines.lathe.loads import DIRECTIONS, SADDLE, SLIDE, Masses
from machinegen.machines.lathe.tailstock_builder import build_tailstock

BASE = "base"
WALL_GAP_MM = 30.0  # between the enclosure and all inside it
LEAST_HEADROOM_MM = 300.0  # over the axis, for the window


@dataclass(frozen=True)
class Measured:
    head: MeasuredHead
    masses: Masses
    capacity: Mapping[str, float]  # in mm, by the keys of [capacity]


def build_lathe(layout: Layout) -> Machine:
    needs, guard = layout.needs, Guard(layout.needs)
    head = build_head(layout.head, needs.catalog, layout.head_frame)
    carriage = build_slide(layout)
    bodies = {BASE: Group(BASE, groups=[build_bed(layout)]), **head.bodies}
    bodies |= {SADDLE: build_saddle(layout), SLIDE: carriage, "tailstock": build_tailstock(layout)}
    chain = {"x": (SADDLE, SLIDE), "z": (BASE, SADDLE)}
    joints = {
        name: Joint(name, *chain[name], DIRECTIONS[name], axis.arrangement.travel, axis.arrangement.overtravel)
        for name, axis in layout.axes.items()
    }
    machine = Machine(bodies, dict(joints), accessories=[*head.accessories, *_accessories(layout, guard)])

    footprint, rim_holes = _footprint(layout, machine), []
    if needs.design.enclosure.enabled:
        enclosure = Enclosure(layout, footprint, guard)
        bodies["enclosure"] = enclosure.build()
        rim_holes = [hole for joint in enclosure.rim_joints for hole in joint.tapped_holes]
    bodies[BASE].groups.append(build_stand(layout, footprint, rim_holes))
    return machine


def measure_lathe(layout: Layout, machine: Machine, scale: Scale) -> Measured:
    weighed = {name: scale.group(body) for name, body in machine.bodies.items()}
    masses = Masses(
        {name: weighed[name].mass_kg for name in (SADDLE, SLIDE)},
        {name: weighed[name].center_mm for name in (SADDLE, SLIDE)},
        sum(body.mass_kg for body in weighed.values()),
        {name: turning_inertia(name, axis, scale) for name, axis in layout.axes.items()},
    )
    capacity = _capacity(layout, machine, machine.group("cross-slide-unit"))
    return Measured(measure_head(layout.head, machine, scale), masses, capacity)


def _footprint(layout: Layout, machine: Machine) -> Footprint:
    """Around all that the machine and the swing sweep."""
    far = {name: axis.arrangement.travel + axis.run_out for name, axis in layout.axes.items()}
    swept = Bounds.union(
        instance.bounds for pose in (dict.fromkeys(far, 0.0), far) for instance in machine.instances(pose)
    )
    radius = layout.needs.swing / 2
    left, front, right, rear, top = (
        round_up(reach + WALL_GAP_MM, 10)
        for reach in (
            *(-swept.low[0], max(-swept.low[1], radius), swept.high[0], max(swept.high[1], radius)),
            max(swept.high[2], layout.axis_z + max(radius, LEAST_HEADROOM_MM)),
        )
    )
    return Footprint((-left, right), (-front, rear), top)


def _capacity(layout: Layout, machine: Machine, slide: Group) -> dict[str, float]:
    def named(body: str, ending: str) -> Bounds:
        return next(each.bounds for each in machine.bodies[body].walk() if each.part.name.endswith(ending))

    def clear_diameter(instances: Iterable[Instance], across: bool) -> float:
        """Without `across`, as if each part lay right under the axis."""
        boxes = [instance.bounds for instance in instances]
        return 2 * min(
            math.hypot(
                across * max(box.low[1], -box.high[1], 0),
                max(box.low[2] - layout.axis_z, layout.axis_z - box.high[2], 0),
            )
            for box in boxes
        )

    jaws, point = named("headstock", "jaw").high[0], named("tailstock", "centre").low[0]
    fixed = (each for name in (BASE, "enclosure") if name in machine.bodies for each in machine.bodies[name].walk())
    return {
        "swing": clear_diameter(
            (each for each in fixed if each.bounds.high[0] > jaws and each.bounds.low[0] < point), True
        ),
        "swing_over_slide": min(
            clear_diameter(machine.bodies[SADDLE].walk(), True), clear_diameter(slide.walk(), False)
        ),
        "between_centres": point - jaws,
    }


def _accessories(layout: Layout, guard: Guard) -> list[Accessory]:
    """The tailstock shares the Z rails, so they have no cover."""
    items = [item for name, axis in layout.axes.items() for item in axis_accessories(name, axis, covered=name != "z")]
    items.append(
        Accessory(AccessoryKind.SEAL, "Z block scraper", 8, "one for each block of the saddle and the tailstock")
    )
    items.append(Accessory(AccessoryKind.ENCODER, "Spindle encoder", 1, "for threading and for feed a revolution"))
    items.append(
        Accessory(AccessoryKind.LOCKNUT, "Foot locknut", 2 * len(layout.foot_xs), f"M{layout.foot.stud_diameter_mm:g}")
    )
    if layout.needs.design.enclosure.enabled:
        return [
            *items,
            Accessory(AccessoryKind.INTERLOCK, "Door interlock with guard locking", 1, "stops spindle and axes"),
        ]
    return [
        *items,
        Accessory(
            AccessoryKind.GUARD, "Guard", 1, f"left out of the model; it must be of class {guard.row.designation}"
        ),
    ]
