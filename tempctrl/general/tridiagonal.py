"""The two linear systems of a queue with arrival rate λ and departure rates d(i).

Both eliminations carry the excess of each pivot over its neighbour, and so only ever add: they
keep their digits however small β is, and however small the answer is.
"""

from collections.abc import Callable
from itertools import groupby
from operator import mul, sub
from typing import Any


def rises(values: list[float]) -> list[float]:
    """0, then the rise into each state from the one below."""
    return [0.0, *map(sub, values[1:], values)]


def resolvent(lam: float, d: list[float], beta: float, source: list[float]) -> list[float]:
    """Solve (β − Q)·y = source, where Q is the generator. Nobody joins in the last state."""
    return solver(lam, d)(beta / lam, [term / lam for term in source])


def solver(lam: float, departure: list[float]) -> Callable[[Any, list[Any]], list[Any]]:
    """The same as a function of β/λ and source/λ, which may be complex."""
    d = [rate / lam for rate in departure]
    steady = len(d) - len([*next(groupby(reversed(d)))[1]])

    def solve(beta: Any, source: list[Any]) -> list[Any]:
        inverses: list[Any] = []
        p = excess = c = y = 0 * beta
        one = p + 1
        while (n := len(inverses)) < len(d):
            before, rates = excess, d[n : max(n + 12, steady)]
            inverses += [p := one / ((excess := excess * p * rate + beta) + one) for rate in rates]
            if n > steady and abs(excess - before) < 1e-9 * abs(beta):
                break  # once the rates stop changing, the pivots soon do
        rest = len(d) - len(inverses)
        shares = [y, *map(mul, inverses, d[1:]), *[p * d[-1]] * rest]
        inverses += [p] * rest
        inverses[-1] = one / excess
        carried = [c := c * share + term for share, term in zip(shares, source)]
        return [y := (y + b) * q for b, q in zip(reversed(carried), reversed(inverses))][::-1]

    return solve


def increments(lam: float, d: list[float], beta: float, source_rises: list[float]) -> list[float]:
    """The rises of y, where (β − Q)·y is a source with the rises given.

    They solve a system of their own, which stays regular at β = 0.
    """
    rows, excess, pivot, carry = [], 1.0, 1.0, 0.0
    for before, rate, rise in zip(d, d[1:], source_rises[1:]):
        excess = beta + lam * excess / pivot
        pivot = rate + excess
        carry = (rise + before * carry) / pivot
        rows.append((carry, lam / pivot))
    x = 0.0
    return [*[x := b + p * x for b, p in reversed(rows)], 0.0][::-1]
