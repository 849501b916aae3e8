"""CSV that a spreadsheet opens as data, never as formulas."""

import csv
import io
import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from stitchdyn.studies.study import Table

_FORMULA_STARTS = ("=", "+", "-", "@")


def safe_cell(value: object) -> str:
    """A number in full, nothing for a missing one, and text that cannot run as a formula."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + value
    return str(value)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows of safe cells as CSV."""
    text = io.StringIO()
    csv.writer(text).writerows(map(safe_cell, row) for row in rows)
    return text.getvalue()


def signals_csv(signals: Mapping[str, ArrayLike]) -> bytes:
    """Every sample of every signal, a column each."""
    columns = [np.asarray(signal).tolist() for signal in signals.values()]
    return _encoded(csv_text([signals, *zip(*columns, strict=True)]))


def table_csv(table: Table) -> bytes:
    """A table in SI, with the units in its header."""
    header = [f"{c.label} [{c.si}]" if c.si else c.label for c in table.columns]
    return _encoded(csv_text([header, *table.rows]))


def _encoded(text: str) -> bytes:
    # Without a byte-order mark, Excel reads Cyrillic in the system's code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
