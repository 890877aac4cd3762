"""The machine kinds and their bundled examples. Nothing here imports CadQuery until a machine is built.

A kind's folder holds `design.py` with the schema `Design`, `designer.py` with `create(design, catalog)`, which returns
its `Designer`, and one commented TOML file for each example.
"""

from importlib import import_module, resources
from importlib.resources.abc import Traversable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from machinegen.catalog import Catalog
    from machinegen.inputs.schema import DesignBase
    from machinegen.machines.designer import Designer

KINDS = {
    "gantry-mill": "machinegen.machines.gantry_mill",
    "headstock": "machinegen.machines.headstock",
    "linear-axis": "machinegen.machines.linear_axis",
    "lathe": "machinegen.machines.lathe",
    "milling-head": "machinegen.machines.milling_head",
    "rotary-table": "machinegen.machines.rotary_table",
    "router": "machinegen.machines.router",
    "speeder-head": "machinegen.machines.speeder_head",
}


def schema(kind: str) -> "type[DesignBase]":
    return import_module(f"{KINDS[kind]}.design").Design


def designer(design: "DesignBase", catalog: "Catalog") -> "Designer[Any, Any]":
    return import_module(f"{KINDS[design.machine]}.designer").create(design, catalog)


def examples() -> dict[str, Traversable]:
    files = (file for package in KINDS.values() for file in resources.files(package).iterdir())
    return dict(sorted((file.name.removesuffix(".toml"), file) for file in files if file.name.endswith(".toml")))
