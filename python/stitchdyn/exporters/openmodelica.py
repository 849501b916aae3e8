"""Export through OpenModelica: the whole language, and the Modelica Standard Library."""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from stitchdyn.errors import BuildError, InputError
from stitchdyn.exporters.openmodelica_session import (
    library_folders,
    quoted,
    require_omc,
    run_commands,
)
from stitchdyn.exporters.source import BuildOptions, ModelSource

_CLASS_NAME = re.compile(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*)*", re.ASCII)
_STRING_OR_COMMENT = re.compile(rb'"(?:[^"\\]|\\.)*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_MSL_NAME = re.compile(rb"\bModelica\s*\.")
_ERROR = re.compile(r"^(\[.*\] )?Error: ", re.MULTILINE)


def fingerprint() -> str:
    """Changes with this exporter, the compiler or its libraries. It does not start omc."""
    installed = [entry for folder in library_folders() for entry in sorted(folder.glob("*/"))]
    stamps = [(str(path), path.stat().st_mtime_ns) for path in (require_omc(), *installed)]
    return hashlib.sha256(Path(__file__).read_bytes() + repr(stamps).encode()).hexdigest()


def export_fmu(source: ModelSource, options: BuildOptions, output: Path) -> None:
    """Write an FMI 2.0 FMU for Model Exchange.

    OpenModelica's Co-Simulation takes one Euler step a call. It is left out, as importers would
    prefer it.
    """
    _check_request(source, options)
    build = (
        f'buildModelFMU({source.model}, version="2.0", fmuType="me", '
        f'fileNamePrefix="{source.identifier}")'
    )
    with tempfile.TemporaryDirectory(prefix="stitchdyn-", ignore_cleanup_errors=True) as folder:
        *loading, building = run_commands([*load_commands(source), build], Path(folder))
        # After a file that did not load, an installed class of the same name may have been built.
        if faults := [messages for messages in loading if _ERROR.search(messages)]:
            raise BuildError(f"OpenModelica could not load {source.model}:\n{faults[0]}")
        built = Path(folder, f"{source.identifier}.fmu")
        if not built.is_file():
            raise BuildError(f"OpenModelica could not export {source.model}:\n{building}")
        shutil.copyfile(built, output)


def load_commands(source: ModelSource) -> list[str]:
    """The commands that load a model's files, and the Standard Library if they refer to it."""
    commands = []
    for path in source.paths:
        file = path / "package.mo" if path.is_dir() else path
        if not file.is_file():
            raise InputError(f"{file}: no such file; name a .mo file or a package's folder")
        commands.append(f"loadFile({quoted(file.absolute().as_posix())})")
    if _refers_to_msl(source.paths):
        commands.append("if not isPackage(Modelica) then loadModel(Modelica); end if")
    return commands


def _refers_to_msl(paths: Iterable[Path]) -> bool:
    files = (file for path in paths for file in (path.rglob("*.mo") if path.is_dir() else [path]))
    return any(_MSL_NAME.search(_STRING_OR_COMMENT.sub(b"", file.read_bytes())) for file in files)


def _check_request(source: ModelSource, options: BuildOptions) -> None:
    if not _CLASS_NAME.fullmatch(source.model):
        raise InputError(f'"{source.model}" is not a Modelica class name such as "Shop.MyDrive"')
    if options.fmi != 2:
        raise InputError("OpenModelica writes FMI 2 only; for FMI 3, use --compiler builtin")
    if options.platforms:
        raise InputError(
            "OpenModelica builds for this machine only; for --platform, use --compiler builtin"
        )
