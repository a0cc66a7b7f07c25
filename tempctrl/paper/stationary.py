"""Section 6: the saving when the queue starts in its stationary distribution π(i) = (1 − ρ)ρ^i.

Half of ε is for truncating the sum at the level k, and half for stopping the iteration.
"""

from dataclasses import replace

from ..errors import ParameterError, positive
from ..model import DiscreteModel
from .approximation import Approximation, Policy, Run, approximate
from .constants import Contraction, Recurrence, cheapest_recurrence, contraction
from .discounted import discounted_policy
from .limits import AnyModel, discrete
from .taboo import taboo_iteration
from .undiscounted import beta_iteration, undiscounted_policy
from .value_iteration import value_iteration


def _steps(constants: Contraction | Recurrence, epsilon: float, taboo: bool) -> int:
    k = constants.cutoff(epsilon)
    if taboo and isinstance(constants, Recurrence):
        return constants.taboo_iterations(epsilon / 2, k)
    return constants.iterations(epsilon / 2, k)


def _constants(
    model: DiscreteModel, epsilon: float, gamma: float | None, zeta: float | None, taboo: bool
) -> Contraction | Recurrence:
    if not model.alpha:
        if gamma is not None:
            raise ParameterError("gamma", "is for discounted models; this one takes zeta")
        return cheapest_recurrence(model, zeta, lambda c: _steps(c, epsilon, taboo), taboo)
    if zeta is not None or taboo:
        name = "taboo" if taboo else "zeta"
        raise ParameterError(name, "is for undiscounted models; this one takes gamma")
    return contraction(model, gamma)


def stationary_saving(
    model: AnyModel,
    epsilon: float = 1e-3,
    *,
    gamma: float | None = None,
    zeta: float | None = None,
    taboo: bool = False,
) -> Approximation:
    """An ε-approximation of the stationary saving: Theorem 6.1 if α > 0, Theorem 6.2 if α = 0.

    With `taboo`, Theorem 6.2 runs on Appendix E's iteration. By default ζ is chosen to need the
    fewest iterations.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> result = tc.paper.stationary_saving(shop, epsilon=0.001)
    >>> round(result.saved_cost, 2), result.threshold, result.iterations
    (377.2, 4, 499)
    """
    m, epsilon = discrete(model), positive("epsilon", epsilon)
    constants = _constants(m, epsilon, gamma, zeta, taboo)
    k, steps = constants.cutoff(epsilon), _steps(constants, epsilon, taboo)
    run: Run = value_iteration if m.alpha else taboo_iteration if taboo else beta_iteration
    result = approximate(run, constants, steps, k, epsilon / 2, stationary=True)
    return replace(result, epsilon=epsilon)


def stationary_policy(
    model: AnyModel, epsilon: float = 1e-3, *, gamma: float | None = None, zeta: float | None = None
) -> Policy:
    """A policy that is ε-optimal from the stationary start: Propositions 6.1 and 6.2."""
    m, epsilon = discrete(model), positive("epsilon", epsilon)
    constants = _constants(m, epsilon, gamma, zeta, taboo=False)
    k = constants.cutoff(epsilon)
    if isinstance(constants, Contraction):
        return discounted_policy(m, k, epsilon, gamma=constants.gamma)
    policy = undiscounted_policy(m, k, epsilon / 2, zeta=constants.zeta)
    return replace(policy, epsilon=epsilon, largest_start=k)
