"""sweep.html: one file that loads nothing else. Its plots and tables need no script; sorting and filtering do."""

import base64
import hashlib
from importlib import resources
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from machinegen.report.numbers import number, percent
from machinegen.sweep import plots
from machinegen.sweep.criteria import MEASURES, UTILIZATION
from machinegen.sweep.findings import Findings


def sweep_html(findings: Findings) -> str:
    environment = Environment(
        loader=PackageLoader("machinegen.sweep"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, used=percent)
    script = _asset("machinegen.sweep", "sweep.js")
    choices = {
        name: {row.outcome.choices.get(name) for row in findings.rows if row.outcome.measures}
        for name in findings.choice_names
    }
    return environment.get_template("sweep.html").render(
        findings=findings,
        measures=[measure for measure in MEASURES if measure.column in findings.criteria and measure != UTILIZATION],
        changing=[name for name, values in choices.items() if len(values) > 1],
        shared={name: values.pop() for name, values in choices.items() if len(values) == 1},
        trade_offs=plots.trade_offs(findings),
        effects=plots.effects(findings),
        style=_asset("machinegen.report", "report.css") + _asset("machinegen.sweep", "sweep.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=version("machinegen"),
    )


def _asset(package: str, name: str) -> str:
    return resources.files(package).joinpath("templates", name).read_text(encoding="utf-8")
