"""A motor spindle against the cuts: constant torque up to its rated power, then constant power."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from machinegen.catalog import RoundSpindleRow, SpindleRow
from machinegen.core.checks import Check
from machinegen.formulas.constants import RPM
from machinegen.formulas.cutting import CutResult


def spindle_checks(row: SpindleRow | RoundSpindleRow, cuts: Mapping[str, CutResult], remedy: str) -> Iterator[Check]:
    """Torque up to `torque_nm` and power up to `power_kw` together keep a cut under the curve."""
    demands = {
        "torque": ({name: cut.torque for name, cut in cuts.items()}, "torque_nm", "N m", "T = Ft D / 2, mean"),
        "power": ({name: cut.power / 1000 for name, cut in cuts.items()}, "power_kw", "kW", "P = Ft vc, mean"),
        "speed": (
            {name: cut.spindle_speed / RPM for name, cut in cuts.items()},
            "max_speed_rpm",
            "rpm",
            "n = vc / pi D",
        ),
    }
    for what, (values, column, unit, formula) in demands.items():
        worst = max(values, key=values.__getitem__)
        yield Check(
            f"spindle.{what}",
            values[worst],
            "at most",
            getattr(row, column),
            unit,
            f"{formula}, of the cut that asks most, against the continuous rating (forces after Kienzle)",
            {"cut": worst},
            f"Ease cuts.{worst}, or {remedy}.",
            row.is_estimated(column),
        )


def spindle_plot(row: SpindleRow | RoundSpindleRow, cuts: Mapping[str, CutResult]) -> dict[str, Any]:
    """The `curves` and `cuts` of result.json."""
    corner_rpm = row.power_kw * 1000 / row.torque_nm / RPM
    speeds = [0.0, *np.geomspace(corner_rpm, row.max_speed_rpm, 24).tolist()]
    torques = [row.torque_nm * corner_rpm / max(speed, corner_rpm) for speed in speeds]

    def point(speed_rpm: float, torque: float) -> dict[str, float]:
        return {"speed_rpm": speed_rpm, "torque_nm": torque, "power_kw": torque * speed_rpm * RPM / 1000}

    return {
        "curves": {"continuous": [point(*pair) for pair in zip(speeds, torques, strict=True)]},
        "cuts": [
            {"name": name, **point(cut.spindle_speed / RPM, cut.torque), "force_n": cut.plane_force}
            for name, cut in cuts.items()
        ],
    }
