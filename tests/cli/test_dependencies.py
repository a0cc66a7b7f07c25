"""What the commands need to have installed."""

import json
import subprocess
import sys

from samples import flags
from support import DESK_SAVING, ROOT, close


def bare(*words):
    """Run the command with the standard library alone."""
    argv = [sys.executable, "-S", "-m", "tempctrl", *map(str, words)]
    return subprocess.run(argv, cwd=ROOT, capture_output=True, text=True)


def test_solving_and_sweeping_need_the_standard_library_alone():
    assert json.loads(bare(*flags(), "--json").stdout)["saved_cost"] == close(DESK_SAVING)
    assert "451.2205" in bare("sweep", "tempctrl/sheets/example.csv").stdout


def test_a_missing_dependency_says_what_to_install(tmp_path):
    assert bare(*flags(), "--certify").stderr.endswith("pip install mpmath\n")
    result = bare("reproduce", "--out", tmp_path)
    assert result.returncode == 2
    assert result.stderr.endswith("papermill ipykernel\n")
