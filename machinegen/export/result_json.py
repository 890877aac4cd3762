"""The text of result.json, which `check --json` prints too."""

import json
from collections.abc import Mapping
from typing import Any

from machinegen.core.tree import Pose
from machinegen.engine.result import Result


def result_json(result: Result, pose: Pose | None = None) -> str:
    return json_text(result.to_dict(pose))


def json_text(content: Mapping[str, Any]) -> str:
    """Strict JSON in ASCII, so that no console or reader can garble it."""
    return json.dumps(content, indent=2, allow_nan=False) + "\n"
