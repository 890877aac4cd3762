"""The record that record.py made of release 0.1.0, at commit f312b83."""

import json
from pathlib import Path

RECORD = Path(__file__).parent / "0.1.0"


def recorded(name):
    """Return the content of one JSON file of the record."""
    return json.loads((RECORD / f"{name}.json").read_text(encoding="utf-8"))
