"""An FMU's `modelDescription.xml`."""

import math
import re

from stitchdyn._version import __version__
from stitchdyn.exporters.builtin.algebra import Symbol, as_float
from stitchdyn.exporters.builtin.layout import Exposed, Layout
from stitchdyn.exporters.builtin.model import Variability
from stitchdyn.exporters.builtin.program import Program
from stitchdyn.exporters.builtin.templating import render
from stitchdyn.exporters.builtin.unit_definitions import unit_definitions

_CAUSALITIES = {"time": "independent", "parameter": "parameter", "derived": "calculatedParameter"}
_EXPERIMENT = {
    "StartTime": "startTime",
    "StopTime": "stopTime",
    "Tolerance": "tolerance",
    "Interval": "stepSize",
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def model_description(
    program: Program, layout: Layout, identifier: str, token: str, fmi: int
) -> str:
    model = program.model
    experiment = {"StartTime": 0.0, "Tolerance": 1e-6} | model.experiment
    experiment.setdefault("StopTime", experiment["StartTime"] + 1)
    variables = _Variables(program, layout, fmi)
    dependencies = layout.dependencies()

    def number(symbol: Symbol) -> int:
        return layout.slots[symbol] + (fmi == 2)  # FMI 2 counts variables from 1

    def with_dependencies(symbols: list[Symbol]) -> list[tuple[int, list[int]]]:
        return [(number(s), sorted(map(number, dependencies.get(s, ())))) for s in symbols]

    dynamic = {*program.states, *program.states.values(), *layout.outputs}
    text = render(
        f"fmi{fmi}.xml.jinja",
        model=model,
        identifier=identifier,
        token=token,
        version=__version__,
        indicators=[number(indicator.symbol) for indicator in program.indicators],
        units=variables.units.values(),
        enumerations=sorted(
            {e.variable.enumeration for e in layout.exposed if e.variable.enumeration}
        ),
        experiment={_EXPERIMENT[key]: value for key, value in experiment.items()},
        variables=[
            (e.variable.kind, variables.common(e), variables.typed(e)) for e in layout.exposed
        ],
        outputs=with_dependencies(layout.outputs),
        derivatives=with_dependencies(list(program.states.values())),
        initial_unknowns=[
            number(e.variable.symbol)
            for e in layout.exposed
            if e.role == "derived" or (e.role == "calculated" and e.variable.symbol in dynamic)
        ],
    )
    return _NOT_XML.sub(" ", text)


class _Variables:
    """The attributes of each variable; those that are None are left out."""

    def __init__(self, program: Program, layout: Layout, fmi: int) -> None:
        self._model = program.model
        self._state_of = {
            derivative: layout.slots[state] + (fmi == 2)
            for state, derivative in program.states.items()
        }
        self._reinitialised = {reinit.state for reinit in program.reinits}
        self.units = unit_definitions(exposed.variable for exposed in layout.exposed)

    def common(self, exposed: Exposed) -> dict[str, object]:
        variable = exposed.variable
        is_fixed = variable.variability == Variability.PARAMETER
        return {
            "name": exposed.name,
            "valueReference": exposed.slot,
            "description": variable.description or None,
            "causality": _CAUSALITIES.get(exposed.role, variable.causality),
            "variability": "fixed" if is_fixed else variable.variability.name.lower(),
            "initial": "exact" if exposed.role == "start" else None,
        }

    def typed(self, exposed: Exposed) -> dict[str, object]:
        variable = exposed.variable
        has_start = exposed.role in ("constant", "parameter", "input", "start")
        if variable.kind == "Boolean":
            return {"start": str(bool(exposed.default)).lower() if has_start else None}
        attributes: dict[str, object] = {
            "declaredType": variable.enumeration.name if variable.enumeration else None,
            "quantity": variable.quantity or None,
            "start": _number(exposed.default, variable.kind) if has_start else None,
        }
        for name, value in (("min", variable.minimum), ("max", variable.maximum)):
            # A bound that follows a parameter would be wrong here once that is set.
            if value is not None and self._model.variability(value) == Variability.CONSTANT:
                attributes[name] = _number(
                    as_float(self._model.default_value(value)), variable.kind
                )
        if variable.kind == "Real":
            nominal = variable.nominal and abs(
                as_float(self._model.default_value(variable.nominal))
            )
            shown = self.units[variable.unit].display_factors if variable.unit else {}
            attributes |= {
                "unit": variable.unit or None,
                "displayUnit": variable.display_unit if variable.display_unit in shown else None,
                "nominal": nominal if nominal and math.isfinite(nominal) else None,
                "derivative": self._state_of.get(variable.symbol),
                "reinit": "true" if variable.symbol in self._reinitialised else None,
            }
        return attributes


def _number(value: float, kind: str) -> object:
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
    return value if kind == "Real" else int(value)
