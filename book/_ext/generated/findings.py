"""The pictures of the page "What the paper found"."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from sphinx.application import Sphinx

import tempctrl as tc
from tempctrl.display.style import BLUE, GREEN, GREY, ORANGE, new_figure, styled, two_panels

from . import files
from .opening import SHOP


class Box(NamedTuple):
    """A place on the map: `across` runs from 0 to 1, and `row` downwards."""

    text: str
    across: float
    row: float
    colour: str = BLUE


MAP = {
    1: Box("1. The model, in discrete time", 0.5, 0),
    2: Box("2. Value iteration converges", 0.5, 1),
    3: Box("3. A threshold is optimal", 0.7, 2),
    4: Box("4. The saving to within ε,\nwith a discount", 0.26, 3.1),
    5: Box("5. … and without one", 0.26, 4.9),
    6: Box("6. … from a stationary start", 0.26, 6.4),
    7: Box("7, 8. What it is worth", 0.26, 7.5),
    9: Box("9. The exact saving", 0.78, 3, GREEN),
    11: Box("11. Other lengths,\nrates and costs", 0.78, 4.15, GREEN),
    12: Box("12. A call centre", 0.78, 5.3, GREEN),
    13: Box("13. Batch arrivals", 0.78, 7.5, GREEN),
    14: Box("14. Repeated loans", 0.78, 6.4, GREEN),
}
NEEDS = {1: [2], 2: [3, 4], 3: [4, 9], 4: [5], 5: [6, 14], 6: [7, 13], 9: [11], 11: [12]}


def saving(**changes: Any) -> float:
    """The saved cost of the shop, with some of its parameters changed."""
    return tc.solve(replace(SHOP, **changes)).saved_cost


@styled()
def two_options() -> Figure:
    """The shop's options to speed up and to slow down, against its load and its discount."""
    figure, by_load, by_discount = two_panels()
    loads, rates = np.linspace(0.5, 0.98, 97), np.linspace(0, 0.3, 61)
    options = [("slow", "to speed up", ORANGE, "-"), ("fast", "to slow down", BLUE, "--")]
    for fixed, name, colour, line in options:
        look: dict[str, Any] = {"color": colour, "ls": line, "label": f"option {name}"}
        shop = replace(SHOP, fixed=fixed)
        arrivals = loads * shop.fixed_rate
        by_load.plot(loads, [saving(fixed=fixed, arrival_rate=a) for a in arrivals], **look)
        by_load.plot(shop.load, saving(fixed=fixed), "o", color=colour, ms=6)
        savings = [saving(fixed=fixed, discount_rate=r) for r in rates]
        by_discount.plot(100 * rates, savings, **look)
        by_discount.plot(0, savings[0], "o", color=colour, ms=6)
    by_load.set(title="As the shop gets busier", xlabel="load")
    by_load.set(ylabel="saving (log scale)", yscale="log")
    by_load.yaxis.set_major_formatter(lambda saving, _: f"{saving:,g}")
    by_load.legend(loc="lower right")
    by_discount.set(title="As the future counts for less", xlabel="discount rate, % per week")
    by_discount.set(ylabel="saving")
    by_discount.legend(loc="center right")
    return figure


@styled()
def chapter_map() -> Figure:
    """Which chapter's result needs which."""
    figure = new_figure((4.3, 5))
    ax = figure.subplots()
    ax.set(xlim=(0, 1), ylim=(7.9, -0.4))
    ax.axis("off")
    frames = {}
    for chapter, box in MAP.items():
        line = "-" if box.colour == BLUE else "--"
        frame = {"boxstyle": "round,pad=0.45", "fc": "none", "ec": box.colour, "ls": line}
        text = ax.text(box.across, box.row, box.text, ha="center", va="center", bbox=frame)
        frames[chapter] = text.get_bbox_patch()
    for first, then in ((n, later) for n in NEEDS for later in NEEDS[n]):
        start, end = ((MAP[n].across, MAP[n].row) for n in (first, then))
        arrow = {"arrowstyle": "-|>", "color": GREY, "patchA": frames[first]}
        ax.annotate("", end, start, arrowprops=arrow | {"patchB": frames[then]})
    return figure


def generate(app: Sphinx) -> None:
    """Write both pictures."""
    files.write_picture(app, "two-options", two_options())
    files.write_picture(app, "chapter-map", chapter_map())
