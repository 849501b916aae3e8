"""The classes of a file, skimmed for what rumoca's flat model leaves out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from stitchdyn.exporters.builtin.frontend.modifiers import Modifier
from stitchdyn.exporters.builtin.frontend.tokens import Token, find, names_in, split, tokenise

_CLASSES = {"class", "model", "block", "connector", "record", "function", "package", "type"}
_PREFIXES = {
    *("redeclare", "final", "inner", "outer", "replaceable", "partial", "encapsulated"),
    *("expandable", "operator", "pure", "impure", "flow", "stream"),
    *("discrete", "parameter", "constant", "input", "output"),
}
_OPENERS = {"if": "then", "elseif": "then", "when": "then", "elsewhen": "then", "for": "loop"}
_EXPERIMENT = {"StartTime", "StopTime", "Tolerance", "Interval"}
_MAY_BE_DOTTED = re.compile(rb"\w\.\w+\s*(=|\(\s*(each\s+|final\s+)*[\w.]+\s*[=(])")


class Element(NamedTuple):
    """A component, or with no name a base class."""

    type_name: str
    modifier: Modifier  # under the component's name
    offset: int
    condition: list[Token]
    dotted: tuple[int, int] | None  # where its modifiers stand, if one is written with a dot


@dataclass
class ClassOutline:
    """One class definition, without the classes inside it."""

    name: str  # with its packages
    elements: list[Element] = field(default_factory=list)
    calls: list[Token] = field(default_factory=list)  # that stand as equations, outside `when`
    tests_in_when: list[list[str]] = field(default_factory=list)  # the names in each `if` there
    experiment: dict[str, float] = field(default_factory=dict)


def outline(text: bytes) -> list[ClassOutline]:
    """The classes of one file."""
    return list(_Skimmer(tokenise(text)).classes())


def with_nested_modifiers(text: bytes) -> bytes:
    """A file with each `a.b=1` written as `a(b=1)`, and every line where it was."""
    classes = outline(text) if _MAY_BE_DOTTED.search(text) else []
    changes = [
        (e.dotted, e.modifier.inner_text(text)) for c in classes for e in c.elements if e.dotted
    ]
    for (start, end), nested in sorted(changes, reverse=True):
        lines = text.count(b"\n", start, end) - nested.count("\n")
        text = text[:start] + nested.encode() + b"\n" * lines + text[end:]
    return text


class _Skimmer:
    """Takes any text, though only valid Modelica gives a true outline."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._at = 0

    def classes(self) -> Iterator[ClassOutline]:
        within = self._through(";")[1:] if self._peek() == "within" else []
        package = ClassOutline("".join(token.text for token in within))
        while self._at < len(self._tokens):
            yield from self._element(package)

    def _peek(self, ahead: int = 0) -> str:
        position = self._at + ahead
        return self._tokens[position].text if position < len(self._tokens) else ";"

    def _through(self, stop: str) -> list[Token]:
        start, self._at = self._at, find(self._tokens, stop, start=self._at) + 1
        return self._tokens[start : self._at - 1]

    def _element(self, owner: ClassOutline) -> Iterator[ClassOutline]:
        while self._peek() in _PREFIXES:
            self._at += 1
        if self._peek() not in _CLASSES:
            owner.elements += _declared(self._through(";"))
            return
        self._at += 1 + (self._peek(1) == "extends")
        current = ClassOutline(f"{owner.name}.{self._peek()}".lstrip("."))
        self._at += 1
        if self._peek() == "=":
            current.elements += _declared(
                [t for t in self._through(";") if t.text not in _PREFIXES]
            )
        else:
            yield from self._body(current)
        yield current

    def _body(self, current: ClassOutline) -> Iterator[ClassOutline]:
        section, blocks = "public", list[str]()
        while self._at < len(self._tokens):
            word = self._peek()
            if word == "end" and self._peek(1) not in ("if", "for", "when", "while"):
                self._through(";")
                return
            if word in ("public", "protected", "equation", "algorithm"):
                section = word
                self._at += 1
            elif word in ("initial", "+") or word.startswith('"'):
                self._at += 1
            elif word == "annotation":
                current.experiment |= _experiment(self._through(";"))
            elif section == "equation":
                self._equation(current, blocks)
            elif section == "algorithm":
                self._through(";")
            else:
                yield from self._element(current)

    def _equation(self, owner: ClassOutline, blocks: list[str]) -> None:
        first = self._tokens[self._at]
        if first.text in _OPENERS:
            header = self._through(_OPENERS[first.text])[1:]
            if first.text in ("if", "elseif") and "when" in blocks:
                owner.tests_in_when.append(names_in(header))
            if not first.text.startswith("else"):
                blocks.append(first.text)
        elif first.text == "else":
            self._at += 1
        elif first.text == "end":
            del blocks[-1:]
            self._through(";")
        else:
            tokens = self._through(";")
            if (
                find(tokens, "=") == len(tokens)
                and first.text != "connect"
                and "when" not in blocks
            ):
                owner.calls.append(first)


def _declared(tokens: list[Token]) -> Iterator[Element]:
    """The components of one declaration, or the base of an `extends` or of a short class."""
    is_base = bool(tokens) and tokens[0].text in ("extends", "=")
    tokens = tokens[is_base:]
    tokens = tokens[1:] if tokens and tokens[0].text == "." else tokens
    if not tokens or tokens[0].text in ("import", "external", "enumeration"):
        return
    for part in [tokens] if is_base else split(_after_sizes(tokens)):
        modifier, dotted = Modifier("" if is_base else part[0].text), None
        rest = _after_sizes(part)
        if rest and rest[0].text == "(" and (close := find(rest, ")")) < len(rest):
            dotted = (rest[0].start, rest[close].end) if modifier.read(rest[1:close]) else None
            rest = rest[close + 1 :]
        yield Element(tokens[0].text, modifier, part[0].start, _condition(rest), dotted)


def _after_sizes(tokens: list[Token]) -> list[Token]:
    """What follows a name and its array sizes."""
    has_sizes = len(tokens) > 1 and tokens[1].text == "["
    return tokens[find(tokens, "]", start=1) + 1 :] if has_sizes else tokens[1:]


def _condition(rest: list[Token]) -> list[Token]:
    """A conditional component's test: an `if` with no `then`, which a binding's would have."""
    rest = rest[: find(rest, "annotation")]
    ifs = [i for i, token in enumerate(rest) if token.text == "if" and token.depth == rest[0].depth]
    test = rest[ifs[-1] + 1 :] if ifs else []
    return test if find(test, "then") == len(test) else []


def _experiment(annotation: list[Token]) -> dict[str, float]:
    settings = Modifier("")
    settings.read(annotation[2:-1])
    values = {path: "".join(token.text for token in value) for path, value in settings.leaves()}
    return {
        key: float(text)
        for key in _EXPERIMENT
        if re.fullmatch(r"-?\d+\.?\d*([eE][-+]?\d+)?", text := values.get(("experiment", key), ""))
    }
