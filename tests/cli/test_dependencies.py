"""What the commands need to have installed."""

import json
from functools import partial

import pytest
from samples import flags
from support import DESK_SAVING, close


@pytest.fixture
def bare(bare_python):
    return partial(bare_python, "-m", "tempctrl")


def test_solving_and_sweeping_need_the_standard_library_alone(bare):
    assert json.loads(bare(*flags(), "--json").stdout)["saved_cost"] == close(DESK_SAVING)
    assert "451.2205" in bare("sweep", "tempctrl/sheets/example.csv").stdout


def test_a_missing_dependency_says_what_to_install(bare, tmp_path):
    assert bare(*flags(), "--certify").stderr.endswith("pip install mpmath\n")
    result = bare("reproduce", "--out", tmp_path)
    assert result.returncode == 2
    assert result.stderr.endswith("papermill ipykernel\n")
