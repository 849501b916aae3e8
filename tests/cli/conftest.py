import shutil
from typing import NamedTuple

import pytest

from stitchdyn._files import EXAMPLE_CASES
from stitchdyn.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def stitchdyn(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds only needle.toml, whose study needs no compiler."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLE_CASES / "needle_nm90.toml", "needle.toml")
    return lambda *arguments: Outcome(main(arguments), *capsys.readouterr())
