"""The bases of every study's typed, immutable case."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo


class Section(BaseModel):
    """One table of a case file. Quantities are held in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class KeyProblem(ValueError):
    """Raised by a validator that compares keys, to name the one to mend."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(problem)
        self.key = key  # dotted, from the section that raises it


def beside_case(path: Path, info: ValidationInfo) -> Path:
    """Resolve a path against the folder of the case file that is being read."""
    folder: Path = (info.context or {}).get("folder", Path())
    return (folder / path).absolute()


CasePath = Annotated[Path, AfterValidator(beside_case)]


class OwnModel(Section):
    """A user's Modelica model, which takes the place of the study's own."""

    model: str
    file: CasePath | None = None


class Case(Section):
    """All that a study needs. A subclass fixes `study` to its name."""

    study: str
