"""Solve a model to a relative error of at most 1e-10.

Floats are tried first, with an estimate of their rounding error. If that leaves the threshold or
the tenth digit in doubt, the same elimination runs again in decimals. A saving too small for a
float, below about 1e-308, is rounded towards 0; one too large raises a LimitError.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from ..errors import LimitError, count, valid_threshold
from ..model import DiscreteModel, Model, continuous
from .arithmetic import decimals, in_decimals, in_floats, is_never_fast, parameters
from .elimination import Elimination

#: The largest finite threshold, and the longest starting queue.
MAX_STATE = 2_000_000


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
            known = self.__dict__["_profile"] = _profile(self.model, self.threshold, last)
        return as_float(known[queue])


def solve(model: Model | DiscreteModel) -> Solution:
    """The optimal threshold and its saving. Ties go to the slow rate.

    :raises LimitError: if the threshold is finite and above 2,000,000.
    """
    model = continuous(model)
    return _solution(model, math.inf if is_never_fast(model) else None)


def evaluate(model: Model | DiscreteModel, threshold: int | float) -> Solution:
    """The saving of serving slowly while at most `threshold` customers are present.

    The saving is negative if that policy is worse than having no control.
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
        work = in_decimals(model, False, thresholds[-1])
        for threshold in thresholds:
            work.advance(threshold)
            savings.append(_stationary(work))
    return savings


def _solution(model: Model, threshold: int | float | None) -> Solution:
    """Solve for `threshold`, or for the best finite one if it is None."""
    never_fast = threshold == math.inf
    if never_fast and model.fixed == "slow":
        return Solution(model, math.inf, 0.0)
    stop = None if threshold is None else 0 if never_fast else int(threshold)
    lam, mu1, mu2, beta, r, c = parameters(model)
    reach = 64

    # Within these sizes no product of parameters leaves the range of floats.
    if min(lam, mu1, beta, c) > 1e-30 and max(mu2, beta, r, c) < 1e30:
        try:
            work, found = _run(model, stop, never_fast, reach, precise=False)
        except OverflowError:
            pass  # a power of i overflowed; decimals have the range
        else:
            delta, margin = work.switch()
            if not found and margin < 1 - 1e-6:
                raise _threshold_too_large()
            # Rounding adds up over the steps and the sums, and is magnified in μ − λ and μ2 − μ1.
            horizon = work.mu / (work.mu - lam) + (work.horizon if never_fast else 0)
            degree = len(model.h.binomial) or 3
            error = 2.3e-16 * (10 + 2 * work.t + (degree + 1) * horizon + mu2 / (mu2 - mu1))
            gain, loss = work.stationary(delta)
            saved = gain - loss
            decided = stop is not None or (margin > 1 + error and work.runner_up < 1 - error)
            if (
                decided
                and 1e-100 < abs(saved) < 1e100
                and error * (gain + loss) < 5e-11 * abs(saved)
            ):
                return Solution(model, math.inf if never_fast else work.t, saved)
            reach = min(work.t + 8, MAX_STATE) if found else reach

    with decimals():
        work, found = _run(model, stop, never_fast, reach, precise=True)
        if not found:
            raise _threshold_too_large()
        return Solution(model, math.inf if never_fast else work.t, _stationary(work))


def _run(
    model: Model, stop: int | None, never_fast: bool, reach: int, precise: bool
) -> tuple[Elimination, bool]:
    """Eliminate up to `stop`, or else up to the best threshold; say whether that was reached."""
    set_up = in_decimals if precise else in_floats
    if stop is not None:
        work = set_up(model, never_fast, stop)
        work.advance(stop)
        return work, True
    while True:
        work = set_up(model, False, reach)
        # A table is longer than its reach by the series' tail, so growing it costs little more.
        reach = MAX_STATE if work.polynomial else reach
        price = work.parameters[5]
        if precise:  # an exact tie must go to the slow rate, whichever way it was rounded
            price *= 1 + Decimal("1e-48" if work.polynomial else "1e-22")
        found = work.advance(reach, price)
        if found or reach == MAX_STATE:
            return work, found
        reach = min(max(16 * reach, len(work.F)), MAX_STATE)


def _stationary(work: Elimination) -> float:
    gain, loss = work.stationary(work.switch()[0])
    return as_float(gain - loss)


def _profile(model: Model, threshold: int | float, last: int) -> list[float]:
    never_fast = threshold == math.inf
    if never_fast and model.fixed == "slow":
        return [0.0] * (last + 1)
    stop = 0 if never_fast else int(threshold)
    last = max(last, stop + 1)
    with decimals():
        return list(map(float, in_decimals(model, never_fast, last).profile(stop, last)))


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
