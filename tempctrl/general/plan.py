"""The answer for a queue and a length of control, extended to whatever is asked of it."""

from dataclasses import dataclass, field

from ..errors import LimitError, ParameterError, count, non_negative, shown
from .cut import Solved, solve_up_to, usual_reach
from .lengths import Fixed, Length
from .queue import Queue
from .survival import Survival, chance, survival

#: The longest queue that a plan can be asked about.
MAX_START = 100_000


@dataclass(frozen=True, eq=False)
class Plan:
    """The best use of the modes, and what it saves. :func:`solve` returns one."""

    #: The queue.
    queue: Queue
    #: The length of control.
    length: Length
    # By the time from which they count, and then also by the longest queue that they cover.
    _survivals: dict[float, Survival] = field(default_factory=dict, init=False, repr=False)
    _solutions: dict[tuple[float, int], Solved] = field(
        default_factory=dict, init=False, repr=False
    )

    @property
    def saved_cost(self) -> float:
        """The expected saving when control starts in the stationary queue."""
        return self._solved(0.0, 0).saved_cost

    def saved_cost_from(self, start: int) -> float:
        """The expected saving when control starts with `start` customers present."""
        i = _state("start", start)
        return max(self._solved(0.0, i).schedule.savings[i], 0.0)

    def mode(self, customers: int, elapsed: float = 0.0) -> int:
        """The best mode, as an index into the queue's modes. Ties go to the first listed.

        :param customers: the number present, those in service included.
        :param elapsed: the time since control began. Once it has surely ended, the mode is 0; at
            the very end of a fixed term, it is that of the last instant.
        """
        i, t = _state("customers", customers), non_negative("elapsed", elapsed)
        origin = next((o for o, s in self._survivals.items() if 0 <= t - o <= s.trusted), t)
        if isinstance(self.length, Fixed):
            if t > self.length.mean:
                return 0
        elif origin not in self._survivals and not chance(self.length, t):
            return 0
        return self._solved(origin, i).schedule.mode(i, t - origin)

    def _changes(self, last: int) -> list[tuple[float, int, int]]:
        """For a fixed term: (time, state, its mode from then on), for the states up to `last`."""
        schedule = self._solved(0.0, _state("the threshold", last)).schedule
        start = [(0.0, i, mode) for i, mode in enumerate(schedule.policy.modes[: last + 1])]
        later = [(t, i, mode) for i in range(last + 1) for t, mode in schedule.changes.get(i, ())]
        return start + sorted(later)

    def _solved(self, origin: float, i: int) -> Solved:
        """A solution from the time `origin` that covers state `i`."""
        usual, extra = usual_reach(self.queue), 0
        while usual + extra < i:  # a few sizes serve all, whatever the order of the questions
            extra = 2 * extra + 32
        key = origin, min(usual + extra, max(usual, MAX_START))
        if key not in self._solutions:
            if origin not in self._survivals:
                self._survivals[origin] = survival(self.queue, self.length, origin)
            self._solutions[key] = solve_up_to(self.queue, self._survivals[origin], key[1])
        return self._solutions[key]


def solve(queue: Queue, length: Length) -> Plan:
    """The best plan for one period of control, and its saving, to a relative error of 1e-6.

    :param length: :func:`fixed`, :func:`exponential`, :func:`weibull`, or any object whose
        ``sf(t)`` is the chance that control outlasts t, such as a frozen scipy distribution.
        The controller sees the queue and the clock, but not when a random length will end.
    :raises ParameterError: if `length` is no such object, or has no finite mean.
    :raises LimitError: if the accuracy cannot be had within the stated limits.
    """
    if not isinstance(queue, Queue):
        problem = f"must be a general.Queue (see Queue.from_model), got {shown(queue)}"
        raise ParameterError("queue", problem)
    if not callable(getattr(length, "sf", None)):
        raise ParameterError(
            "length",
            "must be general.fixed(term), exponential(mean), weibull(mean, shape) or an object "
            f"with a method sf, got {shown(length)}",
        )
    plan = Plan(queue, length)
    plan._solved(0.0, 0)
    return plan


def _state(name: str, value: int) -> int:
    if (i := count(name, value)) > MAX_START:
        raise LimitError(f"{name} must be at most {MAX_START:,}, got {i:.7g}")
    return i
