"""The choice of a mode in each state.

If the saving still to come rises by x from i − 1 to i, the best mode in state i is the one with
the largest G_a − d_a·x. These are straight lines in x, so each mode is the best on an interval.
A policy keeps that interval, and chooses again only in the states whose x has left it.
"""

import math

from ...errors import ROUNDING, LimitError
from .chain import TIE, Chain
from .tridiagonal import differences, increments, resolvent

#: The most rounds of policy iteration times states. Twenty rounds are many, unless a threshold in
#: the thousands overshoots to and fro.
MAX_ITERATION_WORK = 20_000_000

#: For one state, the pair (d_a, G_a) of each mode.
Options = tuple[tuple[float, float], ...]


class Policy:
    """A mode for each state, which stays the best while x lies between `low` and `high`.

    It starts as the best for the last instant of control, when x is 0.
    """

    def __init__(self, chain: Chain) -> None:
        self.chain, size = chain, chain.last + 1
        self.options: list[Options] = list(zip(*map(zip, chain.departures, chain.gains)))
        self.modes = [0] * size
        self.departure, self.gain, self.low, self.high = ([0.0] * size for _ in range(4))
        for i in range(size):
            self._choose(i, 0.0)

    def improve(self, first: int, ups: list[float], chance: float = 1.0) -> list[int]:
        """Take the best modes for x = up/chance, from the state `first` on. Return those redone."""
        xs = ups if chance == 1 else [up / chance for up in ups]
        stop = first + len(xs)
        rows = zip(range(first, stop), self.low[first:stop], xs, self.high[first:stop])
        stale = [i for i, low, x, high in rows if x < low or x > high]
        for i in stale:
            self._choose(i, xs[i - first])
        return stale

    def _choose(self, i: int, x: float) -> None:
        """Give state i the best mode for x, and the interval on which it stays so."""
        options, worth = self.options[i], abs(self.chain.delta[i])
        # Differences in x below `tie`, or in gain below `rounding`, decide nothing.
        tie, rounding = TIE * worth, ROUNDING * worth * options[0][0]
        best = self.modes[i] = _best(options, x, tie, rounding)
        d, gain = self.departure[i], self.gain[i] = options[best]
        low, high = _interval(options, d, gain + rounding)
        self.low[i], self.high[i] = min(low - tie, x), max(high + tie, x)


def _best(options: Options, x: float, tie: float, rounding: float) -> int:
    """The mode with the highest line at x. To beat an earlier mode takes more than a tie."""
    best, (d, gain) = 0, options[0]
    for a in range(1, len(options)):
        rate, other = options[a]
        if other - gain - (rate - d) * x > abs(rate - d) * tie + rounding:
            best, d, gain = a, rate, other
    return best


def _interval(options: Options, d: float, gain: float) -> tuple[float, float]:
    """The x below which a faster mode beats the line (d, gain), and above which a slower does."""
    low, high = -math.inf, math.inf
    for rate, other in options:
        if rate != d:
            crossing = (other - gain) / (rate - d)
            if rate > d and crossing > low:
                low = crossing
            elif rate < d and crossing < high:
                high = crossing
    return low, high


def policy_iteration(policy: Policy, beta: float) -> list[float]:
    """Make `policy` the best for an exponential length of rate `beta`; return the s of (11.4)."""
    queue, seen = policy.chain.queue, set()
    lam, beta = queue.arrival_rate, beta + queue.discount_rate
    while (modes := tuple(policy.modes)) not in seen:  # rounding may swap two equal policies
        seen.add(modes)
        if len(seen) * len(modes) > MAX_ITERATION_WORK:
            raise LimitError(f"the best modes have not settled after {len(seen):,} improvements")
        policy.improve(0, increments(lam, policy.departure, beta, differences(policy.gain)))
    return resolvent(lam, policy.departure, beta, policy.gain)
