"""The picture of a plan: the best mode by time elapsed and queue length."""

import math
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from ..general import Plan
from ..general.lengths import Fixed
from ..general.plan import MAX_START
from .figures import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, new_figure, styled
from .plans import FixedTerm, bands, describe, time_outlasted

_COLOURS = [BLUE, ORANGE, GREEN, PURPLE, SKY, GREY]
_HATCHES = ["", "//", "..", "xx"]  # for when the colours run out
_TIMES, _STATES = 400, 150


def plot_plan(plan: Plan | FixedTerm) -> Figure:
    """The best mode against time and queue length; a random length is followed to a 5% chance."""
    with styled():
        figure = new_figure()
        draw_plan(figure.subplots(), plan)
    return figure


def draw_plan(ax: Axes, plan: Plan | FixedTerm) -> None:
    """Draw :func:`plot_plan` on given axes. The paper's two rates keep their names and colours."""
    if isinstance(plan, FixedTerm):
        order = [0, 1] if plan.model.fixed == "slow" else [1, 0]
        edges = [int(t) + 1 for _, t in plan.steps if t != math.inf]
        names, plan = dict(zip(order, ["serve slowly", "serve fast"])), plan.plan
    else:
        names = {a: f"mode {a}: {describe(mode)}" for a, mode in enumerate(plan.queue.modes)}
        edges = None
    end = plan.length.mean if isinstance(plan.length, Fixed) else time_outlasted(plan, 0.05)
    if edges is None:
        edges = [band.first for t in (0, end / 2, end) for band in bands(plan, t)[1:]]
    states = _states(edges or [0, 6])
    # Each bar is a stretch of time for which one row of states keeps its mode.
    bars: dict[int, list[tuple[int, float, float]]] = {}
    for i in states:
        times = groupby(range(_TIMES), lambda k: plan.mode(i, end * (k + 0.5) / _TIMES))  # noqa: B023
        for mode, group in times:
            ks = list(group)
            bars.setdefault(mode, []).append((i, end * ks[0] / _TIMES, end * (ks[-1] + 1) / _TIMES))
    half = states.step / 2
    for n, (mode, name) in enumerate(names.items()):
        if mode in bars:
            outline = [
                [(a, i - half), (b, i - half), (b, i + half), (a, i + half), (a, i - half)]
                for i, a, b in bars[mode]
            ]
            ax.add_patch(_patch(outline, n, name))
    ax.set(xlim=(0, end), ylim=(states[0] - half, states[-1] + half))
    ax.set(xlabel="time elapsed $t$", ylabel="queue length $i$")
    ax.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.grid(visible=False)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, borderaxespad=0.2)


def _patch(outline: list[list[tuple[float, float]]], n: int, name: str) -> PathPatch:
    """One shape for all the bars of a mode, so that no seams show between them."""
    path = Path.make_compound_path(*(Path(corners, closed=True) for corners in outline))
    colour, hatch = _COLOURS[n % len(_COLOURS)], _HATCHES[n // len(_COLOURS) % len(_HATCHES)]
    return PathPatch(path, facecolor=colour, hatch=hatch, alpha=0.75, lw=0, label=name)


def _states(edges: list[int]) -> range:
    """The queue lengths around the `edges`, at which the mode changes."""
    margin = 4 + (max(edges) - min(edges)) // 4
    low = min(edges) - margin if min(edges) > 20 + margin else 0
    high = min(max(edges) + margin, MAX_START)
    return range(low, high + 1, math.ceil((high - low) / _STATES))
