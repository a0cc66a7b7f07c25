"""Section 5: the undiscounted saving from a given state, through the β-discounted model.

H(·, 1) is the value function of a model that never loses control, is discounted by 1 − β, and
has the costs c_a + h(i) − g + β·H_μ(i). The saving is s(i) = H_μ(i) − H(i, 1).
"""

import numpy as np

from ..errors import count, positive
from ..model import DiscreteModel
from .approximation import Approximation, Policy, approximate, stage_policy
from .constants import cheapest_recurrence
from .fixed_queue import average_cost, relative_values
from .limits import AnyModel, require_finite
from .steps import best_actions, controlled_step, repeat
from .value_iteration import Iterate, holding_costs


def beta_iteration(model: DiscreteModel, steps: int, last_state: int) -> Iterate:
    """V'_{β,steps} on 0, ..., `last_state`, beside the exact H_μ."""
    steps, last_state = count("steps", steps), count("last_state", last_state)
    holding = holding_costs(model, steps, last_state)
    size = len(holding)
    fixed = relative_values(model, size - 1)
    cost = holding - average_cost(model) + model.control_loss_rate * fixed
    values, kept = np.zeros(size), last_state + 1
    fast = np.zeros(kept, dtype=bool)
    if steps:
        with np.errstate(over="ignore", invalid="ignore"):
            repeat(lambda size: controlled_step(model, values[:size], cost), size, steps - 1)
            fast = best_actions(model, values[: kept + 1])
            controlled_step(model, values[: kept + 1], cost)()
    return Iterate(steps, fixed[:kept], require_finite(values[:kept]), fast)


def undiscounted_saving(
    model: AnyModel, state: int, epsilon: float = 1e-3, *, zeta: float | None = None
) -> Approximation:
    """An ε-approximation of s(state), by Lemma 5.1, with the check of Remark 5.2.

    By default ζ is chosen to need the fewest iterations.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> result = tc.paper.undiscounted_saving(shop, state=10, epsilon=0.001)
    >>> round(result.saved_cost, 2), result.threshold, result.iterations
    (781.66, 4, 476)
    """
    state, epsilon = count("state", state), positive("epsilon", epsilon)
    constants = cheapest_recurrence(model, zeta, lambda c: c.iterations(epsilon, state))
    steps = constants.iterations(epsilon, state)
    return approximate(beta_iteration, constants, steps, state, epsilon)


def undiscounted_policy(
    model: AnyModel, state: int, epsilon: float = 1e-3, *, zeta: float | None = None
) -> Policy:
    """Proposition 5.1: a policy that is ε-optimal from every start up to `state`."""
    epsilon = positive("epsilon", epsilon)
    half = epsilon / 2
    constants = cheapest_recurrence(model, zeta, lambda c: c.iterations(half, state))
    steps = constants.iterations(half, state)
    return stage_policy(beta_iteration, constants.model, steps, epsilon, never_fast=steps == 1)
