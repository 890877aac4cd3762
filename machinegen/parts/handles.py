"""Clamp levers and handwheels."""

import math
from collections.abc import Iterable

from machinegen.core.features import Hole
from machinegen.core.frames import Frame, Y, at
from machinegen.core.materials import BLACKENED, CAST_IRON, GROUND
from machinegen.core.part import Part
from machinegen.core.shapes import cylinder, on_circle, stepped, turned
from machinegen.parts.made import machined

LEVER_RISE_DEG = 12.0
GRIP_THREAD_MM = 8.0


def clamp_lever(name: str, thread: float, stud: float, arm: float, hub: float = 0.0) -> Part:
    """The stud runs from its end at z = 0 up to a hub, `hub` higher than usual. The arm points along +x."""
    height, rod, rise = hub + 1.8 * thread, 0.4 * thread, math.radians(LEVER_RISE_DEG)
    along = Frame((0, 0, stud + height - 0.9 * thread), Y, (math.cos(rise), 0, math.sin(rise)))
    knob = [(rod, 0.65 * arm), (1.6 * rod, 0.72 * arm), (2 * rod, arm - rod), (1.3 * rod, arm), (0, arm)]
    handle = turned([(0, 0), (rod, 0), *knob]).placed(along)
    shape = stepped((thread, stud), (2.2 * thread, height)).joined(handle)
    return machined(name, shape, f"Clamp screw M{thread:g} with its lever", color=BLACKENED)


def handwheel_rim(radius: float) -> float:
    """The side of the rim's section."""
    return max(14, round(0.2 * radius))


def handwheel(name: str, radius: float, bore: float, hub_length: float, holes: Iterable[Hole]) -> Part:
    """From its hub at z = 0. The rim's outer face is level with the hub's."""
    rim, hub, end = handwheel_rim(radius), bore, hub_length
    web = end - rim / 2 - 3, end - rim / 2 + 3
    profile = [
        *((bore / 2, 0), (hub, 0), (hub, web[0]), (radius - rim, web[0]), (radius - rim, end - rim)),
        *((radius - 3, end - rim), (radius, end - rim + 3), (radius, end - 2), (radius - 2, end)),
        *((radius - rim, end), (radius - rim, web[1]), (hub, web[1]), (hub, end), (bore / 2, end)),
    ]
    free = radius - rim - hub
    openings = (cylinder(0.75 * free, web, at(x, y)) for x, y in on_circle(2 * hub + free, range(30, 390, 90)))
    return machined(name, turned(profile).cut(*openings), "Handwheel", holes, color=GROUND, material=CAST_IRON)


def grip(name: str, thread_length: float) -> Part:
    """From its shoulder at z = 0 up, with a stud below."""
    stud = GRIP_THREAD_MM / 2
    profile = [(0, -thread_length), (stud, -thread_length), (stud, 0), (6, 0), (6, 10), (10, 45), (7, 58), (0, 58)]
    return machined(name, turned(profile), "Handle of the handwheel", color=BLACKENED)
