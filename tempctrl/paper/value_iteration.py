"""Algorithm 1: value iteration for 0 <= α < 1, with no truncation error.

V_n(i, q) depends on the states up to i + n only. So a run of n iterations that starts on the
states 0, ..., k + n, and drops the top state each time, gives V_n on 0, ..., k exactly.

The arrival term of a state (i, 1) is λ·V(i+1, 1), as in Section 2. Algorithm 1 prints V(i+1, 0).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import count
from ..model import DiscreteModel
from .limits import AnyModel, Array, discrete, require_finite, require_practical
from .steps import Actions, Step, bellman_step, best_actions, repeat


@dataclass(frozen=True, eq=False)
class Iterate:
    """The value function and policy after n iterations. Arrays are indexed by the queue length."""

    #: The number of iterations.
    n: int
    #: V_n(i, 0), without control.
    without_control: Array
    #: V_n(i, 1), with control.
    with_control: Array
    #: Where the policy φ_n picks the fast rate.
    fast: Actions

    @property
    def threshold(self) -> int | None:
        """The threshold of φ_n, or None if φ_n is slow in all the states held."""
        return int(self.fast.argmax()) - 1 if self.fast.any() else None


def holding_costs(model: DiscreteModel, steps: int, last_state: int) -> Array:
    """h on all the states that a run needs, if the run is practical."""
    require_practical(steps, last_state)
    holding = np.array(model.h.values(last_state + steps + 1))
    with np.errstate(over="ignore"):  # no iterate exceeds this bound
        require_finite(4 * (steps + 1) * (holding[-1:] + model.fast_cost))
    return holding


def iterates(model: AnyModel, steps: int, last_state: int) -> Iterator[Iterate]:
    """V_0, V_1, ..., V_steps. Each is exact, and holds at least the states 0, ..., `last_state`."""
    m, steps = discrete(model), count("steps", steps)
    h = holding_costs(m, steps, count("last_state", last_state))

    def run() -> Iterator[Iterate]:
        v0, v1 = np.zeros(len(h)), np.zeros(len(h))
        step = bellman_step(m, v0, v1, h)
        yield Iterate(0, v0.copy(), v1.copy(), np.zeros(len(h), dtype=bool))
        for n in range(1, steps + 1):
            fast = best_actions(m, v1[: len(h) - n + 1])
            step()
            yield Iterate(n, v0[:-n].copy(), v1[:-n].copy(), fast)

    return run()


def last_iterate(model: DiscreteModel, steps: int, cost: Array, taboo: bool = False) -> Iterate:
    """Iterate from 0 with this holding `cost`. With `taboo`, the moves into (0, 0) are deleted."""
    v0, v1, kept = np.zeros(len(cost)), np.zeros(len(cost)), len(cost) - steps
    if not steps:
        return Iterate(0, v0, v1, np.zeros(kept, dtype=bool))

    def prepare(size: int) -> Step:
        step = bellman_step(model, v0[:size], v1[:size], cost)

        def taboo_step() -> None:
            v0[0] = 0
            step()

        return taboo_step if taboo else step

    repeat(prepare, len(cost), steps - 1)
    fast = best_actions(model, v1[: kept + 1])
    prepare(kept + 1)()
    return Iterate(steps, v0[:kept], v1[:kept], fast)


def value_iteration(model: AnyModel, steps: int, last_state: int) -> Iterate:
    """V_n and φ_n after n = `steps` iterations, on the states 0, ..., `last_state`.

    >>> import tempctrl as tc
    >>> shop = tc.DiscreteModel(arrival_rate=0.25, slow_rate=0.3, fast_rate=0.4,
    ...                         control_loss_rate=0.05, fast_cost=40,
    ...                         holding="5*i", alpha=0.01)
    >>> second = tc.paper.value_iteration(shop, steps=2, last_state=3)
    >>> second.with_control.round(2).tolist()
    [1.24, 9.7, 19.65, 29.6]
    >>> tc.paper.value_iteration(shop, steps=500, last_state=20).threshold
    13
    """
    m, steps = discrete(model), count("steps", steps)
    return last_iterate(m, steps, holding_costs(m, steps, count("last_state", last_state)))
