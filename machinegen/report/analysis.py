"""The figures of an analysis as the report and the terminal give them."""

from collections.abc import Mapping

from machinegen.report.charts import Plot, Series
from machinegen.report.numbers import number
from machinegen.results.analysis import Mode, Refined, RibPattern, Sag, SolvedPattern, WholeFigures

ROUGH = 0.1  # a figure that changed by more under refinement is marked


def change(entry: Refined) -> str:
    return f"{round(100 * entry.change, 1) + 0.0:+.1f} %"


def figure(entry: Refined) -> str:
    return f"{number(entry.value, 3)} ({change(entry)})"


def is_rough(entry: Refined) -> bool:
    return bool(abs(entry.change) > ROUGH)


def pose_text(pose: Mapping[str, float]) -> str:
    return " ".join(f"{axis}={position:.0f}" for axis, position in pose.items())


def rib_name(row: RibPattern) -> str:
    return " + ".join(row.ribs) or "none"


def rib_columns(row: SolvedPattern) -> list[tuple[str, Refined, Refined]]:
    """Each heading, with its figure and the figure per kilogram."""
    per_kg = row.per_kg
    return [
        ("Bending across the face, N/µm", row.bending_n_per_um["y"], per_kg.bending_n_per_um["y"]),
        ("Bending out of the face, N/µm", row.bending_n_per_um["z"], per_kg.bending_n_per_um["z"]),
        ("Torsion, N·m/mrad", row.torsion_nm_per_mrad, per_kg.torsion_nm_per_mrad),
        ("First frequency, Hz", row.free_frequencies_hz[0], per_kg.first_frequency_hz),
    ]


def best_per_kg(rows: list[SolvedPattern]) -> list[float]:
    return [max(per_kg.value for _, _, per_kg in column) for column in zip(*map(rib_columns, rows), strict=True)]


def sag_plot(axis: str, sag: Sag) -> Plot:
    """From the middle of the travel, since a constant sag is taken out when the machine is set up."""
    series = []
    for way, entries in sag.tool.items():
        values = [entry.value - entries[len(entries) // 2].value for entry in entries]
        name = f"along {way.upper()}: range {figure(sag.range[way])}"
        series.append(Series(name, list(zip(sag.position_mm, values, strict=True))))
    return Plot(f"Sag over the {axis.upper()} travel", "Position, mm", "Tool against work, µm", series)


def spectrum(whole: WholeFigures) -> Plot:
    """Cuts far above the highest mode would squeeze the modes together, and are left to the table."""
    highest = whole.modes[-1].frequency_hz.value
    modes = [
        Series(f"mode {index}", [(mode.frequency_hz.value, 100 * _at_tool(mode))])
        for index, mode in enumerate(whole.modes, 1)
    ]
    top = max(mode.points[0][1] for mode in modes)
    cuts = [
        Series(cut.name, [(cut.frequency_hz, 0), (cut.frequency_hz, top)], dashed=True)
        for cut in whole.excitations
        if cut.frequency_hz < 3 * highest
    ]
    return Plot("Modes and tooth passing", "Frequency, Hz", "Share of the tool's compliance, %", modes + cuts)


def _at_tool(mode: Mode) -> float:
    return float(max(share.value for share in mode.tool_compliance_share.values()))
