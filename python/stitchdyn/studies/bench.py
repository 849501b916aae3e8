"""Where studies get their FMUs: each is built, loaded and instantiated once."""

from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Protocol, Self, TypeVar, cast

from stitchdyn._files import LIBRARY
from stitchdyn.exporters.cache import build_fmu
from stitchdyn.exporters.source import BuildOptions, Compiler, ModelSource
from stitchdyn.simulation import TOLERANCE
from stitchdyn.simulation.simulator import Simulator
from stitchdyn.studies.study import ModelSetup


class _Loaded(Protocol):
    def close(self) -> None: ...


_LoadedT = TypeVar("_LoadedT", bound=_Loaded)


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
        self._loaded: dict[Hashable, _Loaded] = {}

    def fmu(self, setup: ModelSetup) -> Path:
        """The cached FMU of a setup's model."""
        return build_fmu(setup_source(setup), BuildOptions(self.compiler))

    def simulator(self, setup: ModelSetup) -> Simulator:
        """That FMU, ready to run at this bench's tolerance."""
        key = (setup.model, setup.own)
        return self.kept(key, lambda: Simulator(self.fmu(setup), self.tolerance))

    def kept(self, key: Hashable, load: Callable[[], _LoadedT]) -> _LoadedT:
        """What `load` gives, loaded at the key's first use and closed with the bench."""
        if key not in self._loaded:
            self._loaded[key] = load()
        return cast(_LoadedT, self._loaded[key])

    def close(self) -> None:
        """Unload every FMU. The bench loads them again if it is used again."""
        while self._loaded:
            self._loaded.popitem()[1].close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
