"""Event location: the moments inside a step at which a state would do better in another mode.

A state's mode stays the best while Δw/S lies between the policy's two bounds, where Δw is
w(i) − w(i − 1). Δw and S are polynomials over the step, and so are the switching functions
Δw − low·S and high·S − Δw. The mode changes where one of them turns negative. Their signs are
sampled at a few moments, so a change that is undone between two of those is passed over.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ..polynomials import Polynomial, at
from .radau import Step
from .tridiagonal import differences

#: The fractions of a step at which signs are sampled. They crowd at its start, as transients do.
SAMPLE_POINTS = [(k / 8) ** 2 for k in range(9)]
#: A fit to a sample oscillates by up to this many times its residual, and Δw/S oscillates with it.
OSCILLATION = 20
#: The share of a saving that a late change may lose. Without it, a tie would change to and fro.
HYSTERESIS = 1e-10
#: The rounding error in a difference of two savings, as a share of them.
ROUNDOFF = 1e-12
#: The moment of a change is found to this share of the time until it, like the promise.
EVENT_TOLERANCE = 1e-6


class Change(NamedTuple):
    """A `state`'s switching `function` turns negative between the fractions `early` and `late`."""

    early: float
    late: float
    state: int
    function: Polynomial


def changes_in(step: Step, scales: list[float], residual: float) -> list[Change]:
    """The changes that the step passes over, given its `scales` and the `residual` of its piece."""
    changes = []
    for i in _candidates(step, OSCILLATION * residual):
        for function in _switching_functions(step, i, scales[i]):
            for early, late in pairwise(SAMPLE_POINTS):
                if at(function, late) < 0:
                    changes.append(Change(early, late, i, function))
                    break
    return changes


def first_change(changes: list[Change]) -> float:
    """The fraction of the step just after the first of the `changes`, by bisection."""
    early, late = min((change.early, change.late) for change in changes)
    functions = [change.function for change in changes if change.early == early]
    while late - early > EVENT_TOLERANCE * late + ROUNDOFF:
        middle = (early + late) / 2
        if turned := [function for function in functions if at(function, middle) < 0]:
            late, functions = middle, turned
        else:
            early = middle
    return late


def _candidates(step: Step, margin: float) -> list[int]:
    """The states whose Δw/S ends within `margin` of a bound, or past one at its first slope."""
    policy, (first, stop, _, h, chance, _, _) = step.policy, step.domain
    at_start, at_end = chance[0], sum(chance)
    growth = chance[1] / at_start if len(chance) > 1 else 0.0
    # By the quotient rule, the tangent to Δw/S ends at a·Δw + b·slope.
    a, b = (1 - growth) / at_start, policy.chain.queue.arrival_rate * h / at_start
    down, up = (1 - margin) / at_end, (1 + margin) / at_end
    bounds = policy.low[first:stop], policy.high[first:stop]
    starts, slopes, ends = step.differences, differences(step.slopes), differences(step.end)
    rows = zip(range(stop - first), starts, slopes, ends, *bounds)
    next(rows)  # the first state is the empty queue, or an edge that was put far from any change
    return [
        i
        for i, start, slope, end, low, high in rows
        if not (low <= end * down <= high and low <= end * up <= high)
        or not low <= a * start + b * slope <= high
    ]


def _switching_functions(step: Step, i: int, scale: float) -> Iterator[Polynomial]:
    """The switching functions of state `i`, raised by as much as may be ignored."""
    policy, domain, state = step.policy, step.domain, step.domain.first + i
    rates = [rate for rate, _ in policy.options[state]]
    # To ignore a value of −e loses at most e times the gap between the rates, per time unit.
    slack = scale * (HYSTERESIS / domain.h / (max(rates) - min(rates)) + ROUNDOFF)
    for sign, bound in (1, policy.low[state]), (-1, policy.high[state]):
        if math.isfinite(bound):
            terms = zip_longest(step.difference(i), domain.chance, fillvalue=0.0)
            function = [sign * (difference - bound * chance) for difference, chance in terms]
            function[0] += slack + ROUNDOFF * abs(bound) * domain.chance[0]
            yield function
