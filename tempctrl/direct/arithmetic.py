"""Set the elimination up in floats or in 57-digit decimals.

Parameters are read as the decimals that they print as: 0.1 is one tenth.
"""

import math
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from itertools import pairwise

from ..errors import LimitError
from ..model import Convex, HoldingCost, Model, Powers
from .elimination import Elimination, Parameters, root_gaps

#: The most terms of the series for a holding cost that is not a polynomial.
MAX_TERMS = 3_000_000

_CONTEXT = Context(prec=57, Emin=MIN_EMIN, Emax=MAX_EMAX)


def decimals() -> AbstractContextManager[Context]:
    """The context in which to use :func:`in_decimals`. Its exponents cannot overflow."""
    return localcontext(_CONTEXT)


def exact(number: float) -> Decimal:
    """The shortest decimal that rounds to `number`."""
    return Decimal(repr(number))


def parameters(model: Model) -> Parameters:
    """λ, μ1, μ2, β, r, c."""
    return (
        model.arrival_rate,
        model.slow_rate,
        model.fast_rate,
        model.control_loss_rate,
        model.discount_rate,
        model.fast_cost,
    )


def is_never_fast(model: Model) -> bool:
    """Proposition 3.3 in continuous time, decided exactly: sup Δh·(μ2 − μ1) <= r·c."""
    slope = model.h.slope
    if slope == math.inf or not model.discount_rate:
        return False
    gain = slope * (model.fast_rate - model.slow_rate)
    cost = model.discount_rate * model.fast_cost
    if isinstance(model.h, Convex):  # its slope is measured, with rounding
        return gain <= cost * (1 + 1e-12)
    if cost > 1e-200 and abs(gain - cost) > 1e-12 * (slope * model.fast_rate + cost):
        return gain < cost
    _, mu1, mu2, _, r, c = map(exact, parameters(model))
    with decimals():
        return exact(slope) * (mu2 - mu1) <= r * c


def in_floats(model: Model, never_fast: bool, reach: int) -> Elimination:
    """The elimination in floats, good for the states up to `reach`."""
    h = model.h
    dh = h.binomial or _float_increments(h, _table_size(model, never_fast, reach, 1e-16))
    return Elimination(
        parameters(model), model.fixed == "fast", never_fast, dh, bool(h.binomial), math.sqrt
    )


def in_decimals(model: Model, never_fast: bool, reach: int) -> Elimination:
    """The elimination in decimals, good for the states up to `reach`."""
    h = model.h
    if isinstance(h, Powers) and h.binomial:
        dh = h.expand(exact)
    else:
        dh = _decimal_increments(h, _table_size(model, never_fast, reach, 1e-25))
    lam, mu1, mu2, beta, r, c = map(exact, parameters(model))
    return Elimination(
        (lam, mu1, mu2, beta, r, c),
        model.fixed == "fast",
        never_fast,
        dh,
        bool(h.binomial),
        Decimal.sqrt,
    )


def _table_size(model: Model, never_fast: bool, reach: int, tolerance: float) -> int:
    """How many increments of h make the series Σ n²·xⁿ·Δh(reach + n) accurate to `tolerance`.

    The factor n² covers three nested sums. The terms are bounded block by block through the
    slopes of chords of h, which is convex, until xⁿ is too small for any float to make up for.
    """
    lam, reach = model.arrival_rate, reach + 2
    decay = math.log(model.fixed_rate) - math.log(lam)
    if never_fast:
        kappa = (model.discount_rate + model.control_loss_rate) / lam
        gap, _ = root_gaps(1.0, model.slow_rate / lam, max(kappa, 1e-100), math.sqrt)
        decay = min(decay, math.log1p(gap))
    edges, values = [0], [model.h(reach)]
    while decay * MAX_TERMS > 1 and (len(edges) < 4 or edges[-3] * decay < 1600):
        edge = int(edges[-1] * 1.15) + 1
        if (value := model.h(reach + edge)) == math.inf:
            break
        edges.append(edge)
        values.append(value)
    blocks = list(pairwise(edges))
    slopes = [(high - low) / (b - a) for (a, b), (low, high) in zip(blocks, pairwise(values))]
    largest, needed = -math.inf, 2
    for (a, b), before, after in zip(blocks[1:], slopes, slopes[2:]):
        if before > 0:
            largest = max(largest, math.log(before) + math.log(a * a * (b - a)) - b * decay)
        if after > 0:
            term = math.log(after) + math.log(b * b * (b - a)) - a * decay
            needed = b if term > largest + math.log(tolerance) else needed
    if decay * MAX_TERMS <= 1 or needed > MAX_TERMS:
        raise LimitError(
            f"holding is not a polynomial, and its series needs more than {MAX_TERMS:,} terms, as "
            "the queue grows very long under this policy; whole powers of i have no such limit"
        )
    if edges[-1] * decay < 1600 and (len(edges) < 4 or needed >= edges[-2]):
        raise LimitError(
            f"holding overflows floating point past i = {reach + edges[-1]:,}, "
            "before its series has converged"
        )
    return reach + needed


def _float_increments(h: HoldingCost, size: int) -> list[float]:
    if isinstance(h, Convex):
        return [b - a for a, b in pairwise(h.values(size + 1))]
    dh = [0.0] * size
    for c, p in h.terms:
        dh[0] += c
        for i in range(1, size):
            dh[i] += c * i**p * math.expm1(p * math.log1p(1 / i))
    return dh


def _decimal_increments(h: HoldingCost, size: int) -> list[Decimal]:
    if isinstance(h, Convex):
        return [b - a for a, b in pairwise(map(Decimal, h.values(size + 1)))]
    dh = [Decimal(0)] * size
    for c, p in ((exact(c), exact(p)) for c, p in h.terms):
        # Decimal powers are slow. Past the first states, use the binomial series of (1 + 1/i)^p.
        series = [p]
        for k in range(1, 30):
            series.append(series[-1] * (p - k) / (k + 1))
        value, horner = Decimal(0), series
        for i in range(size):
            if i < 32 + 4 * p:
                step = c * (i + 1) ** p - value
                horner = series[::-1]
            else:
                while len(horner) > 1 and i % 32 == 0 and abs(horner[0]) < i ** len(horner) / 1e32:
                    horner = horner[1:]
                growth = Decimal(0)
                for coefficient in horner:
                    growth = (growth + coefficient) / i
                step = value * growth
            value += step
            dh[i] += step
    return dh
