"""Check the drift conditions numerically, from the transition probabilities of Section 2.

Both ratios are the same in every state from i = 2 on, so the first few states settle them.
"""

from collections.abc import Callable

from ..errors import positive
from ..model import DiscreteModel
from .limits import AnyModel, discrete

State = tuple[int, int]


def _largest_ratio(
    m: DiscreteModel, weight: Callable[[State], float], taboo: State | None
) -> float:
    """The maximum over states x and actions of Σ_{y != taboo} p(x, y)·M(y)/M(x)."""
    ratios = []
    for i in range(6):
        for q, rate in [(0, m.fixed_rate), (1, m.slow_rate), (1, m.fast_rate)]:
            moves = [
                (m.arrival_rate, (i + 1, q)),
                (rate, (max(i - 1, 0), q)),
                (m.control_loss_rate, (i, 0)),
                (1 - m.arrival_rate - rate - m.control_loss_rate, (i, q)),
            ]
            ratios.append(sum(p * weight(y) for p, y in moves if y != taboo) / weight((i, q)))
    return max(ratios)


def drift_ratio(model: AnyModel, gamma: float) -> float:
    """The largest PM/M for the drift function M(i, q) = γ^i. Definition 3.1 asks for at most γ."""
    gamma = positive("gamma", gamma)
    return _largest_ratio(discrete(model), lambda x: gamma ** x[0], None)


def recurrence_ratio(model: AnyModel, zeta: float) -> float:
    """The smallest η for which (3.7) holds with this ζ and D = {(0, 0)}."""
    zeta = positive("zeta", zeta)
    return _largest_ratio(discrete(model), lambda x: zeta ** x[0] * (1 + x[1]) / 2, (0, 0))
