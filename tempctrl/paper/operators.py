"""The event operators in the proof of Proposition 3.1, which make up the Bellman operator.

A function of the queue length is an array. An operator that looks one state ahead returns a
shorter array, and a sum of arrays is as long as the shortest.
"""

import numpy as np

from ..errors import finite
from ..model import DiscreteModel
from .limits import Array
from .thresholds import critical_increment


def arrival(f: Array) -> Array:
    """T_A f(i) = f(i+1)."""
    return f[1:]


def departure(f: Array) -> Array:
    """T_D f(i) = f((i−1)⁺)."""
    return np.concatenate([f[:1], f])


def controlled_arrival(model: DiscreteModel, f: Array) -> Array:
    """T_CA f(i) = min{θ + f(i), f(i+1)}, with θ the critical increment of (3.1)."""
    return np.minimum(critical_increment(model) + f[:-1], f[1:])


def controlled_departure(model: DiscreteModel, f: Array) -> Array:
    """min{f(i), θ + f((i−1)⁺)}: pay θ for a departure, or stay.

    This is T_D T_CA f for i >= 1. In an empty queue it is f(0), where T_D T_CA f would give
    min{θ + f(0), f(1)}; so it is computed as T_CA T_D f, which is right in every state.
    """
    return controlled_arrival(model, departure(f))


def uniformise(*events: tuple[float, Array]) -> Array:
    """T_unif: the mixture of the functions, given as (probability, function) pairs."""
    size = min(len(f) for _, f in events)
    mixture = np.zeros(size)
    for probability, f in events:
        mixture += finite("probability", probability) * f[:size]
    return mixture


def discount(model: DiscreteModel, f: Array, cost: float = 0.0) -> Array:
    """T_disc f(i) = cost + h(i) + (1 − α)·f(i)."""
    holding: Array = np.array(model.h.values(len(f)))
    return finite("cost", cost) + holding + (1 - model.alpha) * f


def step(model: DiscreteModel, without_control: Array, with_control: Array) -> tuple[Array, Array]:
    """One iteration of Algorithm 1, composed of the event operators."""
    lam, mu, mu1, mu2 = model.arrival_rate, model.fixed_rate, model.slow_rate, model.fast_rate
    v0, v1 = without_control, with_control
    free = uniformise((lam, arrival(v0)), (1 - lam - mu, v0), (mu, departure(v0)))
    controlled = uniformise(
        (lam, arrival(v1)),
        (model.control_loss_rate, v0),
        (mu1, v1),
        (mu1, departure(v1)),
        (mu2 - mu1, controlled_departure(model, v1)),
    )
    return discount(model, free, model.fixed_cost), discount(model, controlled)
