"""A report's folder. Its record lists the report's files, so no other file is ever touched."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from stitchdyn._files import replacing
from stitchdyn.errors import InputError

PAGE, SIGNALS, RECORD = "report.html", "signals.csv", "metrics.json"
FORMAT = 1  # raised when a key of the record goes or changes its meaning, not when one is added


def write_report(folder: Path, record: Mapping[str, Any], files: Mapping[str, bytes]) -> None:
    """Write the files and their record in place of an earlier report's, or change nothing."""
    earlier = _earlier_files(folder)
    for name, content in files.items():
        if Path(name).name != name:
            raise InputError(f"{name!r} cannot name a file of a report; leave out the folder")
        path = folder / name
        is_ours = name in earlier and path.is_file()
        if not is_ours and path.exists() and _digest_of(path) != _digest(content):
            raise in_the_way(path)

    digests = {name: _digest(content) for name, content in files.items()}
    text = json.dumps({"format": FORMAT, **record, "files": digests}, indent=2, allow_nan=False)
    with ExitStack() as drafts:
        for name, content in {**files, RECORD: f"{text}\n".encode()}.items():
            drafts.enter_context(replacing(folder / name)).write_bytes(content)

    # What is left of the earlier report would pass for a part of this one.
    for name, digest in earlier.items():
        if name not in files and Path(name).name == name and _digest_of(folder / name) == digest:
            with suppress(OSError):
                (folder / name).unlink()


def in_the_way(path: Path) -> InputError:
    """The refusal to overwrite a file that stitchdyn did not write."""
    return InputError(
        f"{path}: exists and is not part of an earlier report; move it or choose another folder"
    )


def _earlier_files(folder: Path) -> dict[str, str]:
    path = folder / RECORD
    try:
        record = json.loads(path.read_bytes())
        if "stitchdyn" in record["produced_by"]["versions"]:
            return dict(record["files"])
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, LookupError, TypeError):
        pass
    raise in_the_way(path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str | None:
    try:
        return _digest(path.read_bytes())
    except OSError:
        return None
