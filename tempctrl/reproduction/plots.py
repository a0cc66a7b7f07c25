"""Compute and draw Figures 1-14 by the paper's methods.

The captions give the parameters but not the range of the axes; these show the states 0 to 30.
"""

from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from ..display.style import draw_savings, styled, two_panels
from ..errors import LimitError, ParameterError, shown
from ..paper import discounted_saving, undiscounted_saving
from .cases import EPSILON, FIGURES, case
from .items import Item

LAST_STATE = 30


def _save(figure: Figure, rising: bool, png: Path, pdf: Path) -> None:
    """Write both pictures, with the same margins in every figure, and no time spent on layout."""
    layout = figure.get_layout_engine()
    for ax in figure.axes:
        ax.xaxis.set_label_coords(0.5, -0.115)
        ax.yaxis.set_label_coords(-0.19, 0.5)
        ax.legend(loc="lower right" if rising else "upper right")
    formats: dict[Path, dict[str, Any]] = {
        png: {"pil_kwargs": {"compress_level": 3}},
        pdf: {"metadata": {"CreationDate": None}},
    }
    for path, options in formats.items():
        with rc_context({"figure.constrained_layout.use": False}):  # or None means "constrained"
            figure.set_layout_engine(None)
        figure.subplots_adjust(left=0.1, right=0.99, bottom=0.14, top=0.84, wspace=0.29)
        figure.savefig(path, dpi=160, **options)
    figure.set_layout_engine(layout)


@styled()
def paper_figure(number: int, output_dir: str | None = None) -> Figure:
    """Draw a figure, and write it with its data under `output_dir` if one is given."""
    if number not in FIGURES:
        raise ParameterError("number", f"must be one of Figures 1-14, got {shown(number)}")
    lines = ["panel,table,row,i,saved,threshold"]
    figure, *axes = two_panels()
    for panel, ax, key in zip(("left", "right"), axes, FIGURES[number]):
        m = case(*key).model
        result = (discounted_saving if m.alpha else undiscounted_saving)(m, LAST_STATE, EPSILON)
        if result.threshold is None:
            raise LimitError(f"Figure {number}, {panel} panel: the iteration found no threshold")
        savings = result.by_state.tolist()
        draw_savings(ax, (list(range(LAST_STATE + 1)), savings), result.threshold)
        # Plain text at a given height is much faster to set than mathematics that finds its own.
        holding = str(m.h).replace("*", "").replace("^2", "²")
        ax.set_title(f"h(i) = {holding}, c = {m.fast_cost:g}", y=1)
        ax.set(xlabel="starting queue i", ylabel="discounted saving" if m.alpha else "saving s(i)")
        lines += [
            f"{panel},{key[0]},{key[1]},{i},{saved!r},{result.threshold}"
            for i, saved in enumerate(savings)
        ]
    figure.suptitle(
        f"Figure {number}:  α = {m.alpha:g}, β = {m.control_loss_rate}, λ = {m.arrival_rate}, "
        f"μ₁ = {m.slow_rate}, μ₂ = {m.fast_rate}, μ = {'μ₁' if m.fixed == 'slow' else 'μ₂'}",
        fontsize=11,
    )
    if output_dir:
        item, directory = Item("figure", number), Path(output_dir).expanduser()
        (directory / "figures").mkdir(parents=True, exist_ok=True)
        _save(figure, m.fixed == "slow", *(directory / name for name in item.files[1:]))
        item.finish(directory, lines)
    return figure
