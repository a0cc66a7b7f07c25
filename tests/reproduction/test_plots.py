"""The figures, drawn in the caller's own Python."""

import csv
import re

import matplotlib as mpl
import pytest
from panels import check_panel

import tempctrl as tc
from tempctrl.reproduction.cases import EPSILON, FIGURES, captions
from tempctrl.reproduction.plots import paper_figure

SYMBOLS = {"α": "alpha", "β": "control_loss_rate", "λ": "arrival_rate", "c": "fast_cost"}
SYMBOLS |= {"μ₁": "slow_rate", "μ₂": "fast_rate"}


def model_in_titles(figure, ax):
    """The model that a reader would take a panel to show."""
    said = dict(re.findall(r"(\S+) = ([^,\s]+)", f"{figure.get_suptitle()}, {ax.get_title()}"))
    return tc.DiscreteModel(
        **{name: float(said[symbol]) for symbol, name in SYMBOLS.items()},
        holding=said["h(i)"],
        fixed={"μ₁": "slow", "μ₂": "fast"}[said["μ"]],
    )


def check_figure(figure, number):
    assert figure.get_suptitle().startswith(f"Figure {number}:")
    for side, ax in zip(("left", "right"), figure.axes, strict=True):
        model, caption = model_in_titles(figure, ax), captions()[number, side]
        assert model.h(2) / model.h(1) == {"linear": 2, "quadratic": 4}[caption["holding"]]
        assert ("discounted" in ax.get_ylabel()) == (model.alpha > 0)
        assert list(check_panel(ax, tc.solve(model), EPSILON)) == list(range(31))


@pytest.mark.slow
@pytest.mark.parametrize("number", FIGURES)
def test_titles_axes_and_legend_describe_the_points_that_are_drawn_and_saved(number, tmp_path):
    figure = paper_figure(number, tmp_path)
    check_figure(figure, number)
    with (tmp_path / "figures" / f"figure{number:02d}.csv").open() as file:
        written = [float(point["saved"]) for point in csv.DictReader(file)]
    lines = [line for ax in figure.axes for line in ax.lines if line.get_linestyle() == "None"]
    assert written == [saved for line in lines for saved in line.get_ydata()]


def swap(first, second):
    one, other = first.get_text(), second.get_text()
    first.set_text(other)
    second.set_text(one)


def reword(text, old, new):
    assert old in text.get_text()
    text.set_text(text.get_text().replace(old, new))


FAULTS = {
    "legend swapped": lambda f, ax: swap(*ax.get_legend().get_texts()[:2]),
    "legend's threshold": lambda f, ax: reword(ax.get_legend().get_texts()[2], "6", "7"),
    "points recoloured": lambda f, ax: ax.lines[0].set_color(ax.lines[1].get_color()),
    "threshold moved": lambda f, ax: ax.lines[2].set_xdata([7.5, 7.5]),
    "points shifted": lambda f, ax: ax.lines[1].set_xdata(ax.lines[1].get_xdata() - 1),
    "axes swapped": lambda f, ax: swap(ax.xaxis.label, ax.yaxis.label),
    "axis says discounted": lambda f, ax: ax.set_ylabel("discounted saving"),
    "points out of view": lambda f, ax: ax.set_ylim(0, 100),
    "titles swapped": lambda f, ax: swap(ax.title, f.axes[1].title),
    "title's cost": lambda f, ax: reword(ax.title, "c = 10", "c = 4"),
    "title's fixed rate": lambda f, ax: reword(f.texts[0], "μ = μ₁", "μ = μ₂"),
    "title's number": lambda f, ax: reword(f.texts[0], "Figure 3", "Figure 4"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault):
    figure = paper_figure(3)
    FAULTS[fault](figure, figure.axes[0])
    with pytest.raises(AssertionError):
        check_figure(figure, 3)


@pytest.mark.slow
def test_the_callers_settings_neither_change_a_figure_nor_are_changed(tmp_path, snapshot):
    paper_figure(12, tmp_path / "plain")
    with mpl.rc_context({"text.usetex": True, "text.color": "white", "savefig.bbox": "tight"}):
        paper_figure(12, tmp_path / "styled")
        assert mpl.rcParams["text.usetex"]
    assert snapshot(tmp_path / "styled") == snapshot(tmp_path / "plain")


@pytest.mark.slow
def test_a_notebook_can_show_a_figure_that_was_also_written(tmp_path):
    assert paper_figure(12, tmp_path)._repr_png_().startswith(b"\x89PNG")


def test_an_unknown_figure_is_refused():
    with pytest.raises(ValueError, match="one of Figures 1-14"):
        paper_figure(15)
