"""What rumoca's flat model leaves out, read from the source text.

rumoca drops a call that stands as an equation and an `assert` in an if-equation; it evaluates some
parameters without saying so; and it keeps no `experiment` annotation. Skimming the tokens of text
that it has already accepted is enough to find these.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

_TOKEN = re.compile(
    rb"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"
    |(?P<token>(?:[A-Za-z_]\w*|'(?:\\.|[^'\\])*')(?:\.[A-Za-z_]\w*)*
    |\d+\.?\d*(?:[eE][-+]?\d+)?|\S)""",
    re.DOTALL | re.VERBOSE,
)
_CLASSES = {"class", "model", "block", "connector", "record", "function", "package", "type"}
_OPENERS = {"if": "then", "elseif": "then", "when": "then", "elsewhen": "then", "for": "loop"}
_NOT_NAMES = {"and", "or", "not", "true", "false", "if", "then", "else"}
_EXPERIMENT = {"StartTime", "StopTime", "Tolerance", "Interval"}


class Token(NamedTuple):
    text: str
    offset: int  # in bytes, as rumoca counts


@dataclass
class ClassOutline:
    """One class definition, without the classes inside it."""

    name: str  # with its packages
    start: int
    end: int = 0
    calls: list[Token] = field(default_factory=list)  # that stand as equations, outside `when`
    evaluated: list[list[str]] = field(default_factory=list)  # the names in each such expression
    experiment: dict[str, float] = field(default_factory=dict)


def outline(text: bytes) -> list[ClassOutline]:
    """The classes of one file, each before the class that holds it."""
    matches = (match for match in _TOKEN.finditer(text) if match["token"])
    tokens = [Token(match[0].decode(errors="replace"), match.start()) for match in matches]
    return list(_Skimmer(tokens).classes())


class _Skimmer:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._at = 0

    def classes(self) -> Iterator[ClassOutline]:
        within = self._through(";")[1:] if self._peek() == "within" else []
        package = ClassOutline("".join(text for text, _ in within), 0)
        while self._at < len(self._tokens):
            yield from self._element(package)

    def _peek(self, ahead: int = 0) -> str:
        position = self._at + ahead
        return self._tokens[position].text if position < len(self._tokens) else ";"

    def _through(self, *stops: str) -> list[tuple[str, int]]:
        """Pass the next of `stops` that is outside brackets; give what came before, with depths."""
        passed, depth = [], 0
        while self._at < len(self._tokens):
            text = self._peek()
            self._at += 1
            if depth == 0 and text in stops:
                break
            depth += (text in "([{") - (text in ")]}")
            passed.append((text, depth))
        return passed

    def _element(self, owner: ClassOutline) -> Iterator[ClassOutline]:
        ahead = 0
        while self._peek(ahead).isalpha() and self._peek(ahead) not in _CLASSES:
            ahead += 1
        if self._peek(ahead) in _CLASSES and self._peek(ahead + 2) != "=":
            self._at += ahead + 1 + (self._peek(ahead + 1) == "extends")
            yield from self._class(owner.name)
        else:
            self._declaration(owner)

    def _class(self, parent: str) -> Iterator[ClassOutline]:
        name, start = self._tokens[self._at]
        current = ClassOutline(f"{parent}.{name}".lstrip("."), start)
        self._at += 1
        section, blocks = "public", list[str]()
        while self._at < len(self._tokens):
            word = self._peek()
            if word == "end" and self._peek(1) not in ("if", "for", "when", "while"):
                current.end = self._tokens[self._at].offset
                self._through(";")
                break
            if word in ("public", "protected", "equation", "algorithm", "initial", "+"):
                section = word if word.isalpha() else section
                self._at += 1
            elif word == "annotation":
                self._annotation(current)
            elif section == "equation":
                self._equation(current, blocks)
            elif section == "algorithm":
                self._through(";")
            else:
                yield from self._element(current)
        yield current

    def _equation(self, owner: ClassOutline, blocks: list[str]) -> None:
        first = self._tokens[self._at]
        if first.text in _OPENERS:
            header = self._through(_OPENERS[first.text])[1:]
            if first.text in ("if", "elseif") and "when" in blocks:
                owner.evaluated.append(_names(header))
            if not first.text.startswith("else"):
                blocks.append(first.text)
        elif first.text == "else":
            self._at += 1
        elif first.text == "end":
            del blocks[-1:]
            self._through(";")
        elif ("=", 0) not in self._through(";") and first.text != "connect" and "when" not in blocks:
            owner.calls.append(first)

    def _declaration(self, owner: ClassOutline) -> None:
        tokens = self._through(";")
        for position, (text, depth) in enumerate(tokens[1:], 1):
            before = tokens[position - 1][0]
            conditional = text == "if" and depth == 0 and (before in ")]" or before[-1].isalnum())
            attribute = text == "=" and before in ("fixed", "stateSelect")
            if attribute or (conditional and before not in _NOT_NAMES):
                expression = []
                for token in tokens[position + 1 :]:
                    if token[1] < depth or token in ((",", depth), ("annotation", depth)):
                        break
                    expression.append(token)
                owner.evaluated += [[name] for name in _names(expression)]

    def _annotation(self, owner: ClassOutline) -> None:
        text = "".join(token for token, _ in self._through(";"))
        settings = re.search(r"[(,]experiment\((.*?)\)", text)
        for key, value in re.findall(r"(\w+)=(-?[\d.]+(?:[eE][-+]?\d+)?)", settings[1] if settings else ""):
            if key in _EXPERIMENT:
                owner.experiment[key] = float(value)


def _names(tokens: list[tuple[str, int]]) -> list[str]:
    """The names that an expression reads: not its keywords, nor the functions that it calls."""
    texts = [text for text, _ in tokens]
    return [
        text
        for text, following in zip(texts, [*texts[1:], ""], strict=False)
        if (text[0].isalpha() or text[0] in "_'") and text not in _NOT_NAMES and following != "("
    ]
