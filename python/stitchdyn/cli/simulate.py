"""`stitchdyn simulate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from stitchdyn.cli import options
from stitchdyn.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE.fmu|FILE.ssp", help="What to run.")],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help='A parameter or a start value, such as "clutch_torque=3 N*m". May be repeated.',
        ),
    ] = None,
    stop_time: Annotated[
        str | None, typer.Option("--stop-time", metavar="T", help="By default, the file's own.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="RESULT.csv", help="Write every sample here.")
    ] = None,
    step: Annotated[
        str | None, typer.Option("--step", metavar="H", help="The communication step: a row each.")
    ] = None,
    inputs: Annotated[
        Path | None,
        typer.Option("--input", metavar="TABLE", help="CSV or xlsx: the time, then the inputs."),
    ] = None,
    outputs: Annotated[
        list[str] | None,
        typer.Option("--record", metavar="NAME", help="In place of the outputs. May be repeated."),
    ] = None,
    interface: Annotated[
        Literal["co-simulation", "model-exchange"] | None,
        typer.Option("--interface", help="Which to use, where an FMU has both."),
    ] = None,
    tolerance: Annotated[
        float | None,
        typer.Option("--tolerance", metavar="TOL", help="The integrators' relative tolerance."),
    ] = None,
    order: Annotated[
        Literal["gauss-seidel", "jacobi"], typer.Option("--order", help="How coupled FMUs step.")
    ] = "gauss-seidel",
    degree: Annotated[
        int, typer.Option("--degree", metavar="0..3", help="Of the inputs' polynomials in a step.")
    ] = 2,
    coupling_tolerance: Annotated[
        float | None,
        typer.Option(
            "--coupling-tolerance", metavar="TOL", help="Shorten steps to keep this error."
        ),
    ] = None,
) -> None:
    """Run an FMU or an SSP, ours or another tool's. An FMU is a program: it must be trusted."""
    from stitchdyn._files import write_atomically
    from stitchdyn.report.csv_files import signals_csv
    from stitchdyn.simulation.simulate import simulate

    if out and out.resolve() in [path.resolve() for path in (file, inputs) if path]:
        raise InputError(f"--out: {out} is read by this run; choose another name")
    table = simulate(
        file,
        options.split_settings(settings),
        stop_time=stop_time,
        step=step,
        inputs=inputs,
        outputs=outputs or (),
        interface=interface,
        tolerance=tolerance,
        order=order,
        degree=degree,
        coupling_tolerance=coupling_tolerance,
    )
    if out:
        write_atomically(out, signals_csv({name: _cells(table[name]) for name in table.columns}))
    _print_summary(file, table)
    if out:
        print(f"Signals: {out}")


def _cells(column: "pd.Series") -> "pd.Series":
    """Booleans as 0 and 1, so that any tool can plot them, and bytes in hexadecimal."""
    if column.dtype == bool:
        return column.astype(int)
    return column.map(bytes.hex) if isinstance(column.iloc[0], bytes) else column


def _print_summary(file: Path, table: "pd.DataFrame") -> None:
    from stitchdyn.report.tables import Column, TextTable
    from stitchdyn.report.terminal import print_table

    rows = []
    for name in table.columns[1:]:
        cells = _cells(table[name])
        if cells.dtype.kind in "fiu":
            values = [f"{value:.6g}" for value in (cells.iloc[-1], cells.min(), cells.max())]
        else:
            values = [str(cells.iloc[-1]), "", ""]
        rows.append([name, *values, table.attrs["units"][name]])
    numbers = [Column(heading, "number") for heading in ("At the end", "Least", "Greatest")]
    title = f"{file.name}: {len(table):,} samples, to {table['time'].iloc[-1]:.6g} s"
    print_table(TextTable(title, [Column("Signal", "key"), *numbers, Column("Unit", "unit")], rows))
