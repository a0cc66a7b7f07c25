"""The average cost g and the relative values H_μ of the queue without control (Section 3.2)."""

import math

import numpy as np

from ..errors import LimitError, count
from ..model import DiscreteModel, Powers
from .limits import MAX_STATES, AnyModel, Array, discrete, require_finite


def _closed_form(model: DiscreteModel) -> tuple[float, float] | None:
    """K_lin and K_sqd if h(i) = K_lin·i + K_sqd·i², the costs that Appendix F covers."""
    if isinstance(model.h, Powers) and all(p in (1, 2) for _, p in model.h.terms):
        coefficients = {p: c for c, p in model.h.terms}
        return coefficients.get(1, 0.0), coefficients.get(2, 0.0)
    return None


def average_cost(model: AnyModel) -> float:
    """g, the average cost per period, (3.4)."""
    m = discrete(model)
    return m.fixed_cost + m.arrival_rate * float(relative_values(m, 1)[1])


def relative_values(model: AnyModel, last_state: int) -> Array:
    """H_μ(0), ..., H_μ(last_state): by (F.1) and (F.2) where they apply, or else by Olver."""
    m = discrete(model)
    if not (coefficients := _closed_form(m)):
        return olver(m, last_state)
    lam, mu = m.arrival_rate, m.fixed_rate
    i = np.arange(_within_limit(count("last_state", last_state)) + 1.0)
    linear = i * (i + 1) / (2 * (mu - lam))
    quadratic = i * (i + 1) * (mu + 5 * lam + 2 * i * (mu - lam)) / (6 * (mu - lam) ** 2)
    with np.errstate(over="ignore"):
        return require_finite(coefficients[0] * linear + coefficients[1] * quadratic)


def olver(model: AnyModel, last_state: int) -> Array:
    """H_μ(0), ..., H_μ(last_state) by Olver's method, for any holding cost.

    The increments d of H_μ solve (λ+μ)·d(i) − λ·d(i+1) − μ·d(i−1) = h(i) − h(i−1), with d(0) = 0.
    Setting d(N) = 0 at a distant N makes this a boundary value problem, which elimination solves
    stably. N is chosen so that the error from d(N) is below rounding.
    """
    m, last_state = discrete(model), count("last_state", last_state)
    lam, mu = m.arrival_rate, m.fixed_rate
    size = _boundary(m, last_state)
    h = m.h.values(size)
    p, e = [0.0], [0.0]  # d(i) = p_i·d(i+1) + e_i
    for i in range(1, size):
        pivot = lam + mu * (1 - p[-1])
        p.append(lam / pivot)
        e.append((h[i] - h[i - 1] + mu * e[-1]) / pivot)
    d = [0.0] * (size + 1)
    for i in range(size - 1, 0, -1):
        d[i] = p[i] * d[i + 1] + e[i]
    with np.errstate(over="ignore"):
        return require_finite(np.cumsum(d[: last_state + 1]))


def _boundary(model: DiscreteModel, last_state: int) -> int:
    """An N for which ρ^(N−i)·d(N), the error in d(i), is below 1e-16·d(1) up to `last_state`.

    If h(i) <= B·b^i then d(N) <= B·b^N/(μ − λb). And μ·d(1) >= (1 − ρ)·ρ^(j−1)·h(j) for every j.
    """
    rho, decay = model.load, -math.log(model.load)
    j = next(2**n for n in range(41) if model.h(2**n) > 0)
    log_floor = math.log(1e-16 * (1 - rho)) + math.log(model.h(j)) - (j - 1) * decay
    sizes = []
    for share in (0.5**n for n in range(1, 20)):
        if (base := math.exp(min(share * decay, 1))) > 1:
            excess = model.h.log_bound(base) - math.log(1 - rho * base) - log_floor
            sizes.append((excess + last_state * decay) / (decay - math.log(base)))
    return max(math.ceil(_within_limit(min(sizes, default=math.inf))), last_state + 1) + 1


def _within_limit(size: float) -> float:
    if size > MAX_STATES:
        raise LimitError(f"the relative values need {size:,.0f} states, more than {MAX_STATES:,}")
    return size


def forward_recursion(model: AnyModel, last_state: int) -> Array:
    """H_μ by the recursion (3.6), for demonstration only: each state multiplies errors by μ/λ."""
    m = discrete(model)
    excess, values, rise = average_cost(m) - m.fixed_cost, [0.0], 0.0
    for i in range(int(_within_limit(count("last_state", last_state)))):
        rise = (excess - m.h(i) + m.fixed_rate * rise) / m.arrival_rate
        values.append(values[-1] + rise)
    return require_finite(np.array(values))
