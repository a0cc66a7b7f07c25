"""Any survival function S as polynomial pieces, which a time step then follows exactly.

An interval is split until a polynomial fits S on it, which takes a few dozen pieces if S is smooth.
If it takes too many, as for an empirical sf, the function is sampled into a step function instead.
Step functions are fitted by ``smoothing``.

The saving is ∫S(t)·g(t) dt, where g is the mean gain rate, so a fit is measured by its error in ∫S.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...errors import ROUNDING, LimitError
from ..polynomials import Polynomial, at, chebyshev_points, interpolate
from .laws import StepFunction
from .smoothing import MAX_DEVIATION, Piece, smoothed
from .tail import Curve

#: A piece's error in ∫S, as a share of ∫S so far. A few hundred add up at random, to well within
#: the promised accuracy. Constant pieces may be a hundred times as many, and get a tenth of it.
FIT_TOLERANCE, SAMPLE_FACTOR = 4e-8, 0.1
#: A fit to a step function may be this many times further off, as its errors do not add up: it
#: has the exact area at its ends.
SMOOTHING_FACTOR = 5
#: The most fits: enough for a histogram of some 80 bins, and a few more for each doubling of time.
MAX_FITS, FITS_PER_DOUBLING = 500, 6
#: The most samples: some seconds' worth.
MAX_SAMPLES = 500_000
#: A jump is worth a search if it makes this share of an interval's fall.
MIN_JUMP = 0.01
#: An interval is split off centre, so as not to fall in step with evenly spaced jumps. One from 0
#: is split nearer to it, as many lengths are rough only there.
OFF_CENTRE, NEAR_ZERO = 0.4729, 0.2
#: A fit of degree 5 goes through every other point, and is checked between.
POINTS = chebyshev_points(10)


class Span(NamedTuple):
    """The times from `start` to `end`, and how closely S is to be followed on them."""

    start: float
    end: float
    #: The shortest time that matters, against which the first errors count.
    time_scale: float
    #: How long control had lasted at time 0. The rounding of a time grows with it.
    origin: float
    #: How far the values of S may be off. No fit is asked to be closer.
    noise: float
    #: Errors in the tail count this many times over.
    tail_weight: float = 1.0

    def resolution(self, t: float) -> float:
        """The least time that can be told apart, near `t`."""
        return ROUNDING * (self.time_scale + self.origin + t)

    def allowed(self, S: Curve, a: float, b: float, area: float) -> float:
        """The error in ∫S that is allowed from `a` to `b`, if `area` lies before `a`.

        It is a share of the area so far. A large `tail_weight` makes it one of its own area.
        """
        so_far, own = self.time_scale + area, (b - a) * S(b)
        unavoidable = self.resolution(a) * (S(a) - S(b)) + (b - a) * self.noise
        scale = min(so_far, so_far / self.tail_weight + own)
        return FIT_TOLERANCE * scale + unavoidable / SAMPLE_FACTOR


def pieces(S: Curve, span: Span) -> list[Piece]:
    """The pieces of S on the `span`, in order."""
    if isinstance(S, StepFunction):
        return _of_table(S, span)
    doublings = math.log2(1 + span.end / span.time_scale) + math.log2(span.tail_weight)
    limit = MAX_FITS + int(FITS_PER_DOUBLING * doublings)
    if len(fits := list(islice(_partition(S, span, smooth=True), limit + 1))) <= limit:
        return fits
    samples = list(islice(_partition(S, span, smooth=False), MAX_SAMPLES + 1))
    if len(samples) > MAX_SAMPLES:
        raise LimitError(f"the length's sf is too rough to follow in {MAX_SAMPLES:,} samples")
    times, chances = [p.start for p in samples], [p.chance[0] for p in samples]
    table = StepFunction([*times, samples[-1].end], [*chances, 0.0])
    return _of_table(table, span._replace(end=samples[-1].end))


def _of_table(S: StepFunction, span: Span) -> list[Piece]:
    """The same for a step function. Jumps too near the start for a time step are moved to it."""
    near = span.start + min(span.resolution(span.start), (span.end - span.start) / 2)
    if moved := bisect_right(S.times, near):
        S = StepFunction([span.start, *S.times[moved:]], S.chances[moved - 1 :])
    whole = S.area_beyond(span.start)

    def accept(piece: Piece, error: float) -> bool:
        before = max(whole - S.area_beyond(piece.start), 0.0)
        return error <= SMOOTHING_FACTOR * span.allowed(S, piece.start, piece.end, before)

    return list(smoothed(S, span.start, span.end, accept))


def _partition(S: Curve, span: Span, smooth: bool) -> Iterator[Piece]:
    """From left to right, split each interval until S is nearly constant on it or, if it is taken
    to be `smooth`, until a polynomial fits."""
    todo, area = [(span.start, span.end)], 0.0
    while todo:
        a, b = todo.pop()
        allowed, fall = span.allowed(S, a, b, area), S(a) - S(b)
        chance = _fit(S, a, b, allowed) if smooth and fall else None
        if not chance and fall * (b - a) <= SAMPLE_FACTOR * allowed:  # a bound, as S is monotone
            chance = [S(a) - fall / 2]
        if not chance:
            before, after = (smooth and _jump(S, a, b, span)) or (_split(a, b), _split(a, b))
            todo += [(after, b), (a, before)]
        elif a < b and chance[0]:
            yield Piece(a, b, chance)
            area += (b - a) * S(b)


def _split(a: float, b: float) -> float:
    return a + (OFF_CENTRE if a else NEAR_ZERO) * (b - a)


def _fit(S: Curve, a: float, b: float, allowed: float) -> Polynomial | None:
    """The polynomial through some values of S, if it is close enough at those between."""
    values = [S(b - x * (b - a)) for x in POINTS[:-1]] + [S(a)]
    fit = interpolate(POINTS[::2], values[::2])
    miss = max(abs(at(fit, x) - value) for x, value in zip(POINTS[1::2], values[1::2]))
    return fit if miss < MAX_DEVIATION * S(b) and miss * (b - a) <= allowed else None


def _jump(S: Curve, a: float, b: float, span: Span) -> tuple[float, float] | None:
    """The two sides of a large jump, if following the part that falls more leads to one."""
    low, high = a, b
    while high - low > span.resolution(high):
        middle = _split(low, high)
        low, high = (low, middle) if S(low) - S(middle) > S(middle) - S(high) else (middle, high)
        if S(low) - S(high) < MIN_JUMP * (S(a) - S(b)):
            return None
    return low, high
