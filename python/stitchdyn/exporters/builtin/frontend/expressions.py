"""rumoca's expression trees as arrays of scalar expressions, with functions inlined."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from stitchdyn.errors import BuildError
from stitchdyn.exporters.builtin import algebra
from stitchdyn.exporters.builtin.algebra import ONE, And, Expr, Not, Select, number, symbols_in
from stitchdyn.exporters.builtin.frontend import operators
from stitchdyn.exporters.builtin.frontend.operators import Value, elementwise, scalar
from stitchdyn.exporters.builtin.model import Assertion, FlatModel, UnsupportedError, Variability

Node: TypeAlias = Any  # a part of rumoca's `to_dict("flat")`


def tagged(node: Node) -> tuple[str, Any]:
    """The name and the content of one of rumoca's variants."""
    return (node, {}) if isinstance(node, str) else next(iter(node.items()))


@dataclass(frozen=True)
class Scope:
    """Where an expression stands, and so what its names and its relations mean."""

    model: FlatModel
    lookup: Callable[[str], Value | None]
    inline: Callable[["Scope", str, list[Value]], list[Value]]
    assertions: list[Assertion]  # takes those of called functions and of subscripts
    place: str
    names: Mapping[str, Value]  # loop indices and a function's variables
    events: bool = True
    guard: Expr = ONE  # true when the expression is evaluated at all

    def binding(self, name: str, value: Value) -> "Scope":
        return replace(self, names={**self.names, name: value})

    def under(self, condition: Expr) -> "Scope":
        return replace(self, guard=And(self.guard, condition))

    def require(self, condition: Expr, *message: str | Expr, warning: bool = False) -> None:
        holds = algebra.Or(Not(self.guard), condition)
        if holds != ONE:
            self.assertions.append(Assertion(holds, message, self.place, warning))

    def take_assert(self, node: Node) -> None:
        """Take on a Modelica `assert`."""
        level = node.get("level")
        warning = level is not None and self.whole(self.value(level)) == 1
        condition = self.value(node["condition"]).item()
        self.require(condition, *self._message(node["message"]), warning=warning)

    def known(self, value: Value) -> float:
        """A value that shapes the equations, so that its parameters can no longer be set."""
        expression = value.item()
        if self.model.variability(expression) > Variability.PARAMETER:
            raise UnsupportedError(self.place, "a size or a range that varies during the run")
        for symbol in symbols_in(expression):
            self.model.freeze(symbol)
        return algebra.as_float(self.model.default_value(expression))

    def whole(self, value: Value) -> int:
        return round(self.known(value))

    def loops(self, indices: Sequence[Node]) -> Iterator[dict[str, Value]]:
        """The values of a `for`'s indices on each pass."""
        if not indices:
            yield {}
            return
        name = indices[0].get("name") or indices[0]["ident"]
        for item in self.value(indices[0]["range"]):
            for inner in self.binding(name, scalar(item)).loops(indices[1:]):
                yield {name: scalar(item)} | inner

    def values(self, node: Node) -> list[Value]:
        """The parts of `(a, b)`, or all the outputs of a call."""
        match tagged(node):
            case "Tuple", content:
                return [self.value(element) for element in content["elements"]]
            case "FunctionCall", call:
                if call.get("is_constructor"):
                    raise UnsupportedError(self.place, "a record constructor in an equation")
                return self.inline(self, call["name"]["name"], list(map(self.value, call["args"])))
        return [self.value(node)]

    def value(self, node: Node) -> Value:
        tag, content = tagged(node)
        match tag:
            case "Literal":
                kind, literal = tagged(content["value"])
                if kind == "String":
                    raise UnsupportedError(self.place, "a String outside an assert's message")
                return scalar(number(float(literal)))
            case "VarRef":
                return self.subscripted(self._named(content["name"]["name"]), content["subscripts"])
            case "Index":
                return self.subscripted(self.value(content["base"]), content["subscripts"])
            case "Binary":
                left, right = self.value(content["lhs"]), self.value(content["rhs"])
                return operators.binary(tagged(content["op"])[0], left, right, self._watch)
            case "Unary":
                sign = tagged(content["op"])[0]
                operation = Not if sign == "Not" else lambda x: -x if "Minus" in sign else x
                return elementwise(operation, self.value(content["rhs"]))
            case "If":
                return self._choice(content["branches"], content["else_branch"])
            case "BuiltinCall":
                return self._builtin(content["function"], content["args"])
            case "FunctionCall":
                return self.values(node)[0]
            case "Array":
                return self._array(content["kind"], list(map(self.value, content["elements"])))
            case "ArrayComprehension":
                return self._comprehension(content["expr"], content["indices"])
            case "Range":
                return self._range(content)
        constructs = {"FieldAccess": "a field of a record expression", "Tuple": "this tuple"}
        raise UnsupportedError(self.place, constructs.get(tag, f"the expression {tag}"))

    def subscript(self, node: Node) -> Value | None:
        """A subscript's value; None for a colon."""
        match tagged(node):
            case "Index", content:
                return scalar(number(content["value"]))
            case "Expr", content:
                return self.value(content["expr"])
        return None

    def subscripted(self, array: Value, subscripts: Sequence[Node]) -> Value:
        # From the last axis on, so that dropping one leaves the others' numbers as they are.
        for axis, node in reversed(list(enumerate(subscripts))):
            index = self.subscript(node)
            if index is not None and index.ndim == 0:
                array = self._take(array, axis, index.item())
            elif index is not None and index.size:
                array = np.stack([self._take(array, axis, item) for item in index], axis)
            elif index is not None:
                array = array.take([], axis)
        return array

    def require_within(self, index: Expr, size: int) -> None:
        within = And(algebra.LessOrEqual(ONE, index), algebra.LessOrEqual(index, number(size)))
        self.require(within, "the subscript ", index, f" is outside 1:{size}")

    def _take(self, array: Value, axis: int, index: Expr) -> Value:
        size = array.shape[axis]
        moved = np.moveaxis(array, axis, 0)
        if self.model.variability(index) == Variability.CONSTANT:
            index = self.model.default_value(index)
        self.require_within(index, size)
        if index.is_Integer and 1 <= index <= size:
            return moved[int(index) - 1, ...]
        rows = [moved[row, ...] for row in range(size)]
        picked = np.empty(moved.shape[1:], object)
        for position in np.ndindex(picked.shape):
            picked[position] = algebra.Pick(index, *(row[position] for row in rows))
        return picked

    def _named(self, name: str) -> Value:
        value = self.names[name] if name in self.names else self.lookup(name)
        if value is None:
            raise UnsupportedError(self.place, f"the use of {name} as a value")
        return value

    def _watch(self, jump: Expr) -> Expr:
        return algebra.Watched(jump) if self.events else jump

    def _choice(self, branches: Sequence[Node], otherwise: Node) -> Value:
        if not branches:
            return self.value(otherwise)
        condition = self.value(branches[0][0]).item()
        if condition.is_Number:  # the other branch may not even be well formed
            return (
                self.value(branches[0][1]) if condition else self._choice(branches[1:], otherwise)
            )
        yes = self.under(condition).value(branches[0][1])
        no = self.under(Not(condition))._choice(branches[1:], otherwise)
        if yes.shape != no.shape:
            return yes if self.known(scalar(condition)) else no
        return elementwise(lambda a, b: Select(condition, a, b), yes, no)

    def _builtin(self, name: str, nodes: Sequence[Node]) -> Value:
        if name == "NoEvent":
            return replace(self, events=False).value(nodes[0])
        arguments = [self.value(node) for node in nodes]
        timed: dict[str, Callable[[Expr], Expr]] = {
            "Der": lambda x: self.model.time_derivative(x, self.place),
            "Pre": self._pre,
            "Edge": lambda x: And(x, Not(self._pre(x))),
            "Change": lambda x: Not(algebra.Equal(x, self._pre(x))),
        }
        if name in timed:
            return elementwise(timed[name], arguments[0])
        if name == "Initial":
            return scalar(algebra.INITIAL)
        value = operators.call(name, arguments, self._watch, self.whole)
        if value is None:
            raise UnsupportedError(self.place, f"{name[0].lower()}{name[1:]}()")
        return value

    def _pre(self, expression: Expr) -> Expr:
        earlier = {symbol: self.model.pre(symbol) for symbol in symbols_in(expression)}
        return algebra.substitute(expression, earlier)

    @staticmethod
    def _array(kind: str, elements: list[Value]) -> Value:
        if not elements:
            return np.empty(0, object)
        if kind == "Array":
            return np.stack(elements)
        return operators.concatenate(1 if kind == "Horizontal" else 0, elements)

    def _comprehension(self, body: Node, indices: Sequence[Node]) -> Value:
        if not indices:
            return self.value(body)
        # In Modelica the last index is the outermost.
        scopes = (replace(self, names={**self.names, **at}) for at in self.loops(indices[-1:]))
        return self._array("Array", [scope._comprehension(body, indices[:-1]) for scope in scopes])

    def _range(self, content: Node) -> Value:
        start, end = (self.known(self.value(content[key])) for key in ("start", "end"))
        step = self.known(self.value(content["step"])) if content.get("step") else 1.0
        if not step:
            raise BuildError(f"{self.place}: a range's step is zero")
        count = math.floor((end - start) / step + 1e-10) + 1
        return self._array("Array", [scalar(number(start + i * step)) for i in range(count)])

    def _message(self, node: Node) -> list[str | Expr]:
        match tagged(node):
            case "Literal", {"value": {"String": text}}:
                return [text]
            case "Binary", content:
                return self._message(content["lhs"]) + self._message(content["rhs"])
            case "StringConversion", content:
                return [replace(self, events=False).value(content["value"]).item()]
        raise UnsupportedError(
            self.place, "this message of an assert", "build it from literals and String(x)"
        )
