"""The tailstock's sizes and checks. Millimetres and newtons."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from machinegen.catalog import Catalog, MorseTaperRow
from machinegen.catalog.selection import choose, selectable
from machinegen.catalog.stock import round_up
from machinegen.components.turning import keys
from machinegen.core.checks import Check, Topic
from machinegen.errors import InputError
from machinegen.formulas.constants import GRAVITY
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.lead_screw import LeadScrew
from machinegen.formulas.shaft import second_moment
from machinegen.inputs.units import mm, mm_or
from machinegen.structure.girder import E

QUILLS = (40, 50, 63, 80, 100, 125)
SCREWS = tuple(LeadScrew(*size) for size in ((10, 2), (12, 3), (16, 4), (20, 4), (24, 5)))
QUILL_OUT = 5.0  # of the barrel, when it is drawn in
COLLAR = 5.0  # the screw's, behind the quill
LEAST_WALL = 6.0  # of the quill
CENTRE_HALF_ANGLE = math.radians(30)
FLANK_PRESSURE = 10.0  # N/mm2, on bronze at hand speed
RIM_FORCE, LEVER_FORCE = 100.0, 200.0  # of a hand
CLAMP_FRICTION, CLAMP_SAFETY = 0.15, 1.25
TORQUE_FACTOR = 0.2  # tightening torque over force and diameter


@dataclass(frozen=True)
class Tailstock:
    quill: float
    taper: MorseTaperRow
    screw: LeadScrew
    stroke: float

    @property
    def point_length(self) -> float:
        """Of the centre, out of the quill."""
        return round(2.2 * self.taper.gauge_diameter_mm)

    @property
    def nut(self) -> tuple[float, float]:
        """Diameter and length."""
        return self.screw.diameter + 10, 2.5 * self.screw.diameter

    @property
    def collar_diameter(self) -> float:
        return self.screw.diameter + 8

    @property
    def quill_length(self) -> float:
        """The screw stays clear of the centre, and 2.5 diameters stay in the barrel."""
        inside = self.taper.shank_length_mm + 3 + self.stroke + self.nut[1]
        return math.ceil(max(inside, QUILL_OUT + self.stroke + 2.5 * self.quill))

    @property
    def barrel_length(self) -> float:
        return self.quill_length - QUILL_OUT + 2 + COLLAR

    @property
    def barrel_wall(self) -> float:
        return 14.0 if self.quill <= 63 else 18.0

    @property
    def half_barrel(self) -> float:
        return self.quill / 2 + self.barrel_wall

    @property
    def wheel_radius(self) -> float:
        return max(round_up(1.25 * self.quill, 5), 60.0)

    @property
    def clamp_thread(self) -> float:
        return 10.0 if self.quill <= 63 else 12.0

    @property
    def lever(self) -> float:
        return 2 * self.quill

    @property
    def compliance(self) -> float:
        """In mm/N at the point: the centre and the extended quill, as a stepped cantilever in a rigid barrel."""
        point, gauge = self.point_length, self.taper.gauge_diameter_mm
        whole = point + QUILL_OUT + self.stroke
        return (point**3 / second_moment(gauge, 0) + (whole**3 - point**3) / second_moment(self.quill, gauge)) / (3 * E)


@dataclass(frozen=True, eq=False)
class TailstockDuty:
    """What a tailstock must do: steady a bar of `bar_kg` under the cuts, with `least_stiffness` in N/m."""

    keys: keys.Tailstock
    swing: float
    cuts: Mapping[str, CutResult]
    bar_kg: float
    least_stiffness: float

    @property
    def thrust(self) -> float:
        """Return what keeps the work on the centre. A cut beside it, half the weight and the feed all wedge it out."""
        weight = self.bar_kg * GRAVITY / 2
        wedge = math.tan(CENTRE_HALF_ANGLE)
        return max((cut.plane_force + weight) * wedge + cut.axial_force for cut in self.cuts.values())


def tailstock_checks(duty: TailstockDuty, stock: Tailstock) -> Iterator[Check]:
    """Check the quill, its screw, the handwheel and the clamp."""
    force = duty.thrust
    larger = "release tailstock.quill, tailstock.taper and tailstock.screw, or lighten the cuts"
    yield Check(
        "tailstock.stiffness",
        1e-3 / stock.compliance,
        "at least",
        duty.least_stiffness / 1e6,
        "N/um",
        "At the centre's point: centre and quill as a stepped cantilever, with the quill out",
        {"quill_mm": stock.quill, "stroke_mm": stock.stroke, "taper": stock.taper.designation},
        "release tailstock.quill and tailstock.taper, shorten tailstock.stroke, or lower tailstock.stiffness",
        topic=Topic.STIFFNESS,
    )
    yield Check(
        "tailstock.screw.pressure",
        stock.screw.flank_pressure(force, stock.nut[1]),
        "at most",
        FLANK_PRESSURE,
        "MPa",
        "p = 2 F / (pi d2 m) on the nut, with F = (cutting force + half the bar's weight) tan 30 deg + feed force",
        {"thrust_n": force, "screw": str(stock.screw), "nut_length_mm": stock.nut[1], "bar_kg": duty.bar_kg},
        larger,
    )
    torque = stock.screw.torque(force, (stock.collar_diameter + stock.screw.diameter) / 2)
    yield Check(
        "tailstock.handwheel",
        torque / stock.wheel_radius,
        "at most",
        RIM_FORCE,
        "N",
        "The force on the rim that gives the thrust, with the friction of thread and collar",
        {"thrust_n": force, "torque_nm": torque / 1000, "radius_mm": stock.wheel_radius},
        larger,
    )
    grip = LEVER_FORCE * stock.lever / (TORQUE_FACTOR * stock.clamp_thread)
    yield Check(
        "tailstock.clamp",
        2 * CLAMP_FRICTION * grip / force,
        "at least",
        CLAMP_SAFETY,
        "",
        "Friction of two clamp screws on the bed's sides, tightened by hand, over the thrust",
        {"thrust_n": force, "screw_force_n": grip, "friction": CLAMP_FRICTION, "hand_force_n": LEVER_FORCE},
        larger,
    )


def select_tailstock(duty: TailstockDuty, catalog: Catalog) -> Tailstock:
    """The thinnest quill from a seventh of the swing, with the thinnest screw, that passes."""
    keys = duty.keys
    stroke = mm_or(keys.stroke, round_up(duty.swing / 4, 10))
    tapers = sorted(selectable(catalog.morse_tapers, keys.taper), key=lambda row: row.gauge_diameter_mm)
    options = []
    for quill in [mm(keys.quill)] if keys.quill else [size for size in QUILLS if size >= duty.swing / 7]:
        taper = [tapers[0], *(row for row in tapers if row.gauge_diameter_mm <= quill / 2)][-1]
        stocks = (Tailstock(quill, taper, screw, stroke) for screw in SCREWS if keys.screw in (None, str(screw)))
        options += [each for each in stocks if max(taper.gauge_diameter_mm, each.nut[0]) + 2 * LEAST_WALL <= quill]
    if not options:
        raise InputError("tailstock.quill: it leaves no wall around the taper or the nut; thicken it, or remove a pin")
    return choose(options, lambda each: tailstock_checks(duty, each))
