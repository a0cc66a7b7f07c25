"""A plan over many queue lengths at once, for those who describe or draw it."""

from bisect import bisect_left
from itertools import groupby
from typing import NamedTuple

from .plan import MAX_START, Plan, default_last_start, schedule
from .reading.tail import last_above
from .stepping.chain import eventual_mode

#: How far past twice the solved queue to look for the mode of a very long one.
_SEARCH_MARGIN = 400
#: A search looks this many states further each time, and this share more, so that it ends soon.
_STRIDE, _GROWTH = 8, 1 / 8


class Band(NamedTuple):
    """The queue lengths from `first` to `last`, in which `mode` is the best.

    `last` is None if the mode stays the best however long the queue is.
    """

    first: int
    last: int | None
    mode: int


def next_candidate(state: int) -> int:
    """The next queue length to try, in a search for where a mode takes over."""
    return min(state + _STRIDE + int(_GROWTH * state), MAX_START)


def bands(plan: Plan, elapsed: float) -> list[Band]:
    """The best modes up to where that of a very long queue takes over, if the search finds it."""
    queue, eventual = plan.queue, eventual_mode(plan.queue)
    limit = min(2 * len(schedule(plan, 0).savings) + _SEARCH_MARGIN, MAX_START)
    all_busy = [int(mode.servers) + _STRIDE for mode in queue.modes if mode.servers < limit]
    last = min(max([default_last_start(queue), *all_busy]), MAX_START)
    while plan.mode(last, elapsed) != eventual and last < limit:
        last = min(next_candidate(last), limit)
    groups = groupby(range(last + 1), lambda i: plan.mode(i, elapsed))
    found = [Band((states := list(group))[0], states[-1], mode) for mode, group in groups]
    if found[-1].mode == eventual:
        found[-1] = found[-1]._replace(last=None)
    return found


def time_outlasted(plan: Plan, chance: float) -> float:
    """The last time that control outlasts with more than this chance, given that it starts."""
    sf, end = plan._law.sf, 1.0
    while sf(end) > chance * sf(0.0):
        end *= 2
    return last_above(sf, chance * sf(0.0), end)


def rough_savings(plan: Plan, starts: list[int]) -> list[float]:
    """The savings of a fixed term from rising `starts`, without the digits of the tiny ones."""
    w = schedule(plan, starts[-1]).savings
    return [max(w[i], 0.0) if i < len(w) else 0.0 for i in starts]


def thresholds(plan: Plan, mode: int, last: int, end: float) -> list[tuple[float, int]]:
    """For a plan that uses `mode` above a threshold, which stays below `last`: the times before
    `end` at which that threshold changes, from time 0, each with the threshold from then on."""
    solved, states = schedule(plan, last), range(last + 1)
    times = {t for i in states for t, _ in solved.choices.get(i, ()) if t < end}

    def threshold(t: float) -> int:
        return bisect_left(states, True, key=lambda i: solved.mode(i, t) == mode) - 1

    return [(next(ts), level) for level, ts in groupby([0.0, *sorted(times)], threshold)]
