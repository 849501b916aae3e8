"""A case's inputs as a table: every key, with the value that the study used."""

from collections.abc import Iterator
from typing import get_args

from pydantic import BaseModel

from stitchdyn.inputs.quantities import Unit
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
    return TextTable("", _COLUMNS, list(_rows(case, "")))


def _rows(section: BaseModel, prefix: str) -> Iterator[list[str]]:
    for name, field in type(section).model_fields.items():
        key, value = prefix + (field.alias or name), getattr(section, name)
        if value is None or value == () or name in ("study", "design"):
            continue
        if isinstance(value, BaseModel):
            yield from _rows(value, f"{key}.")
        elif isinstance(value, tuple | list) and all(isinstance(v, BaseModel) for v in value):
            for index, item in enumerate(value):
                yield from _rows(item, f"{key}.{index}.")
        else:
            measure = _measure(field.rebuild_annotation()) or Measure("")
            yield [key, _text(value, measure), unit_symbol(measure), field.description or ""]


def _measure(annotation: object) -> Measure | None:
    """The unit of a field's type, however deep in unions and tuples it is marked."""
    if isinstance(annotation, Unit):
        return Measure("", annotation.si, annotation.example.partition(" ")[2])
    return next(filter(None, map(_measure, get_args(annotation))), None)


def _text(value: object, measure: Measure) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return format_number(value, measure, _DIGITS)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_text(item, measure)}" for key, item in value.items())
    if isinstance(value, tuple | list):
        return ", ".join(_text(item, measure) for item in value)
    return str(value)
