"""The figures, drawn in the caller's own Python."""

import matplotlib as mpl
import pytest

from tempctrl.reproduction.plots import paper_figure


@pytest.mark.slow
def test_the_callers_settings_neither_change_a_figure_nor_are_changed(tmp_path, snapshot):
    paper_figure(12, tmp_path / "plain")
    with mpl.rc_context({"text.usetex": True, "text.color": "white", "savefig.bbox": "tight"}):
        paper_figure(12, tmp_path / "styled")
        assert mpl.rcParams["text.usetex"]
    assert snapshot(tmp_path / "styled") == snapshot(tmp_path / "plain")


@pytest.mark.slow
def test_a_notebook_shows_the_written_picture_until_the_figure_changes(tmp_path):
    figure = paper_figure(12, tmp_path)
    written = (tmp_path / "figures" / "figure12.png").read_bytes()
    assert figure._repr_png_() == written
    figure.axes[0].set_title("mine")
    assert figure._repr_png_() != written
    assert figure._repr_png_() != written


def test_an_unknown_figure_is_refused():
    with pytest.raises(ValueError, match="one of Figures 1-14"):
        paper_figure(15)
