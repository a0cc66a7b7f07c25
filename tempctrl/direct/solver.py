"""Solve a model to a relative error of at most 1e-10.

Floats are tried first, with an estimate of their rounding error. If that leaves the threshold or
the tenth digit in doubt, the same elimination runs again in decimals. A saving too small for a
float, below about 1e-308, is rounded towards 0; one too large raises a LimitError.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..errors import LimitError, count, valid_threshold
from ..model import DiscreteModel, Model, as_given, continuous, is_never_fast
from .arithmetic import decimals, exact, in_decimals, in_floats
from .elimination import Elimination
from .sums import Number

#: The largest finite threshold, and the longest starting queue.
MAX_STATE = 2_000_000
#: The promised relative error of a saving.
RELATIVE_ERROR = 1e-10
#: The largest estimate of their relative error at which floats are trusted.
FLOAT_TOLERANCE = RELATIVE_ERROR / 2


@dataclass(frozen=True)
class Solution:
    """A threshold policy and what it saves. :func:`solve` and :func:`evaluate` return one."""

    #: The model, in continuous time.
    model: Model
    #: Serve slowly while at most this many customers are present; ``math.inf`` if never fast.
    threshold: int | float
    #: The expected saving when control starts in the stationary queue.
    saved_cost: float

    def saved_cost_from(self, start: int) -> float:
        """The expected saving when control starts with `start` customers present."""
        queue = _within_limit("start", count("start", start))
        known: list[float] = self.__dict__.get("_profile", [])
        if queue >= len(known):
            last = min(max(queue, 2 * len(known), 16), MAX_STATE)
            known = self.__dict__["_profile"] = _profile(as_given(self.model), self.threshold, last)
        return as_float(known[queue])

    def __str__(self) -> str:
        from ..display.sentences import rule, worth

        return f"{worth(self.saved_cost, self.threshold)} {rule(self.threshold)}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from ..display.views import solution_table

        return solution_table(self)


def solve(model: Model | DiscreteModel) -> Solution:
    """The optimal threshold and its saving. Ties go to the slow rate.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> best = tc.solve(shop)
    >>> best.threshold, round(best.saved_cost), round(best.saved_cost_from(10))
    (4, 377, 782)

    :raises LimitError: if the threshold is finite and above 2,000,000.
    """
    return _solution(continuous(model), math.inf if is_never_fast(model) else None)


def evaluate(model: Model | DiscreteModel, threshold: int | float) -> Solution:
    """The saving of serving slowly while at most `threshold` customers are present.

    The saving is negative if that policy is worse than having no control.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> [round(tc.evaluate(shop, t).saved_cost) for t in (0, 4, 8)]
    [200, 377, 313]
    """
    threshold = valid_threshold(threshold)
    if threshold != math.inf:
        _within_limit("threshold", int(threshold))
    return _solution(continuous(model), threshold)


def savings_by_threshold(model: Model, thresholds: Iterable[int]) -> list[float]:
    """The stationary saving of each of the increasing `thresholds`, in one pass."""
    thresholds = list(thresholds)
    savings = []
    with decimals():
        work = in_decimals(as_given(model), False, thresholds[-1])
        for threshold in thresholds:
            work.climb(threshold)
            savings.append(_stationary(work))
    return savings


def _solution(model: Model, threshold: int | float | None) -> Solution:
    """Solve for `threshold`, or for the best finite one if it is None."""
    never_fast = threshold == math.inf
    if never_fast and model.fixed == "slow":
        return Solution(model, math.inf, 0.0)
    stop = None if threshold is None else 0 if never_fast else int(threshold)
    given, reach = as_given(model), 64

    # Within these sizes no product of parameters leaves the range of floats.
    lam, mu1, mu2 = given.arrival_rate, given.slow_rate, given.fast_rate
    beta, c, r = given.control_loss_rate, given.fast_cost, getattr(given, "discount_rate", 0.0)
    if lam > 1e-30 and mu1 > 1e-30 and beta > 1e-30 and c > 1e-30 and mu2 + beta + r + c < 1e30:
        try:
            # Halt a little early: ĉ_{t−1} is then surely below c, and only ĉ_t can be in doubt.
            work = _climbed(in_floats, given, never_fast, stop, reach, 1.0 - FLOAT_TOLERANCE)
        except OverflowError:
            pass  # a power of i overflowed; decimals have the range
        else:
            if work.t > MAX_STATE and work.break_even() < work.c * (1 - 1e-6):
                raise _threshold_too_large()
            gain, loss = work.stationary_saving()
            saved = gain - loss
            if (
                1e-100 < abs(saved) < 1e100
                and _rounding(work) * (gain + loss) < FLOAT_TOLERANCE * abs(saved)
                and (stop is not None or work.break_even() > work.c * (1.0 + FLOAT_TOLERANCE))
            ):
                return Solution(model, math.inf if never_fast else work.t, saved)
            reach = min(work.t + 8, MAX_STATE)

    with decimals():
        # Halt a little late: an exact tie goes to the slow rate, whichever way it was rounded.
        late = 1 + exact(1e-48 if given.h.binomial else 1e-22)
        precise = _climbed(in_decimals, given, never_fast, stop, reach, late)
        if precise.t > MAX_STATE:
            raise _threshold_too_large()
        return Solution(model, math.inf if never_fast else precise.t, _stationary(precise))


def _climbed(
    set_up: Callable[[Model | DiscreteModel, bool, int], Elimination[Number]],
    model: Model | DiscreteModel,
    never_fast: bool,
    stop: int | None,
    reach: int,
    factor: Number,
) -> Elimination[Number]:
    """The elimination at `stop`, or else at the first t with ĉ_t > factor·c, or past MAX_STATE."""
    if stop is not None:
        work = set_up(model, never_fast, stop)
        work.climb(stop)
        return work
    while True:
        work = set_up(model, False, reach)
        reach = MAX_STATE if work.polynomial else reach
        work.climb(reach + 1, factor * work.c)
        if work.t <= reach or reach == MAX_STATE:
            return work
        # A table is longer than its reach by the series' tail, so growing it costs little more.
        reach = min(max(16 * reach, work.terms), MAX_STATE)


def _rounding(work: Elimination[float]) -> float:
    """The relative error of floats: it adds up over states and sums, and differences magnify it."""
    mu, mu2 = work.lost.m, work.mu1 + work.boost
    horizon = mu / (mu - work.lam) + (1 / work.above.gap if work.never_fast else 0.0)
    degree = work.terms if work.polynomial else 3
    differences = mu2 / work.boost + work.r1 / (mu2 + work.beta)  # μ2 − μ1 and 1 − α
    return 2.3e-16 * (10 + 2 * work.t + (degree + 1) * horizon + differences)


def _stationary(work: Elimination[Decimal]) -> float:
    gain, loss = work.stationary_saving()
    return as_float(gain - loss)


def _profile(model: Model | DiscreteModel, threshold: int | float, last: int) -> list[float]:
    never_fast = threshold == math.inf
    if never_fast and model.fixed == "slow":
        return [0.0] * (last + 1)
    stop = 0 if never_fast else int(threshold)
    last = max(last, stop + 1)
    with decimals():
        return list(map(float, in_decimals(model, never_fast, last).savings(stop, last)))


def as_float(number: float | Decimal) -> float:
    """`number` as a float, unless it is too large for one."""
    if math.isinf(result := float(number)):
        raise LimitError("the answer overflows floating point; state the costs in a larger unit")
    return result + 0.0  # no negative zero


def _within_limit(name: str, state: int) -> int:
    if state > MAX_STATE:
        raise LimitError(f"{name} must be at most {MAX_STATE:,}, got {state:.7g}")
    return state


def _threshold_too_large() -> LimitError:
    return LimitError(
        f"the optimal threshold is above the limit of {MAX_STATE:,}: "
        "fast_cost is so high against holding that the fast rate is hardly ever of use"
    )
