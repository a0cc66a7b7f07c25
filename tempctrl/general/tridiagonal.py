"""The two linear systems of a queue with arrival rate λ and departure rates d(i).

Both eliminations carry the excess of each pivot over its neighbour, and so only ever add: they
keep their digits however small β is, and however small the answer is.
"""

from itertools import groupby
from operator import sub

from .polynomials import Number


def rises(values: list[float]) -> list[float]:
    """0, then the rise into each state from the one below."""
    return [0.0, *map(sub, values[1:], values)]


def resolvent(lam: float, d: list[float], beta: float, source: list[float]) -> list[float]:
    """Solve (β − Q)·y = source, where Q is the generator. Nobody joins in the last state."""
    return per_arrival([rate / lam for rate in d], beta / lam, [term / lam for term in source])


def per_arrival(d: list[float], beta: Number, source: list[Number] | list[float]) -> list[Number]:
    """The same in the unit of time in which λ is 1."""
    steady, one = len(d) - len([*next(groupby(reversed(d)))[1]]), 0 * beta + 1
    ps, p, excess = list[Number](), one, one
    while (n := len(ps)) < len(d):
        before, rates = excess, d[n : max(n + 12, steady)]
        ps += [p := one / ((excess := excess * p * rate + beta) + one) for rate in rates]
        # Once the rates stop changing, the pivots soon do.
        if n > steady and abs(excess - before) < 1e-11 * abs(beta):
            ps += [p] * (len(d) - len(ps))
    ps[-1], c = one / excess, 0 * one
    carried = [c := (c * rate + term) * q for rate, term, q in zip(d, source, ps)]
    y = 0 * one
    return [y := y * q + b for b, q in zip(reversed(carried), reversed(ps))][::-1]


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
