import os
import shutil
import subprocess
import sys
from contextlib import suppress

import pytest

import tempctrl
from tempctrl.cli import main


@pytest.fixture
def command(capsys):
    """Run the command line in this process: its status, standard output and standard error."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def bare_python(tmp_path_factory):
    """Run a Python that has the package under test and the standard library, and nothing else."""
    folder = tmp_path_factory.mktemp("bare")
    shutil.copytree(tempctrl.__path__[0], folder / "tempctrl")

    def run(*words):
        argv = [sys.executable, "-S", *map(str, words)]  # -S leaves out site-packages
        settings = os.environ | {"PYTHONPATH": str(folder)}
        return subprocess.run(argv, cwd=folder, env=settings, capture_output=True, text=True)

    return run


@pytest.fixture
def link_to(tmp_path):
    """Make a symbolic link to a file, or skip the test: Windows lets few users make one."""

    def make(target):
        link = tmp_path / "link.csv"
        with suppress(OSError):
            link.symlink_to(target)
        if not link.is_symlink():
            pytest.skip("needs symbolic links")
        return link

    return make


def pytest_terminal_summary(terminalreporter):
    reasons = {str(report.longrepr[2]) for report in terminalreporter.stats.get("skipped", [])}
    for reason in sorted(reasons):
        if "browser tests" in reason:
            terminalreporter.write_sep("!", reason.removeprefix("Skipped: "), yellow=True)
