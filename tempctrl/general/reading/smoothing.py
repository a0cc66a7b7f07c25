"""A step function with many jumps, such as a large sample, in few polynomial pieces.

The fit on an interval is the derivative of a polynomial that interpolates ∫S, so it has the area
of S. What it cannot follow is its *residual*. Whether that matters depends on the queue, so
``stepping`` decides which pieces are to be subdivided.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from operator import neg
from typing import NamedTuple

from ..polynomials import Polynomial, at, chebyshev_points, derivative, interpolate
from .laws import StepFunction

#: The solver divides by a fit, so it must stay within this share of S's least value.
MAX_DEVIATION = 0.1
#: A polynomial of degree 6 interpolates ∫S at every other point, and is checked between.
POINTS = chebyshev_points(12)


class Piece(NamedTuple):
    """S(end − x·(end − start)) is the polynomial `chance` in x, for x from 0 to 1."""

    start: float
    end: float
    chance: Polynomial
    #: If it smooths the jumps of a `table`: the root mean square of (S − fit)/S.
    residual: float = 0.0
    table: StepFunction | None = None

    @property
    def roughness(self) -> float:
        """About ∫(S − fit)²/S, to which the error of smoothing is proportional."""
        return (self.end - self.start) * at(self.chance, 0.5) * self.residual**2


def smoothed(
    S: StepFunction, start: float, end: float, accept: Callable[[Piece, float], bool]
) -> Iterator[Piece]:
    """From left to right, split each interval at a jump until S is constant on it, or until
    `accept` holds for a fit and its largest error in ∫S."""
    todo = [(start, end)]
    while todo:
        a, b = todo.pop()
        first, stop = bisect_right(S.times, a), bisect_left(S.times, b)  # the jumps inside
        if first >= stop:
            yield Piece(a, b, [S(a)])
        elif (fit := _fit(S, a, b, S.chances[stop - 1])) and accept(*fit):
            yield fit[0]
        else:
            # Half of the fall in log S lies on either side, so a dominant jump is found at once.
            middle = math.sqrt(S(a)) * math.sqrt(S.chances[stop - 1])
            split = S.times[bisect_left(S.chances, -middle, first, stop - 1, key=neg)]
            todo += [(split, b), (a, split)]


def subdivided(piece: Piece, roughness: float) -> list[Piece]:
    """The `piece` in parts with less than this `roughness`."""
    if piece.table is None or piece.roughness < roughness:
        return [piece]
    return list(smoothed(piece.table, *piece[:2], lambda part, _: part.roughness < roughness))


def _fit(S: StepFunction, a: float, b: float, least: float) -> tuple[Piece, float] | None:
    """The fit and its largest error in ∫S, unless it strays too far for the `least` value of S."""
    times, beyond = [b - x * (b - a) for x in POINTS], S.area_beyond(b)
    areas = [(S.area_beyond(t) - beyond) / (b - a) for t in times]
    integral = interpolate(POINTS[::2], areas[::2])
    fit, values = derivative(integral), [least, *map(S, times[1:-1]), S(a)]
    misses = [at(fit, x) - value for x, value in zip(POINTS, values)]
    if not max(map(abs, misses)) < MAX_DEVIATION * least:
        return None
    shares = [miss / value for miss, value in zip(misses, values)][1:-1]
    error = max(abs(at(integral, x) - area) for x, area in zip(POINTS[1::2], areas[1::2]))
    return Piece(a, b, fit, math.hypot(*shares) / math.sqrt(len(shares)), S), error * (b - a)
