"""Inlining: a function's algorithm is run on expressions instead of numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from stitchdyn.exporters.builtin.algebra import (
    ONE,
    ZERO,
    And,
    Equal,
    Expr,
    Not,
    Select,
    number,
    size_of,
    solvable_in,
)
from stitchdyn.exporters.builtin.frontend.expressions import Node, Scope, tagged
from stitchdyn.exporters.builtin.frontend.operators import Value, elementwise, filled
from stitchdyn.exporters.builtin.model import (
    Equation,
    Kind,
    StateSelect,
    UnsupportedError,
    Variability,
)

# A larger value gets a variable of its own, or loops would double it on every pass.
_LARGEST_INLINE = 250


class Functions:
    """The functions that a model calls."""

    def __init__(self, definitions: Mapping[str, Node]) -> None:
        self._definitions = definitions
        self._calling: list[str] = []

    def inline(self, caller: Scope, name: str, arguments: list[Value]) -> list[Value]:
        """The outputs of one call."""
        function = self._definitions.get(name)
        if function is None:
            raise UnsupportedError(caller.place, f"the function {name}")
        if function.get("external"):
            raise UnsupportedError(caller.place, f"the external function {name}")
        if name in self._calling:
            raise UnsupportedError(caller.place, f"the recursive function {name}")
        ranks = [len(_dimensions(declared)) for declared in function["inputs"]]
        spread = [value.ndim > rank for value, rank in zip(arguments, ranks, strict=False)]
        if any(spread):
            return [self._vectorised(caller, name, arguments, spread)]
        self._calling.append(name)
        try:
            return _Call(caller, name).run(function, arguments)
        finally:
            self._calling.pop()

    def _vectorised(
        self, caller: Scope, name: str, arguments: list[Value], spread: list[bool]
    ) -> Value:
        def on(row: int) -> list[Value]:
            return [a[row, ...] if each else a for a, each in zip(arguments, spread, strict=True)]

        rows = range(len(arguments[spread.index(True)]))
        return np.stack([self.inline(caller, name, on(row))[0] for row in rows])


def _dimensions(declared: Node) -> list[int]:
    return list(declared["effective_type"].get("dimensions") or [])


class _Call:
    """One call: the function's variables as its statements change them."""

    def __init__(self, caller: Scope, name: str) -> None:
        self._name = name
        self._values: dict[str, Value] = {}
        self._scope = replace(caller, names=self._values, events=False)

    def run(self, function: Node, arguments: list[Value]) -> list[Value]:
        for declared, value in zip(function["inputs"], arguments, strict=False):
            self._values[declared["name"]] = elementwise(self._kept_small, value)
        others = function["inputs"][len(arguments) :] + function["locals"] + function["outputs"]
        for declared in others:
            self._declare(declared)
        self._execute(function["body"], ONE)
        return [self._values[declared["name"]] for declared in function["outputs"]]

    def _declare(self, declared: Node) -> None:
        scope = self._scope
        if declared.get("default"):
            self._values[declared["name"]] = scope.value(declared["default"])
            return
        sizes = [scope.subscript(node) for node in declared.get("shape_expr") or []]
        shape = [0 if size is None else scope.whole(size) for size in sizes]
        self._values[declared["name"]] = filled(shape or _dimensions(declared), ZERO)

    def _execute(self, statements: Sequence[Node], reached: Expr) -> bool:
        """Run statements under the condition `reached`; true if they end in `return`."""
        scope = self._scope.under(reached)
        for position, statement in enumerate(statements):
            match tagged(statement):
                case "Assignment", content:
                    self._assign(scope, content["comp"], scope.value(content["value"]))
                case "If", content:
                    blocks = [(block["cond"], block["stmts"]) for block in content["cond_blocks"]]
                    otherwise = content.get("else_block") or []
                    if "'Return'" in str(content):  # each branch then runs to the function's end
                        rest = [*statements[position + 1 :], "Return"]
                        blocks = [(condition, [*body, *rest]) for condition, body in blocks]
                        self._branch(blocks, [*otherwise, *rest], reached)
                        return True
                    self._branch(blocks, otherwise, reached)
                case "For", content if "'Return'" not in str(content):
                    for indices in scope.loops(content["indices"]):
                        self._values.update(indices)
                        self._execute(content["equations"], reached)
                case "FunctionCall", content:
                    self._call(scope, content)
                case "Assert", content:
                    scope.take_assert(content)
                case "Return", _:
                    return True
                case tag, _:
                    construct = "return inside a loop" if tag == "For" else tag.lower()
                    raise UnsupportedError(scope.place, f"{construct} in the function {self._name}")
        return False

    def _branch(
        self,
        blocks: Sequence[tuple[Node, Sequence[Node]]],
        otherwise: Sequence[Node],
        reached: Expr,
    ) -> None:
        if not blocks:
            self._execute(otherwise, reached)
            return
        condition = self._scope.under(reached).value(blocks[0][0]).item()
        before = dict(self._values)
        if condition != ZERO:
            self._execute(blocks[0][1], And(reached, condition))
        if condition == ONE:
            return
        taken = dict(self._values)
        self._values.update(before)
        self._branch(blocks[1:], otherwise, And(reached, Not(condition)))
        for name in before:
            if taken[name] is not self._values[name]:
                self._values[name] = elementwise(
                    lambda yes, no: self._kept_small(Select(condition, yes, no), reached),
                    taken[name],
                    self._values[name],
                )

    def _call(self, scope: Scope, content: Node) -> None:
        comp = content["comp"]
        name = comp.get("name") or ".".join(part["ident"] for part in comp["parts"])
        outputs = scope.inline(scope, name, [scope.value(node) for node in content["args"]])
        for target, value in zip(content.get("outputs") or [], outputs, strict=False):
            if target:
                self._assign(scope, target, value)

    def _assign(self, scope: Scope, target: Node, value: Value) -> None:
        part, *fields = target["parts"]
        if fields or part["ident"] not in self._values:
            raise UnsupportedError(scope.place, f"a record in the function {self._name}")
        name, subscripts = part["ident"], part.get("subs") or []
        value = elementwise(lambda item: self._kept_small(item, scope.guard), value)
        if not subscripts:
            self._values[name] = value
            return
        array = self._values[name].copy()
        indices = [scope.subscript(node) for node in subscripts]
        indices += [None] * (array.ndim - len(indices))
        axes = [
            [number(i + 1) for i in range(size)] if index is None else list(index.flat)
            for index, size in zip(indices, array.shape, strict=True)
        ]
        value = value.reshape([len(axis) for axis in axes])
        for source in np.ndindex(value.shape):
            self._store(scope, array, [axes[k][i] for k, i in enumerate(source)], value[source])
        self._values[name] = array

    @staticmethod
    def _store(scope: Scope, array: Value, indices: list[Expr], item: Expr) -> None:
        for index, size in zip(indices, array.shape, strict=True):
            scope.require_within(index, size)
        for position in np.ndindex(array.shape):
            matches = (
                Equal(index, number(i + 1)) for index, i in zip(indices, position, strict=True)
            )
            array[position] = Select(reduce(And, matches), item, array[position])

    def _kept_small(self, expression: Expr, reached: Expr = ONE) -> Expr:
        if size_of(expression) <= _LARGEST_INLINE:
            return expression
        model, place = self._scope.model, self._scope.place
        # Where the call is not reached, its arguments may lie outside the function's domain.
        expression = Select(And(self._scope.guard, reached), expression, ZERO)
        is_real = any(model.variables[s].kind == "Real" for s in solvable_in(expression))
        kind: Kind = "Real" if is_real else "Integer"  # so that it can give an Integer its value
        symbol = model.add_hidden("value", model.variability(expression), kind)
        variable = model.variables[symbol]
        variable.place, variable.state_select = place, StateSelect.NEVER
        if variable.variability <= Variability.PARAMETER:
            variable.binding = expression
        else:
            model.equations.append(Equation(symbol - expression, place))
        return symbol
