"""What the ε-methods return, and how it is read off their last iterate."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..errors import LimitError
from ..model import DiscreteModel
from .constants import Contraction, Recurrence
from .limits import Array, require_resolvable
from .thresholds import critical_increment, has_infinite_threshold, horizon
from .value_iteration import Iterate

#: A method's iteration: (model, steps, last_state) gives the last iterate.
Run = Callable[[DiscreteModel, int, int], Iterate]

_SEARCH = 128


@dataclass(frozen=True, eq=False)
class Approximation:
    """An ε-approximation of the saving."""

    #: The saving from the start that was asked for, within `epsilon`.
    saved_cost: float
    #: The guaranteed accuracy.
    epsilon: float
    #: The threshold of the last iterate: ``math.inf`` by Proposition 3.3, and None if it is above
    #: both `last_state` and 127.
    threshold: int | float | None
    #: Whether Remark 4.1 or 5.2, or Proposition 3.3, shows that threshold to be optimal.
    confirmed: bool
    #: The last state that the guarantee covers: the truncation level k, for a stationary start.
    last_state: int
    #: The number of iterations.
    iterations: int
    #: The saving from 0, ..., `last_state` customers, each within `epsilon`.
    by_state: Array = field(repr=False)
    #: The approximate V(i, 1), or H(i, 1) without discounting, on the same states.
    values: Array = field(repr=False)
    #: The constants that were used.
    constants: Contraction | Recurrence = field(repr=False)


@dataclass(frozen=True)
class Policy:
    """A threshold policy whose saving is within `epsilon` of the best."""

    #: Serve slowly while at most this many customers are present.
    threshold: int | float
    #: The guaranteed accuracy.
    epsilon: float
    #: The number of iterations.
    iterations: int
    #: Proposition 6.2 keeps the fixed rate if the queue starts above this; None otherwise.
    largest_start: int | None = None


def approximate(
    run: Run,
    constants: Contraction | Recurrence,
    steps: int,
    last_state: int,
    epsilon: float,
    stationary: bool = False,
) -> Approximation:
    """Iterate, and read off the saving from `last_state`, or from the `stationary` start."""
    model = constants.model
    last = run(model, steps, max(last_state, _SEARCH))
    v0, v1 = last.without_control[: last_state + 1], last.with_control[: last_state + 1]
    by_state, sizes = v0 - v1, np.abs(v0) + np.abs(v1)
    if stationary:
        pi = (1 - model.load) * model.load ** np.arange(last_state + 1)
        saved, size = math.fsum(pi * by_state), math.fsum(pi * sizes)
    else:
        saved, size = by_state[-1], sizes.max()
    require_resolvable(epsilon, size, horizon(model.alpha or model.control_loss_rate, steps))

    threshold: int | float | None = last.threshold
    if has_infinite_threshold(model):
        threshold, confirmed = math.inf, True
    else:
        confirmed = is_confirmed(model, v1, last.threshold, epsilon)
    return Approximation(
        float(saved), epsilon, threshold, confirmed, last_state, steps, by_state, v1, constants
    )


def is_confirmed(model: DiscreteModel, values: Array, t: int | None, epsilon: float) -> bool:
    """The optimality check of Remarks 4.1 and 5.2, on `values` that are within ε of the truth."""
    if t is None or t + 1 >= len(values):
        return False
    below, above = values[t] - values[max(t - 1, 0)], values[t + 1] - values[t]
    return bool(below + 2 * epsilon <= critical_increment(model) <= above - 2 * epsilon)


def stage_policy(
    run: Run, model: DiscreteModel, steps: int, epsilon: float, never_fast: bool, states: int = 0
) -> Policy:
    """The policy of iteration `steps`, on a range that is widened until it holds the threshold.

    `never_fast` says that there is no threshold beyond the first range.
    """
    states = max(states, _SEARCH)
    while (last := run(model, steps, states)).threshold is None:
        if never_fast:
            return Policy(math.inf, epsilon, steps)
        states *= 4
    if not last.fast[last.threshold + 1 :].all():
        raise LimitError(f"iteration {steps} gives no threshold policy; choose a smaller epsilon")
    return Policy(last.threshold, epsilon, steps)


def stays_slow(model: DiscreteModel, steps: int) -> bool:
    """Whether iteration `steps` of Algorithm 1 is slow in every state, by Lemma 3.2."""
    if steps == 1 or has_infinite_threshold(model):
        return True
    return horizon(model.alpha, steps - 1) * model.h.slope <= critical_increment(model)
