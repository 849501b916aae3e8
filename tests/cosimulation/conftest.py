import functools
import re
import tempfile
import zipfile
from pathlib import Path

import pytest

import stitchdyn as sd

PARTS = Path(__file__).with_name("Parts.mo")


@pytest.fixture(scope="session")
def part(tmp_path_factory):
    """The FMU of a model in Parts.mo."""
    folder = tmp_path_factory.mktemp("parts") / "шв машина+"

    @functools.cache
    def build(name, fmi=2):
        return sd.export(f"Parts.{name}", folder / f"{name}{fmi}.fmu", files=[PARTS], fmi=fmi)

    return build


@pytest.fixture
def altered(tmp_path):
    """A copy of an archive, with a pattern replaced in its description or in its files' names."""

    def alter(archive, pattern, replacement, *, in_names=False):
        copy = tmp_path / f"altered{len(list(tmp_path.iterdir()))}{archive.suffix}"
        changes = 0
        with zipfile.ZipFile(archive) as source, zipfile.ZipFile(copy, "w") as target:
            for name in source.namelist():
                content, count = source.read(name), 0
                if in_names:
                    name, count = re.subn(pattern, replacement, name)
                elif name in ("modelDescription.xml", "SystemStructure.ssd"):
                    content, count = re.subn(pattern, replacement, content.decode(), flags=re.S)
                changes += count
                target.writestr(name, content)
        assert changes
        return copy

    return alter


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The folder that temporary folders are made in."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def carts(part):
    """Two carts on one spring. The first starts at 1 m/s."""

    def couple(fmu=None, *, interface=None, c=200, d=0, second_mass=2):
        system = sd.System("carts", stop_time=1, step=0.005)
        system.add("a", fmu or part("Cart"), {"c": c, "d": d, "v0": 1}, interface=interface)
        system.add("b", fmu or part("Cart"), {"m": second_mass}, interface=interface)
        system.connect("a.link_force", "b.pull")
        system.connect("b.speed", "a.far_speed")
        return system

    return couple
