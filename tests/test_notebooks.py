"""The machinery around the chapters. `make test` runs nbval on the chapters themselves."""

import re
import shutil
import subprocess
import sys

import nbformat
import papermill
import pytest
from support import DESK, ROOT

CHAPTERS = sorted((ROOT / "notebooks").glob("*.ipynb"))
OWN_QUEUE = ROOT / "notebooks" / "10-your-own-queue.ipynb"


@pytest.mark.slow
def test_nbval_fails_when_a_number_in_a_table_changes(tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / "08-results-undiscounted.ipynb", 4)
    last = next(n for n, cell in enumerate(notebook.cells) if "Table(5, runs)" in cell.source)
    notebook.cells = notebook.cells[: last + 1]
    text = nbformat.writes(notebook)
    assert "1469.872" in text
    (tmp_path / "changed.ipynb").write_text(text.replace("1469.872", "1469.873"), "utf-8")
    argv = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "changed.ipynb"]
    result = subprocess.run(argv, cwd=tmp_path, capture_output=True, text=True)
    assert re.search(r"1 failed, \d+ passed", result.stdout)
    assert "Cell outputs differ" in result.stdout


@pytest.mark.slow
def test_a_second_refresh_leaves_no_diff(tmp_path):
    copy = shutil.copy(OWN_QUEUE, tmp_path)
    argv = [sys.executable, ROOT / "tools" / "refresh_notebooks.py", copy]
    runs = [subprocess.run(argv, capture_output=True, text=True, check=True) for _ in range(2)]
    assert runs[1].stdout.endswith("unchanged\n")


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_has_alt_text_and_no_trace_of_a_machine(path):
    for cell in nbformat.read(path, 4).cells:
        for output in cell.get("outputs", []):
            assert output.get("name") != "stderr"
            if output.get("data", {}).pop("image/png", None):
                assert cell.metadata.mystnb.image.alt
            assert not re.search(r"/(tmp|home|root|Users)/|0x[0-9a-f]{8}", str(output))


def report(tmp_path, **parameters):
    notebook = papermill.execute_notebook(
        OWN_QUEUE, tmp_path / "out.ipynb", parameters, progress_bar=False, cwd=tmp_path
    )
    return "".join(o.get("text", "") for cell in notebook.cells for o in cell.get("outputs", []))


@pytest.mark.slow
def test_papermill_reports_on_a_users_own_queue(tmp_path):
    text = report(tmp_path, **DESK, start=10, price=455)
    for expected in ("451.2205", "462.2994", "is worth taking", "Proved"):
        assert expected in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"arival_rate": 3}, "arival_rate is not a parameter"),
        ({"fast_cost": "a lot"}, "fast_cost must be a number"),
        ({"price": True}, "price must be a number"),
    ],
)
def test_a_misspelt_or_ill_typed_parameter_is_an_error(tmp_path, parameters, message):
    with pytest.raises(papermill.PapermillExecutionError, match=message):
        report(tmp_path, **parameters)
