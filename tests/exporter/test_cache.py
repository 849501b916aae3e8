"""Builds are kept by content, and made with whatever compiler there is."""

import os
import struct
import subprocess
import sys
import zipfile

import pytest

from stitchdyn.errors import BuildError, InputError
from stitchdyn.exporters import toolchain
from stitchdyn.exporters.builtin.frontend.reader import read_model
from stitchdyn.exporters.cache import build_fmu
from stitchdyn.exporters.source import BuildOptions, ModelSource
from support.fmus import fmu_of, fmu_of_text, run

needs_zig = pytest.mark.skipif(not toolchain.find_zig(), reason="needs ziglang")


def test_edit_takes_effect_and_a_stale_fmu_is_never_used(tmp_path):
    first = fmu_of_text(tmp_path, "model M Real x = 1; end M;")
    file, built = tmp_path / "M.mo", first.stat().st_mtime_ns
    source, saved = ModelSource("M", (file,)), file.stat()
    assert build_fmu(source, BuildOptions()).stat().st_mtime_ns == built
    file.write_text("model M Real x = 2; end M;")
    os.utime(file, ns=(saved.st_atime_ns, saved.st_mtime_ns))
    assert run(build_fmu(source, BuildOptions()))["x"][-1] == 2
    with pytest.raises(BuildError, match="syntax error"):
        fmu_of_text(tmp_path, "model M Real x = ; end M;")


def test_concurrent_processes_build_once(tmp_path):
    script = """
import sys, time
from pathlib import Path
from stitchdyn.exporters.cache import cached

def build(draft):
    print("building")
    draft.write_text("half")
    time.sleep(0.5)
    draft.write_text("whole")

print(cached(Path("key", "file"), build).read_text())
"""
    environment = os.environ | {"STITCHDYN_CACHE": str(tmp_path)}
    command = [sys.executable, "-c", script]
    processes = [
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(3)
    ]
    said = b" ".join(process.communicate()[0] for process in processes).split()
    assert sorted(said) == [b"building", b"whole", b"whole", b"whole"]


def test_damaged_fmu_is_built_again_byte_for_byte(tmp_path, monkeypatch):
    whole = fmu_of("Steady")
    damaged = tmp_path / whole.relative_to(whole.parents[2])
    damaged.parent.mkdir(parents=True)
    damaged.write_bytes(whole.read_bytes()[:1000])
    monkeypatch.setenv("STITCHDYN_CACHE", str(tmp_path))
    assert fmu_of("Steady").read_bytes() == whole.read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_modelica_file_saved_on_windows(encoding, tmp_path):
    file = tmp_path / "M.mo"
    file.write_bytes('model M "Швейная машина"\r\n Real x = 1;\r\nend M;\r\n'.encode(encoding))
    assert read_model(ModelSource("M", (file,))).description == "Швейная машина"


def test_no_compiler_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setattr(toolchain, "find_zig", lambda: None)
    with pytest.raises(BuildError, match=r"no C compiler.*pip install ziglang"):
        fmu_of("Ball")


@needs_zig
def test_ziglang_stands_in_for_a_missing_compiler(tmp_path, monkeypatch):
    expected = run(fmu_of("Ball"))["h"]
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    assert run(fmu_of("Ball"))["h"] == pytest.approx(expected, abs=1e-9)


@needs_zig
@pytest.mark.slow  # zig first builds a C library for Windows
def test_all_platforms_include_windows():
    archive = zipfile.ZipFile(fmu_of("Ball", platforms=("all",)))
    folders = {name.split("/")[1] for name in archive.namelist() if name.startswith("binaries/")}
    assert folders == {"linux64", "win64", "darwin64"}
    windows = archive.read("binaries/win64/Models_Ball.dll")
    assert windows.startswith(b"MZ")
    assert b"fmi2DoStep" in windows


@needs_zig
def test_one_fmu_holds_binaries_for_linux_and_both_kinds_of_mac():
    archive = zipfile.ZipFile(fmu_of("Ball", platforms=("linux", "macos")))
    assert archive.read("binaries/linux64/Models_Ball.so").startswith(b"\x7fELF")
    universal = archive.read("binaries/darwin64/Models_Ball.dylib")
    assert struct.unpack_from(">II", universal) == (0xCAFEBABE, 2)
    for entry in (8, 28):
        processor, _, offset, size = struct.unpack_from(">IIII", universal, entry)
        assert struct.unpack_from("<II", universal, offset) == (0xFEEDFACF, processor)
        assert offset + size <= len(universal)


def test_unknown_platform_lists_the_known_ones():
    with pytest.raises(InputError, match="'amiga' is not one of linux, windows, macos"):
        fmu_of("Ball", platforms=("amiga",))
