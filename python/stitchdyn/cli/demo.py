"""`stitchdyn demo`."""

from pathlib import Path

from stitchdyn.cli import options

_INTRODUCTION = (
    "Each shipped case, run and reported. A failed check is a finding about that machine, not a "
    "fault of the run: some of the published designs do fail."
)
_NEXT_STEP = (
    "“stitchdyn new drive mine.toml” writes a commented case file; any other study can take the "
    "place of “drive”. Put in your values. “stitchdyn run mine.toml --out mine” then writes a "
    "report like these, and “stitchdyn design mine.toml” looks for a better design."
)


def command(out: options.OutFolder = None, compiler: options.CompilerChoice = "builtin") -> None:
    """Run every shipped case into a report, with an index.

    The folder is stitchdyn-demo unless --out names another.
    """
    from stitchdyn._files import write_atomically
    from stitchdyn.api import example, examples, run
    from stitchdyn.report.folder import PAGE
    from stitchdyn.report.page import Link, Section, protect_foreign_page, render_page
    from stitchdyn.report.tables import Column, TextTable, verdict
    from stitchdyn.report.terminal import print_table, print_text, progress_bar
    from stitchdyn.studies import STUDY_NAMES, find_study

    index = (out or Path("stitchdyn-demo")) / "index.html"
    protect_foreign_page(index)
    cases = {name: example(name) for name in examples()}
    links, rows = [], []
    with progress_bar("Building and running", len(cases)) as advance:
        for name in sorted(cases, key=lambda name: STUDY_NAMES.index(cases[name].study)):
            result = run(cases[name], compiler=compiler)
            result.save(index.parent / name)
            links.append(
                Link(f"{name}/{PAGE}", find_study(result.study).title, name, result.checks)
            )
            rows.append([name, verdict(result.checks)])
            advance(1)

    sections = [Section("Reports", [_INTRODUCTION, *links]), Section("Your machine", [_NEXT_STEP])]
    write_atomically(index, render_page("Example machines", sections))
    print_table(TextTable("", [Column("Case"), Column("Verdict")], rows))
    print()
    print_text(f"Open {index.absolute().as_uri()}")
