"""The equation of tempctrl.general, set up with numpy and solved by scipy's banded LSODA.

It shares no code with that solver. The benchmark times it, and the tests compare against it.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import odeint
from scipy.linalg import solve_banded

from tempctrl.general import Queue


class Peer:
    """The queue truncated at `last`, with δ from a queue twice as long."""

    def __init__(self, queue: Queue, last: int) -> None:
        self.lam, self.r = lam, r = queue.arrival_rate, queue.discount_rate
        i = np.arange(2 * last + 1)
        d, c = np.empty((2, len(queue.modes), len(i)))
        for a, mode in enumerate(queue.modes):
            leaving = queue.abandonment_rate * np.maximum(i - mode.servers, 0)
            d[a] = mode.rate * np.minimum(i, mode.servers) + leaving
            c[a] = mode.cost + queue.abandonment_cost * leaving
            c[a, 0] = mode.cost if mode.idle_cost is None else mode.idle_cost
        bands = [np.full(2 * last, -lam), r + lam + d[0, 1:], -d[0, 1:]]
        rises = np.diff(c[0] + queue.h.values(len(i)))
        delta = np.r_[0, solve_banded((1, 1), bands, rises)]
        self.departures = d[:, : last + 1].copy()
        self.gains = (c[0] - c + (d - d[0]) * delta)[:, : last + 1].copy()
        logs = np.r_[0, np.cumsum(np.log(lam / d[0, 1 : last + 1]))]
        self.stationary = np.exp(logs - logs.max())
        self.stationary /= self.stationary.sum()

    def savings(
        self, sf: Callable[[float], float], times: Sequence[float], rtol: float, atol: Any
    ) -> Any:
        """w at the first of the `times`, from 0 at the last. S may jump at those between."""
        w, rises = np.zeros(len(self.stationary)), np.zeros(len(self.stationary) + 1)
        below, above, between = rises[:-1], rises[1:], rises[1:-1]

        def slope(w: Any, back: float, start: float, end: float) -> Any:
            np.subtract(w[1:], w[:-1], out=between)
            chance = sf(max(start, end * (1 - 1e-15) - back))
            best = (chance * self.gains - self.departures * below).max(axis=0) + self.lam * above
            return best - self.r * w if self.r else best

        for span in reversed(list(pairwise(times))):
            ends = [0, span[1] - span[0]]
            options = {"rtol": rtol, "atol": atol, "tcrit": ends[1:], "mxstep": 10**6}
            w = odeint(slope, w, ends, span, ml=1, mu=1, **options)[-1]
        return w
