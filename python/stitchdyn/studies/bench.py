"""Where studies get their FMUs: each is built, loaded and instantiated once."""

from pathlib import Path
from typing import Self

from stitchdyn._files import LIBRARY
from stitchdyn.exporters.cache import build_fmu
from stitchdyn.exporters.source import BuildOptions, Compiler, ModelSource
from stitchdyn.simulation.simulator import Simulator
from stitchdyn.studies.study import ModelSetup

TOLERANCE = 1e-6


def model_source(model: str, *files: Path) -> ModelSource:
    """A model with its files, and the shipped library unless they hold a copy of it."""
    roots = tuple(file.parent if file.name == "package.mo" else file for file in files)
    if any(root.stem == LIBRARY.name for root in roots):
        return ModelSource(model, roots)
    return ModelSource(model, (LIBRARY, *roots))


def setup_source(setup: ModelSetup) -> ModelSource:
    """The source of the model that a case runs on."""
    if setup.own is None:
        return model_source(setup.model)
    return model_source(setup.own.model, *filter(None, [setup.own.file]))


class Bench:
    """The exporter and the tolerance of a run, a sweep or a search, and its loaded FMUs."""

    def __init__(self, compiler: Compiler = "builtin", tolerance: float = TOLERANCE) -> None:
        self.compiler: Compiler = compiler
        self.tolerance = tolerance
        self._simulators: dict[object, Simulator] = {}

    def fmu(self, setup: ModelSetup) -> Path:
        """The cached FMU of a setup's model."""
        return build_fmu(setup_source(setup), BuildOptions(self.compiler))

    def simulator(self, setup: ModelSetup) -> Simulator:
        """That FMU, ready to run at this bench's tolerance."""
        key = (setup.model, setup.own)
        if key not in self._simulators:
            self._simulators[key] = Simulator(self.fmu(setup), self.tolerance)
        return self._simulators[key]

    def close(self) -> None:
        """Unload every FMU. The bench loads them again if it is used again."""
        while self._simulators:
            self._simulators.popitem()[1].close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
