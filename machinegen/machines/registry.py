"""The machine kinds and their bundled examples. Nothing here imports CadQuery until a machine is built.

A kind's folder holds `design.py` with the schema `Design`, one commented TOML file for each example, and `plan.py` with
`lay_out(design, choices)`. A unit that has no frame and no feed axis has `designer.py` with `create(design, catalog)`
in place of a plan.
"""

from importlib import import_module, resources
from importlib.resources.abc import Traversable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from machinegen.catalog import Catalog
    from machinegen.engine.designer import Designer
    from machinegen.inputs.schema import DesignBase

KINDS = {
    "gantry-mill": "machinegen.machines.gantry_mill",
    "headstock": "machinegen.machines.headstock",
    "linear-axis": "machinegen.machines.linear_axis",
    "lathe": "machinegen.machines.lathe",
    "milling-head": "machinegen.machines.milling_head",
    "rotary-table": "machinegen.machines.rotary_table",
    "router": "machinegen.machines.router",
    "speeder-head": "machinegen.machines.speeder_head",
    "vertical-mill": "machinegen.machines.vertical_mill",
}


def schema(kind: str) -> "type[DesignBase]":
    return import_module(f"{KINDS[kind]}.design").Design


def designer(design: "DesignBase", catalog: "Catalog") -> "Designer[Any, Any]":
    """Return what the feedback loop sizes a design with."""
    package = KINDS[design.machine]
    if not find_spec(f"{package}.plan"):
        return import_module(f"{package}.designer").create(design, catalog)
    from machinegen.engine.plan_designer import PlanDesigner

    return PlanDesigner(import_module(f"{package}.plan").lay_out, design, catalog)


def examples() -> dict[str, Traversable]:
    files = (file for package in KINDS.values() for file in resources.files(package).iterdir())
    return dict(sorted((file.name.removesuffix(".toml"), file) for file in files if file.name.endswith(".toml")))
