"""Every notebook that takes parameters refuses one that it does not have."""

import nbformat
import papermill
import pytest
from support import ROOT

import tempctrl as tc
from tempctrl.display.parameters import check_parameters

NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in (ROOT / "notebooks").glob("*.ipynb")}
WITH_PARAMETERS = sorted(
    name
    for name, notebook in NOTEBOOKS.items()
    if any("parameters" in cell.metadata.get("tags", []) for cell in notebook.cells)
)
DEFAULTS = "a = 1\nb = None\nc = 'text'"


def check(*history):
    check_parameters({"In": ["", *history]}, ["a", "b", "c"])


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_PARAMETERS)
def test_papermill_fails_on_an_unknown_parameter(name, tmp_path):
    unknown, advice = ("alpha", "rerun-an-experiment") if "results" in name else ("alfa", "")
    path = ROOT / "notebooks" / f"{name}.ipynb"
    with pytest.raises(
        papermill.PapermillExecutionError, match=f"{unknown} is not a parameter.*{advice}"
    ):
        papermill.execute_notebook(
            path, tmp_path / "out.ipynb", {unknown: 0.02}, progress_bar=False
        )


@pytest.mark.parametrize(
    ("history", "message"),
    [
        ([DEFAULTS, "# Parameters\nd = None\n"], "d is not a parameter"),
        ([f"{DEFAULTS}\nd = [1]", "# Parameters\na = 2\n"], "d is not a parameter"),
        ([DEFAULTS, f"{DEFAULTS}\nd, e = 1, 2", "print(a)"], "d is not a parameter"),
        ([DEFAULTS, "a = 1\nb = 2"], "c is missing"),
    ],
)
def test_a_wrong_name_is_found_in_the_cells_that_last_set_the_parameters(history, message):
    with pytest.raises(tc.ParameterError, match=message):
        check(*history)


def test_a_mended_cell_and_the_readers_own_names_pass():
    check(f"{DEFAULTS}\nd = 1", "mine = 3", f"_own = 2\n{DEFAULTS}", "a = 2\nmine = 4", "oops(")
    check(DEFAULTS, "# Parameters\na = 2\nPAPERMILL_OUTPUT_PATH = 'out.ipynb'\n")
