"""The time that control has left, in the form that the solver steps through.

That form is a list of polynomial pieces, which end where the rest of ∫S, the mean length, is
negligible. A heavy tail that runs on far beyond the queue's mixing time matters only through its
mean, and is replaced by the exponential tail with that mean.
"""

import math
from typing import NamedTuple

from ...errors import LimitError
from ..lengths import Exponential, Fixed
from ..queue import Queue
from .checked import CheckedFunction
from .laws import Law, StepFunction
from .pieces import Span, pieces
from .smoothing import Piece
from .tail import NEGLIGIBLE, Curve, extent, last_above

#: The longest mean of a length that is not exponential, in service times. No queue within the
#: limits has a longer mixing time, so a heavy tail turns exponential there.
MAX_MEAN = 1e7
#: A length that ends within this many times that limit is followed to its end.
HORIZON_FACTOR = 4
#: Once S is below this, the errors that were allowed in it could change the best mode.
MIN_CHANCE = 0.01
#: Where less than this share of the mean is left, tolerances grow in proportion, up to this factor.
TAIL_SHARE, MAX_RELAXATION = 1e-3, 100


class Survival(NamedTuple):
    """The `pieces`, then a tail that starts at `tail_chance` and falls at `tail_rate`."""

    #: Roughly the mean length, and the longest that matters.
    typical: float
    longest: float
    pieces: list[Piece]
    tail_chance: float = 0.0
    tail_rate: float = 0.0
    #: Up to this time, what was left out is too unlikely or too far off to affect the best mode.
    valid_until: float = math.inf
    tail_weight: float = 1.0
    #: Once smoothing is seen to cause regret, a piece as rough as this is solved in parts.
    max_roughness: float = math.inf

    def relaxation(self, piece: Piece) -> float:
        """How many times larger than usual the errors of the time steps in a `piece` may be."""
        share = sum(piece.chance) * max(piece.end / self.typical, 1) * self.tail_weight
        return max(TAIL_SHARE / max(share, TAIL_SHARE / MAX_RELAXATION), 1)


def survival(queue: Queue, law: Law, origin: float, tail_weight: float = 1.0) -> Survival:
    """The time that control has left, given that it has lasted until `origin`.

    Errors in its tail, and what is left out of it, count `tail_weight` times over.
    """
    if isinstance(law, Exponential):
        return Survival(law.mean, law.mean, [], 1.0, 1 / law.mean)
    if isinstance(law, Fixed):
        _check_mean(queue, law.mean)
        return Survival(law.mean, law.mean, [Piece(0.0, law.mean, [1.0])])
    return _in_pieces(queue, law, origin, tail_weight)


def _in_pieces(
    queue: Queue, law: StepFunction | CheckedFunction, origin: float, tail_weight: float
) -> Survival:
    """Follow S to its `end`; or, if that lies far past `max_time`, to a nearer `horizon`."""
    S = law.after(origin)
    noise = law.noise_after(origin) if isinstance(law, CheckedFunction) else 0.0
    known = S.times[-1] if isinstance(S, StepFunction) else 0.0
    end, typical = extent(S, NEGLIGIBLE, known)
    _check_mean(queue, typical)
    max_time = MAX_MEAN * _service_time(queue)
    if tail_weight > 1 and end < max_time:  # look further, but only until the horizon is settled
        end, _ = extent(S, NEGLIGIBLE / tail_weight, known, stop=2 * HORIZON_FACTOR * max_time)
    horizon = end if end < HORIZON_FACTOR * max_time else max_time

    total_rate = queue.arrival_rate + queue.discount_rate + 1 / _service_time(queue)
    found = pieces(S, Span(0.0, horizon, min(typical, 1 / total_rate), origin, noise, tail_weight))
    valid = last_above(S, MIN_CHANCE, horizon)
    if horizon == end:
        return Survival(typical, end, found, valid_until=valid, tail_weight=tail_weight)
    rate = _tail_rate(S, Span(horizon, end, typical, origin, noise), queue.discount_rate)
    valid = min(valid, horizon / 2)  # well before the tail that is replaced
    return Survival(typical, max(horizon, typical), found, S(horizon), rate, valid, tail_weight)


def _tail_rate(S: Curve, span: Span, r: float) -> float:
    """The rate of an exponential with S's first value on the `span`, and its discounted area."""
    tail = pieces(lambda t: S(t) * math.exp(-r * (t - span.start)), span)
    area = sum((b - a) * c / (k + 1) for a, b, fit, *_ in tail for k, c in enumerate(fit))
    return max(S(span.start) / area - r if area > 0 else 0.0, 1 / span.end)


def _service_time(queue: Queue) -> float:
    return 1 / (queue.modes[0].rate or queue.abandonment_rate)


def _check_mean(queue: Queue, mean: float) -> None:
    service_times = mean / _service_time(queue)
    if service_times > MAX_MEAN and not math.isclose(service_times, MAX_MEAN):
        raise LimitError(
            f"control lasts {service_times:.3g} service times or more, and the limit is "
            f"{MAX_MEAN:,.0f}; an exponential length has no limit, and saves almost the same"
        )
