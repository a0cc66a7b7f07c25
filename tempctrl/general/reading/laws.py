"""Read whatever a user gives as the length of control, scipy's distributions included.

scipy is never imported: its objects are known by their attributes. A discrete law is read from its
pmf, as scipy's sf is not always flat between the jumps, and can take a sum over all earlier ones.
"""

import math
import sys
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, pairwise, takewhile
from operator import mul
from typing import Any

from ...errors import LimitError, ParameterError, finite, shown
from ..lengths import Exponential, Fixed
from .checked import CheckedFunction, quietly
from .tail import NEGLIGIBLE

#: The fewest and the most terms of a pmf that are read: a few milliseconds' worth, and a second's.
FEWEST_TERMS, MOST_TERMS = 2**14, 2**20
#: The most that a table may leave out, as a share of the chance that is left at some time.
MAX_MISSING = 0.01


@dataclass(frozen=True)
class StepFunction:
    """S is ``chances[k]`` from ``times[k]`` until the next time, and 1 before the first."""

    times: list[float]
    chances: list[float]
    #: Roughly the chance that was left out, if the table is the start of an endless law.
    missing: float = 0.0

    def sf(self, t: float) -> float:
        """S(t)."""
        k = bisect_right(self.times, t)
        return self.chances[k - 1] if k else 1.0

    __call__ = sf

    def area_beyond(self, t: float) -> float:
        """∫S from `t` to the last time."""
        k = min(bisect_right(self.times, t), len(self.times) - 1)
        return self._areas_beyond[k] + (self.times[k] - t) * self.sf(t)

    @cached_property
    def _areas_beyond(self) -> list[float]:
        """The same from each time. They are summed from the far end, to keep the tail's digits."""
        areas = [(b - a) * chance for (a, b), chance in zip(pairwise(self.times), self.chances)]
        return list(accumulate(reversed(areas), initial=0.0))[::-1]

    def after(self, origin: float) -> "StepFunction":
        """The same for the time that is left, given that control has lasted until `origin`."""
        if self.sf(origin) * MAX_MISSING < self.missing:
            raise LimitError(
                f"control all but never lasts until {shown(origin)}, which lies too near the end "
                "of the terms that were read of its pmf; give an object with an sf of your own"
            )
        lasted = self.sf(origin) or 1.0  # if it cannot have, S stays 0
        if not origin and lasted == 1:
            return self
        return StepFunction([t - origin for t in self.times], [s / lasted for s in self.chances])


#: Each has a method sf, whose values are checked, and never mix two versions of the length.
Law = Fixed | Exponential | StepFunction | CheckedFunction


def as_law(length: Any) -> Law:
    """The `length` in the form that the solver works with."""
    if isinstance(length, Law):
        return length
    sf = getattr(length, "sf", None) or getattr(length, "ccdf", length)
    if hasattr(sf, "quantiles") and hasattr(sf, "probabilities"):
        return _empirical(sf)
    if _is_scipy_discrete(length):
        with quietly():
            return _discrete(length)
    if sf is not length and callable(sf):
        return CheckedFunction(sf)
    raise ParameterError(
        "length",
        "must be general.fixed(term), exponential(mean), weibull(mean, shape), a scipy "
        "distribution, scipy.stats.ecdf(sample) or an object with a method sf, "
        f"got {shown(length)}",
    )


def _empirical(sf: Any) -> StepFunction:
    """The table in the sf of ``scipy.stats.ecdf``."""
    times, chances = _floats(sf.quantiles), _floats(sf.probabilities)
    if not chances or chances[-1]:
        raise ParameterError(
            "length",
            "must have a finite mean, but its empirical sf never falls to 0, "
            "as when the longest observation is censored, or it is the cdf",
        )
    return StepFunction(times, chances)


def _is_scipy_discrete(length: object) -> bool:
    kinds = [kind for kind in type(length).__mro__ if kind.__module__.startswith("scipy.")]
    return any("discrete" in kind.__name__.lower() for kind in kinds)


def _discrete(length: Any) -> Law:
    """A table of the law's jumps; if they are too many, its sf, made flat between them."""
    try:
        law, loc = _unshifted(length)
        family = getattr(law, "dist", law)
        sf = getattr(law, "sf", None) or law.ccdf
        atoms = (family.xk, family.pk) if hasattr(family, "xk") else _lattice(law, sf, -loc)
    except Exception as error:
        problem = f"must be one distribution, with valid parameters: {error}"
        raise ParameterError("length", problem) from error
    if atoms:
        points, masses = map(_floats, atoms)
        beyond = list(accumulate(reversed(masses), initial=0.0))[::-1]
        chances = [mass / beyond[0] for mass in beyond[1:]]
        missing = len(masses) * masses[-1] if points[-1] < law.support()[1] else 0.0
        return StepFunction([loc + t for t in points], chances, missing)
    if not _sums_its_pmf(family):
        return CheckedFunction(partial(_at_whole_number, sf, loc))
    if not math.isfinite(mean := law.mean()):
        raise ParameterError("length", f"must have a finite mean, got {mean}")
    raise LimitError(
        f"the length's tail matters beyond {MOST_TERMS:,} terms of its pmf, the limit, and "
        "scipy has no formula for its sf; give an object with an sf of your own"
    )


def _unshifted(length: Any) -> tuple[Any, float]:
    """The law without its loc, and the loc. In floats, (k + loc) − loc may miss the whole k."""
    if not hasattr(length, "dist"):
        return length, 0.0
    shapes, rest = length.args[: length.dist.numargs], length.args[length.dist.numargs :]
    keywords = dict(length.kwds)
    loc = rest[0] if rest else keywords.pop("loc", 0.0)
    return length.dist(*shapes, **keywords), finite("loc", loc)


def _lattice(law: Any, sf: Callable[[int], Any], zero: float) -> tuple[range, list[float]] | None:
    """The whole numbers that matter, with their masses; or None if they are too many.

    Those up to `zero` stand for a length of 0 or less, and count as one.
    """
    low, high = map(float, law.support())
    if not low <= high:
        raise ValueError(f"its support is from {low} to {high}")
    first = math.floor(max(low - 1, zero))
    masses, size = [1 - float(sf(first))], FEWEST_TERMS
    while size <= MOST_TERMS:
        new = range(first + len(masses), int(min(first + size, high + 1)))
        masses += takewhile(math.isfinite, law.pmf(new).tolist())
        if first + len(masses) > high or _is_complete(masses):
            return range(first, first + len(masses)), masses
        if len(masses) < size:
            raise ValueError(f"its pmf is no number at {first + len(masses)}")
        size *= 2
    return None


def _is_complete(masses: list[float]) -> bool:
    """Whether the `masses` sum to 1, and their later half adds nothing to the mean."""
    moments = list(map(mul, range(len(masses)), masses))
    later = sum(moments[len(moments) // 2 :])
    return abs(sum(masses) - 1) < NEGLIGIBLE and later <= NEGLIGIBLE * sum(moments)


def _sums_its_pmf(family: Any) -> bool:
    """Whether a subclass of rv_discrete defines neither of the two methods that spare the sum."""
    base = sys.modules["scipy.stats"].rv_discrete
    return all(getattr(type(family), name, None) is getattr(base, name) for name in ("_sf", "_cdf"))


def _at_whole_number(sf: Callable[[float], Any], loc: float, t: float) -> Any:
    return sf((t - loc) // 1)


def _floats(values: Any) -> list[float]:
    """The `values` as finite floats. numpy's own conversion is far quicker, where it is safe."""
    plain = values.tolist() if getattr(values, "dtype", None) == "float64" else values
    return [finite("length", value) for value in plain]
