"""Section 4: the discounted saving from a given state.

After n_{ε,i} iterations of Algorithm 1, V_n(j, 0) − V_n(j, 1) is within ε of s_α(j) for all j <= i.
"""

from ..errors import count, positive
from .approximation import Approximation, Policy, approximate, stage_policy, stays_slow
from .constants import contraction
from .limits import AnyModel
from .value_iteration import value_iteration


def discounted_saving(
    model: AnyModel, state: int, epsilon: float = 1e-3, *, gamma: float | None = None
) -> Approximation:
    """An ε-approximation of s_α(state), by (4.5), with the check of Remark 4.1.

    >>> import tempctrl as tc
    >>> shop = tc.DiscreteModel(arrival_rate=0.25, slow_rate=0.3, fast_rate=0.4,
    ...                         control_loss_rate=0.05, fast_cost=40,
    ...                         holding="5*i", alpha=0.01)
    >>> result = tc.paper.discounted_saving(shop, state=10, epsilon=0.001)
    >>> round(result.saved_cost, 2), result.threshold, result.iterations
    (0.91, 13, 2145)
    """
    constants, state = contraction(model, gamma), count("state", state)
    epsilon = positive("epsilon", epsilon)
    steps = constants.iterations(epsilon, state)
    return approximate(value_iteration, constants, steps, state, epsilon)


def discounted_policy(
    model: AnyModel, state: int, epsilon: float = 1e-3, *, gamma: float | None = None
) -> Policy:
    """The policy of iteration n_{ε/2,i}, which is ε-optimal from every start up to `state`."""
    constants, epsilon = contraction(model, gamma), positive("epsilon", epsilon)
    m, steps = constants.model, constants.iterations(epsilon / 2, state)
    return stage_policy(value_iteration, m, steps, epsilon, stays_slow(m, steps))
