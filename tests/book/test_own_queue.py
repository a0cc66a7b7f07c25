"""Chapter 10, edited and run again and again in one kernel, as a reader would."""

import builtins
import sys

import nbformat
import pytest
from _ext.notebooks import downloads
from IPython.core.interactiveshell import InteractiveShell
from support import ROOT
from traitlets.config import Config

import tempctrl

CELLS = [
    cell.source
    for cell in nbformat.read(ROOT / "notebooks" / "10-your-own-queue.ipynb", 4).cells
    if cell.cell_type == "code"
]
PARAMETERS = next(source for source in CELLS if source.startswith("arrival_rate = 5"))
ANSWER = next(n for n, source in enumerate(CELLS) if "sentences.worth" in source)
ALL = CELLS[: ANSWER + 1]
FROM_PARAMETERS = ALL[ALL.index(PARAMETERS) :]


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs cells until one fails, with `new` in place of `old`, and gives what is shown."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # IPython replaces it
    for name in ("__IPYTHON__", "display"):  # and adds these, which other tests must not see
        monkeypatch.setattr(builtins, name, None, raising=False)
    config = Config({"HistoryManager": {"enabled": False}})
    shell = InteractiveShell(config=config, ipython_dir=str(tmp_path))

    def run(cells, old="", new=""):
        for source in cells:
            edited = source.replace(old, new) if source == PARAMETERS else source
            if not shell.run_cell(edited, store_history=True).success:
                break
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("discount_rate = 0", "discount = 0.1", "discount is not a parameter"),
        ("discount_rate = 0", "discount_rate = 0\nr = 1", "r is not a parameter"),
        ("price = None", "price = None\nholding_cost = lambda i: i", "holding_cost is not a"),
        ("discount_rate = 0", "", "discount_rate is missing"),
        ("fixed_term = False", "fixed_term = 'no'", "fixed_term must be True or False"),
        ("arrival_rate = 5", "arrival_rate = 7", "arrival_rate must be below"),
    ],
)
def test_a_wrong_parameter_is_refused_in_one_line_each_time_until_it_is_mended(
    run, old, new, refusal
):
    assert "377.2018" in run(ALL)
    run([PARAMETERS], old, new)
    for cells in (ALL, ALL, FROM_PARAMETERS, FROM_PARAMETERS[1:]):
        (line,) = run(cells, old, new).splitlines()
        assert line.startswith(f"ParameterError: {refusal}")
    assert "377.2018" in run(ALL)


def test_names_that_later_cells_made_are_not_taken_for_parameters(run):
    run(CELLS)
    assert "arrival_rate=4.0" in run(FROM_PARAMETERS, "arrival_rate = 5", "arrival_rate = 4")
    run(["scratch = 3"])
    assert "377.2018" in run(
        ALL, "control_loss_rate = 1", "_weeks = 1\ncontrol_loss_rate = 1 / _weeks"
    )
    assert run(["print(scratch)"]) == "3\n"


def test_a_parameter_may_be_defined_as_a_function(run):
    assert "377.2018" in run(ALL, 'holding = "100*i"', "def holding(i): return 100 * i")


def test_the_first_cell_shows_its_advice_without_a_traceback(run, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cell = downloads.first_cell("").source.replace(f'("{tempctrl.__version__}"', '("99.0.0"')
    assert run([cell]).startswith("Put tempctrl-")
