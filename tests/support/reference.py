"""The independent answers in reference.json."""

import json
from pathlib import Path

_ROWS = json.loads((Path(__file__).parents[1] / "reference.json").read_text())


def reference_rows(prefix):
    """The rows, each with `case`, `set` and `metrics`, whose case's name starts so."""
    return [row for row in _ROWS if row["case"].startswith(prefix)]
