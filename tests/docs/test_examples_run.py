"""Every Python example of the manual, and every scenario script, runs as it stands."""

import runpy
import shutil

import pytest
from plotly.graph_objects import Figure

from stitchdyn._files import EXAMPLE_CASES
from support.manual import PAGES, ROOT, code_blocks


@pytest.fixture(autouse=True)
def among_the_shipped_cases(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLE_CASES, tmp_path, dirs_exist_ok=True)
    shutil.copytree(EXAMPLE_CASES, tmp_path / "scenarios" / "cases")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Figure, "show", Figure.to_json)  # or it would open a browser


@pytest.mark.parametrize(
    "page", [page for page in PAGES if code_blocks(page, "python")], ids=lambda page: page.name
)
def test_the_examples_of_a_page_run_in_order(page):
    namespace = {"__name__": "__main__"}
    for line, code in code_blocks(page, "python"):
        # Padded, so that a traceback shows the page's own line.
        exec(compile("\n" * line + code, page, "exec"), namespace)


@pytest.mark.parametrize("script", sorted(ROOT.glob("scenarios/*.py")), ids=lambda path: path.name)
def test_a_scenario_answers_its_question(script, capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", [str(script)])
    assert runpy.run_path(str(script), run_name="__main__")["__doc__"]
    assert capsys.readouterr().out.strip()
