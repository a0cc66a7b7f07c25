"""Compute and draw Figures 1-14 by the paper's methods.

The captions give the parameters but not the range of the axes; these show the states 0 to 30.
"""

from pathlib import Path

from matplotlib.figure import Figure

from ..display.figures import draw_savings, styled, two_panels
from ..errors import LimitError, ParameterError, shown
from ..paper import discounted_saving, undiscounted_saving
from .cases import EPSILON, FIGURES, case
from .items import Item

LAST_STATE = 30
_DPI = 160


def _save(figure: Figure, png: Path, pdf: Path) -> None:
    """Write both pictures. Laying out and drawing take most of a run, so each is done once."""
    layout, dpi = figure.get_layout_engine(), figure.dpi
    assert layout
    figure.set_dpi(_DPI)
    layout.execute(figure)
    figure.set_layout_engine(None)
    figure.savefig(png, dpi=_DPI)
    figure.savefig(pdf, metadata={"CreationDate": None})
    figure.set_layout_engine(layout)
    figure.set_dpi(dpi)
    # A notebook shows the picture just written, unless the figure has changed since.
    picture, redraw = png.read_bytes(), figure._repr_png_  # type: ignore[attr-defined]
    figure._repr_png_ = lambda: redraw() if figure.stale else picture  # type: ignore[attr-defined]
    figure.stale = False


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
        # Titles are plain text, which is much faster to set than mathematics.
        ax.set_title(f"h(i) = {str(m.h).replace('*', '').replace('^2', '²')}, c = {m.fast_cost:g}")
        ax.set_ylabel("saving $s(i)$" if not m.alpha else r"saving $s_\alpha(i)$")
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
        item, directory = Item("figure", number), Path(output_dir)
        (directory / "figures").mkdir(parents=True, exist_ok=True)
        _save(figure, *(directory / name for name in item.files[1:]))
        item.finish(directory, lines)
    return figure
