"""When the threshold is infinite, and a bound on it when it is not (Proposition 3.3)."""

import math

from ..errors import LimitError, ParameterError
from ..model import is_never_fast
from .limits import MAX_STATES, AnyModel, discrete


def critical_increment(model: AnyModel) -> float:
    """θ = c/((1 − α)(μ2 − μ1)): the fast rate is used where V(i,1) − V(i−1,1) > θ, by (3.1)."""
    m = discrete(model)
    return m.fast_cost / ((1 - m.alpha) * (m.fast_rate - m.slow_rate))


def has_infinite_threshold(model: AnyModel) -> bool:
    """Whether the fast rate is never used: sup (h(i) − h(i−1)) <= α·θ, decided exactly."""
    return is_never_fast(discrete(model))


def horizon(alpha: float, steps: int) -> float:
    """Σ (1 − α)^m over m < `steps`, the factor in Lemma 3.2."""
    return -math.expm1(steps * math.log1p(-alpha)) / alpha if alpha else steps


def threshold_bound(model: AnyModel) -> tuple[int, int]:
    """A pair (n, B_n) such that every threshold from iteration n + 1 on is below B_n.

    The proof of Proposition 3.3 leaves a state j >= 2 free; this takes the j that makes
    B_n = j + 3n − 1 smallest.
    """
    m = discrete(model)
    if has_infinite_threshold(m):
        raise ParameterError(
            "holding", "rises too slowly for the fast rate ever to pay: the threshold is infinite"
        )
    theta = critical_increment(m)
    best, best_n = math.inf, 0
    for j in range(2, MAX_STATES):
        slope = m.h(j) - m.h(j - 1)
        if slope > m.alpha * theta and (need := theta / slope) < math.inf and m.alpha * need < 1:
            if m.alpha:
                n = math.floor(math.log1p(-m.alpha * need) / math.log1p(-m.alpha)) + 1
            else:
                n = math.ceil(need) + 1
            if j + 3 * n - 1 < best:
                best, best_n = j + 3 * n - 1, n
        if j >= best or slope >= m.h.slope * (1 - 1e-12):
            break
    if best == math.inf:
        raise LimitError(f"the bound on the threshold is above {MAX_STATES:,}")
    return best_n, int(best)
