"""The cuts and the duty cycle of a machine with feed axes, as a design file states them."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationInfo

from machinegen.formulas.duty import IDLE_STATES
from machinegen.inputs.cuts import Cut

DEFAULT_DUTY = {"roughing": "20 %", "finishing": "35 %", "accelerating": "5 %", "rapid": "15 %", "rest": "25 %"}
MAX_CUTS = 50


def over_default_cuts(typed: Any, defaults: Mapping[str, Mapping[str, Any]]) -> Any:
    """A cut with a default's name changes only the keys that it states, unless it is of another kind."""
    if not isinstance(typed, dict):
        return typed
    cuts: dict[str, Any] = {name: dict(keys) for name, keys in defaults.items()}
    for name, keys in typed.items():
        default = cuts.get(name, {})
        same_kind = isinstance(keys, dict) and keys.get("kind", default.get("kind")) == default.get("kind")
        cuts[name] = {**default, **keys} if same_kind else keys
    return cuts


def check_cuts(cuts: Mapping[str, Cut]) -> None:
    if not any(cut.enabled for cut in cuts.values()):
        raise ValueError("every cut is dropped; keep or add one")
    if len(cuts) > MAX_CUTS:
        raise ValueError(f"{len(cuts)} cuts are more than the limit of {MAX_CUTS}; keep the heaviest")
    for name in set(cuts) & set(IDLE_STATES):
        raise ValueError(f'"{name}" is a state of the duty cycle; give the cut another name')


def duty_suits_cuts(duty: dict[str, float], info: ValidationInfo) -> dict[str, float]:
    """The validator of `duty`, in a design that has `cuts` before it."""
    if "cuts" in info.data:
        _check_duty(duty, info.data["cuts"])
    return duty


def _check_duty(duty: Mapping[str, float], cuts: Mapping[str, Cut]) -> None:
    states = [*(name for name, cut in cuts.items() if cut.enabled), *IDLE_STATES]
    for name, share in duty.items():
        if name not in states and (share or name not in cuts):
            raise ValueError(f'"{name}" is neither an enabled cut nor a state; write [duty] with {", ".join(states)}')
    if abs(sum(duty.values()) - 1) > 1e-3:
        raise ValueError(f"the shares add up to {100 * sum(duty.values()):.4g} %; make them 100 %")
    if not any(share for name, share in duty.items() if name != "rest"):
        raise ValueError("the machine only rests; give a cut or the rapid a share")


def finishing_cut(cuts: Mapping[str, Cut]) -> str:
    """The cut under which positioning is judged: "finishing", or else the lightest."""
    enabled = {name: cut for name, cut in cuts.items() if cut.enabled}
    return "finishing" if "finishing" in enabled else min(enabled, key=lambda name: enabled[name].result().plane_force)
