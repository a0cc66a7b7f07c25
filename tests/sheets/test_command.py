"""``tempctrl sweep`` and its files."""

import pytest
from samples import CLEAN

from tempctrl.sheets import solving


def test_a_format_that_is_not_written_is_refused(sweep, tmp_path):
    assert "out must be a .csv" in sweep(CLEAN, "--out", tmp_path / "out.xls")[2]


@pytest.mark.parametrize("linked", [False, True])
def test_the_input_is_never_overwritten(command, sweep, tmp_path, link_to, linked):
    sweep(CLEAN)
    out = link_to(tmp_path / "in.csv") if linked else tmp_path / "in.csv"
    assert sweep(CLEAN, "--out", out)[0] == 2
    assert command("sweep", "--example", "--out", out)[0] == 2
    assert (tmp_path / "in.csv").read_text("utf-8") == CLEAN


def test_an_interrupted_sweep_leaves_the_old_output(sweep, tmp_path, monkeypatch):
    def interrupt(model):
        raise KeyboardInterrupt

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(solving, "solve", interrupt)
    assert sweep(CLEAN, "--out", tmp_path / "out.csv")[0] == 130
    assert (tmp_path / "out.csv").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "out.csv"}
