"""A bearing that takes radial force, thrust and tilting moment alone: crossed roller, or axial-radial."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from machinegen.catalog import RotaryBearingRow
from machinegen.core.checks import Check
from machinegen.formulas import life
from machinegen.formulas.constants import RPM

FRICTION = 0.004
ROLLER_EXPONENT = 10 / 3


@dataclass(frozen=True)
class BearingLoad:
    radial: float
    axial: float
    moment: float

    def crossed_static(self, pitch: float) -> float:
        """P0 = Fr + 2 M / dp + 0.44 Fa."""
        return self.radial + 2 * self.moment / pitch + 0.44 * self.axial

    def crossed_dynamic(self, pitch: float) -> float:
        """P = X (Fr + 2 M / dp) + Y Fa."""
        radial = self.radial + 2 * self.moment / pitch
        return radial + 0.45 * self.axial if self.axial <= 1.5 * radial else 0.67 * (radial + self.axial)

    def on_axial_row(self, pitch: float) -> float:
        """Fa + 4 M / dp: the centred thrust that loads a roller as much, with the load varying as a cosine."""
        return self.axial + 4 * self.moment / pitch


def life_hours(rating: float, load: float, mean_speed: float) -> float:
    return life.revolutions(rating, load, ROLLER_EXPONENT) * math.tau / mean_speed / 3600


def friction_torque(row: RotaryBearingRow, load: BearingLoad) -> float:
    pitch = row.pitch_diameter_mm / 1000
    return row.friction_torque_nm + FRICTION * (load.radial + load.on_axial_row(pitch)) * pitch / 2


def bearing_checks(
    name: str,
    row: RotaryBearingRow,
    load: BearingLoad,
    *,
    speed: float,
    mean_speed: float,
    hours: float,
    safety: float,
    advice: str,
) -> Iterator[Check]:
    """`load` holds the greatest of each component, and is taken to act all the time."""
    pitch = row.pitch_diameter_mm / 1000
    radial = row.radial_dynamic_load_n, row.radial_static_load_n
    if row.type == "crossed-roller":
        formulas = "X (Fr + 2 M / dp) + Y Fa", "Fr + 2 M / dp + 0.44 Fa"
        rows = {"": (radial, (load.crossed_dynamic(pitch), load.crossed_static(pitch)), formulas)}
    else:
        axial = row.axial_dynamic_load_n, row.axial_static_load_n
        rows = {
            "axial_": (axial, (load.on_axial_row(pitch),) * 2, ("Fa + 4 M / dp",) * 2),
            "radial_": (radial, (load.radial,) * 2, ("Fr",) * 2),
        }
    inputs = {"Fr_n": load.radial, "Fa_n": load.axial, "M_nm": load.moment, "dp_mm": row.pitch_diameter_mm}
    for which, ((dynamic, static), (p, p0), (for_life, at_rest)) in rows.items():
        estimated = which != "radial_" and row.is_estimated("pitch_diameter_mm")
        method, found = f"C0 / P0, with P0 = {at_rest}", static / p0 if p0 else math.inf
        given = {**inputs, "C0_n": static}
        yield Check(f"{name}.{which}static_safety", found, "at least", safety, "", method, given, advice, estimated)
        method, found = f"ISO 281 L10h at the mean speed, with P = {for_life}", life_hours(dynamic, p, mean_speed)
        given = {**inputs, "C_n": dynamic, "mean_speed_rpm": mean_speed / RPM}
        yield Check(f"{name}.{which}life", found, "at least", hours, "h", method, given, advice, estimated)
    method, estimated = "The axis's speed against the bearing's limit", row.is_estimated("max_speed_rpm")
    yield Check(f"{name}.speed", speed / RPM, "at most", row.max_speed_rpm, "rpm", method, {}, advice, estimated)
