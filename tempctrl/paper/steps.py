"""The Bellman operator, without control and with it, which all of the paper's methods iterate.

With Δv(i) = v(i) − v(i−1) and Δv(0) = 0, a period at service rate a gives

    P·v(i) = v(i) + λ·Δv(i+1) − a·Δv(i).

That looks one state ahead, so each iteration leaves one more of the top states out of date. The
caller starts with a spare state for each iteration, and drops them all at the end.

A table row takes thousands of iterations, and new arrays would cost more than the arithmetic. So
a `Step` is prepared for one array v, and overwrites that array each time it is called.
"""

from collections.abc import Callable

import numpy as np
from numpy import add, minimum, multiply, subtract, zeros
from numpy.typing import NDArray

from ..model import DiscreteModel
from .limits import Array

Actions = NDArray[np.bool_]
Step = Callable[[], None]


def best_actions(model: DiscreteModel, v: Array) -> Actions:
    """Where the greedy policy for v picks the fast rate, by (3.1). Ties go to the slow rate."""
    boost = (1 - model.alpha) * (model.fast_rate - model.slow_rate)
    extra = model.fast_cost - boost * np.diff(v[:-1], prepend=v[0])
    return extra < -1e-13 * boost * np.abs(v[:-1])  # rounding must not break an exact tie


def _arrays(*numbers: float) -> list[Array]:
    """numpy would convert a float to an array anew at every iteration."""
    return [np.array(number) for number in numbers]


def _views(v: Array) -> tuple[Array, Array, Array, Array]:
    """v(i) and v(i+1), and room for Δv(i) and Δv(i+1), on all the states but the top one."""
    delta = zeros(len(v))
    return v[:-1], v[1:], delta[:-1], delta[1:]


def fixed_step(m: DiscreteModel, v: Array, cost: Array) -> Step:
    """v ← cost + (1 − α)·P·v, for the queue without control."""
    lam, mu, keep = _arrays(m.arrival_rate, m.fixed_rate, 1 - m.alpha)
    here, ahead, down, up = _views(v)
    cost, spare = cost[: len(here)], zeros(len(here))

    def step() -> None:
        nonlocal here
        subtract(ahead, here, up)  # which also fills `down`
        here += multiply(lam, up, spare)
        here -= multiply(mu, down, spare)
        here *= keep
        here += cost

    return step


def controlled_step(m: DiscreteModel, v: Array, cost: Array, fast: Actions | None = None) -> Step:
    """v ← cost + c_a + (1 − α)·P·v, over the moves that keep control.

    The rate a is the better one, unless `fast` dictates it.
    """
    lam, mu1, stay = _arrays(m.arrival_rate, m.slow_rate, 1 - m.control_loss_rate)
    keep, c, boost = _arrays(1 - m.alpha, m.fast_cost, (1 - m.alpha) * (m.fast_rate - m.slow_rate))
    here, ahead, down, up = _views(v)
    size = len(here)
    cost, moves, spare, zero = cost[:size], zeros(size), zeros(size), zeros(size)

    def step() -> None:
        nonlocal here
        subtract(ahead, here, up)
        subtract(multiply(lam, up, moves), multiply(mu1, down, spare), moves)
        here *= stay
        here += moves
        here *= keep
        here += cost
        # That was the slow rate. The fast one adds c − (1 − α)(μ2 − μ1)·Δv(i).
        extra = subtract(c, multiply(boost, down, spare), spare)
        here += minimum(extra, zero, out=extra) if fast is None else extra * fast[:size]

    return step


def bellman_step(m: DiscreteModel, v0: Array, v1: Array, holding: Array) -> Step:
    """Step 2 of Algorithm 1, on v0 = V(·, 0) and v1 = V(·, 1)."""
    lose, holding = np.array((1 - m.alpha) * m.control_loss_rate), holding[: len(v0)]
    cost = zeros(len(v0))
    fixed, controlled = fixed_step(m, v0, holding + m.fixed_cost), controlled_step(m, v1, cost)

    def step() -> None:
        add(multiply(lose, v0, cost), holding, cost)  # with the move from (i, 1) to (i, 0)
        fixed()
        controlled()

    return step


def repeat(prepare: Callable[[int], Step], size: int, steps: int) -> None:
    """Iterate `steps` times on `size` states. Now and then, drop those that are out of date."""
    stretch = 200
    for taken in range(0, steps, stretch):
        step = prepare(size - taken)
        for _ in range(min(stretch, steps - taken)):
            step()
