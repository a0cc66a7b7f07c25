"""The constants γ, ζ, η and u_M, and the error bounds, iterations and truncation levels they give.

u_M can be astronomically large, so it is held as a logarithm.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import LimitError, ParameterError, count, finite, positive, shown
from ..model import DiscreteModel
from .fixed_queue import average_cost
from .limits import ADVICE, AnyModel, discrete


def steps_until(log_start: float, log_rate: float, target: float) -> int:
    """The smallest n >= 1 with start·rateⁿ <= target."""
    steps = (math.log(positive("epsilon", target)) - log_start) / log_rate
    if steps == math.inf:
        raise LimitError(f"this needs more than 1e308 iterations, as u_M overflows; {ADVICE}")
    return max(1, math.ceil(steps))


def _log_cost_bound(model: DiscreteModel, base: float) -> float:
    """log(c + sup h(i)/base^i), by Appendix B."""
    return float(np.logaddexp(math.log(model.fast_cost), model.h.log_bound(base)))


def _exp(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:
        raise LimitError(f"the bound is e^{x:.4g}, which overflows floating point") from None


def _require_room(room: float) -> None:
    """Refuse a range (1, 1 + room) for γ or ζ that floats cannot resolve."""
    if room < 1e-12:
        raise LimitError(f"this needs more than {1 / max(room, 1e-300):.0e} iterations; {ADVICE}")


def _admissible(name: str, value: float, limit: float) -> float:
    if not 1 < (value := finite(name, value)) < limit:
        raise ParameterError(name, f"must lie between 1 and {shown(limit)}, got {shown(value)}")
    return value


@dataclass(frozen=True)
class Contraction:
    """The constants of a discounted model, with the drift function M(i, q) = γ^i.

    See :func:`contraction`.
    """

    model: DiscreteModel
    #: γ, between 1 and 1/(1 − α).
    gamma: float
    log_u: float

    @property
    def u_M(self) -> float:
        """The bound of Appendix B on the M-norm of the costs."""
        return _exp(self.log_u)

    @property
    def log_rate(self) -> float:
        """log((1 − α)γ): each iteration shrinks the error bound by this factor."""
        return math.log1p(-self.model.alpha) + math.log(self.gamma)

    def log_value_bound(self, state: int) -> float:
        """The logarithm of (4.3), the bound on V(state, q)."""
        growth = count("state", state) * math.log(self.gamma)
        return self.log_u - math.log(-math.expm1(self.log_rate)) + growth

    def error_bound(self, steps: int, state: int) -> float:
        """The bound (4.2) on the error of V_steps(state, q)."""
        return _exp(self.log_value_bound(state) + count("steps", steps) * self.log_rate)

    def iterations(self, epsilon: float, state: int) -> int:
        """The number of iterations n_{ε,i} of (4.4)."""
        return steps_until(math.log(2) + self.log_value_bound(state), self.log_rate, epsilon)

    def cutoff(self, epsilon: float) -> int:
        """The truncation level k of (6.1), the last state in the stationary sum."""
        rho = self.model.load
        ratio = rho * _admissible("gamma", self.gamma, 1 / rho)
        log_start = self.log_value_bound(0) + math.log(2 * (1 - rho) / (1 - ratio))
        return steps_until(log_start, math.log(ratio), epsilon)


def contraction(model: AnyModel, gamma: float | None = None) -> Contraction:
    """The constants for α > 0 (Section 3.1).

    The paper does not state its γ. The default lies 1/25 of the way from 1 to 1/(1 − α), a rule
    inferred from Tables 1-4. Where 1/ρ is smaller it is the end point, as Theorem 6.1 needs γρ < 1.
    """
    m = discrete(model, discounted=True)
    if gamma is None:
        _require_room(room := min(m.alpha / (1 - m.alpha), 1 / m.load - 1))
        gamma = 1 + room / 25
    gamma = _admissible("gamma", gamma, 1 / (1 - m.alpha))
    return Contraction(m, gamma, _log_cost_bound(m, gamma))


@dataclass(frozen=True)
class Recurrence:
    """The constants of an undiscounted model.

    Its drift function is M(i, 1) = ζ^i and M(i, 0) = ζ^i/2. See :func:`recurrence`.
    """

    model: DiscreteModel
    #: ζ, between 1 and :func:`zeta_limit`.
    zeta: float
    #: g, the average cost.
    average_cost: float
    gap: float
    log_u: float

    @property
    def eta(self) -> float:
        """η, by the last formula of Appendix D."""
        return 1 - self.gap

    @property
    def u_M(self) -> float:
        """The larger of Appendix B's bound and ‖g·1‖_M = 2g, as Section 5 requires."""
        return _exp(self.log_u)

    def _log_bound(self, state: int) -> float:
        """The logarithm of (5.1), the bound on H(state, 1)."""
        return self.log_u - math.log(self.gap) + count("state", state) * math.log(self.zeta)

    def _beta_bound(self, state: int) -> tuple[float, float]:
        beta = self.model.control_loss_rate
        zeta = _admissible("zeta", self.zeta, 1 / (1 - beta))
        log_rate = math.log1p(-beta) + math.log(zeta)
        relative_k = self.average_cost * math.exp(-self.log_u) + 1 + beta / self.gap  # K̃/u_M
        ratio = relative_k * self.gap / -math.expm1(log_rate)
        return self._log_bound(state) + math.log(ratio), log_rate

    def error_bound(self, steps: int, state: int) -> float:
        """The bound of Lemma 5.1 on the error of value iteration in the β-discounted model."""
        log_start, log_rate = self._beta_bound(state)
        return _exp(log_start + count("steps", steps) * log_rate)

    def iterations(self, epsilon: float, state: int) -> int:
        """The number of iterations ñ_{ε,k} of (5.2)."""
        return steps_until(*self._beta_bound(state), epsilon)

    def taboo_iterations(self, epsilon: float, state: int) -> int:
        """The number of iterations n̄_{ε,k} of (E.2)."""
        return steps_until(self._log_bound(state), math.log1p(-self.gap), epsilon)

    def taboo_policy_iterations(self, epsilon: float, state: int) -> int:
        """The number of iterations n̂_{ε,i} + 1 of Proposition E.1."""
        factor = 2 * (1 + 2 * self.average_cost * math.exp(-self.log_u))
        log_start = self._log_bound(state) + math.log(factor)
        return steps_until(log_start, math.log1p(-self.gap), epsilon) + 1

    def cutoff(self, epsilon: float) -> int:
        """The truncation level k̃_ε of (6.2), the last state in the stationary sum."""
        rho = self.model.load
        log_start = self._log_bound(0) + math.log(4 * (1 - rho) / (1 - rho * self.zeta))
        return steps_until(log_start, math.log(rho * self.zeta), epsilon)


