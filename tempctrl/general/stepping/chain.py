"""The queue truncated at a last state, and what each mode gains in it.

Let δ(i) be the cost of the i-th customer when there is no control. Using mode a in place of
mode 0 then gains at the rate G_a(i) = c_0(i) − c_a(i) + (d_a(i) − d_0(i))·δ(i), which is (11.2).
"""

import math
from itertools import accumulate
from operator import add, mul

from ...errors import ROUNDING, LimitError
from ..queue import Queue, departure_rates, running_costs
from .tridiagonal import differences, increments

#: Modes tie if they differ by less than this share of what a departure is worth.
TIE = 1e-12
#: So many servers stand for unlimited ones, as sums with infinity would be no numbers.
UNLIMITED = 1e15
#: The largest gain and saving. The rest of the floats' range is room for sums and long terms.
MAX_GAIN, MAX_SAVING = 1e280, 1e300


class Chain:
    """The states 0 to `last`. The queue runs on to `far` for the sake of δ, but not of control."""

    def __init__(self, queue: Queue, last: int, far: int) -> None:
        self.queue, self.last, lam = queue, last, queue.arrival_rate
        first, size = queue.modes[0], last + 1
        d0, c0 = departure_rates(queue, first, range(far + 1)), running_costs(queue, first, far + 1)
        costs = list(map(add, differences(queue.h.values(far + 1)), differences(c0)))
        self.delta = increments(lam, d0, queue.discount_rate, costs)[:size]
        self.departures = [departure_rates(queue, mode, range(size)) for mode in queue.modes]
        self.gains = []
        for mode, departure in zip(queue.modes, self.departures):
            states = zip(c0, running_costs(queue, mode, size), departure, d0, self.delta)
            gains = [base - c + (d - usual) * delta for base, c, d, usual, delta in states]
            self.gains.append(in_range(gains, MAX_GAIN))
        self.stationary = _stationary(lam, d0[:size])

    def average(self, values: list[float]) -> float:
        """The mean of `values` under π, the stationary distribution without control."""
        return float(sum(map(mul, self.stationary, values)))


def _stationary(lam: float, d: list[float]) -> list[float]:
    """π, which grows by λ/d(i) from i − 1 to i. From its peak outwards nothing can overflow."""
    peak = sum(rate < lam for rate in d[1:])
    below = accumulate(d[peak:0:-1], lambda p, rate: p * rate / lam, initial=1.0)
    above = accumulate(d[peak + 1 :], lambda p, rate: p * lam / rate, initial=1.0)
    weights = [*list(below)[:0:-1], *above]
    total = sum(weights)
    return [weight / total for weight in weights]


def in_range(values: list[float], limit: float) -> list[float]:
    """The `values`, unless they are too large to go on with."""
    if not sum(map(abs, values)) < limit:
        raise LimitError("the answer overflows floating point; use other units of cost or time")
    return values


def eventual_mode(queue: Queue) -> int:
    """The best mode in a very long queue, where δ has reached its limit, with control or not."""
    theta, delta, best = queue.abandonment_rate, _eventual_delta(queue), queue.modes[0]
    for mode in queue.modes:
        servers, had = min(mode.servers, UNLIMITED), min(best.servers, UNLIMITED)
        extra = mode.rate * servers - best.rate * had - theta * (servers - had)  # departures
        dearer = mode.cost - best.cost - theta * queue.abandonment_cost * (servers - had)
        same = abs(extra) <= ROUNDING * best.rate * had
        if dearer < (0.0 if same else extra * delta * (1 - math.copysign(TIE, extra))):
            best = mode
    return queue.modes.index(best)


def _eventual_delta(queue: Queue) -> float:
    """The limit of δ. The last in a very long queue abandons it, unless nobody ever waits."""
    first, theta = queue.modes[0], queue.abandonment_rate
    leaves, lost = (theta, queue.abandonment_cost) if first.servers < UNLIMITED else (first.rate, 0)
    decay_rate = leaves + queue.discount_rate
    return (queue.h.slope + leaves * lost) / decay_rate if decay_rate else math.inf
