"""A queue with several modes of service, and with customers who may abandon it.

With i customers present, a mode with s servers has (i − s)⁺ of them waiting. Customers then leave
at the rate d(i) = rate·min(i, s) + abandonment_rate·(i − s)⁺, and costs run at the rate
c(i) = h(i) + cost + abandonment_cost·abandonment_rate·(i − s)⁺, with idle_cost for cost at i = 0.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import cast

from ..errors import ParameterError, count_or_inf, non_negative, positive, shown
from ..model import DiscreteModel, HoldingCost, Model, as_holding_cost, continuous


@dataclass(frozen=True, kw_only=True)
class Mode:
    """One way to run the queue.

    :param rate: customers served per time unit by each busy server. At 0, nobody is served.
    :param servers: the number of servers, or ``math.inf`` for as many as there are customers.
    :param cost: the cost per time unit of using this mode.
    :param idle_cost: that cost while the system is empty; by default the same as `cost`.
    """

    rate: float
    servers: int | float = 1
    cost: float = 0.0
    idle_cost: float | None = None

    def __post_init__(self) -> None:
        _store_non_negative(self, "rate", "cost")
        if self.idle_cost is not None:
            _store_non_negative(self, "idle_cost")
        object.__setattr__(self, "servers", count_or_inf("servers", self.servers, 1, "unlimited"))


@dataclass(frozen=True, kw_only=True)
class Queue:
    """Poisson arrivals, exponential services and an unlimited waiting room, in any one time unit.

    Here a call centre with six agents may call in a seventh, and waiting callers may hang up:

    >>> from tempctrl import general
    >>> six = general.Mode(rate=18.6, servers=6)
    >>> seven = general.Mode(rate=18.6, servers=7, cost=30)
    >>> centre = general.Queue(arrival_rate=108, modes=[six, seven], holding="20*i",
    ...                        abandonment_rate=10, abandonment_cost=5)
    >>> round(general.solve(centre, general.fixed(6)).saved_cost)
    147

    :param arrival_rate: λ, customers who arrive per time unit.
    :param modes: the :class:`Mode` without control, then the others. A change is free and instant.
    :param holding: h(i), as in :class:`tempctrl.Model`; i counts those in service too. It may be
        ``"0*i"`` if customers abandon at a cost.
    :param abandonment_rate: the rate at which each waiting customer leaves. Those in service stay.
    :param abandonment_cost: the cost of each customer who leaves unserved.
    :param discount_rate: r, the continuous discount rate.
    :raises ParameterError: if a value is invalid, or the queue is unstable in its first mode.
    """

    arrival_rate: float
    modes: Sequence[Mode]
    holding: str | HoldingCost | Callable[[int], float]
    abandonment_rate: float = 0.0
    abandonment_cost: float = 0.0
    discount_rate: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "arrival_rate", positive("arrival_rate", self.arrival_rate))
        _store_non_negative(self, "abandonment_rate", "abandonment_cost", "discount_rate")
        object.__setattr__(self, "holding", as_holding_cost(self.holding))
        object.__setattr__(self, "modes", _as_modes(self.modes))
        if not self.h.slope and not self.abandonment_rate * self.abandonment_cost:
            raise ParameterError(
                "holding",
                "must grow without bound, but is 0 for every queue; "
                "that needs both an abandonment_rate and an abandonment_cost",
            )
        self._require_stability()

    def _require_stability(self) -> None:
        first = self.modes[0]
        if first.servers == math.inf and not first.rate:
            problem = "must start with one in which customers leave, but none waits or is served"
            raise ParameterError("modes", problem)
        capacity = first.rate * first.servers
        # The margin is for rounding: three servers of rate 0.1 cannot cope with 0.3.
        if not self.abandonment_rate and capacity * (1 - 1e-15) <= self.arrival_rate:
            raise ParameterError(
                "arrival_rate",
                f"must be below the first mode's rate times its servers ({shown(capacity)}) or the "
                f"queue is unstable without control, got {shown(self.arrival_rate)}",
            )

    @classmethod
    def from_model(cls, model: Model | DiscreteModel) -> "Queue":
        """The paper's queue, with its fixed rate as mode 0 and its other rate as mode 1.

        The paper's length of control is ``exponential(1 / model.control_loss_rate)``.
        """
        m = continuous(model)
        slow, fast = Mode(rate=m.slow_rate), Mode(rate=m.fast_rate, cost=m.fast_cost)
        return cls(
            arrival_rate=m.arrival_rate,
            modes=(slow, fast) if m.fixed == "slow" else (fast, slow),
            holding=m.h,
            discount_rate=m.discount_rate,
        )

    @property
    def h(self) -> HoldingCost:
        """The holding cost as a function of the queue length."""
        return cast(HoldingCost, self.holding)

    def _repr_html_(self) -> str:
        from ..display.plans import queue_table

        return queue_table(self)


def _store_non_negative(frozen: Mode | Queue, *names: str) -> None:
    for name in names:
        object.__setattr__(frozen, name, non_negative(name, getattr(frozen, name)))


def _as_modes(given: object) -> tuple[Mode, ...]:
    modes = tuple(given) if isinstance(given, Iterable) else ()
    if not modes or not all(isinstance(mode, Mode) for mode in modes):
        problem = f"must be a list of one or more general.Mode, got {shown(given)}"
        raise ParameterError("modes", problem)
    return modes


def departure_rates(queue: Queue, mode: Mode, states: Iterable[int]) -> list[float]:
    """d(i) in each of the `states`."""
    mu, s, theta = mode.rate, mode.servers, queue.abandonment_rate
    return [mu * i if i <= s else mu * s + theta * (i - s) for i in states]


def running_costs(queue: Queue, mode: Mode, size: int) -> list[float]:
    """c(i) − h(i), for i below `size`."""
    cost, s, lost = mode.cost, mode.servers, queue.abandonment_rate * queue.abandonment_cost
    idle = cost if mode.idle_cost is None else mode.idle_cost
    return [idle] + [cost if i <= s else cost + lost * (i - s) for i in range(1, size)]
