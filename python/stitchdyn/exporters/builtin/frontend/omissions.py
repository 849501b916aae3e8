"""What rumoca leaves out without a word is put back, or refused.

It drops a call that stands as an equation, and an `assert` in an if-equation. In an `extends`, a
modifier two levels deep replaces the base class's instead of joining it. It evaluates some
parameters, which then cannot be set. And it keeps no `experiment` annotation.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from stitchdyn.exporters.builtin.frontend.outline import ClassOutline, Element
from stitchdyn.exporters.builtin.frontend.session import SourceFile
from stitchdyn.exporters.builtin.frontend.tokens import names_in
from stitchdyn.exporters.builtin.model import FlatModel, UnsupportedError, Variability, Variable

_Path = tuple[str, ...]


def mend_omissions(
    model: FlatModel, files: Mapping[int, SourceFile], kept_asserts: Collection[tuple[int, int]]
) -> None:
    """`kept_asserts` has the file and the offset of each `assert` in rumoca's model."""
    _Survey(model, files, kept_asserts).run()


class _Survey:
    def __init__(
        self, model: FlatModel, files: Mapping[int, SourceFile], kept: Collection[tuple[int, int]]
    ) -> None:
        self._model = model
        self._files = files
        self._kept = kept
        self._classes = {c.name: (key, c) for key, file in files.items() for c in file.classes}
        self._variables: dict[str, list[Variable]] = {}  # by name, without any subscripts
        for variable in model.variables.values():
            self._variables.setdefault(_plain(variable.name), []).append(variable)
        self._instances = {
            name[: dot.end()] for name in self._variables for dot in re.finditer(r"\.", name)
        }

    def run(self) -> None:
        if self._model.name in self._classes:
            source, top = self._classes[self._model.name]
            self._model.experiment = dict(top.experiment)
            self._visit(source, top, "", ())

    def _visit(self, source: int, outline: ClassOutline, instance: str, above: _Path) -> set[_Path]:
        """Survey a class as part of an instance; give the paths of the values that it sets."""
        for call in outline.calls:
            if (source, call.start) not in self._kept:
                raise _dropped_call(self._files[source].place(call.start), call.text)
        for names in outline.tests_in_when:
            if all(v.variability <= Variability.PARAMETER for v in self._named(instance, names)):
                self._freeze(instance, names)
        paths: set[_Path] = set()
        for element in outline.elements:
            name, leaves = element.modifier.name, dict(element.modifier.leaves())
            attributes = [
                value for path, value in leaves.items() if path[-1] in ("fixed", "stateSelect")
            ]
            for tokens in (element.condition, *attributes):
                self._freeze(instance, names_in(tokens))
            paths.update((name, *path) if name else path for path in leaves)
            found = self._resolve(element.type_name, outline.name)
            if found is None or found[1].name in above:
                continue
            if not name:
                inherited = self._visit(*found, instance, (*above, outline.name))
                self._check_merge(source, element, leaves, inherited)
                paths |= inherited
            elif f"{instance}{name}." in self._instances:
                self._visit(*found, f"{instance}{name}.", (*above, outline.name))
        return paths

    def _resolve(self, name: str, scope: str) -> tuple[int, ClassOutline] | None:
        """A class by lexical lookup; failing that, as an import would give it."""
        scopes = scope.split(".")
        for count in range(len(scopes), -1, -1):
            if found := self._classes.get(".".join([*scopes[:count], name])):
                return found
        last = f".{name.rpartition('.')[2]}"
        matches = [found for full, found in self._classes.items() if full.endswith(last)]
        return matches[0] if len(matches) == 1 else None

    def _check_merge(
        self, source: int, base: Element, given: Collection[_Path], inherited: Iterable[_Path]
    ) -> None:
        replaced = {path[:2] for path in given if len(path) > 2}
        lost = sorted(
            ".".join(path) for path in inherited if path[:2] in replaced and path not in given
        )
        if lost:
            raise UnsupportedError(
                self._files[source].place(base.offset),
                f"joining these modifiers with those in {base.type_name}",
                f"repeat here what it gives to {', '.join(lost)}",
            )

    def _named(self, instance: str, names: Iterable[str]) -> Iterator[Variable]:
        return (v for name in names for v in self._variables.get(instance + name, ()))

    def _freeze(self, instance: str, names: Iterable[str]) -> None:
        for variable in self._named(instance, names):
            self._model.freeze(variable.symbol)


def _plain(name: str) -> str:
    return re.sub(r"\[[\d,]+\]", "", name)


def _dropped_call(place: str, name: str) -> UnsupportedError:
    if name == "assert":
        mend = "write assert(not condition or test, message) outside it"
        return UnsupportedError(place, "an assert inside an if-equation", mend)
    return UnsupportedError(place, f"a call of {name}() that stands as an equation")
