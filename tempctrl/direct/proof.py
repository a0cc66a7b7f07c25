"""Run the direct method on intervals, to enclose the saving and prove the threshold optimal.

By Proposition 9.1, ĉ_t increases with t, and ĉ_{t−1} < c < ĉ_t proves that t is the only optimal
threshold. An infinite one is decided by Proposition 3.3, in exact arithmetic.
"""

import math
from dataclasses import dataclass
from typing import Any

from ..errors import LimitError, ParameterError
from ..model import DiscreteModel, Model, Powers, as_given, continuous
from .elimination import Elimination
from .solver import solve

#: The largest finite threshold that is proved; interval arithmetic is slow.
MAX_THRESHOLD = 100_000
#: The precision of the intervals' ends.
BITS = 256

Interval = Any  # mpmath declares no types


@dataclass(frozen=True)
class Certificate:
    """What interval arithmetic shows. :func:`certify` returns one."""

    #: The threshold that :func:`solve` gives.
    threshold: int | float
    #: Whether that threshold is proved optimal.
    proved: bool
    #: The thresholds that may be optimal: one if proved, and two in a tie that cannot be decided.
    candidates: tuple[int | float, ...]
    #: A float that is proved not to exceed the optimal saving from the stationary queue.
    lower: float
    #: A float that the optimal saving is proved not to exceed.
    upper: float

    def __str__(self) -> str:
        enclosure = f"the optimal saving lies between {self.lower!r} and {self.upper!r}."
        if self.proved:
            policy = "never fast" if self.threshold == math.inf else f"threshold {self.threshold}"
            return f"Proved by interval arithmetic: {policy} is optimal, and {enclosure}"
        tied = " and ".join(map(str, self.candidates))
        return f"Undecided: thresholds {tied} tie to {BITS} bits. Either way, {enclosure}"


def certify(model: Model | DiscreteModel) -> Certificate:
    """Prove the optimal threshold and enclose its saving, for a polynomial holding cost.

    The proof is for the parameters as decimals: 0.1 is one tenth. It covers a conversion too: it
    starts from the model as it was given, and a discrete one is converted inside the intervals.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> proof = tc.certify(shop)
    >>> proof.threshold, proof.proved, proof.lower, proof.upper
    (4, True, 377.20177714869857, 377.2017771486986)
    """
    from mpmath.ctx_iv import MPIntervalContext

    given = as_given(continuous(model))
    h = given.h
    if not (isinstance(h, Powers) and h.binomial):
        raise ParameterError("holding", f"must have whole powers of i for a proof, got {h!r}")
    threshold = solve(given).threshold
    if MAX_THRESHOLD < threshold < math.inf:
        raise LimitError(f"threshold {threshold:,} is above {MAX_THRESHOLD:,}, the limit of proofs")
    iv = MPIntervalContext()
    iv.prec = BITS

    def interval(number: float) -> Interval:
        return iv.mpf(repr(number))

    never_fast = threshold == math.inf
    work = Elimination(given, never_fast, h.expand(interval), interval, iv.sqrt)

    def saving() -> Interval:
        gain, loss = work.stationary_saving()
        return gain - loss

    savings: dict[int | float, Interval] = {}
    if never_fast:
        savings[math.inf] = saving() if work.fixed_fast else iv.mpf(0)
    else:
        # Start where ĉ_t is surely below c, and go on until it is surely above.
        first = max(int(threshold) - 2, 0)
        for t in range(first, int(threshold) + 3):
            work.climb(t)
            margin = work.break_even() / work.c
            if margin.b < 1:
                continue
            savings[t] = saving()
            if margin.a > 1:
                break
        if not margin.a > 1 or (first > 0 and first in savings):
            raise LimitError(f"many thresholds tie, and intervals of {BITS} bits cannot order them")
    candidates = tuple(savings)
    lower = max(_outward(s.a, -math.inf) for s in savings.values())
    upper = max(_outward(s.b, math.inf) for s in savings.values())
    proved = len(candidates) == 1
    return Certificate(candidates[0] if proved else threshold, proved, candidates, lower, upper)


def _outward(end: Interval, direction: float) -> float:
    """The end of an interval as a float, rounded towards `direction`."""
    number = float(end)
    while number > end if direction < 0 else number < end:
        number = math.nextafter(number, direction)
    return number
