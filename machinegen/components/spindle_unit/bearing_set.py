"""A matched set of spindle bearings: what it carries, how stiff it is, and its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from machinegen.catalog import SpindleBearingRow
from machinegen.core.checks import Check
from machinegen.formulas import bearing
from machinegen.formulas.bearing import ARRANGEMENTS, PRELOAD_CLASSES, Arrangement
from machinegen.formulas.constants import RPM
from machinegen.inputs.spindle_drive import Bearings


@dataclass(frozen=True)
class SetLoad:
    """What one cut puts on a set, in SI."""

    speed: float
    share: float
    mean_radial: float
    peak_radial: float
    thrust: float


@dataclass(frozen=True)
class BearingSet:
    place: str  # "front" or "rear"
    row: SpindleBearingRow
    arrangement_name: str
    preload_class: str

    def __str__(self) -> str:
        return (
            f"{self.arrangement.rows} x {self.row.designation}, {self.arrangement_name}, preload {self.preload_class}"
        )

    @property
    def arrangement(self) -> Arrangement:
        return ARRANGEMENTS[self.arrangement_name]

    @property
    def spacer_mm(self) -> float:
        """Between the carrying and the opposing rows. It lets grease or oil in, and is ground to set the preload."""
        return round(self.row.width_mm / 2)

    @property
    def length_mm(self) -> float:
        return self.arrangement.rows * self.row.width_mm + self.spacer_mm

    @property
    def preload(self) -> float:
        return self.row.preloads_n[self._class] * self.arrangement.preload_factor

    @property
    def axial_stiffness(self) -> float:
        return self.row.axial_stiffness_n_per_um[self._class] * 1e6 * self.arrangement.axial_factor

    @property
    def radial_stiffness(self) -> float:
        over_axial = bearing.radial_over_axial_stiffness(self.row.contact_angle_deg, self.preload_class)
        return self.row.axial_stiffness_n_per_um[self._class] * 1e6 * over_axial * self.arrangement.radial_factor

    @property
    def _class(self) -> int:
        return list[str](self.row.preload_classes).index(self.preload_class)

    def speed_check(self, speed: float, keys: Bearings) -> Check:
        row, column = self.row, "grease_speed_rpm" if keys.lubrication == "grease" else "oil_speed_rpm"
        factor = self.arrangement.speed_factors[PRELOAD_CLASSES.index(self.preload_class)]
        other = ', set bearings.lubrication = "oil-air"' if keys.lubrication == "grease" else ""
        return Check(
            f"bearings.{self.place}.speed",
            speed / RPM,
            "at most",
            getattr(row, column) * factor,
            "rpm",
            "One bearing's limit for the lubrication, times NSK's factor for arrangement and preload",
            {
                "lubrication": keys.lubrication,
                "one_bearing_rpm": getattr(row, column),
                "factor": factor,
                "n_dm_mm_per_min": bearing.speed_factor(speed, (row.bore_mm + row.outer_diameter_mm) / 2000),
            },
            f"lower spindle.max_speed{other}, or choose smaller bearings or a lighter preload",
            row.is_estimated(column),
        )

    def lift_off_check(self, thrust: float) -> Check:
        return Check(
            f"bearings.{self.place}.lift_off",
            thrust,
            "at most",
            bearing.lift_off(self.preload, self.arrangement.carrying, self.arrangement.opposing),
            "N",
            "Greatest thrust of a cut, against the force that unloads the opposing rows (Hertz contact)",
            {"preload_n": self.preload, "arrangement": self.arrangement_name},
            f"choose a heavier bearings.{self.place}_preload or the DBD arrangement, or lower the feed of the cuts",
            self.row.is_estimated("preloads_n"),
        )

    def load_checks(self, loads: Sequence[SetLoad], keys: Bearings) -> Iterator[Check]:
        row, layout = self.row, self.arrangement
        carried = [
            bearing.carried_thrust(load.thrust, self.preload, layout.carrying, layout.opposing) for load in loads
        ]
        equivalent = [
            bearing.equivalent_load(
                load.mean_radial,
                load.thrust,
                axial,
                contact_angle_deg=row.contact_angle_deg,
                f0=row.f0,
                static_rating=row.static_load_n,
            )
            for load, axial in zip(loads, carried, strict=True)
        ]
        rating = bearing.set_rating(row.dynamic_load_n, layout.rows)
        advice = f"release bearings.{self.place} and its arrangement, or lighten the cuts and the belt's pull"
        yield Check(
            f"bearings.{self.place}.life",
            bearing.life_hours(rating, equivalent, [load.speed for load in loads], [load.share for load in loads]),
            "at least",
            keys.life / 3600,
            "h",
            "ISO 281 L10h over the cuts, with the belt tensioned and each cut in its worst direction",
            {
                "set_rating_n": rating,
                "greatest_radial_n": max(load.mean_radial for load in loads),
                "greatest_equivalent_n": max(equivalent),
                "preload_n": self.preload,
            },
            advice,
            row.is_estimated("dynamic_load_n"),
        )
        static = max(
            bearing.static_equivalent_load(load.peak_radial, axial, row.contact_angle_deg)
            for load, axial in zip(loads, carried, strict=True)
        )
        yield Check(
            f"bearings.{self.place}.static_safety",
            layout.rows * row.static_load_n / static,
            "at least",
            keys.static_safety,
            "",
            "ISO 76 C0 / P0 at the peak force of the worst cut, with the preload",
            {"set_rating_n": layout.rows * row.static_load_n, "equivalent_n": static},
            advice,
            row.is_estimated("static_load_n"),
        )

    def axial_limit_checks(self, thrust: float, release_force: float) -> Iterator[Check]:
        """The cut pushes on the carrying rows, and a tool release on the opposing ones."""
        carrying, opposing = self.arrangement.carrying, self.arrangement.opposing
        worst = max(
            bearing.carried_thrust(thrust, self.preload, carrying, opposing) / carrying,
            bearing.carried_thrust(release_force, self.preload, opposing, carrying) / opposing,
        )
        if self.row.axial_limit_n:
            yield Check(
                f"bearings.{self.place}.axial_load",
                worst,
                "at most",
                self.row.axial_limit_n,
                "N",
                "On one bearing, against the load at which its balls ride over the raceway's edge",
                {"thrust_n": thrust, "release_force_n": release_force},
                f"release bearings.{self.place}, or choose the DBB arrangement",
                self.row.is_estimated("axial_limit_n"),
            )
