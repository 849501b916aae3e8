"""Finding a C compiler, and building a shared library with it."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from stitchdyn.errors import BuildError

_FLAGS = (
    *("-std=c99", "-O2", "-shared", "-fPIC", "-fno-math-errno", "-w"),
    "-ffp-contract=off",  # so that all processors round alike
    "-fno-tree-vectorize",  # a wide load of values that were just stored one by one stalls
)
_TIME_LIMIT = 900  # s; zig's first build for Windows takes minutes on a small machine
_SHOWN_OUTPUT = 3000  # characters

LIBRARY_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
HOW_TO_GET_ONE = (
    "run `pip install ziglang`, or install your system's compiler "
    "(`apt install gcc`; on macOS `xcode-select --install`)"
)


class CCompiler(NamedTuple):
    name: str
    command: tuple[str, ...]

    @property
    def fingerprint(self) -> str:
        """Changes when the compiler is replaced, and costs no process."""
        program = Path(self.command[0]).resolve()
        status = program.stat()
        return f"{program} {self.command[1:]} {status.st_size} {status.st_mtime_ns} {_FLAGS}"


def find_zig() -> CCompiler | None:
    """The compiler of the `ziglang` package, which builds for every platform."""
    spec = importlib.util.find_spec("ziglang")
    program = (
        shutil.which("zig", path=str(Path(spec.origin).parent)) if spec and spec.origin else None
    )
    return CCompiler("ziglang", (program, "cc")) if program else None


def find_c_compilers() -> list[CCompiler]:
    """The C compilers at hand, the one that is used first. `CC` names another."""
    found = []
    chosen = shlex.split(os.environ.get("CC", ""), posix=os.name != "nt")
    if chosen and (program := shutil.which(chosen[0])):
        found.append(CCompiler(Path(chosen[0]).name, (program, *chosen[1:])))
    for name in ("cc", "gcc", "clang"):
        if program := shutil.which(name):
            found.append(CCompiler(name, (program,)))
            break
    if zig := find_zig():
        found.insert(0 if os.name == "nt" and not chosen else len(found), zig)
    return found


def c_compiler() -> CCompiler:
    for compiler in find_c_compilers():
        return compiler
    raise BuildError(f"no C compiler was found, and building an FMU needs one: {HOW_TO_GET_ONE}")


def fmi_headers() -> Path:
    """The folder of the FMI standard's headers, which FMPy carries."""
    spec = importlib.util.find_spec("fmpy")
    assert spec is not None and spec.origin is not None  # noqa: PT018
    return Path(spec.origin).with_name("c-code")


def compile_library(
    compiler: CCompiler, source: Path, output: Path, flags: Sequence[str] = ()
) -> None:
    """Build one C file, which may include FMI's headers, into a shared library."""
    command = [*compiler.command, *_FLAGS, *flags, f"-I{fmi_headers()}", str(source)]
    try:
        finished = subprocess.run(
            [*command, "-o", str(output), "-lm"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=_TIME_LIMIT,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise BuildError(f"the C compiler {compiler.name} could not be run: {error}") from error
    if finished.returncode or not output.is_file():
        said = finished.stdout.decode(errors="replace").strip()[:_SHOWN_OUTPUT]
        raise BuildError(
            f"the C compiler {compiler.command[0]} failed:\n{said}\n"
            f"If it is broken, set CC to another, or remove it and {HOW_TO_GET_ONE}"
        )