def zeta_limit(model: AnyModel, taboo: bool = False) -> float:
    """The upper end of the admissible ζ (Appendix D).

    Lemma 5.1 also needs ζ < 1/(1 − β). With `taboo`, for Appendix E, that condition is dropped.
    """
    m = discrete(model)
    lam, mu1, beta = m.arrival_rate, m.slow_rate, m.control_loss_rate
    limits = [1 + beta / lam, m.fixed_rate / lam]
    if mu1 > lam:
        limits.append(mu1 / lam)
    else:
        middle = lam + beta / 2 + mu1
        square = (lam - mu1) ** 2 + beta * (lam + mu1 + beta / 4)  # middle² − 4λμ1
        limits.append((middle + math.sqrt(square)) / (2 * lam))
    return min(limits) if taboo else min(*limits, 1 / (1 - beta))


def _recurrence(m: DiscreteModel, zeta: float, g: float) -> Recurrence:
    lam, beta, rise = m.arrival_rate, m.control_loss_rate, zeta - 1
    gap = min(
        beta - lam * rise,
        rise * (m.fixed_rate / zeta - lam),
        rise * (m.slow_rate / zeta - lam) + beta / 2,
    )
    log_u = max(_log_cost_bound(m, zeta), math.log(g) if g else -math.inf)
    return Recurrence(m, zeta, g, gap, math.log(2) + log_u)


def recurrence(model: AnyModel, zeta: float) -> Recurrence:
    """The constants for α = 0 and this ζ (Section 3.2)."""
    m = discrete(model, discounted=False)
    return _recurrence(m, _admissible("zeta", zeta, zeta_limit(m, taboo=True)), average_cost(m))


def cheapest_recurrence(
    model: AnyModel, zeta: float | None, work: Callable[[Recurrence], int], taboo: bool = False
) -> Recurrence:
    """The constants for `zeta`, or for the one of 999 evenly spaced ζ with the least `work`."""
    if zeta is not None:
        return recurrence(model, zeta)
    m = discrete(model, discounted=False)
    _require_room(room := zeta_limit(m, taboo) - 1)
    g = average_cost(m)
    return min((_recurrence(m, 1 + room * j / 1000, g) for j in range(1, 1000)), key=work)
