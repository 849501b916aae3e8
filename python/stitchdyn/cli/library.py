"""`stitchdyn library`."""

import shutil
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from stitchdyn.errors import InputError


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder to put StitchDynamics in.")
    ] = Path(),
) -> None:
    """Copy the Modelica library out, to edit it."""
    from stitchdyn._files import LIBRARY

    # Modelica tools need a package's folder to have the package's name.
    copy = folder if folder.name == LIBRARY.name else folder / LIBRARY.name
    if copy.exists() or copy.is_symlink():
        raise InputError(f"{copy}: already there, and may hold your edits; give another DIR")
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".", dir=copy.parent) as scratch:
            # File by file, since an installed library's permissions may forbid editing.
            draft = Path(scratch) / LIBRARY.name
            for source in filter(Path.is_file, LIBRARY.rglob("*")):
                target = draft / source.relative_to(LIBRARY)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)
            draft.rename(copy)
    except OSError as error:
        raise InputError(
            f"{copy}: cannot be written ({error.strerror or error}); give another DIR"
        ) from error
    package = (copy / "package.mo").as_posix()
    print(
        f"Wrote {copy}\n"
        f"Open {package} in OpenModelica or a text editor. To run a case on your model, add:\n\n"
        "[modelica]\n"
        'model = "StitchDynamics.Machines.FourMassDrive"\n'
        f'file = "{package}"  # from the case file\'s folder'
    )
