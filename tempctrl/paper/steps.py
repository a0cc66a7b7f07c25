"""One step of value iteration, without control and with it. Every iteration is made of these.

With Δv(i) = v(i) − v(i−1) and Δv(0) = 0, a step at service rate a gives

    P·v(i) = v(i) + λ·Δv(i+1) − a·Δv(i).

That looks one state ahead, so each result is one state shorter than v. A table row takes thousands
of steps, and new arrays would cost more than the arithmetic: so a step overwrites its v.
"""

import numpy as np
from numpy import minimum, multiply, subtract
from numpy.typing import NDArray

from ..model import DiscreteModel
from .limits import Array

Actions = NDArray[np.bool_]


def zeros(size: int, aligned_at: int = 0) -> Array:
    """Zeros, with this index at the start of a cache line, where numpy writes fastest."""
    block = np.zeros(size + 8)
    return block[(-block.ctypes.data // 8 - aligned_at) % 8 :][:size]


def best_actions(model: DiscreteModel, v: Array) -> Actions:
    """Where the step from v picks the fast rate, by (3.1). Ties go to the slow rate."""
    boost = (1 - model.alpha) * (model.fast_rate - model.slow_rate)
    extra = model.fast_cost - boost * np.diff(v[:-1], prepend=v[0])
    return extra < -1e-13 * boost * np.abs(v[:-1])  # rounding must not break an exact tie


class Steps:
    """The steps of one model, for functions on at most `size` states."""

    def __init__(self, model: DiscreteModel, size: int) -> None:
        m, keep = model, 1 - model.alpha
        # numpy would convert a float to an array anew at every step.
        self.lam, self.mu, self.mu1 = map(np.array, (m.arrival_rate, m.fixed_rate, m.slow_rate))
        self.keep, self.c = np.array(keep), np.array(m.fast_cost)
        self.stay, self.lose = map(np.array, (1 - m.control_loss_rate, keep * m.control_loss_rate))
        self.boost = np.array(keep * (m.fast_rate - m.slow_rate))
        self._delta, self._zero = zeros(size, aligned_at=1), zeros(size)
        self._first, self._second, self._third = zeros(size), zeros(size), zeros(size)

    def _split(self, v: Array) -> tuple[int, Array, Array, Array]:
        """The number of states that remain, and on them v(i), Δv(i+1) and Δv(i)."""
        n = len(v) - 1
        here = v[:n]
        return n, here, subtract(v[1:], here, self._delta[1 : n + 1]), self._delta[:n]

    def fixed(self, v: Array, cost: Array) -> Array:
        """cost + (1 − α)·P·v for the queue without control."""
        n, v, up, down = self._split(v)
        spare = self._first[:n]
        v += multiply(self.lam, up, spare)
        v -= multiply(self.mu, down, spare)
        v *= self.keep
        v += cost[:n]
        return v

    def controlled(self, v: Array, cost: Array, fast: Actions | None = None) -> Array:
        """cost + c_a + (1 − α)·P·v over the moves that keep control.

        The rate a is the better one, unless `fast` dictates it.
        """
        n, v, up, down = self._split(v)
        moves, spare = self._first[:n], self._second[:n]
        multiply(self.lam, up, moves)
        moves -= multiply(self.mu1, down, spare)
        v *= self.stay
        v += moves
        v *= self.keep
        v += cost[:n]
        # That was the slow rate. The fast one adds c − (1 − α)(μ2 − μ1)·Δv(i).
        extra = subtract(self.c, multiply(self.boost, down, spare), spare)
        v += minimum(extra, self._zero[:n], out=extra) if fast is None else extra * fast[:n]
        return v

    def bellman(self, v0: Array, v1: Array, cost0: Array, cost1: Array) -> tuple[Array, Array]:
        """Step 2 of Algorithm 1. The costs are those of (i, 0), and of (i, 1) at the slow rate."""
        n = len(v0) - 1
        cost = multiply(self.lose, v0[:n], self._third[:n])  # the move from (i, 1) to (i, 0)
        cost += cost1[:n]
        return self.fixed(v0, cost0), self.controlled(v1, cost)
