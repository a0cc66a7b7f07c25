"""Holding costs that are sums of powers of i, of which polynomials have closed forms."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ..errors import LimitError, ParameterError, positive, shown

MAX_POWER = 50


def invalid(problem: str) -> ParameterError:
    """The error for a holding cost that breaks an assumption."""
    return ParameterError("holding", problem)


def _digits(number: float) -> str:
    return repr(number).removesuffix(".0")


@dataclass(frozen=True)
class Powers:
    """h(i) = Σ c·i^p over the pairs (c, p) in `terms`, ordered by p."""

    terms: tuple[tuple[float, float], ...]
    #: The limit of h(i) − h(i−1).
    slope: float = field(init=False, compare=False)
    #: For a polynomial, the a_k in h(i) − h(i−1) = Σ a_k·C(i−1, k); otherwise empty.
    binomial: tuple[float, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        for c, p in self.terms:
            if not 0 < c < math.inf:
                raise invalid(f"needs finite coefficients greater than 0, got {shown(c)}")
            if p < 1:
                raise invalid(f"must be convex: each power must be at least 1, got i^{shown(p)}")
            if p > MAX_POWER:
                raise invalid(f"allows powers from 1 to {MAX_POWER}, got i^{shown(p)}")
        c, p = self.terms[-1]
        whole = all(p.is_integer() for _, p in self.terms)
        object.__setattr__(self, "slope", c if p == 1 else math.inf)
        object.__setattr__(self, "binomial", tuple(self.expand(float)) if whole else ())

    def expand(self, number: Callable[[float], Any]) -> list[Any]:
        """The coefficients `binomial` of a polynomial, in the arithmetic of `number`."""
        coefficients = [number(0)] * int(self.terms[-1][1])
        for c, p in self.terms:
            row = [i ** int(p) for i in range(int(p) + 1)]
            for k in range(int(p)):
                row = [b - a for a, b in pairwise(row)]
                coefficients[k] += number(c) * row[0]
        return coefficients

    def __call__(self, i: int) -> float:
        try:
            return sum(c * float(i) ** p for c, p in self.terms)
        except OverflowError:
            return math.inf

    def values(self, size: int) -> list[float]:
        """h(0), ..., h(size − 1)."""
        return within_range([self(i) for i in range(size)])

    def scaled(self, factor: float) -> "Powers":
        """The cost factor·h."""
        return Powers(tuple((c * factor, p) for c, p in self.terms))

    def log_bound(self, base: float) -> float:
        """The logarithm of Appendix B's bound on sup h(i)/base^i, summed over the terms."""
        logs = [log_power_bound(c, p, base) for c, p in self.terms]
        return max(logs) + math.log(sum(math.exp(x - max(logs)) for x in logs))

    def __str__(self) -> str:
        return " + ".join(
            ("" if c == 1 else f"{_digits(c)}*") + ("i" if p == 1 else f"i^{_digits(p)}")
            for c, p in self.terms
        )

    def __repr__(self) -> str:
        return repr(str(self))


def log_power_bound(c: float, p: float, base: float) -> float:
    """The logarithm of the maximum of c·x^p/base^x over x > 0 (Appendix B)."""
    return math.log(c) + p * (math.log(p / math.log(base)) - 1)


def within_range(values: list[float]) -> list[float]:
    """Return `values` unless one has overflowed."""
    if math.inf in values:
        raise LimitError(f"holding overflows floating point at i = {values.index(math.inf):,}")
    return values


def linear(rate: float) -> Powers:
    """The holding cost h(i) = rate·i."""
    return Powers(((positive("holding", rate), 1.0),))


def quadratic(rate: float) -> Powers:
    """The holding cost h(i) = rate·i²."""
    return Powers(((positive("holding", rate), 2.0),))
