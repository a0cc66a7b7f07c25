"""Holding costs given as a function, whose assumptions can only be checked point by point."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from ..errors import ParameterError, finite, positive, shown
from .powers import invalid, log_power_bound, within_range
from .record import Recorded

#: The most that rounding three values to single precision bends h, as a share of its value.
SINGLE_ROUNDING = 5e-7


@dataclass(frozen=True)
class Convex:
    """h(i) = factor·f(i), for the function f in the `record`. See :func:`convex`."""

    record: Recorded
    scale: float | None = None
    degree: float | None = None
    exponent: float | None = None
    factor: float = 1.0
    slope: float = field(init=False, compare=False)
    binomial: tuple[float, ...] = field(default=(), init=False, compare=False)

    def __post_init__(self) -> None:
        if (first := self.factor * self.record.probe(0)) != 0:
            raise invalid(
                f"must be 0 in an empty queue, got h(0) = {shown(first)}; "
                "subtract that constant, which does not change the saving"
            )
        points = {0: 0.0}
        for i in [*range(1, 64), *(2**n for n in range(6, 41))]:
            if (value := self.factor * self.record.probe(i)) == math.inf:
                self._check_growth(points, i)
                break
            points[i] = value
        self._check_shape(list(points), list(points.values()))
        (a, h_a), (b, h_b), (c, h_c) = list(points.items())[-3:]
        before, last = (h_b - h_a) / (b - a), (h_c - h_b) / (c - b)
        object.__setattr__(self, "slope", last if last <= before * (1 + 1e-5) else math.inf)

    def __call__(self, i: int) -> float:
        return self.factor * self.record.at(i)

    def _check_growth(self, points: dict[int, float], overflow: int) -> None:
        # As i doubles, the rise of log h doubles for an exponential, and no slower growth does so.
        last = [points.get(overflow >> n, 0.0) for n in (3, 2, 1)]
        if min(last) > 0:
            a, b, c = map(math.log, last)
            if self.exponent is not None or c - b < 1.95 * (b - a):
                return
        raise invalid(
            "must grow more slowly than any exponential (Assumption 3.1), "
            f"but overflows at i = {overflow}"
        )

    def _check_shape(self, states: list[int] | range, values: list[float]) -> None:
        slope = 0.0
        for (a, low), (b, high) in pairwise(zip(states, values)):
            previous, slope = slope, (high - low) / (b - a)
            if slope < previous - 1e-12 * high / (b - a):
                shape = "non-decreasing" if slope < 0 else "convex"
                problem = f"must be {shape}, but its slope falls after i = {a}"
                if (previous - slope) * (b - a) < SINGLE_ROUNDING * high:
                    problem += "; if its values are in single precision, compute them in float64"
                raise invalid(problem)
            if self.scale and high > 0 and math.log(high) > self._log_declared(b) + 1e-12:
                raise invalid(f"must stay under its declared growth bound, but not at i = {b}")

    def _log_declared(self, i: int) -> float:
        assert self.scale
        log_scale = math.log(self.factor * self.scale)
        if self.exponent:
            return log_scale + math.pow(i, self.exponent) * math.log(2)
        return log_scale + (self.degree or 0) * math.log(i)

    def values(self, size: int) -> list[float]:
        """h(0), ..., h(size − 1), checked against the assumptions."""
        values = within_range([self.factor * value for value in self.record.values(size)])
        self._check_shape(range(size), values)
        return values

    def scaled(self, factor: float) -> "Convex":
        """The cost factor·h."""
        return replace(self, factor=self.factor * factor)

    def log_bound(self, base: float) -> float:
        """The logarithm of Appendix B's bound on sup h(i)/base^i, from the declared growth."""
        if self.scale and self.degree:
            return log_power_bound(self.factor * self.scale, self.degree, base)
        if self.scale and (e := self.exponent):
            try:
                peak = math.pow(e * math.log(2) / math.log(base), 1 / (1 - e))
            except OverflowError:
                return math.inf
            return math.log(self.factor * self.scale) + peak * math.log(base) * (1 / e - 1)
        raise invalid(
            "needs a declared growth bound for the paper's methods: "
            "use tempctrl.convex(function, scale=K, degree=d)"
        )

    def __repr__(self) -> str:
        name = getattr(self.record.function, "__name__", "function")
        return ("" if self.factor == 1 else f"{self.factor:.6g}*") + f"{name}(i)"


def convex(
    function: Callable[[Any], float],
    *,
    scale: float | None = None,
    degree: float | None = None,
    exponent: float | None = None,
) -> Convex:
    """Any convex holding cost, with the growth bound that the paper's methods need (Appendix B).

    Declare either ``h(i) <= scale * i**degree`` or ``h(i) <= scale * 2**(i**exponent)`` with
    0 < exponent < 1. :func:`solve` needs no bound, and also takes the bare function.

    Convexity and the bound are checked at every state that a method tabulates, and at powers of
    two up to 2^40. The function's values are taken as exact. It gets i as a float, or as an int
    if it does not accept that. If its values change later, using it raises a ParameterError.

    Here only the customers who wait cost anything:

    >>> import tempctrl as tc
    >>> waiting = tc.convex(lambda i: 100 * max(i - 1, 0), scale=100, degree=1)
    >>> [waiting(i) for i in range(4)]
    [0.0, 0.0, 100.0, 200.0]
    """
    if not callable(function):
        raise invalid(f"must be a function of the queue length, got {shown(function)}")
    record = Recorded(function)
    if scale is None and degree is None and exponent is None:
        return Convex(record)
    if scale is None or (degree is None) == (exponent is None):
        raise ParameterError("scale", "goes with exactly one of degree and exponent")
    if degree is not None:
        return Convex(record, positive("scale", scale), degree=positive("degree", degree))
    if not 0 < (exponent := finite("exponent", exponent)) < 1:
        raise ParameterError("exponent", f"must lie between 0 and 1, got {shown(exponent)}")
    return Convex(record, positive("scale", scale), exponent=exponent)
