"""The two linear systems of a queue with arrival rate λ and departure rates d(i).

Both are solved by elimination, as in Chapter 9. A pivot is a rate plus an *excess*, which may be
far smaller. Carrying the excess itself, the eliminations never subtract, so they keep their digits
however small β is, and however small the answer is.
"""

from operator import sub

from ..polynomials import Number


def differences(values: list[float], first: float = 0.0) -> list[float]:
    """The backward differences of the `values`. That of the lowest state is `first`."""
    return [first, *map(sub, values[1:], values)]


def resolvent(lam: float, d: list[float], beta: float, source: list[float]) -> list[float]:
    """Solve (β − Q)·y = source, for the generator Q of a queue that stays within these states."""
    return unit_resolvent([rate / lam for rate in d], beta / lam, [term / lam for term in source])


def unit_resolvent(d: list[float], beta: Number, source: list[Number]) -> list[Number]:
    """The same for λ = 1, where β may be complex.

    Going up, each row loses its y(i − 1), and becomes pivot·y(i) = carry + y(i + 1).
    """
    ys, pivots = [], []
    excess = carry = y = 0 * beta
    pivot = one = y + 1  # of the type of β, which makes the sums quicker
    for rate, term in zip(d, source):
        share = rate / pivot
        excess = excess * share + beta
        pivot = excess + one
        carry = carry * share + term
        ys.append(carry)
        pivots.append(pivot)
    pivots[-1] = excess  # nobody joins in the last state
    for i in reversed(range(len(ys))):
        ys[i] = y = (ys[i] + y) / pivots[i]
    return ys


def increments(lam: float, d: list[float], beta: float, source_diffs: list[float]) -> list[float]:
    """The differences x of y, where (β − Q)·y is a source with the differences given.

    They solve a system of their own, which stays regular at β = 0. Going up, each of its rows
    becomes x(i) = carry + share·x(i + 1).
    """
    rows, excess, pivot, carry = [], 1.0, 1.0, 0.0
    for rate_below, rate, difference in zip(d, d[1:], source_diffs[1:]):
        excess = beta + lam * excess / pivot
        pivot = rate + excess
        carry = (difference + rate_below * carry) / pivot
        rows.append((carry, lam / pivot))
    x = 0.0
    downwards = [x := carry + share * x for carry, share in reversed(rows)]
    return [0.0, *reversed(downwards)]
