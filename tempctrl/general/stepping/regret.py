"""An error estimate for smoothing: the regret of a controller who sees a fit in place of S's jumps.

A fit keeps the area of S, so a given plan saves about the same under both. But the best mode in a
state depends on x = Δw/S. As w is continuous in time, the residual of the fit moves x to and fro
by the same share, say with the standard deviation σ. That matters only in a state that is near a
tie of two modes, where a controller who knows the jumps can switch with them.

The best of the lines G_a − d_a·x is convex in x, and its slope changes by Δd at a tie. So Jensen's
gap is at most Δd·σ/2 while x stays at the tie, and Δd·σ²/(2·Δx) on average if x moves through it
by Δx. That rate, times S, is the source in an equation like (11.3) for the regret from each start,
which is solved by one implicit Euler step for each piece.

The regret is often large if a mode is unstable, as many states then pass through a tie. But it can
be as large in a stable queue where one state stays at a tie, so it is estimated for every queue.
"""

from ..reading.smoothing import Piece
from .policy import Policy
from .tridiagonal import differences, resolvent

#: The gap falls quadratically with the distance of x from a tie, to 0 at this many times σ.
DEVIATIONS = 3


def carried_back(
    regret: list[float], policy: Policy, piece: Piece, at_end: list[float], at_start: list[float]
) -> list[float]:
    """The regret at the start of a `piece`, from that at its end, and from w at both."""
    rates = _rates(policy, piece, at_end, at_start) if piece.residual else {}
    if not rates and not any(regret):
        return regret
    queue, beta = policy.chain.queue, 1 / (piece.end - piece.start)
    source = [beta * value for value in regret]
    for i, rate in rates.items():
        source[i] += rate
    return resolvent(queue.arrival_rate, policy.departure, beta + queue.discount_rate, source)


def _rates(policy: Policy, piece: Piece, end: list[float], start: list[float]) -> dict[int, float]:
    """The mean regret per time unit, in each state that comes near a tie."""
    last, first, margin = piece.chance[0], sum(piece.chance), DEVIATIONS * piece.residual
    ends = zip(differences(end), differences(start), policy.low, policy.high)
    rates = {}
    for i, (late, early, low, high) in enumerate(ends):
        x, y = late / last, early / first
        if x > y:
            x, y = y, x
        radius = margin * (y if y > -x else -x)
        if radius and (x - low < radius or high - y < radius):
            sigma, distance = radius / DEVIATIONS, max(min(x - low, high - y), 0.0)
            departures = [d for d, _ in policy.options[i]]
            gap = (max(departures) - min(departures)) * sigma / 2 / max((y - x) / sigma, 1)
            rates[i] = gap * (1 - distance / radius) ** 2 * (first + last) / 2
    return rates
