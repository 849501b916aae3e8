"""The pages of the manual, and the code on them."""

import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("[a-z]*/README.md")])

_FENCED = re.compile(r"^ *```(?P<language>\w*)\n(?P<code>.*?)^ *```$", re.MULTILINE | re.DOTALL)


def code_blocks(page, *languages):
    """Each fenced block in one of the languages, with the count of lines before it."""
    text = page.read_text("utf-8")
    return [
        (text.count("\n", 0, block.start("code")), textwrap.dedent(block["code"]))
        for block in _FENCED.finditer(text)
        if block["language"] in languages
    ]


def prose(page):
    """A page without its fenced blocks."""
    return _FENCED.sub("", page.read_text("utf-8"))
