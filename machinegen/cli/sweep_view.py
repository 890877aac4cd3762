"""A sweep in the terminal: a line for each design as it finishes, and then the best of them."""

import time
from collections.abc import Sequence

from machinegen.cli.console import columns, note
from machinegen.report.numbers import number, percent
from machinegen.sweep.criteria import MASS, Criterion
from machinegen.sweep.findings import Findings, Row
from machinegen.sweep.outcome import Outcome
from machinegen.sweep.plan import Candidate

LISTED = 10


class Progress:
    def __init__(self) -> None:
        self.kept = 0  # results that a later run will find
        self._total = self._done = self._run = 0
        self._start = time.monotonic()

    def started(self, total: int, refused: Sequence[Candidate], reused: int) -> None:
        self._total, self._done, self.kept, self._start = total, len(refused) + reused, reused, time.monotonic()
        reasons = list(dict.fromkeys(candidate.refusal for candidate in refused))
        for reason in reasons[:LISTED]:
            self.note(f"{_designs(sum(candidate.refusal == reason for candidate in refused))} refused: {reason}")
        earlier = f", {reused} of them known from an earlier run" if reused else ""
        note(f"... {_designs(total)}{earlier}; {total - self._done} to run")

    def finished(self, candidate: Candidate, outcome: Outcome) -> None:
        self._done, self._run, self.kept = self._done + 1, self._run + 1, self.kept + (outcome.status != "error")
        left_s = (time.monotonic() - self._start) / self._run * (self._total - self._done)
        # The first answers carry the workers' start, and would give far too long a time.
        left = f" (about {_duration(left_s)} left)" if self._run > 3 and self._done < self._total else ""
        if outcome.measures:
            detail = f"{number(outcome.measures[MASS.column])} kg, {_tightest(outcome)}"
        else:
            detail = outcome.reason
        note(f"... {self._done}/{self._total} row {candidate.row} [{candidate.label}] {outcome.status}: {detail}{left}")

    def note(self, message: str) -> None:
        note(f"note: {message}")


def sweep_summary(findings: Findings) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in findings.counts.items())
    aims = ", ".join(objective.aim for objective in findings.objectives)
    weights = ", ".join(f"{100 * criterion.weight:.0f} % {criterion.aim}" for criterion in findings.weights)
    obstacles = [(_designs(len(rows)), obstacle) for obstacle, rows in findings.obstacles.items()]
    sections = [
        [f"Sweep of {findings.name} ({findings.kind})"],
        _table(f"Pareto front ({aims})", findings, findings.front, findings.objectives),
        _table(f"Ranking ({weights})", findings, findings.ranked, findings.weights, ranked=True),
        ["What stops the others", *columns(obstacles[:LISTED], "  "), *_more(obstacles)] if obstacles else [],
        [f"{_designs(len(findings.rows))}: {counts}"],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _table(
    title: str, findings: Findings, rows: Sequence[Row], criteria: Sequence[Criterion], ranked: bool = False
) -> list[str]:
    keys = [variation.key for variation in findings.variations]
    results = findings.unvaried(criteria)
    lines = [
        [*(["rank", "score"] if ranked else []), "row", *keys, *(result.label for result in results), "tightest check"]
    ]
    # Of a long front, both its ends and designs evenly between.
    spread = (
        range(len(rows))
        if ranked or len(rows) <= LISTED
        else (i * (len(rows) - 1) // (LISTED - 1) for i in range(LISTED))
    )
    for row in [rows[index] for index in spread][:LISTED]:
        figures = ["" if (value := row.value(result)) is None else number(value) for result in results]
        place = [str(row.rank), f"{row.score:.3f}"] if ranked else []
        lines.append([*place, str(row.number), *row.candidate.values.values(), *figures, _tightest(row.outcome)])
    return [title, *columns(lines, "  "), *_more(rows)] if rows else []


def _tightest(outcome: Outcome) -> str:
    used = percent(outcome.measures["utilization"])
    return f"{used} {outcome.tightest_check}"


def _more(items: Sequence[object]) -> list[str]:
    return [f"  and {len(items) - LISTED} more in sweep.html"] if len(items) > LISTED else []


def _designs(count: int) -> str:
    return f"{count} design{'s' * (count != 1)}"


def _duration(seconds: float) -> str:
    return (
        f"{seconds:.0f} s"
        if seconds < 90
        else f"{seconds / 60:.0f} min"
        if seconds < 5400
        else f"{seconds / 3600:.1f} h"
    )
