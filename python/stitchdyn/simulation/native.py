"""The time loops in `c/`, compiled on first use so that a wheel needs no binary."""

import ctypes
from functools import cache
from pathlib import Path

from stitchdyn.exporters.builtin import RUNTIME
from stitchdyn.exporters.cache import cached, digest
from stitchdyn.exporters.toolchain import LIBRARY_SUFFIX, c_compiler, compile_library

_SOURCES = Path(__file__).with_name("c")


@cache
def load_native(name: str, **constants: int) -> ctypes.CDLL:
    """`c/NAME.c` as a library, with `constants` defined as macros."""
    compiler = c_compiler()
    macros = [f"-D{macro}={value}" for macro, value in constants.items()]
    files = sorted([*_SOURCES.glob("*.[ch]"), *RUNTIME.glob("*.[ch]")])
    key = digest([compiler.fingerprint, *macros, *(file.read_bytes() for file in files)])

    def build(output: Path) -> None:
        compile_library(compiler, _SOURCES / f"{name}.c", output, [*macros, f"-I{RUNTIME}"])

    return ctypes.CDLL(str(cached(Path("native", key, f"{name}{LIBRARY_SUFFIX}"), build)))
