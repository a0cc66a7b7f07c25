"""Compute and draw Figures 1-14 by the paper's methods.

The captions give the parameters but not the range of the axes; these show the states 0 to 30.
"""

from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from ..display.figures import STYLE, draw_savings, two_panels
from ..errors import ParameterError, shown
from ..paper import discounted_saving, undiscounted_saving
from .cases import EPSILON, FIGURES, case

LAST_STATE = 30


def paper_figure(number: int, output_dir: str | None = None) -> Figure:
    """Draw a figure, and write it with its data under `output_dir` if one is given."""
    if number not in FIGURES:
        raise ParameterError("number", f"must be one of Figures 1-14, got {shown(number)}")
    lines = ["panel,table,row,i,saved,threshold"]
    with mpl.rc_context(STYLE):
        figure, *axes = two_panels()
        for panel, ax, key in zip(("left", "right"), axes, FIGURES[number]):
            m = case(*key).model
            result = (discounted_saving if m.alpha else undiscounted_saving)(m, LAST_STATE, EPSILON)
            assert result.threshold is not None
            savings = result.by_state.tolist()
            draw_savings(ax, (list(range(LAST_STATE + 1)), savings), result.threshold)
            ax.set_title(f"$h(i) = {str(m.h).replace('*', '')}$, $c = {m.fast_cost:g}$")
            ax.set_ylabel(
                r"saving $\tilde{s}_{" + (r"\alpha," if m.alpha else "") + r"\epsilon}(i)$"
            )
            lines += [
                f"{panel},{key[0]},{key[1]},{i},{saved!r},{result.threshold}"
                for i, saved in enumerate(savings)
            ]
        figure.suptitle(
            rf"Figure {number}:  $\alpha = {m.alpha:g}$, $\beta = {m.control_loss_rate}$, "
            rf"$\lambda = {m.arrival_rate}$, $\mu_1 = {m.slow_rate}$, $\mu_2 = {m.fast_rate}$, "
            rf"$\mu = \mu_{1 if m.fixed == 'slow' else 2}$",
            fontsize=11,
        )
        if output_dir:
            stem = Path(output_dir) / "figures" / f"figure{number:02d}"
            stem.parent.mkdir(parents=True, exist_ok=True)
            figure.savefig(stem.with_suffix(".png"), dpi=160)
            figure.savefig(stem.with_suffix(".pdf"), metadata={"CreationDate": None})
            stem.with_suffix(".csv").write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
    return figure
