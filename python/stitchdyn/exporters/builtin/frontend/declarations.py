"""rumoca's variables as scalars."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from stitchdyn.errors import BuildError
from stitchdyn.exporters.builtin.algebra import TIME, Expr, Symbol, number
from stitchdyn.exporters.builtin.frontend.expressions import Node, Scope, tagged
from stitchdyn.exporters.builtin.frontend.operators import Value, scalar
from stitchdyn.exporters.builtin.model import (
    Enumeration,
    Equation,
    FlatModel,
    Kind,
    StateSelect,
    UnsupportedError,
    Variability,
    Variable,
)

_ATTRIBUTES = {"start": "start", "min": "minimum", "max": "maximum", "nominal": "nominal"}


class Declarations:
    """Adds a flat model's variables to ours, and finds them by name."""

    def __init__(self, flat: Node, model: FlatModel, place: Callable[[Node], str]) -> None:
        self._flat = flat
        self._model = model
        self._values: dict[str, Value] = {TIME.name: scalar(TIME)}
        self._assigned = {
            target
            for chain in flat["when_chains"]
            for target in _when_targets(chain["first"]["equations"])
        }
        self._declared = {
            name: node
            for name, node in flat["variables"].items()
            if flat["variable_type_names"].get(name) != "String"  # refused where one is used
        }
        for name, node in self._declared.items():
            self._declare(name, node, place(node["source_span"]))

    def lookup(self, name: str) -> Value | None:
        if name in self._values:
            return self._values[name]
        ordinal = self._flat["enum_literal_ordinals"].get(name)
        return None if ordinal is None else scalar(number(ordinal))

    def paired(self, name: str, value: Value, place: str) -> dict[Symbol, Expr]:
        """Each element of a named variable with its element of `value`."""
        target = self.lookup(name)
        if target is None or target.shape != value.shape:
            raise UnsupportedError(place, f"{name} as the target of a when-equation")
        return dict(zip(target.flat, value.flat, strict=True))

    def complete(self, scope_at: Callable[[Node], Scope]) -> None:
        """Read the attributes and the bindings, which may name any variable."""
        pending = dict(self._declared)
        # A size may need a later parameter's value, so the parameters' bindings go first.
        for name in sorted(pending, key=lambda name: bool(pending[name]["dims"])):
            self._bind(name, pending[name], scope_at(pending[name]["source_span"]))
        for name, node in pending.items():
            scope = replace(scope_at(node["source_span"]), events=False)
            for key, attribute in _ATTRIBUTES.items():
                # rumoca repeats a parameter's binding as its start.
                if node.get(key) and not (key == "start" and node[key] == node["binding"]):
                    for variable, value in self._spread(name, scope.value(node[key])):
                        setattr(variable, attribute, value)
            for symbol in self._values[name].flat:
                variable = self._model.variables[symbol]
                if variable.variability <= Variability.PARAMETER and variable.binding is None:
                    variable.binding = variable.start if variable.fixed else None

    def _declare(self, name: str, node: Node, place: str) -> None:
        if node["stream"] or node["is_overconstrained"]:
            raise UnsupportedError(place, "stream and overconstrained connectors")
        kind, enumeration = self._type(name, node, place)
        symbols = np.empty(node["dims"] or (), object)
        for count, position in enumerate(np.ndindex(symbols.shape)):
            subscripts = ",".join(str(index + 1) for index in position)
            element = f"{name}[{subscripts}]" if position else name
            variability = self._variability(node, kind, {name, element})
            flags = node["fixed"] or [variability <= Variability.PARAMETER]
            variable = Variable(
                element,
                variability,
                kind,
                self._causality(name, node, variability),
                place,
                public=not node["is_protected"],
                final=bool(self._flat["variable_final_flags"].get(name)),
                start=number(1 if enumeration else 0),
                fixed=flags[count % len(flags)],
                state_select=StateSelect[node["state_select"].upper()],
                unit=node["unit"] or "",
                display_unit=node["display_unit"] or "",
                quantity=node["quantity"] or "",
                description=node["description"] or "",
                enumeration=enumeration,
            )
            symbols[position] = self._model.add(variable)
            self._values[element] = scalar(variable.symbol)
        self._values[name] = symbols

    def _type(self, name: str, node: Node, place: str) -> tuple[Kind, Enumeration | None]:
        type_name = self._flat["variable_type_names"].get(name, "Real")
        if type_name in ("Real", "Integer", "Boolean"):
            return type_name, None
        if not node["is_discrete_type"]:
            return "Real", None
        # A literal among the attributes has the type's full name, which cannot be ambiguous.
        literals = re.findall(r"'name': '([\w.]+)\.\w+'", str([node["start"], node["binding"]]))
        for prefix in (*(full for full in literals if full.endswith(type_name)), type_name):
            ordinals = {
                ordinal: key.removeprefix(f"{prefix}.")
                for key, ordinal in self._flat["enum_literal_ordinals"].items()
                if key.startswith(f"{prefix}.") and not key.endswith("'")
            }
            if ordinals:
                return "Enumeration", Enumeration(
                    prefix, tuple(ordinals[n] for n in sorted(ordinals))
                )
        raise UnsupportedError(place, f"the type {type_name}")

    def _variability(self, node: Node, kind: Kind, names: set[str]) -> Variability:
        declared = tagged(node["variability"])[0]
        if declared in ("Constant", "Parameter", "Discrete"):
            return Variability[declared.upper()]
        is_discrete = kind != "Real" or names & self._assigned
        return Variability.DISCRETE if is_discrete else Variability.CONTINUOUS

    def _causality(
        self, name: str, node: Node, variability: Variability
    ) -> Literal["input", "output", "local"]:
        declared = tagged(node["causality"])[0]
        component = re.split(r"[.\[]", name)[0]
        at_top = "." not in name or component in self._flat["top_level_connectors"]
        if not at_top or node["is_protected"] or variability <= Variability.PARAMETER:
            return "local"
        return "input" if declared == "Input" else "output" if declared == "Output" else "local"

    def _bind(self, name: str, node: Node, scope: Scope) -> None:
        if not node["binding"]:
            return
        is_parameter = tagged(node["variability"])[0] in ("Constant", "Parameter")
        value = replace(scope, events=not is_parameter).value(node["binding"])
        for variable, item in self._spread(name, value):
            if is_parameter and variable.fixed:
                variable.binding = item
            elif is_parameter:
                self._model.initial_equations.append(Equation(variable.symbol - item, scope.place))
            elif variable.causality == "input":
                variable.start, node["start"] = item, None  # an input's binding is its default
            else:
                self._model.equations.append(Equation(variable.symbol - item, scope.place))

    def _spread(self, name: str, value: Value) -> Iterator[tuple[Variable, Expr]]:
        symbols = self._values[name]
        try:
            items = np.broadcast_to(value, symbols.shape) if symbols.size else symbols
        except ValueError:
            raise BuildError(
                f"{self._model.name}: {name} has the size {list(symbols.shape)}, "
                f"but is given a value of size {list(value.shape)}"
            ) from None
        return zip(map(self._model.variables.__getitem__, symbols.flat), items.flat, strict=True)


def _when_targets(nodes: Sequence[Node]) -> Iterator[str]:
    for tag, content in map(tagged, nodes):
        if tag == "Assign":
            yield content["target"]
        elif tag == "FunctionCallOutputs":
            yield from content["outputs"]
        elif tag == "Conditional":
            for _, body in content["branches"]:
                yield from _when_targets(body)
