"""Run the direct method on intervals, to enclose the saving and prove the threshold optimal.

Some threshold policy is optimal (Proposition 3.1). Thresholds t and t + 1 differ in one state, so
one of them is better from every state: t exactly when its margin exceeds 1. The margin increases
with t. So margin(t − 1) < 1 < margin(t) proves that t is the only optimal threshold.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from ..errors import LimitError, ParameterError
from ..model import DiscreteModel, Model, Powers, continuous
from .arithmetic import parameters
from .elimination import Elimination, Number
from .solver import solve

#: The largest finite threshold that is proved; interval arithmetic is slow.
MAX_THRESHOLD = 100_000
#: The precision of the intervals' ends.
BITS = 256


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


def certify(model: Model | DiscreteModel) -> Certificate:
    """Prove the optimal threshold and enclose its saving, for a polynomial holding cost.

    The proof is for the parameters as decimals: 0.1 is one tenth. A discrete model is converted
    inside the intervals, so the proof covers the conversion.
    """
    from mpmath.ctx_iv import MPIntervalContext

    h, approximate = getattr(model, "h", None), continuous(model)
    if not (isinstance(h, Powers) and h.binomial):
        raise ParameterError("holding", f"must have whole powers of i for a proof, got {h!r}")
    threshold = solve(approximate).threshold
    if MAX_THRESHOLD < threshold < math.inf:
        raise LimitError(f"threshold {threshold:,} is above {MAX_THRESHOLD:,}, the limit of proofs")
    iv = MPIntervalContext()
    iv.prec = BITS

    def interval(number: float) -> Number:
        return iv.mpf(repr(number))

    lam, mu1, mu2, beta, r, c = map(interval, parameters(approximate))
    dh = h.expand(interval)
    if isinstance(model, DiscreteModel):
        scale = 1 / (1 - interval(model.alpha))
        r, c = interval(model.alpha) * scale, interval(model.fast_cost) * scale
        dh = [coefficient * scale for coefficient in dh]
    never_fast, fixed_fast = threshold == math.inf, model.fixed == "fast"
    work = Elimination((lam, mu1, mu2, beta, r, c), fixed_fast, never_fast, dh, True, iv.sqrt)

    def saving() -> Number:
        gain, loss = work.stationary(work.switch()[0])
        return gain - loss

    savings: dict[int | float, Number] = {}
    if never_fast:
        if not _never_fast_exactly(model):
            raise _too_close()
        savings[math.inf] = saving() if fixed_fast else iv.mpf(0)
    else:
        # Start where the margin is surely below 1, and go on until it is surely above.
        first = max(int(threshold) - 2, 0)
        for t in range(first, int(threshold) + 3):
            work.advance(t)
            margin = work.switch()[1]
            if margin.b < 1:
                continue
            savings[t] = saving()
            if margin.a > 1:
                break
        if not margin.a > 1 or (first > 0 and first in savings):
            raise _too_close()
    candidates = tuple(savings)
    lower = max(_outward(s.a, -math.inf) for s in savings.values())
    upper = max(_outward(s.b, math.inf) for s in savings.values())
    proved = len(candidates) == 1
    return Certificate(candidates[0] if proved else threshold, proved, candidates, lower, upper)


def _never_fast_exactly(model: Model | DiscreteModel) -> bool:
    """Proposition 3.3 in rational arithmetic, which also decides its boundary."""

    def exact(number: float) -> Fraction:
        return Fraction(repr(number))

    if isinstance(model, Model):
        r = exact(model.discount_rate)
    else:
        r = exact(model.alpha) / (1 - exact(model.alpha))
    boost = exact(model.fast_rate) - exact(model.slow_rate)
    return exact(model.h.slope) * boost <= r * exact(model.fast_cost)


def _outward(end: Number, direction: float) -> float:
    """The end of an interval as a float, rounded towards `direction`."""
    number = float(end)
    while number > end if direction < 0 else number < end:
        number = math.nextafter(number, direction)
    return number


def _too_close() -> LimitError:
    return LimitError(f"many thresholds tie, and intervals of {BITS} bits cannot order them")
