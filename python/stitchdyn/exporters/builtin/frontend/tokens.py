"""Modelica text as tokens, without its comments."""

import re
from typing import NamedTuple

_NAME = rb"(?:[A-Za-z_]\w*|'(?:\\.|[^'\\])*')"
_TOKEN = re.compile(
    rb'//[^\n]*|/\*.*?\*/|(?P<token>"(?:\\.|[^"\\])*"|%b(?:\.%b)*|\d+\.?\d*(?:[eE][-+]?\d+)?|[<>=:]=|\S)'
    % (_NAME, _NAME),
    re.DOTALL,
)
_KEYWORDS = {"and", "or", "not", "true", "false", "if", "then", "elseif", "else", "for", "in"}


class Token(NamedTuple):
    text: str
    start: int  # in bytes, as rumoca counts
    end: int
    depth: int  # of brackets; a bracket has that of what is around it

    @property
    def is_name(self) -> bool:
        return (self.text[0].isalpha() or self.text[0] in "_'") and self.text not in _KEYWORDS


def tokenise(text: bytes) -> list[Token]:
    tokens, depth = [], 0
    for match in _TOKEN.finditer(text):
        if match["token"]:
            word = match[0].decode(errors="replace")
            depth -= word in (")", "]", "}")
            tokens.append(Token(word, match.start(), match.end(), depth))
            depth += word in ("(", "[", "{")
    return tokens


def find(tokens: list[Token], *words: str, start: int = 0) -> int:
    """The first of `words` from `start` on that is in no further bracket; else the length."""
    depth = tokens[start].depth if start < len(tokens) else 0
    found = (
        i for i in range(start, len(tokens)) if tokens[i].depth <= depth and tokens[i].text in words
    )
    return next(found, len(tokens))


def split(tokens: list[Token]) -> list[list[Token]]:
    """The parts between commas."""
    parts, start = [], 0
    while start < len(tokens):
        comma = find(tokens, ",", start=start)
        parts.append(tokens[start:comma])
        start = comma + 1
    return [part for part in parts if part]


def names_in(tokens: list[Token]) -> list[str]:
    """The names that an expression reads, which those of functions are not."""
    following = [token.text for token in tokens[1:]]
    pairs = zip(tokens, [*following, ""], strict=False)
    return [token.text for token, after in pairs if token.is_name and after != "("]
