"""Any survival function S as polynomial pieces, which a time step then follows exactly.

An interval is split until a polynomial fits S on it: at a jump if it has one, or else in half.
As S only falls, nothing can hide between the points that are looked at. The pieces end where the
rest of ∫S, the mean length, is negligible. A heavy tail that runs on far beyond the queue's memory
matters only through its mean, and is replaced by the exponential tail with that mean.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from ..errors import LimitError, ParameterError, shown
from .lengths import Exponential, Fixed, Length
from .polynomials import Polynomial, at, interpolate
from .queue import Queue
from .radau import STAGES

#: The longest mean of a length that is not exponential, in service times.
MAX_MEAN = 1e7
MAX_PIECES = 5_000
#: A piece's error in ∫S, and the part of ∫S that is left out, as shares of it.
FIT, NEGLIGIBLE = 2e-7, 1e-9

# Chebyshev's points: a piece goes through every other one, and is checked at the rest.
_POINTS = [(1 - math.cos(math.pi * k / (2 * STAGES - 2))) / 2 for k in range(2 * STAGES - 1)]
_WEIGHTS = [math.sqrt(x * (1 - x)) for x in _POINTS[1::2]]
Curve = Callable[[float], float]


class Piece(NamedTuple):
    """S(end − x·(end − start)) is the polynomial `chance` in x, for x from 0 to 1."""

    start: float
    end: float
    chance: Polynomial


class Survival(NamedTuple):
    """The `pieces`, then a tail that starts at `tail_chance` and falls at `tail_rate`."""

    #: Roughly the mean length, and the longest that matters.
    typical: float
    longest: float
    pieces: list[Piece]
    tail_chance: float = 0.0
    tail_rate: float = 0.0
    #: Up to this time, what was left out is too unlikely or too far off to affect the best mode.
    trusted: float = math.inf
    #: Where S is below this, errors hardly count.
    unlikely: float = 0.01


def survival(queue: Queue, length: Length, origin: float, depth: float = 1.0) -> Survival:
    """The time that control has left, given that it has lasted until `origin`.

    A `depth` below 1 follows the tail as much further, for a saving that only a long run brings.
    """
    if isinstance(length, Exponential):
        return Survival(length.mean, length.mean, [], 1.0, 1 / length.mean)
    service = 1 / (queue.modes[0].rate or queue.abandonment_rate)
    if isinstance(length, Fixed):
        _check_mean(length.mean / service)
        return Survival(length.mean, length.mean, [Piece(0.0, length.mean, [1.0])])

    lasted = chance(length, origin) or 1.0  # if it is 0, then so is S, which is refused
    S = cache(lambda t: chance(length, origin + t) / lasted)
    end, typical = _extent(S, NEGLIGIBLE, 1e-15 / lasted)
    _check_mean(typical / service)
    if depth < 1 and end < MAX_MEAN * service:
        end, _ = _extent(S, NEGLIGIBLE * depth, 0.0, 8 * MAX_MEAN * service)
    quick = min(typical, 1 / (queue.arrival_rate + queue.discount_rate + 1 / service))
    horizon = end if end < 4 * MAX_MEAN * service else MAX_MEAN * service
    pieces = _pieces(S, 0.0, horizon, quick, origin, depth)
    trusted = _last_above(S, 0.01, 0.0, horizon)
    if horizon == end:
        return Survival(typical, end, pieces, trusted=trusted, unlikely=0.01 * depth)

    r, rest = queue.discount_rate, 0.0  # the tail's integral, discounted to its start
    for start, stop, _ in _pieces(S, horizon, end, typical / 10, origin, 1.0):
        times = [stop - x * (stop - start) for x in _POINTS[::2]]
        fit = interpolate(_POINTS[::2], [S(t) * math.exp(r * (horizon - t)) for t in times])
        rest += (stop - start) * sum(c / (k + 1) for k, c in enumerate(fit))
    rate = max(S(horizon) / rest - r, 1 / end) if rest > 0 else 1 / end
    longest, trusted = max(horizon, typical), min(trusted, horizon / 2)
    return Survival(typical, longest, pieces, S(horizon), rate, trusted, 0.01 * depth)


def chance(length: Length, t: float) -> float:
    """S(t), checked."""
    try:
        value = float(length.sf(t))
    except Exception as error:
        problem = f"must have a method sf that gives a number; at t = {shown(t)}: {shown(error)}"
        raise ParameterError("length", problem) from error
    if not -1e-12 <= value <= 1 + 1e-12:
        raise ParameterError("length", f"must give chances, but sf({shown(t)}) is {shown(value)}")
    return max(value, 0.0)


def _check_mean(service_times: float) -> None:
    if service_times > MAX_MEAN * (1 + 1e-9):
        raise LimitError(
            f"control lasts {service_times:.3g} service times or more, and the limit is "
            f"{MAX_MEAN:,.0f}; an exponential length has no limit, and saves almost the same"
        )


def _extent(S: Curve, share: float, rounding: float, stop: float = 1e290) -> tuple[float, float]:
    """When t·S(t) last exceeds this `share` of its largest value; and that value, near the mean."""
    t = 1.0
    while S(t) < 0.5 and t > 1e-290:
        t /= 16
    typical, last = t * S(t), t
    while t * S(t) > 1e-6 * share * typical and t < stop:
        _check_falls(S, [t, t := 2 * t])
        typical = max(typical, t * S(t))
        last = t if t * S(t) > share * typical else last
    if not typical:
        raise ParameterError("length", "must have a chance of being above 0, but ends at once")
    endless = t >= 1e290 and (last == t or 2 * S(t) > 0.99 * S(t / 2))
    # A tail computed as 1 − cdf drops to 0 at 1e-16, and would pass for a bounded length.
    lost = S(2 * last) == 0 and 1e-7 * typical / last < S(last) < rounding < 1e-12
    if endless or lost:
        problem = "must have a finite mean, but its sf falls too slowly to have one, or to find it"
        raise ParameterError("length", problem)
    return _last_above(S, share * typical / (2 * last), last, 2 * last), typical


def _last_above(S: Curve, level: float, low: float, high: float) -> float:
    """The last time from `low` to `high` at which S is above `level`."""
    while S(high) <= level and S(low) > 1.1 * S(high) and low < (mid := (low + high) / 2) < high:
        low, high = (mid, high) if S(mid) > level else (low, mid)
    return high if S(high) > level else low


def _check_falls(S: Curve, times: list[float]) -> None:
    for early, late in pairwise(times):
        if S(late) > S(early) + 1e-9:
            raise ParameterError("length", f"must have an sf that never rises, as at {shown(late)}")


def _pieces(
    S: Curve, start: float, end: float, quick: float, origin: float, depth: float
) -> list[Piece]:
    """Pieces from `start` to `end`. Errors count against ∫S so far, plus the time `quick`."""

    def grain(t: float) -> float:
        return max(1e-13 * quick, 4 * math.ulp(origin + t))

    pieces, todo, mass = list[Piece](), [(start, end)], quick
    while todo:
        a, b = todo.pop()
        allowed = FIT * min(mass, depth * mass + (b - a) * S(b)) + grain(a) * (S(a) - S(b))
        fit = [S(a)] if S(a) == S(b) or b - a <= grain(b) else _fit(S, a, b, allowed)
        if not fit:
            before, after = _place_to_split(S, a, b, grain)
            todo += [(after, b), (a, before)]
        elif a < b and S(a):
            pieces.append(Piece(a, b, fit))
            mass += (b - a) * S(b)
        if len(pieces) > MAX_PIECES:
            raise LimitError(f"the length's sf is too rough to follow in {MAX_PIECES:,} pieces")
    return pieces


def _fit(S: Curve, a: float, b: float, allowed: float) -> Polynomial:
    """The polynomial for S from `b` back to `a`; empty if its error in ∫S is above `allowed`."""
    times = [b - x * (b - a) for x in _POINTS[:-1]] + [a]
    _check_falls(S, times[::-1])
    fit = interpolate(_POINTS[::2], [S(t) for t in times[::2]])
    misses = [at(fit, x) - S(t) for x, t in zip(_POINTS[1::2], times[1::2])]
    # Where S is smooth the misses alternate, and mostly cancel in the integral.
    net, worst = sum(map(mul, _WEIGHTS, misses)), max(map(abs, misses))
    return fit if (abs(net) + worst / 10) * (b - a) <= allowed and worst < 0.1 * S(b) else []


def _place_to_split(S: Curve, a: float, b: float, grain: Curve) -> tuple[float, float]:
    """The two sides of a jump, found by following the steeper half; or else one time, twice."""
    low, high, fall, whole = a, b, S(a) - S(b), float(math.ceil((a + b) / 2))
    just = whole - grain(whole) / 2
    if a < just and whole <= b and S(just) - S(whole) > fall / (b - a + 1) / 10:
        return just, whole  # discrete lengths jump at whole numbers, which spares the search
    while high - low > grain(high):
        mid = (low + high) / 2
        low, high = (low, mid) if S(low) - S(mid) > S(mid) - S(high) else (mid, high)
        if S(low) - S(high) < fall / 100:
            split = (a + b) / 2 if a else b / 5  # many lengths are rough only at 0
            return split, split
    return low, high
