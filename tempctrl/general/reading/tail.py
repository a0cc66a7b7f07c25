"""Where the tail of a survival function S can be truncated, and where it turns to noise.

The mean length is ∫S. From t to 2t that gains at most t·S(t), as in Cauchy's condensation test. As
t doubles, that term rises to a peak of roughly the mean, and then says how much the tail matters.
Both `extent` and `noise_onset` double t until the term is negligible, and somewhat longer, as a
rare but very long spell of control can make it grow again.
"""

import math
from collections.abc import Callable

from ...errors import ROUNDING, ParameterError

Curve = Callable[[float], float]

#: The share of the mean that is left out: a thousandth of the promised accuracy.
NEGLIGIBLE = 1e-9
#: A search goes on until t·S(t) is this many times less than matters.
SEARCH_MARGIN = 1e6
#: A search starts early, as an sf may be wrong far beyond its mass, and ends where floats do.
MIN_TIME, MAX_TIME = 2.0**-28, 1e290
#: An sf may be off by this much, as one from numerical integration is here and there.
MAX_NOISE = 1e-6
#: An sf that is computed as 1 − cdf has hardly a digit left below this.
CANCELLATION_LIMIT = 1e-13
#: The share of the mean that may lie where sf has no digits: a tenth of the promised accuracy.
MAX_NOISY_SHARE = 1e-7
#: If t·S(t) has not halved while t grew by this factor, it would still matter at MAX_TIME.
LONG_RANGE = 2**30


def extent(S: Curve, share: float, known: float, stop: float = MAX_TIME) -> tuple[float, float]:
    """The time beyond which lies about this `share` of the mean; and roughly the mean.

    The search goes at least to the time `known`, such as the end of a table.
    """
    t = last = _search_start(S)
    peak = t * S(t)
    while (t < known or t * S(t) > share * peak / SEARCH_MARGIN) and t < stop:
        t *= 2
        peak = max(peak, t * S(t))
        if t * S(t) > share * peak:
            last = t
    if not peak:
        raise ParameterError("length", "must have a chance of being above 0, but ends at once")
    return last_above(S, share * peak / (2 * last), 2 * last), peak


def last_above(S: Curve, level: float, end: float) -> float:
    """The last time before `end` at which S is above `level`, by bisection."""
    low, high = 0.0, end
    while high - low > ROUNDING * high + 1 / MAX_TIME:
        middle = (low + high) / 2
        low, high = (middle, high) if S(middle) > level else (low, middle)
    return low


def noise_onset(S: Curve) -> float:
    """The time from which S is 0 or only noise; infinity if it is sound as far as it matters.

    :raises ParameterError: if the tail still matters at that time, or at the end of the floats.
    """
    t, peak = _search_start(S), 0.0
    while S(t) and not _turns_to_noise(S, t):
        term = t * S(t)
        peak = max(peak, term)
        if t > MAX_TIME and (term > NEGLIGIBLE * peak or _falls_like_one_over_t(S, t)):
            raise _mean_not_found(S, t)
        negligible = term < NEGLIGIBLE * peak / SEARCH_MARGIN
        if t > MAX_TIME or (negligible and not may_be_one_minus_cdf(S(t))):
            return math.inf
        t *= 2
    # Either control surely ends here, or S has run out of digits and hides the rest of its tail.
    last = t if S(t) else t / 2
    surely_ends = not S(t) and S(last) > CANCELLATION_LIMIT
    if not surely_ends and last * S(last) > MAX_NOISY_SHARE * peak:
        S(2 * last)  # if this fails, then that is the cause to name
        raise _mean_not_found(S, last)
    return t


def may_be_one_minus_cdf(chance: float) -> bool:
    """Whether a small `chance` has only the few digits that a subtraction from 1 leaves."""
    return math.isclose(1 - (1 - chance), chance, rel_tol=ROUNDING)


def _search_start(S: Curve) -> float:
    """MIN_TIME, unless half of the lengths are shorter still."""
    t = MIN_TIME
    while S(t) < S(0.0) / 2 and t > 1 / MAX_TIME:
        t /= 2
    return t


def _turns_to_noise(S: Curve, t: float) -> bool:
    """Whether S is tiny at `t`, and then fails, rises, or sticks at what 1 − cdf rounds to."""
    if (level := S(t)) > MAX_NOISE:
        return False
    try:
        if S(2 * t) != level:
            return S(2 * t) > level
        return may_be_one_minus_cdf(level) and (level < CANCELLATION_LIMIT or S(MAX_TIME) >= level)
    except ParameterError:
        return True


def _falls_like_one_over_t(S: Curve, t: float) -> bool:
    before = S(t / LONG_RANGE)
    return before < S(0.0) / 2 and S(t) * LONG_RANGE > before / 2


def _mean_not_found(S: Curve, t: float) -> ParameterError:
    cause = "runs out of digits while its tail still matters"
    if _falls_like_one_over_t(S, t):
        cause = "falls about like 1/t, or more slowly"
    return ParameterError(
        "length",
        f"must have a finite mean that can be found, but its sf {cause}: sf({t:.3g}) is {S(t):.3g}",
    )
