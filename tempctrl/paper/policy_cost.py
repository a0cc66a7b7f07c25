"""Appendix C: the discounted cost of a given policy, during control and after it.

Proposition C.1 prints its n* and ℓ* without ε, and treats V(j, 0) as known. Here each of four
errors gets ε/4: the cost during control, the tail of the sum over the period in which control is
lost, V(j, 0) inside that sum, and V(i, 0) in the saving.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import count, positive, valid_threshold
from .constants import contraction, steps_until
from .limits import AnyModel, Array, require_practical, require_resolvable
from .steps import controlled_step, repeat
from .thresholds import horizon
from .value_iteration import value_iteration


@dataclass(frozen=True)
class PolicyCost:
    """The expected discounted costs of a policy. Each, and each property, is within `epsilon`."""

    #: The cost until control is lost.
    during: float
    #: The cost from then on.
    after: float
    #: V(i, 0), the cost without control.
    without_control: float
    #: The guaranteed accuracy.
    epsilon: float

    @property
    def total(self) -> float:
        """V^φ(i, 1)."""
        return self.during + self.after

    @property
    def saved_cost(self) -> float:
        """s^φ(i), which is negative for a poor policy."""
        return self.without_control - self.total


def policy_cost(
    model: AnyModel,
    policy: int | float | Callable[[int], bool],
    state: int,
    epsilon: float = 1e-3,
    *,
    gamma: float | None = None,
) -> PolicyCost:
    """The cost of `policy` from `state` customers, for α > 0.

    `policy` is a threshold, or a function that says whether to serve fast with i customers.
    """
    constants, state = contraction(model, gamma), count("state", state)
    epsilon = positive("epsilon", epsilon)
    m, share = constants.model, epsilon / 4
    log_keep, log_bound = math.log1p(-m.control_loss_rate), constants.log_value_bound(state)
    log_rate = constants.log_rate + log_keep
    log_during = log_bound + math.log(math.expm1(constants.log_rate) / math.expm1(log_rate))
    during_steps = steps_until(log_during, log_rate, share)  # n*, by (C.3)
    terms = steps_until(log_bound, log_keep, share)  # ℓ*, by (C.4)
    fixed_steps = steps_until(log_bound, constants.log_rate, share)
    last = state + max(during_steps, terms)
    require_practical(max(fixed_steps, terms), last)

    if callable(policy):
        fast = np.array([bool(policy(i)) for i in range(last + 1)])
    else:
        fast = np.arange(last + 1) > valid_threshold(policy)

    def accumulate(cost: Array, steps: int) -> float:
        """Σ ((1 − α)(1 − β)P*)^k·(cost + c_a) over k < `steps`, at `state`."""
        values = np.zeros(state + steps + 1)
        repeat(lambda size: controlled_step(m, values[:size], cost, fast), len(values), steps)
        return float(values[state])

    fixed = value_iteration(m, fixed_steps, last).without_control
    during = accumulate(np.array(m.h.values(last + 1)), during_steps)
    # The iteration adds the cost of the fast rate, which belongs to `during` alone.
    lost = (1 - m.alpha) * m.control_loss_rate * fixed - m.fast_cost * fast
    result = PolicyCost(during, accumulate(lost, terms), float(fixed[state]), epsilon)
    size = result.total + result.without_control
    require_resolvable(epsilon, size, horizon(m.alpha, fixed_steps))
    return result
