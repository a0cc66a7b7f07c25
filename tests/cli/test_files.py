"""A command leaves a file that it may not replace, and finds that out before the work."""

import errno
import os
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from samples import flags

import tempctrl as tc
from tempctrl.sheets.reading import EXAMPLE
from tempctrl.targets import keep_permissions

COMMANDS = {
    "out.csv": lambda out: ["sweep", EXAMPLE, "--out", out],
    "out.html": lambda out: flags("report", out=out),
    "out.png": lambda out: flags(plot=out),
    "report.json": lambda out: ["reproduce", "--out", out.parent],
}


@pytest.fixture(params=COMMANDS)
def target(request, tmp_path):
    (path := tmp_path / request.param).write_text("old")
    return path


@pytest.fixture
def no_work(monkeypatch):
    for name in ["sheets.solving.solved_rows", "cli.page.report", "cli.solve.solve"]:
        monkeypatch.setattr(f"tempctrl.{name}", lambda *_, **__: pytest.fail("work was begun"))
    monkeypatch.setattr("tempctrl.reproduction.run._check", lambda *_: pytest.fail("it ran"))


def refusal(command, target):
    status, out, err = command(*COMMANDS[target.name](target))
    assert (status, out) == (2, "")
    assert {path.name: path.read_text() for path in target.parent.iterdir()} == {target.name: "old"}
    assert ".tempctrl-" not in err
    assert ".run-" not in err
    return err


def deny(monkeypatch, owner, name, when):
    real = getattr(owner, name)

    def denied(path, *arguments, **options):
        if when(Path(path)):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path, *arguments, **options)

    monkeypatch.setattr(owner, name, denied)


def test_a_write_protected_file_is_kept(command, target, no_work):
    target.chmod(0o444)
    assert f"{target} is write-protected" in refusal(command, target)


def test_a_file_that_another_program_has_locked_is_named(command, target, no_work, monkeypatch):
    deny(monkeypatch, os, "open", lambda path: path == target)
    assert f"cannot replace {target}: Permission denied. If another" in refusal(command, target)


def test_a_read_only_folder_is_named(command, target, no_work, monkeypatch):
    deny(monkeypatch, Path, "mkdir", lambda path: path.name.startswith(".run"))
    deny(monkeypatch, os, "open", lambda path: path != target)
    assert f"cannot write in the folder {target.parent}: Permission" in refusal(command, target)


def test_a_file_that_is_locked_during_the_work_is_named(command, tmp_path, monkeypatch):
    (target := tmp_path / "out.csv").write_text("old")
    deny(monkeypatch, os, "replace", lambda path: True)
    assert f"cannot replace {target}: Permission denied. If another" in refusal(command, target)


def test_a_link_does_not_get_round_the_protection(command, tmp_path, link_to):
    (kept := tmp_path / "kept.csv").write_text("old")
    kept.chmod(0o444)
    assert command("sweep", EXAMPLE, "--out", link_to(kept))[0] == 2
    assert kept.read_text() == "old"


@pytest.fixture
def home(tmp_path, monkeypatch):
    for folder in ("home", "work"):
        (tmp_path / folder).mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "home"


@pytest.mark.parametrize("name", COMMANDS)
def test_a_tilde_is_the_home_folder_for_every_command(command, home, name, no_work):
    (home / name).write_text("old")
    (home / name).chmod(0o444)
    assert f"{home / name} is write-protected" in command(*COMMANDS[name](Path("~", name)))[2]


def test_a_tilde_is_the_home_folder_for_a_sheet(command, home):
    assert command("sweep", "--example", "--out=~/s.csv")[0] == 0
    assert command("sweep", "~/s.csv", "--out", "~nobody-of-that-name.csv")[0] == 0
    assert tc.sweep("~/s.csv").equals(tc.sweep(home / "s.csv"))
    assert os.listdir() == ["~nobody-of-that-name.csv"]


@pytest.mark.skipif(os.name != "posix", reason="needs owners and modes")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_owner(command, tmp_path, monkeypatch, mode):
    (target := tmp_path / "out.csv").write_text("old")
    target.chmod(mode)
    if os.geteuid() == 0:
        os.chown(target, 1234, 5678)
    before, drafts = target.stat(), []

    def watched(old, new):
        drafts.append((new.stat().st_mode & 0o077, new.stat().st_size))
        keep_permissions(old, new)

    monkeypatch.setattr("tempctrl.cli.files.keep_permissions", watched)
    assert command("sweep", EXAMPLE, "--out", target)[0] == 0
    assert drafts == [(0, 0)]  # nobody else could open it, and it held nothing yet
    after = target.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )
    assert "saved_cost" in target.read_text()


@pytest.mark.skipif(not shutil.which("setfacl"), reason="needs setfacl")
@pytest.mark.parametrize("given_to", ["file", "folder"])
def test_a_replaced_file_keeps_its_access_control_list(command, tmp_path, given_to):
    (target := tmp_path / "out.csv").write_text("old")
    target.chmod(0o640)
    words = ["u:1234:rw", target] if given_to == "file" else ["d:u:1234:rw", tmp_path]
    if subprocess.run(["setfacl", "-m", *words]).returncode:
        pytest.skip("this drive has no access control lists")
    before = subprocess.check_output(["getfacl", target])
    assert command("sweep", EXAMPLE, "--out", target)[0] == 0
    assert subprocess.check_output(["getfacl", target]) == before


def test_a_new_file_has_the_mode_of_any_other(command, tmp_path):
    command("sweep", EXAMPLE, "--out", tmp_path / "out.csv")
    (tmp_path / "other").touch()
    assert (tmp_path / "out.csv").stat().st_mode == (tmp_path / "other").stat().st_mode


@pytest.mark.slow
def test_the_commands_run_in_a_notebook_and_leave_its_figures_inline(tmp_path):
    def run(words):
        return "%run -m tempctrl " + " ".join(f'"{word}"' for word in words)

    sources = [
        run(["sweep", EXAMPLE]),
        run(flags(plot="desk.png")),
        run(flags("report")),
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    sweep, solve, report, plot = (str(cell.outputs) for cell in notebook.cells)
    assert "saved_cost,threshold,error\\n" in sweep
    assert "451.2205" in sweep
    assert "451.2205" in solve
    assert "The report is in" in report
    assert "image/png" in plot
