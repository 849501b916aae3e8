"""What produced a result."""

import platform
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

from stitchdyn._version import __version__
from stitchdyn.inputs.schema import Case
from stitchdyn.report.tables import Column, TextTable
from stitchdyn.studies.study import Study

Provenance = Mapping[str, str | float]

_LABELS = {
    "written": "Written",
    "model": "Modelica model",
    "exporter": "Exporter",
    "tolerance": "Relative tolerance",
    "platform": "Platform",
}


def provenance(study: Study[Any], case: Case, exporter: str, tolerance: float) -> Provenance:
    """The time, the versions and, if the study runs FMUs, how they were made and run."""
    facts: dict[str, str | float] = {
        "written": datetime.now(UTC).isoformat(timespec="seconds"),
        "stitchdyn": __version__,
    }
    packages = ["NumPy", "SciPy"]
    if study.setup:
        setup = study.setup(case)
        facts["model"] = setup.own.model if setup.own else setup.model
    if study.setup or study.models:
        facts |= {"exporter": exporter, "tolerance": tolerance}
        packages[:0] = ["rumoca" if exporter == "builtin" else "OMPython", "FMPy"]
    facts |= {package.lower(): version(package) for package in packages}
    return facts | {
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }


def provenance_table(facts: Provenance) -> TextTable:
    """Those facts for a page."""
    rows = [[_LABELS.get(name, f"{name} version"), str(fact)] for name, fact in facts.items()]
    return TextTable("", [Column("Item"), Column("Value")], rows)
