"""The two linear systems of a queue with arrival rate λ and departure rates d(i).

Both eliminations carry the excess of each pivot over its neighbour, and so only ever add: they
keep their digits however small β is, and however small the answer is.
"""

from itertools import groupby

from .polynomials import Number


def resolvent(lam: float, d: list[float], beta: Number, source: list[Number]) -> list[Number]:
    """Solve (β − Q)·y = source, where Q is the generator. Nobody joins in the last state."""
    inverses, carried, terms = [], [], iter(source)
    inverse = excess = carry = 0 * beta
    one, steady = inverse + 1, len(d) - len([*next(groupby(reversed(d)))[1]])
    for i, rate, term in zip(range(len(d)), d, terms):
        share, before = inverse * rate, excess
        excess = share * excess + beta
        carry = share * carry + term
        inverse = one / (excess + lam)
        inverses.append(inverse)
        carried.append(carry)
        # Once the rates stop changing the pivots soon do, and the rest needs far less work.
        if i > steady and abs(excess - before) < 1e-15 * abs(excess):
            break
    rest = [carry := share * carry + term for term in terms]
    y, lift = carry / excess, one * lam
    ys = [y := (y * lift + b) * inverse for b in reversed(rest)]
    ys += [y := (y * lift + b) * q for b, q in zip(reversed(carried), reversed(inverses))]
    return ys[::-1]


def increments(lam: float, d: list[float], beta: float, rises: list[float]) -> list[float]:
    """0, then y(i) − y(i − 1), where (β − Q)·y is a source with these `rises`.

    The differences solve a system of their own, which stays regular at β = 0.
    """
    rows, excess, pivot, carry = [], 1.0, 1.0, 0.0
    for before, rate, rise in zip(d, d[1:], rises):
        excess = beta + lam * excess / pivot
        pivot = rate + excess
        carry = (rise + before * carry) / pivot
        rows.append((carry, lam / pivot))
    x = 0.0
    return [*[x := b + p * x for b, p in reversed(rows)], 0.0][::-1]
