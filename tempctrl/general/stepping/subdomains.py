"""The states that a step covers, and those of them that must be solved again with shorter steps.

A change of mode, or a sharp feature of w, affects only the states from which the queue can reach
it in the time left. So only a subdomain around the flagged states needs short steps. The widths
chosen here are a guess, which `backward` checks at the interfaces.
"""

import math
from typing import NamedTuple

from ..polynomials import Polynomial, stretched
from .policy import Policy
from .work import OVERHEAD

#: A subdomain extends past a flagged state by the queue's drift, and by this many standard
#: deviations and as many states, as the queue's movement over a short time has a heavier tail.
OVERLAP = 3
#: Subdomains pay only if a step in each costs at most this share of a step over all the states.
MAX_SHARE = 0.6


class Subdomain(NamedTuple):
    """The states from `first` up to but not including `stop`, from the time `end` back for `h`.

    The polynomials are in the fraction of `h` gone. They are all that it needs from outside.
    """

    first: int
    stop: int
    end: float
    h: float
    chance: Polynomial  # S
    lower_boundary: Polynomial  # w(first) − w(first − 1)
    upper_boundary: Polynomial  # w(stop) − w(stop − 1)

    def part(self, done: float, h: float) -> "Subdomain":
        """The same states, for the time `h` that follows the time `done`."""
        polynomials = self.chance, self.lower_boundary, self.upper_boundary
        parts = [stretched(p, done / self.h, h / self.h) for p in polynomials]
        return Subdomain(self.first, self.stop, self.end - done, h, *parts)

    def around(self, flagged: dict[int, float], policy: Policy) -> list[slice]:
        """The parts of it that the `flagged` states affect; none if they would hardly save work.

        Each counts from `first`, and comes with the fraction of `h` at which it was flagged.
        """
        d, lam, size = policy.departure, policy.chain.queue.arrival_rate, self.stop - self.first
        affected = []
        for i, x in flagged.items():
            state, time = self.first + i, (1 - x) * self.h
            below = _distance(lam * time, d[max(state - 1, 0)] * time)
            above = _distance(d[min(state + 1, len(d) - 1)] * time, lam * time)
            affected.append((int(max(i - below, 0)), int(min(i + above + 1, size))))
        parts: list[slice] = []
        for first, stop in sorted(affected):
            if parts and first <= parts[-1].stop + OVERHEAD:  # one is cheaper than two
                last = parts.pop()
                first, stop = last.start, max(last.stop, stop)
            parts.append(slice(first, stop))
        cost = sum(part.stop - part.start + OVERHEAD for part in parts)
        return parts if cost <= MAX_SHARE * (size + OVERHEAD) else []


def _distance(towards: float, away: float) -> float:
    """How far the queue may come, with these mean numbers of moves towards a state and away."""
    return max(towards - away, 0) + OVERLAP * (math.sqrt(towards + away) + 1)
