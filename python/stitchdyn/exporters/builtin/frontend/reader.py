"""rumoca's flat model as our own."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stitchdyn.errors import BuildError
from stitchdyn.exporters.builtin.algebra import ONE, And, Expr, Not, Select, Symbol, number
from stitchdyn.exporters.builtin.frontend.declarations import Declarations
from stitchdyn.exporters.builtin.frontend.expressions import Node, Scope, tagged
from stitchdyn.exporters.builtin.frontend.functions import Functions
from stitchdyn.exporters.builtin.frontend.omissions import mend_omissions
from stitchdyn.exporters.builtin.frontend.operators import scalar
from stitchdyn.exporters.builtin.frontend.session import SourceFile, flatten
from stitchdyn.exporters.builtin.model import (
    Assertion,
    Equation,
    FlatModel,
    Reinit,
    UnsupportedError,
    WhenBranch,
)
from stitchdyn.exporters.source import ModelSource


def read_model(source: ModelSource) -> FlatModel:
    """Parse, check and flatten a model."""
    return _Reader(source.model, *flatten(source)).read()


class _Reader:
    def __init__(self, name: str, flat: Node, files: dict[int, SourceFile]) -> None:
        self._flat = flat
        self._files = files
        self._model = FlatModel(name, flat.get("model_description") or "")
        self._functions = Functions(flat["functions"])
        self._declarations = Declarations(flat, self._model, self._place)

    def read(self) -> FlatModel:
        flat, model = self._flat, self._model
        if flat["is_partial"]:
            raise BuildError(f"{model.name} is partial; export a model that extends it")
        for section in flat["algorithms"] + flat["initial_algorithms"]:
            place = self._place(section.get("span"))
            raise UnsupportedError(place, "an algorithm section", "write it as equations")
        self._declarations.complete(lambda span: self._scope(span, model.assertions))
        for prefix, equations, assertions in (
            ("", model.equations, model.assertions),
            ("initial_", model.initial_equations, model.initial_assertions),
        ):
            for node, scope in self._equation_nodes(prefix, assertions):
                equations += [Equation(row, scope.place) for row in _residuals(node, scope)]
            for node in flat[f"{prefix}assert_equations"]:
                self._scope(node.get("span"), assertions).take_assert(node)
        for chain in flat["when_chains"]:
            model.whens.append([self._when(node) for node in (chain["first"], *chain["else_when"])])
        self._freeze_structural_parameters()
        spans = (
            node["span"] for node in flat["assert_equations"] + flat["initial_assert_equations"]
        )
        mend_omissions(model, self._files, {(span["source"], span["start"]) for span in spans})
        return model

    def _place(self, span: Node) -> str:
        file = self._files.get(span["source"]) if span else None
        return file.place(span["start"]) if file else self._model.name

    def _scope(self, span: Node, assertions: list[Assertion]) -> Scope:
        lookup, inline = self._declarations.lookup, self._functions.inline
        return Scope(self._model, lookup, inline, assertions, self._place(span), {})

    def _equation_nodes(
        self, prefix: str, assertions: list[Assertion]
    ) -> Iterator[tuple[Node, Scope]]:
        listed = self._flat[f"{prefix}equations"]
        rows = [(row["residual"], self._scope(row.get("span"), assertions)) for row in listed]
        # Some `for` equations are listed as placeholders, with the true ones as a template.
        for family in self._flat[f"{prefix}structured_equations"]:
            if family.get("interiors_materialized", True):
                continue
            first = family["first_equation_index"]
            if not family.get("template"):
                raise UnsupportedError(rows[first][1].place, "this for-equation")
            binders = family["domain"]["binders"]
            ranges = [
                range(b["lower"], b["upper"] + np.sign(b["step"]), b["step"]) for b in binders
            ]
            points = itertools.product(itertools.product(*ranges), family["template"]["body"])
            for row, (point, node) in enumerate(points, first):
                names = {
                    binder["display_name"]: scalar(number(index))
                    for binder, index in zip(binders, point, strict=True)
                }
                rows[row] = node, replace(rows[row][1], names=names)
        return iter(rows)

    def _when(self, node: Node) -> WhenBranch:
        scope = self._scope(node.get("span"), self._model.assertions)
        branch = WhenBranch(list(scope.value(node["condition"]).flat), scope.place)
        body = replace(scope, events=False, assertions=branch.assertions)
        branch.assignments = self._when_body(node["equations"], body, branch)
        return branch

    def _when_body(
        self, nodes: Sequence[Node], scope: Scope, branch: WhenBranch
    ) -> dict[Symbol, Expr]:
        assigned: dict[Symbol, Expr] = {}
        for tag, content in map(tagged, nodes):
            here = replace(scope, place=self._place(content.get("span")))
            match tag:
                case "Assign":
                    value = here.value(content["value"])
                    assigned |= self._declarations.paired(content["target"], value, here.place)
                case "FunctionCallOutputs":
                    values = here.values(content["function"])
                    for target, value in zip(content["outputs"], values, strict=False):
                        assigned |= self._declarations.paired(target, value, here.place)
                case "Reinit":
                    value = here.value(content["value"])
                    pairs = self._declarations.paired(content["state"], value, here.place)
                    branch.reinits += [Reinit(*p, here.place, here.guard) for p in pairs.items()]
                case "Assert":
                    here.take_assert(content)
                case "Conditional":
                    assigned |= self._when_choice(content, here, branch)
                case _:
                    raise UnsupportedError(here.place, f"{tag.lower()}()")
        return assigned

    def _when_choice(self, node: Node, scope: Scope, branch: WhenBranch) -> dict[Symbol, Expr]:
        options, remaining = [], ONE
        for test, body in node["branches"]:
            condition = scope.under(remaining).value(test).item()
            taken = scope.under(And(remaining, condition))
            options.append((condition, self._when_body(body, taken, branch)))
            remaining = And(remaining, Not(condition))
        assigned = self._when_body(node["else_branch"] or [], scope.under(remaining), branch)
        for condition, chosen in reversed(options):
            for target in chosen | assigned:
                kept = self._model.pre(target)
                yes, no = chosen.get(target, kept), assigned.get(target, kept)
                assigned[target] = Select(condition, yes, no)
        return assigned

    def _freeze_structural_parameters(self) -> None:
        selections = self._flat.get("parameter_branch_selections") or []
        for name in (
            n for selection in selections for names in selection["references"] for n in names
        ):
            value = self._declarations.lookup(name)
            for symbol in () if value is None else filter(self._model.variables.get, value.flat):
                self._model.freeze(symbol)


def _residuals(node: Node, scope: Scope) -> Iterator[Expr]:
    tag, content = tagged(node)
    if tag == "Binary" and tagged(content["lhs"])[0] == "Tuple":
        targets = content["lhs"]["Tuple"]["elements"]
        for target, value in zip(targets, scope.values(content["rhs"]), strict=False):
            if tagged(target)[0] != "Empty":
                yield from np.ravel(scope.value(target) - value)
    else:
        yield from scope.value(node).flat
