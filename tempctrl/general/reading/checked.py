"""Call a user's survival function: check its values, and notice if it changes.

Every value goes on record, and a new one is used only while the old ones still hold, so a plan
never mixes two versions of the function. Threads can share the record, as it only grows.
"""

import math
import sys
import time
from bisect import bisect_left, insort
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from itertools import count
from typing import Any

from ...errors import ROUNDING, LimitError, ParameterError, require_unchanged, shown
from .tail import MAX_NOISE, Curve, may_be_one_minus_cdf, noise_onset

#: A solution may spend this many seconds on calls, and more only if it will soon be done:
MAX_SECONDS = 10
#: that is, if it is within twice the usual number of calls, and they average less than this time.
USUAL_CALLS, SLOW_CALL = 2_000, 0.1

#: The processor time of this thread alone. Pyodide has one thread, and no clock for it.
clock = getattr(time, "thread_time", time.process_time)


def quietly() -> AbstractContextManager[object]:
    """Silence numpy's overflows far beyond a law's mass. Unlike a filter, it is for one thread."""
    numpy = sys.modules.get("numpy")
    return numpy.errstate(all="ignore") if numpy else nullcontext()


class CheckedFunction:
    """A `function` for S, with a record of all that it has given. It counts as 0 from `end` on."""

    def __init__(self, function: Callable[[float], Any]) -> None:
        self.function, self.end = function, math.inf
        #: The record, and its times in order.
        self.seen: dict[float, float] = {}
        self.times: list[float] = []
        with quietly():
            self.end = noise_onset(self._limited(0.0, 1.0))

    def __getstate__(self) -> dict[str, Any]:
        seen = self.seen.copy()  # another thread may add to it while it is being copied
        return vars(self) | {"seen": seen, "times": sorted(seen)}

    def sf(self, t: float) -> float:
        """S(t). As S only falls, a new value fits the record if its two neighbours still do."""
        if t not in self.seen and t < self.end:
            self._require_unchanged(self._neighbours(t))
        return self._look_up(t)

    def after(self, origin: float) -> Curve:
        """S for the time that is left, given that control has lasted until `origin`."""
        self._require_unchanged(self.times.copy())
        return self._limited(origin, self._look_up(origin) or 1.0)  # if it cannot have, S stays 0

    def noise_after(self, origin: float) -> float:
        """How far that curve may be off. Dividing by a tiny 1 − cdf magnifies its rounding."""
        lasted = self._look_up(origin)
        few_digits = origin > 0 and self.end < math.inf and may_be_one_minus_cdf(lasted)
        return ROUNDING / lasted if few_digits else 0.0

    def _limited(self, origin: float, lasted: float) -> Curve:
        """S(origin + t)/lasted, for one search, which is refused if it takes too long."""
        started, counter = clock(), count()

        def curve(t: float) -> float:
            calls, seconds = next(counter), clock() - started
            if seconds > MAX_SECONDS and (calls > USUAL_CALLS or seconds > SLOW_CALL * calls):
                raise LimitError(
                    f"the length's sf is too slow: {calls:,} calls took {seconds:.0f} seconds, and "
                    "more are needed. Give a smooth and quick one, or scipy.stats.ecdf of a sample"
                )
            return self._look_up(origin + t) / lasted

        return cache(curve)

    def _look_up(self, t: float) -> float:
        if t >= self.end:
            return 0.0
        if t not in self.seen:
            chance = self._evaluate(t)
            for u in self._neighbours(t):
                if (chance - self.seen[u] if u < t else self.seen[u] - chance) > MAX_NOISE:
                    problem = f"must have an sf that never rises, as at {shown(max(t, u))}"
                    raise ParameterError("length", problem)
            self.seen[t] = chance
            insort(self.times, t)
        return self.seen[t]

    def _neighbours(self, t: float) -> list[float]:
        """The times on record just before and just after `t`."""
        k = bisect_left(self.times, t)
        return self.times[max(k - 1, 0) : k + 1]

    def _require_unchanged(self, times: list[float]) -> None:
        with quietly():
            for t in times:
                require_unchanged("length", t, self.seen[t], self._evaluate(t))

    def _evaluate(self, t: float) -> float:
        try:
            value = float(self.function(t))
        except Exception as error:
            problem = f"must have an sf that gives a number, but sf({shown(t)}) fails: {error}"
            raise ParameterError("length", problem) from error
        if not -MAX_NOISE <= value <= 1 + MAX_NOISE:
            problem = f"must give chances, but sf({shown(t)}) is {shown(value)}"
            raise ParameterError("length", problem)
        return max(value, 0.0)
