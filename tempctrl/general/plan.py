"""The answer for a queue and a length of control, extended to whatever is asked of it.

The first solution serves the usual questions. A far start, a late time, or a start whose saving
is tiny beside the others gets a solution of its own, which is kept for the next such question.
Solutions are only ever added, so threads can share a plan; at worst, two find the same one.
"""

from dataclasses import dataclass, field
from typing import Any

from ..errors import LimitError, ParameterError, count, non_negative, shown
from .lengths import Fixed, Length
from .queue import Queue
from .reading.laws import Law, StepFunction, as_law
from .reading.survival import Survival, survival
from .stepping.accuracy import MAX_OFFSET, TINY
from .stepping.backward import Schedule
from .stepping.refinement import solve_refined
from .stepping.truncation import MAX_STATES

#: The longest queue that a plan can be asked about, which leaves as many states above it.
MAX_START = MAX_STATES // 2
#: The first solution is for the starts within this distance of the likeliest queue length.
START_RADIUS = 20
#: The next is for this many more. Each extension then doubles, so that few are needed.
EXTENSION = 32
#: The largest weight on the errors in a length's tail, which keeps S within floats.
MAX_TAIL_WEIGHT = 1e200


@dataclass(frozen=True, eq=False)
class Plan:
    """The best use of the modes, and what it saves. :func:`solve` returns one."""

    #: The queue.
    queue: Queue
    #: The length of control.
    length: Length
    _law: Law = field(init=False, repr=False)
    #: The time left, by origin; solutions, by origin and last start; precise ones, by last start.
    _survivals: dict[float, Survival] = field(default_factory=dict, init=False, repr=False)
    _usual: dict[tuple[float, int], Schedule] = field(default_factory=dict, init=False, repr=False)
    _precise: dict[int, Schedule] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_law", as_law(self.length))

    def __getstate__(self) -> dict[str, Any]:
        # Another thread may add to the solutions while they are being copied.
        return {name: v.copy() if type(v) is dict else v for name, v in vars(self).items()}

    @property
    def saved_cost(self) -> float:
        """The expected saving when control starts in the stationary queue."""
        return self._law.sf(0.0) * self._solved(0.0, 0).saved_cost

    def saved_cost_from(self, start: int) -> float:
        """The expected saving when control starts with `start` customers present.

        Its error is at most 1e-6 of the larger of it and :attr:`saved_cost`.
        """
        i = _state("start", start)
        solved = self._solved(0.0, i)
        if i >= len(solved.savings):  # no mode gains anywhere
            return 0.0
        if _may_be_imprecise(solved, i):
            solved = self._precise_solution(solved, _last_start(self.queue, i))
        return self._law.sf(0.0) * max(solved.savings[i], 0.0)

    def mode(self, customers: int, elapsed: float = 0.0) -> int:
        """The best mode, as an index into the queue's modes. Ties go to the first listed.

        :param customers: the number present, those in service included.
        :param elapsed: the time since control began. Once it has surely ended, the mode is 0; at
            the very end of a fixed term, it is that of the last instant.
        """
        i, t = _state("customers", customers), non_negative("elapsed", elapsed)
        if isinstance(self.length, Fixed):
            return self._solved(0.0, i).mode(i, t) if t <= self.length.mean else 0
        known = self._survivals.copy()  # another thread may add to it
        origin = next((o for o, s in known.items() if 0 <= t - o <= s.valid_until), t)
        truncated = isinstance(self._law, StepFunction) and self._law.missing > 0
        if origin not in known and not self._law.sf(t) and not truncated:
            return 0
        return self._solved(origin, i).mode(i, t - origin)

    def __str__(self) -> str:
        from ..display.plans import plan_text

        return plan_text(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from ..display.plans import plan_table

        return plan_table(self)

    def _solved(self, origin: float, i: int) -> Schedule:
        """A solution from the time `origin` that covers state `i`: the first, if it does."""
        first = self._solution(origin, default_last_start(self.queue))
        return first if i <= first.valid_to else self._solution(origin, _last_start(self.queue, i))

    def _solution(self, origin: float, last_start: int) -> Schedule:
        """A solution for the starts up to `last_start`, with tolerances set for the usual ones."""
        if origin not in self._survivals:
            self._survivals[origin] = survival(self.queue, self._law, origin)
        if (key := (origin, last_start)) not in self._usual:
            usual = default_last_start(self.queue)
            starts = range(max(usual - 2 * START_RADIUS, 0), usual + 1)
            solved, refined = solve_refined(self.queue, self._survivals[origin], last_start, starts)
            if last_start == usual:  # later solutions begin with the pieces that the first needed
                self._survivals[origin] = refined
            self._usual[key] = solved
        return self._usual[key]

    def _precise_solution(self, usual: Schedule, last_start: int) -> Schedule:
        """A solution with tolerances set for all the starts up to `last_start`, and more tail."""
        if last_start not in self._precise:
            # The usual tail is negligible both in Σ π(i)·w(i) and where the gains lie. To be so
            # for each start, it need only shrink by the lesser of the two ratios.
            pi, saved = usual.chain.stationary, usual.saved_cost + TINY
            rarity = max(pi) / (min(pi[: last_start + 1]) + TINY)
            tail_weight = min(rarity, usual.max_offset / MAX_OFFSET / saved, MAX_TAIL_WEIGHT)
            longer = survival(self.queue, self._law, 0.0, tail_weight)
            starts = range(last_start + 1)
            self._precise[last_start], _ = solve_refined(self.queue, longer, last_start, starts)
        return self._precise[last_start]


def solve(queue: Queue, length: Length) -> Plan:
    """The best plan for one spell of control, and its saving, to a relative error of 1e-6.

    >>> from tempctrl import general
    >>> modes = [general.Mode(rate=6), general.Mode(rate=8, cost=800)]
    >>> shop = general.Queue(arrival_rate=5, modes=modes, holding="100*i")
    >>> plan = general.solve(shop, general.fixed(1))
    >>> round(plan.saved_cost), [plan.mode(i, elapsed=0) for i in range(7)]
    (417, [0, 0, 0, 0, 0, 1, 1])

    :param length: :func:`fixed`, :func:`exponential`, :func:`weibull`, a scipy distribution, a
        ``scipy.stats.ecdf``, or any object whose ``sf(t)`` is the chance that control outlasts t.
        The controller sees the queue and the clock, but not when a random length will end.
    :raises ParameterError: if `length` is no such object, or has no finite mean.
    :raises LimitError: if the accuracy cannot be had within the stated limits.
    """
    if not isinstance(queue, Queue):
        problem = f"must be a general.Queue (see Queue.from_model), got {shown(queue)}"
        raise ParameterError("queue", problem)
    plan = Plan(queue, length)
    plan._solved(0.0, 0)
    return plan


def schedule(plan: Plan, last: int) -> Schedule:
    """The solution behind a plan, from the start of control, for the queues up to `last`."""
    return plan._solved(0.0, last)


def default_last_start(queue: Queue) -> int:
    """A little more than the likeliest queue length without control."""
    lam, mu, s = queue.arrival_rate, queue.modes[0].rate, queue.modes[0].servers
    peak = lam / mu if lam < mu * s else s + (lam - mu * s) / queue.abandonment_rate
    return int(min(peak, MAX_STATES)) + START_RADIUS


def _may_be_imprecise(solved: Schedule, i: int) -> bool:
    """Whether the saving from `i` is tiny beside that where the gains lie; and also so small a term
    of the stationary saving, Σ π(i)·w(i), that the accuracy of that says nothing about it."""
    pi, size = solved.chain.stationary, max(solved.savings[i], solved.saved_cost) + TINY
    # The half spares the likeliest starts, whose own terms are near max(π) times that saving.
    return size < solved.max_offset and pi[i] * size < max(pi) * (solved.saved_cost + TINY) / 2


def _last_start(queue: Queue, i: int) -> int:
    """One of a few sizes, so that answers do not depend on the order of the questions."""
    usual, extra = default_last_start(queue), 0
    while usual + extra < i:
        extra = 2 * extra + EXTENSION
    return min(usual + extra, max(usual, MAX_START))


def _state(name: str, value: int) -> int:
    if (i := count(name, value)) > MAX_START:
        raise LimitError(f"{name} must be at most {MAX_START:,}, got {i:.7g}")
    return i
