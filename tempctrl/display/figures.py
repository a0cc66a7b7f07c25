"""The picture of a solution."""

import math

from matplotlib.figure import Figure

from ..direct.solver import Solution, solve
from ..general import Plan
from ..model import DiscreteModel, Model
from ..term import FixedTerm
from . import curves
from .plan_figure import draw_plan
from .sentences import amount
from .style import BLUE, GREEN, ORANGE, draw_savings, new_figure, queue_axis, styled, two_panels


def plot(solution: Solution | Model | DiscreteModel | Plan | FixedTerm) -> Figure:
    """The saving against the starting queue, and against the threshold used.

    A model stands for its best solution. For a :class:`~tempctrl.general.Plan`, the picture is of
    the best mode by time and queue length. A notebook shows the returned figure; elsewhere, call
    its ``savefig``. Your matplotlib settings neither affect it nor are changed.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> tc.plot(shop).savefig("shop.png")
    """
    if isinstance(solution, Plan | FixedTerm):
        with styled():
            figure = new_figure()
            draw_plan(figure.subplots(), solution)
        return figure
    best = solve(solution.model if isinstance(solution, Solution) else solution)
    solution = solution if isinstance(solution, Solution) else best
    with styled():
        figure, left, right = two_panels()
        draw_savings(left, curves.by_queue(solution), solution.threshold)
        left.set(ylabel="saving $s(i)$", title="By starting queue")

        right.update_datalim([(0, 0)])
        right.plot(*curves.by_threshold(solution, best), "o", color=BLUE)
        marked = [(best, "best", "*", ORANGE)]
        if solution.threshold != best.threshold:
            marked.append((solution, "chosen", "D", GREEN))
        for policy, name, marker, colour in marked:
            if policy.threshold == math.inf:
                label = f"{name}: never fast, saves {amount(policy.saved_cost)}"
                right.axhline(policy.saved_cost, color=colour, ls="--", label=label)
            else:
                label = f"{name}: {policy.threshold}, saves {amount(policy.saved_cost)}"
                size = 13 if policy is best else 7
                point = policy.threshold, policy.saved_cost
                right.plot(*point, marker, color=colour, ms=size, label=label)
        queue_axis(right, "threshold used")
        right.set(ylabel=r"stationary saving $s(\pi)$", title="By threshold")
        right.legend(markerscale=0.8)
    return figure
