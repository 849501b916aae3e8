"""Loading a case and running its study."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from stitchdyn._files import EXAMPLE_CASES
from stitchdyn.errors import InputError
from stitchdyn.exporters.source import Compiler
from stitchdyn.inputs.documents import read_document
from stitchdyn.inputs.schema import Case, build_case
from stitchdyn.inputs.text import check_choice
from stitchdyn.inputs.unusual import warn_of_refused_case, warn_of_unusual_values
from stitchdyn.simulation import TOLERANCE
from stitchdyn.studies import STUDY_NAMES, find_study
from stitchdyn.studies.study import Details

if TYPE_CHECKING:
    from stitchdyn.result import Result

CaseOrPath = Case | str | os.PathLike[str]
TOLERANCES = (1e-12, 1e-2)  # tighter drowns in rounding, looser misses events


def load(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Case:
    """Read a case file. `overrides` gives other values by dotted key, as `--set` does."""
    data, origin = read_document(Path(path))
    changes = dict(overrides or {})
    name = changes.get("study", data.get("study"))
    check_choice(f"{origin.name}: study", name, STUDY_NAMES)
    kind: type[Case] = find_study(str(name)).case
    try:
        case = build_case(kind, data, origin, changes)
    except InputError:
        warn_of_refused_case(kind, data, origin, changes)
        raise
    warn_of_unusual_values(case)
    return case


def examples() -> list[str]:
    """The names of the shipped cases."""
    return sorted(path.stem for path in EXAMPLE_CASES.glob("*.toml"))


def example(name: str) -> Case:
    """A shipped case, such as "drive_class1022"."""
    name = name.removesuffix(".toml")
    check_choice("example", name, examples())
    return load(EXAMPLE_CASES / f"{name}.toml")


def run(
    case: CaseOrPath, *, compiler: Compiler = "builtin", tolerance: float = TOLERANCE
) -> "Result":
    """Run the study of a case or a case file.

    `compiler` exports the Modelica model, and `tolerance` is the integrator's relative one.
    """
    from stitchdyn.result import Result
    from stitchdyn.studies.bench import Bench

    check_solver(compiler, tolerance)
    case = as_case(case)
    study = find_study(case.study)
    with Bench(compiler, tolerance) as bench:
        try:
            findings = study.analyse(case, bench)
        except InputError as error:  # a study names the key, but knows nothing of the file
            if case.origin is None or str(error).startswith(case.origin.name):
                raise
            raise InputError(f"{case.origin.name}: {error}") from error

    def details() -> Details:
        with bench:  # they are asked for later, and may load the FMU again
            return findings.details()

    return Result(
        study,
        case,
        dataclasses.replace(findings, details=details),
        compiler=compiler,
        tolerance=tolerance,
        # A name from another system's archive may be in bytes that are no text here.
        name=os.fsencode(case.file.stem).decode(errors="replace") if case.file else "",
    )


def as_case(case: CaseOrPath) -> Case:
    """The case itself, or the one in a file. Either way, unusual values draw a warning."""
    if isinstance(case, str | os.PathLike):
        return load(case)
    if not isinstance(case, Case):
        raise InputError(f"expected a case or the path of a case file, got {type(case).__name__}")
    warn_of_unusual_values(case)
    return case


def check_solver(compiler: str, tolerance: float) -> None:
    """Refuse an unknown exporter or a useless tolerance, before anything is built."""
    check_choice("compiler", compiler, get_args(Compiler))
    low, high = TOLERANCES
    if not low <= tolerance <= high:
        raise InputError(f"tolerance: must be from {low:g} to {high:g}, got {tolerance:g}")
