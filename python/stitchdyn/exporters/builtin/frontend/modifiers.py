"""Modifiers, such as `(m=2, s(start=1))`, as trees.

rumoca silently ignores those written with a dot, `s.start=1`, as OpenModelica's editor writes them.
Printing the tree gives the nested form, which it does read.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from stitchdyn.exporters.builtin.frontend.tokens import Token, find, split


@dataclass
class Modifier:
    name: str
    each: bool = False
    final: bool = False
    inner: list["Modifier"] = field(default_factory=list)
    value: list[Token] = field(default_factory=list)  # from the "=" on

    def leaves(self) -> Iterator[tuple[tuple[str, ...], list[Token]]]:
        """Each value below this modifier, with the path to it."""
        for modifier in self.inner:
            if modifier.value:
                yield (modifier.name,), modifier.value[1:]
            yield from (((modifier.name, *path), value) for path, value in modifier.leaves())

    def inner_text(self, source: bytes) -> str:
        return f"({', '.join(m._text(source) for m in self.inner)})" if self.inner else ""

    def _text(self, source: bytes) -> str:
        pieces, end = [], None
        for token in self.value:  # on one line, and so without comments
            pieces += [" " * (token.start != end), source[token.start : token.end].decode()]
            end = token.end
        prefix = "each " * self.each + "final " * self.final
        return f"{prefix}{self.name}{self.inner_text(source)}{''.join(pieces)}"

    def _child(self, name: str, each: bool) -> "Modifier":
        for modifier in self.inner:
            if (modifier.name, modifier.each) == (name, each):
                return modifier
        self.inner.append(Modifier(name, each))
        return self.inner[-1]

    def read(self, tokens: list[Token]) -> bool:
        """Take on the modifiers between two brackets; true if any was written with a dot."""
        dotted = False
        for argument in split(tokens):
            words = [token.text for token in argument]
            at = next((i for i, word in enumerate(words) if word not in ("each", "final")), 0)
            target, after = self, at + 1
            if words[at] in ("redeclare", "replaceable"):
                after = find(argument, "(", start=at)
                target = self._child(" ".join(words[at:after]), "each" in words[:at])
            else:
                dotted |= "." in words[at]
                for position, name in enumerate(words[at].split(".")):
                    target = target._child(name, position == 0 and "each" in words[:at])
            target.final |= "final" in words[:at]
            if words[after : after + 1] == ["("]:
                close = find(argument, ")", start=after)
                dotted |= target.read(argument[after + 1 : close])
                after = close + 1
            if words[after:] and not words[after].startswith('"'):
                target.value = argument[after:]
        return dotted
