"""A gantry sized on estimated masses, which is quick since no solid is built."""

import json
from dataclasses import dataclass
from functools import cache

from machinegen.machines.gantry_mill.selection import Loaded, Selector
from machinegen.machines.gantry_mill.styles import style_of

from machinegen.api import read_inputs
from machinegen.machines import registry


@dataclass(frozen=True)
class Sized(Loaded):
    pins: dict


def sized(example, keys, settle=True):
    """Without `settle`, the design must pin every part."""
    return _sized(example, json.dumps(keys), settle)


@cache
def _sized(example, keys, settle):
    draft, catalog = read_inputs(example, json.loads(keys), [])
    designer = registry.designer(draft.validated(catalog.designations).design, catalog)
    layout = designer.size(None, None, False) if settle else Selector(designer.needs).first_guess()
    return Sized(
        designer.needs, layout, style_of(designer.needs).estimate(designer.needs, layout), dict(designer.pins(layout))
    )


def checks_of(loaded):
    return {check.id: check for check in loaded.checks()}


def failed(loaded):
    return {check.id for check in loaded.checks() if not check.passed}
