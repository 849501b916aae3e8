"""Modelica's built-in operators, on NumPy arrays of SymPy expressions. A scalar has no axes."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
import sympy
from numpy.typing import NDArray

from stitchdyn.exporters.builtin.algebra import (
    ONE,
    ZERO,
    Abs,
    And,
    Equal,
    Expr,
    Floor,
    Less,
    LessOrEqual,
    Max,
    Min,
    Not,
    Or,
    Sample,
    Select,
    Sign,
)

Value: TypeAlias = NDArray[Any]
Watch: TypeAlias = Callable[[Expr], Expr]  # marks a jump as an event, or leaves it


def scalar(expression: Expr) -> Value:
    value = np.empty((), object)
    value[()] = expression
    return value


def filled(shape: Sequence[int], expression: Expr) -> Value:
    value = np.empty(shape, object)
    value.fill(expression)
    return value


def elementwise(function: Callable[..., Expr], *arguments: Value) -> Value:
    if all(argument.ndim == 0 for argument in arguments):
        return scalar(function(*(argument.item() for argument in arguments)))
    return np.asarray(np.frompyfunc(function, len(arguments), 1)(*arguments), object)


def _value(result: Any) -> Value:
    """NumPy's result, whose zeros and empty sums are Python's, as expressions."""
    return elementwise(sympy.sympify, result if isinstance(result, np.ndarray) else scalar(result))


def binary(name: str, left: Value, right: Value, watch: Watch) -> Value:
    if name == "Mul" and left.ndim and right.ndim:
        return _value(left.dot(right))
    if name == "Exp" and left.ndim == 2:
        return _value(np.linalg.matrix_power(left, int(right.item())))
    operations: dict[str, Callable[[Expr, Expr], Expr]] = {
        "Add": operator.add,
        "Sub": operator.sub,
        "Mul": operator.mul,
        "Div": operator.truediv,
        "Exp": operator.pow,
        "And": And,
        "Or": Or,
        "Eq": Equal,
        "Neq": lambda a, b: Not(Equal(a, b)),
        "Lt": lambda a, b: watch(Less(a, b)),
        "Le": lambda a, b: watch(LessOrEqual(a, b)),
        "Gt": lambda a, b: watch(Less(b, a)),
        "Ge": lambda a, b: watch(LessOrEqual(b, a)),
    }
    return elementwise(operations[name.removesuffix("Elem")], left, right)


def concatenate(axis: int, parts: Sequence[Value]) -> Value:
    """Modelica's `[a, b]` (axis 1) and `[a; b]` (axis 0)."""
    matrices = [part.reshape(part.shape + (1,) * (2 - part.ndim)) for part in parts]
    return np.concatenate(matrices, axis)


def _scalar_functions(watch: Watch) -> dict[str, Callable[..., Expr]]:
    def floor(x: Expr) -> Expr:
        return watch(Floor(x))

    def div(x: Expr, y: Expr) -> Expr:
        return Select(watch(Less(x / y, ZERO)), -floor(-x / y), floor(x / y))

    elementary = "sqrt sin cos tan asin acos atan atan2 sinh cosh tanh exp log"
    return {name.capitalize(): getattr(sympy, name) for name in elementary.split()} | {
        "Log10": lambda x: sympy.log(x) / sympy.log(10),
        "Abs": Abs,
        "Sign": Sign,
        "Floor": floor,
        "Integer": floor,
        "Ceil": lambda x: -floor(-x),
        "Div": div,
        "Mod": lambda x, y: x - floor(x / y) * y,
        "Rem": lambda x, y: x - div(x, y) * y,
        "SemiLinear": lambda x, up, down: x * Select(watch(LessOrEqual(ZERO, x)), up, down),
        "Homotopy": lambda actual, _simplified: actual,
        "Smooth": lambda _order, x: x,
        "Sample": Sample,
    }


def _extreme(pairwise: Callable[[Expr, Expr], Expr]) -> Callable[..., Any]:
    return lambda *values: reduce(pairwise, (x for value in values for x in value.flat))


def _size(array: Value, axis: Value | None = None) -> Any:
    return np.array(array.shape, object) if axis is None else array.shape[int(axis.item()) - 1]


def _skew(x: Value) -> Value:
    return np.array([[0, -x[2], x[1]], [x[2], 0, -x[0]], [-x[1], x[0], 0]], object)


_ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "Min": _extreme(Min),
    "Max": _extreme(Max),
    "Sum": lambda x: sympy.Add(*x.flat),
    "Product": lambda x: sympy.Mul(*x.flat),
    "Size": _size,
    "Ndims": np.ndim,
    "Scalar": lambda x: x.item(),
    "Vector": np.ravel,
    "Matrix": lambda x: x.reshape((*x.shape, 1, 1)[:2]),
    "Transpose": lambda x: x.swapaxes(0, 1),
    "Diagonal": np.diag,
    "OuterProduct": np.outer,
    "Symmetric": lambda x: np.triu(x) + np.triu(x, 1).T,
    "Skew": _skew,
    "Cross": lambda x, y: _skew(x).dot(y),
}


def call(
    name: str, arguments: Sequence[Value], watch: Watch, whole: Callable[[Value], int]
) -> Value | None:
    """A built-in function's value, or None if it is not covered. `whole` evaluates a size."""
    if function := _scalar_functions(watch).get(name):
        return elementwise(function, *arguments)
    if function := _ARRAY_FUNCTIONS.get(name):
        return _value(function(*arguments))
    match name, arguments:
        case "Zeros" | "Ones", sizes:
            return filled([whole(size) for size in sizes], ONE if name == "Ones" else ZERO)
        case "Fill", [item, *sizes]:
            return np.broadcast_to(item, (*map(whole, sizes), *item.shape))
        case "Identity", [size]:
            return _value(np.identity(whole(size), object))
        case "Cat", [axis, *parts]:
            return np.concatenate(parts, whole(axis) - 1)
        case "Linspace", [first, last, size]:
            start, span, count = first.item(), last.item() - first.item(), whole(size)
            return np.array([start + span * i / (count - 1) for i in range(count)], object)
    return None
