"""The queue cut at a last state, what each mode gains in it, and the choice among the modes.

Let δ(i) be the cost of the i-th customer when there is no control. Using mode a in place of
mode 0 then gains at the rate G_a(i) = c_0(i) − c_a(i) + (d_a(i) − d_0(i))·δ(i). If the saving
still to come rises by x from i − 1 to i, the best mode is the one with the largest G_a − d_a·x.
"""

import math
from collections.abc import Iterable
from itertools import accumulate
from operator import add, mul

from ..errors import LimitError
from .queue import Queue, departure_rates, running_costs
from .tridiagonal import increments, rises

#: Modes tie if they differ by less than this share of what a departure is worth.
TIE = 1e-12


class Chain:
    """The states 0 to `last`. The queue runs on to `far` for the sake of δ, but not of control."""

    def __init__(self, queue: Queue, last: int, far: int) -> None:
        self.queue, self.last, lam = queue, last, queue.arrival_rate
        first, size = queue.modes[0], last + 1
        d0, c0 = departure_rates(queue, first, range(far + 1)), running_costs(queue, first, far + 1)
        costs = list(map(add, rises(queue.h.values(far + 1)), rises(c0)))
        self.delta = increments(lam, d0, queue.discount_rate, costs)[:size]
        self.departures = [departure_rates(queue, mode, range(size)) for mode in queue.modes]
        self.gains = []
        for mode, departure in zip(queue.modes, self.departures):
            states = zip(c0, running_costs(queue, mode, size), departure, d0, self.delta)
            gains = [base - c + (d - usual) * delta for base, c, d, usual, delta in states]
            self.gains.append(in_range(gains, 1e280))

        # π grows by λ/d(i) from i − 1 to i. From its peak outwards nothing can overflow.
        peak = sum(d < lam for d in d0[1:size])
        below = accumulate(d0[peak:0:-1], lambda p, d: p * d / lam, initial=1.0)
        above = accumulate(d0[peak + 1 : size], lambda p, d: p * lam / d, initial=1.0)
        weights = [*list(below)[:0:-1], *above]
        total = sum(weights)
        self.stationary = [weight / total for weight in weights]

    def average(self, values: list[float]) -> float:
        """The mean of `values` under π, the stationary distribution without control."""
        return float(sum(map(mul, self.stationary, values)))

    def rarity(self, low: int, high: int) -> list[float]:
        """How many times rarer than `low` or `high` each state beyond them is, in any plan."""
        lam, rates = self.queue.arrival_rate, list(zip(*self.departures))
        down = accumulate(rates[low:0:-1], lambda odds, d: odds * lam / max(d), initial=1.0)
        up = accumulate(rates[high + 1 :], lambda odds, d: odds * min(d) / lam, initial=1.0)
        return [*list(down)[:0:-1], *[1.0] * (high - low), *up]


class Policy:
    """A mode for each state, which stays the best while x lies between `low` and `high`.

    It starts as the best for the last instant of control, when x is 0.
    """

    def __init__(self, chain: Chain) -> None:
        self.chain, size = chain, chain.last + 1
        self.options = list(zip(zip(*chain.departures), zip(*chain.gains), chain.delta))
        self.modes = [0] * size
        self.departure, self.gain, self.low, self.high = ([0.0] * size for _ in range(4))
        #: The least departure rate that each state has had, mode 0's included.
        self.slowest = list(chain.departures[0])
        self._choose(range(size), [0.0] * size)

    def improve(self, ups: list[float], chance: float = 1.0) -> list[tuple[int, int]]:
        """Take the best modes for x = up/chance. Return the states that change, with old modes."""
        xs = ups if chance == 1 else [up / chance for up in ups]
        bounds = zip(range(len(xs)), self.low, xs, self.high)
        stale = {i: self.modes[i] for i, low, x, high in bounds if x < low or x > high}
        self._choose(stale, xs)
        return [(i, mode) for i, mode in stale.items() if mode != self.modes[i]]

    def _choose(self, states: Iterable[int], xs: list[float]) -> None:
        others = range(1, len(self.chain.gains))
        for i in states:
            x, (rates, gains, delta) = xs[i], self.options[i]
            best, d, gain, tie = 0, rates[0], gains[0], TIE * abs(delta)
            rounding = 1e-3 * tie * d
            for a in others:
                extra = rates[a] - d
                if gains[a] - gain - extra * x > abs(extra) * tie + rounding:
                    best, d, gain = a, rates[a], gains[a]
            low, high = -math.inf, math.inf
            for rate, other in zip(rates, gains):
                if rate != d:
                    even = (other - gain - rounding) / (rate - d)
                    if rate > d and even - tie > low:
                        low = even - tie if even - tie < x else x
                    elif rate < d and even + tie < high:
                        high = even + tie if even + tie > x else x
            self.modes[i], self.departure[i], self.gain[i] = best, d, gain
            self.low[i], self.high[i] = low, high
            if d < self.slowest[i]:
                self.slowest[i] = d


def in_range(values: list[float], limit: float) -> list[float]:
    """The `values`, unless they are too large to go on with."""
    if not sum(map(abs, values)) < limit:
        raise LimitError("the answer overflows floating point; use other units of cost or time")
    return values


def eventual_mode(queue: Queue) -> int:
    """The best mode in a very long queue, where δ has reached its limit, with control or not."""
    theta, fading = queue.abandonment_rate, queue.abandonment_rate + queue.discount_rate
    delta = (queue.h.slope + theta * queue.abandonment_cost) / fading if fading else math.inf
    best, lost = queue.modes[0], theta * queue.abandonment_cost
    for mode in queue.modes:
        more = mode.servers - best.servers
        extra = mode.rate * mode.servers - best.rate * best.servers - theta * more
        same = abs(extra) <= 1e-15 * best.rate * best.servers
        brings = 0.0 if same else extra * delta * (1 - math.copysign(TIE, extra))
        if brings > mode.cost - best.cost - lost * more:
            best = mode
    return queue.modes.index(best)
