"""A download's first cell, in new environments. The wheels here are stand-ins with no needs."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib.metadata import distribution
from pathlib import Path

import pytest
from _ext.notebooks import downloads, first_cell, wheels
from support import ROOT, SITE

import tempctrl

TODAY = tempctrl.__version__
CELL = downloads.first_cell("").source
SHOW = "\nimport tempctrl\nprint(tempctrl.__version__)"


def stand_in(folder, version):
    info = f"tempctrl-{version}.dist-info"
    files = {
        "tempctrl/__init__.py": f'__version__ = "{version}"\n',
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: tempctrl\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": "",
    }
    encoded = {name: text.encode() for name, text in files.items()}
    return wheels.pack(encoded, folder / wheels.file_name(version))


class Reader:
    """Someone with an empty environment, and a folder of notebooks."""

    def __init__(self, folder, pip=True):
        venv.create(home := folder / "environment")
        self.folder = folder
        self.python = shutil.which("python", path=home / ("Scripts" if os.name == "nt" else "bin"))
        self.settings = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
        self.settings |= {"PIP_NO_INDEX": "1", "PATH": ""}
        if pip:  # borrowed, which is quicker than installing it
            shutil.copytree(distribution("pip").locate_file("pip"), folder / "borrowed" / "pip")
            self.settings["PYTHONPATH"] = str(folder / "borrowed")

    def call(self, *words):
        options = {"cwd": self.folder, "env": self.settings, "text": True}
        return subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)

    def run(self, code):
        return self.call(self.python, "-c", code).stdout.strip()

    def install(self, wheel):
        result = self.call(self.python, "-m", "pip", "install", "--no-deps", wheel)
        assert result.returncode == 0, result.stdout


@pytest.fixture
def reader(tmp_path):
    stand_in(tmp_path, TODAY)
    return Reader(tmp_path)


def test_new_promises_come_with_a_new_version():
    promised = (ROOT / "tests" / "data" / "released.txt").read_text("utf-8").splitlines()
    assert list(wheels.RELEASES.items())[-1] == (TODAY, len(promised)), (
        "A reader's copy is upgraded only if its version is lower. Raise tempctrl.__version__, "
        "and add its line to book/_ext/notebooks/versions.txt."
    )
    assert not any(first_cell._too_old(TODAY, earlier) for earlier in wheels.EARLIER)


@pytest.mark.parametrize(
    ("found", "old"), [(None, True), ("1.9.0", True), ("1.10.0", False), ("2.0.0", False)]
)
def test_versions_are_compared_as_numbers(found, old):
    assert first_cell._too_old(found, "1.10.0") == old


@pytest.mark.slow
def test_an_old_copy_is_upgraded_and_a_newer_one_is_left(reader):
    reader.install(stand_in(reader.folder, "1.0.0"))
    assert reader.run(CELL + SHOW) == TODAY
    reader.install(stand_in(reader.folder, "99.0.0"))
    assert reader.run(CELL + SHOW) == "99.0.0"


@pytest.mark.slow
def test_an_old_copy_that_is_imported_already_needs_a_restart(reader):
    reader.install(stand_in(reader.folder, "1.0.0"))
    assert reader.run(f"import tempctrl\n{CELL}").endswith("Restart the kernel to use it.")
    assert reader.run(SHOW) == TODAY


@pytest.mark.slow
def test_an_old_copy_beside_the_notebook_is_named(reader):
    (old := reader.folder / "tempctrl").mkdir()
    (old / "__init__.py").write_text('__version__ = "1.0.0"')
    assert reader.run(CELL).endswith(f"Move or rename {old.resolve()}.")


@pytest.mark.slow
def test_without_the_wheel_or_pip_the_cell_stops_with_commands_that_work(tmp_path):
    (tmp_path := tmp_path / "a reader's $HOME").mkdir()
    reader = Reader(tmp_path, pip=False)
    assert f"InstallError: Put {wheels.WHEEL} beside this notebook" in reader.run(CELL)
    wheel = stand_in(tmp_path, TODAY)
    commands = reader.run(CELL).rpartition("\n\n")[2].splitlines()

    with (tmp_path / "environment" / "pyvenv.cfg").open("a") as settings:
        settings.write("uv = 0.9.0\n")
    assert reader.run(CELL).endswith(shlex.join(["--python", reader.python, str(wheel)]))

    for command in commands:
        assert reader.call(*shlex.split(command)).returncode == 0
    assert reader.run(SHOW) == TODAY


def test_on_windows_the_advice_is_in_powershells_words(tmp_path, monkeypatch):
    monkeypatch.setattr(first_cell, "_WINDOWS", True)
    monkeypatch.setattr(sysconfig, "get_path", lambda _: tmp_path)
    monkeypatch.setattr(sys, "executable", r"C:\Program Files\python.exe")
    advice = first_cell._advice(r"C:\a reader's\a.whl").splitlines()
    assert advice[0].startswith("Run this in PowerShell")
    assert (
        advice[-1] == r"    & 'C:\Program Files\python.exe' -m pip install 'C:\a reader''s\a.whl'"
    )


@pytest.mark.parametrize(
    ("windows", "command"),
    [
        (False, "env/bin/python -m pip install notebook a.whl"),
        (True, "env/Scripts/python -m pip install notebook 'a.whl'"),
    ],
)
def test_a_python_that_belongs_to_the_system_is_left_for_a_new_environment(
    tmp_path, monkeypatch, windows, command
):
    (tmp_path / "EXTERNALLY-MANAGED").touch()
    monkeypatch.setattr(first_cell, "_WINDOWS", windows)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sysconfig, "get_path", lambda _: tmp_path)
    assert "-m venv tempctrl-env\n" in first_cell._advice("a.whl")
    assert command in first_cell._advice("a.whl")


@pytest.mark.slow
@pytest.mark.skipif(not SITE.exists(), reason="the book is not built; run make book")
@pytest.mark.parametrize("version", wheels.EARLIER)
def test_an_earlier_releases_wheel_installs_todays_code_and_can_be_upgraded(tmp_path, version):
    listed = "from importlib.metadata import version\nprint(version('tempctrl'))"
    reader, earlier = Reader(tmp_path), SITE.resolve() / wheels.file_name(version)
    assert zipfile.Path(earlier, f"tempctrl-{version}.dist-info/RECORD").exists()
    assert earlier.name in Path(SITE, "book/howto/reproduce.html").read_text("utf-8")
    reader.install(earlier)
    assert reader.run(listed + SHOW).split() == [version, TODAY]
    reader.install(earlier.with_name(wheels.WHEEL))
    assert reader.run(listed + SHOW).split() == [TODAY, TODAY]
