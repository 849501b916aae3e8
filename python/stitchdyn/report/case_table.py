"""A case's inputs as a table: every key, with the value that the study used."""

from pathlib import Path

from stitchdyn.inputs.keys import Key, list_keys
from stitchdyn.inputs.schema import Case
from stitchdyn.report.tables import Column, TextTable
from stitchdyn.report.units import format_number, unit_symbol
from stitchdyn.studies.study import Measure

_DIGITS = 6
_COLUMNS = (
    Column("Key", "key"),
    Column("Value", "number"),
    Column("Unit", "unit"),
    Column("Meaning"),
)


def case_table(case: Case) -> TextTable:
    """The keys that have a value, defaults included, in the units that users write them in."""
    return TextTable("", _COLUMNS, [_row(key) for key in list_keys(case) if _is_input(key)])


def _is_input(key: Key) -> bool:
    """The study's name heads the page, and a `[design]` table has no bearing on a run."""
    return not {"study", "design"} & set(key.route)


def _row(key: Key) -> list[str]:
    if key.unit and isinstance(key.value, float):
        measure = Measure("", key.unit.si, key.unit.shown)
        value, unit = format_number(key.value, measure, _DIGITS), unit_symbol(measure)
    else:
        value, unit = key.value.name if isinstance(key.value, Path) else key.text, ""
    return [key.name, value, unit, key.description]
