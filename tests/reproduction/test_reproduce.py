"""The reproduction, run for real from installed copies of the package."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys

import nbformat
import pytest
import yaml
from support import ROOT, close, reference

from tempctrl.reproduction import run as runner
from tempctrl.reproduction.execution import NOTEBOOKS

pytestmark = pytest.mark.xdist_group("reproduce")


def python(*words, **options):
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True, **options)


def install(source, target):
    python("pip", "install", "-q", "--no-deps", "--no-build-isolation", "--target", target, source)
    return target


def start(package, out):
    """Reproduce with the package in this folder, from a folder outside the checkout."""
    return subprocess.Popen(
        [sys.executable, package / "bin" / "tempctrl", "reproduce", "--out", out.name],
        cwd=out.parent,
        env=os.environ | {"PYTHONPATH": str(package)},
        stderr=subprocess.PIPE,
        text=True,
    )


def reproduce(package, out):
    with start(package, out) as process:
        return process.stderr.read(), process.wait()


def snapshot(folder, pattern="*"):
    paths = (
        p
        for p in folder.rglob(pattern)
        if p.is_file() and "failed-" not in str(p.relative_to(folder))
    )
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source") / "project"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "venv", "_build", "__pycache__")
    )
    return copy


@pytest.fixture(scope="module")
def package(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    python("build", "--no-isolation", "--outdir", folder, source, capture_output=True)
    return install(next(folder.glob("*.whl")), folder / "site")


@pytest.fixture(scope="module")
def results(package, tmp_path_factory):
    out = tmp_path_factory.mktemp("run") / "my results"
    (out / "tables").mkdir(parents=True)
    (out / "tables" / "mine.txt").write_text("mine")
    progress, status = reproduce(package, out)
    assert status == 0, progress
    assert "[22/22]" in progress
    return out


@pytest.fixture
def earlier(results, tmp_path):
    return shutil.copytree(results, tmp_path / "results")


def test_a_run_writes_every_file_and_keeps_the_users_own(results):
    assert set(snapshot(results)) == {*runner.OUTPUTS, "tables/mine.txt"}
    assert len(runner.OUTPUTS) == 8 * 2 + 14 * 3 + 2 + 2
    manifest = yaml.safe_load((ROOT / "codecheck.yml").read_text())["manifest"]
    assert {item["file"].removeprefix("_build/reproduction/") for item in manifest} < {
        *runner.OUTPUTS
    }


def test_the_tables_hold_computed_values_at_full_precision(results):
    files = [(results / f"tables/table{n}.csv").read_text().splitlines() for n in range(1, 9)]
    assert files[0][0] == (ROOT / "tempctrl/reproduction/printed.csv").read_text().split()[0]
    rows = [row for lines in files for row in csv.DictReader(lines)]
    for row, truth in zip(rows, reference("paper_rows.csv"), strict=True):
        assert float(row["saved"]) == pytest.approx(float(truth["saved"]), rel=0, abs=1e-6)
        assert row["threshold"] == truth["threshold"]
    assert "& 87.313 & 7 & 14 & 2216" in (results / "tables/table3.tex").read_text()


def test_the_report_has_a_verdict_and_a_proof_for_every_row(results):
    report = json.loads((results / "report.json").read_text())
    assert report["passed"]
    assert [s["reproduced"] for s in report["summary"].values()] == [42, 42, 26, 26]
    assert "numpy" in report["versions"]
    for row, truth in zip(report["rows"], reference("paper_rows.csv"), strict=True):
        assert (row["proof"], row["confirmed"]) == ("proved", True)
        assert row["exact"] == close(truth["saved"])
        assert (row["cells"]["k"]["verdict"] == "not reproduced") == (row["table"] > 4)


def test_an_install_from_git_gives_identical_csv_files(source, results, tmp_path):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
        subprocess.run([*git, *words], check=True)
    package = install(f"git+{source.as_uri()}", tmp_path / "site")
    assert reproduce(package, tmp_path / "again")[1] == 0
    assert snapshot(tmp_path / "again", "*.csv") == snapshot(results, "*.csv")


def test_a_value_that_is_off_fails_the_run_and_names_the_cell(package, earlier, tmp_path):
    changed = shutil.copytree(package, tmp_path / "site")
    path = changed / "tempctrl/reproduction/printed.csv"
    text = path.read_text().replace("87.313,7,14,2216", "87.314,7,14,2217")
    path.write_text(text.replace("0.052,4,", "0.052,3,"))
    before = snapshot(earlier)
    message, status = reproduce(changed, earlier)
    assert status == 1
    assert "Table 3 row 1, saved: printed 87.314, computed 87.3128" in message
    assert "Table 3 row 1, iterations: printed 2217, computed 2216" in message
    assert "Table 6 row 1, threshold: printed 3, computed 4" in message
    assert snapshot(earlier) == before
    assert "**mismatch**" in next(earlier.glob("failed-*/report.md")).read_text("utf-8")


def test_a_failing_notebook_fails_the_run_and_is_named(package, earlier, tmp_path):
    changed = shutil.copytree(package, tmp_path / "site")
    path = changed / "tempctrl/notebooks" / NOTEBOOKS[1]
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(2, nbformat.v4.new_code_cell("1 / 0"))
    nbformat.write(notebook, path)
    before = snapshot(earlier)
    message, status = reproduce(changed, earlier)
    assert status == 1
    assert f"notebook {NOTEBOOKS[1]} failed: ZeroDivisionError" in message
    assert snapshot(earlier) == before


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_earlier_results_whole(package, earlier, interruption):
    before = snapshot(earlier)
    with start(package, earlier) as process:
        assert any("/22]" in line for line in process.stderr)
        process.send_signal(interruption)
        assert process.wait() == 130
    assert snapshot(earlier) == before


def test_an_obstacle_is_reported_before_any_work(command, tmp_path):
    (tmp_path / "figures").write_text("mine")
    status, _, err = command("reproduce", "--out", tmp_path)
    assert status == 2
    assert "figures is in the way" in err
    assert snapshot(tmp_path) == {"figures": b"mine"}
