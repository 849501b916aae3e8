"""Where shipped and cached files live, and how files are written."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from stitchdyn.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries the library and the cases inside the package; a checkout has them at its top.
_SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parents[1]

LIBRARY = _SHIPPED / "modelica" / "StitchDynamics"
EXAMPLE_CASES = _SHIPPED / "scenarios" / "cases"


def cache_folder() -> Path:
    """The folder of built files. All of it can be deleted at any time."""
    chosen = os.environ.get("STITCHDYN_CACHE")
    return Path(chosen).absolute() if chosen else platformdirs.user_cache_path("stitchdyn")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft's path; the draft becomes `path` only if the block succeeds."""
    draft = path.parent / f".{uuid.uuid4().hex[:12]}{path.suffix}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); choose another path"
        ) from error


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write all of `content`, text as UTF-8, or leave `path` as it was."""
    with replacing(path) as draft:
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
