"""What to export: a Modelica class and the files that define it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Compiler = Literal["builtin", "openmodelica"]


@dataclass(frozen=True)
class ModelSource:
    """A class's full name, and the `.mo` files and package folders to load, in order."""

    model: str
    paths: tuple[Path, ...]

    @property
    def identifier(self) -> str:
        """The class's name as a C identifier, as FMI wants it."""
        plain = "".join(c if c.isascii() and c.isalnum() else "_" for c in self.model)
        return plain


@dataclass(frozen=True)
class BuildOptions:
    """How to export."""

    compiler: Compiler = "builtin"
    fmi: Literal[2, 3] = 2
    platforms: tuple[str, ...] = ()  # empty for this machine's alone
