"""Simulate the queue in continuous time, with and without control, on common random numbers.

Both queues see one Poisson stream of rate Λ = λ + μ2 + β. Each event is an arrival, the loss of
control, or a chance to depart, which a server of rate a takes with probability a/μ2. Once control
is lost and the two queues are equal they stay equal, so a path ends there: no horizon is truncated.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from ..errors import LimitError, ParameterError, count, finite, shown, valid_threshold
from ..model import DiscreteModel, Model, continuous

#: The most events in one call, and on one path.
MAX_EVENTS = 1_000_000_000
MAX_PATH_EVENTS = 1_000_000
_MAX_QUEUE = 2_000_000
_BATCH = 100_000

Queues = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Estimate:
    """A simulated saving. :func:`simulate` returns one."""

    #: The mean saving over the paths.
    saved_cost: float
    #: Its standard error.
    standard_error: float
    #: The lower end of the confidence interval, by the normal approximation.
    lower: float
    #: The upper end.
    upper: float
    #: The interval's level.
    confidence: float
    #: The number of paths.
    paths: int

    def __str__(self) -> str:
        return (
            f"{self.saved_cost:.6g} ({100 * self.confidence:g}% confidence interval "
            f"{self.lower:.6g} to {self.upper:.6g}, {self.paths:,} paths)"
        )


def _event(
    m: Model, threshold: float, rng: np.random.Generator, x: Queues, y: Queues, control: Flags
) -> tuple[Floats, Flags, Queues, Queues, Flags]:
    """The wait for the next event, whether y is served fast meanwhile, and the state after it.

    x is the queue without control and y the queue with it.
    """
    total = m.arrival_rate + m.fast_rate + m.control_loss_rate
    wait = rng.exponential(1 / total, len(x))
    mark = rng.uniform(0, total, len(x))
    fast = np.where(control, y > threshold, m.fixed == "fast")
    arrives = mark >= total - m.arrival_rate
    lost = (mark >= m.fast_rate) & ~arrives
    x = x + arrives - ((mark < m.fixed_rate) & (x > 0))
    y = y + arrives - ((mark < np.where(fast, m.fast_rate, m.slow_rate)) & (y > 0))
    return wait, fast, x, y, control & ~lost


def _savings(m: Model, threshold: float, rng: np.random.Generator, starts: Queues) -> Floats:
    """The discounted difference in cost along one path for each start."""
    x = y = starts
    control, clock, saved = np.ones(len(x), dtype=bool), np.zeros(len(x)), np.zeros(len(x))
    h, finished, r = np.zeros(0), [], m.discount_rate
    events = 0
    for _ in range(MAX_PATH_EVENTS):
        if (top := max(x.max(), y.max())) >= len(h):
            h = np.array(m.h.values(2 * int(top) + 16))
        rate = h[x] - h[y] + m.fixed_cost
        wait, fast, x, y, control = _event(m, threshold, rng, x, y, control)
        duration = np.exp(-r * clock) * -np.expm1(-r * wait) / r if r else wait
        saved += (rate - m.fast_cost * fast) * duration
        clock += wait
        running = control | (x != y)
        finished.append(saved[~running])
        x, y, control = x[running], y[running], control[running]
        clock, saved = clock[running], saved[running]
        if not len(x):
            return np.concatenate(finished)
        if (events := events + len(x)) > MAX_EVENTS:
            break
    raise LimitError(
        f"{len(x):,} paths had not ended after {events:,} events: the load is too high to simulate"
    )


def _require_practical(m: Model, paths: int, start: int | None) -> None:
    """Refuse at once if control, and the draining of the queue after it, take too many events."""
    total = m.arrival_rate + m.fast_rate + m.control_loss_rate
    queue = m.load / (1 - m.load) if start is None else start
    control = total / m.control_loss_rate
    # The queues part only if the other rate is used, and then meet again when both are empty.
    parted = min(1.0, (m.fast_rate - m.slow_rate) / m.control_loss_rate)
    drain = total * (queue + 1) / (m.fixed_rate - m.arrival_rate)
    events = control + parted * drain
    if paths * events > MAX_EVENTS or 10 * events > MAX_PATH_EVENTS or queue > _MAX_QUEUE:
        raise LimitError(
            f"{paths:,} paths of about {events:,.0f} events each are impractical (the limits are "
            f"{MAX_EVENTS:,} events in all and {MAX_PATH_EVENTS // 10:,} a path on average)"
        )


def simulate(
    model: Model | DiscreteModel,
    threshold: int | float,
    *,
    start: int | None = None,
    paths: int = 100_000,
    seed: int = 0,
    confidence: float = 0.95,
) -> Estimate:
    """Estimate the saving of `threshold`, from `start` customers or from the stationary queue.

    The same seed gives the same answer. The interval is only as good as the sample: a saving that
    comes from rare paths needs many of them.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> estimate = tc.simulate(shop, threshold=4, paths=10_000)
    >>> estimate.lower < tc.evaluate(shop, 4).saved_cost < estimate.upper
    True
    """
    m, threshold, paths = continuous(model), valid_threshold(threshold), count("paths", paths, 2)
    start = None if start is None else count("start", start)
    if not 0 < (confidence := finite("confidence", confidence)) < 1:
        raise ParameterError("confidence", f"must lie between 0 and 1, got {shown(confidence)}")
    _require_practical(m, paths, start)
    rng = np.random.default_rng(count("seed", seed))
    done, mean, squares = 0, 0.0, 0.0
    unit = (m.fast_cost + m.h(1)) / m.fast_rate  # keeps the squares within the range of floats
    with np.errstate(over="ignore", invalid="ignore"):
        while size := min(_BATCH, paths - done):
            starts = rng.geometric(1 - m.load, size) - 1 if start is None else np.full(size, start)
            batch = _savings(m, threshold, rng, starts) / unit
            shift = batch.mean() - mean
            squares += size * batch.var() + shift * shift * done * size / (done + size)
            done += size
            mean += shift * size / done
    if not math.isfinite(unit * (abs(mean) + math.sqrt(squares))):
        raise LimitError("the saving overflows floating point; state the costs in a larger unit")
    mean, error = unit * float(mean), unit * math.sqrt(squares / (paths - 1) / paths)
    reach = NormalDist().inv_cdf((1 + confidence) / 2) * error
    return Estimate(mean, error, mean - reach, mean + reach, confidence, paths)


def coupled_path(
    model: Model, threshold: int | float, start: int, seed: int = 0
) -> Iterator[tuple[float, int, int, bool]]:
    """One endless pair of paths: (time, queue without control, queue with it, control held)."""
    threshold, rng = valid_threshold(threshold), np.random.default_rng(count("seed", seed))
    x = y = np.array([count("start", start)])
    control, clock = np.array([True]), 0.0
    while True:
        yield clock, int(x[0]), int(y[0]), bool(control[0])
        wait, _, x, y, control = _event(model, threshold, rng, x, y, control)
        clock += float(wait[0])
