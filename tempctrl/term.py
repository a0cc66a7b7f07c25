"""The paper's queue when control lasts a fixed term: the general solver's plan, as a threshold."""

import math
from bisect import bisect_right
from dataclasses import dataclass

from . import general
from .direct.solver import solve
from .errors import LimitError, ParameterError
from .general import Plan, Queue, outline
from .general.plan import MAX_START
from .model import DiscreteModel, Model, continuous


@dataclass(frozen=True)
class FixedTerm:
    """The paper's queue when control lasts exactly 1/β. :func:`fixed_term` returns one.

    A threshold is the longest queue that is served slowly, or ``math.inf`` for never fast.
    """

    model: Model
    plan: Plan
    term: float
    #: (time elapsed, the threshold from then on), starting at time 0.
    steps: list[tuple[float, int | float]]

    @property
    def saved_cost(self) -> float:
        return self.plan.saved_cost

    def saved_cost_from(self, start: int) -> float:
        return self.plan.saved_cost_from(start)

    @property
    def threshold(self) -> int | float:
        """The threshold at the start."""
        return self.steps[0][1]

    def threshold_at(self, elapsed: float) -> int | float:
        """The threshold after this time; from the end of the term on, that of its last instant."""
        return self.steps[bisect_right(self.steps, max(elapsed, 0), key=lambda s: s[0]) - 1][1]

    def sentences(self) -> list[str]:
        """The answer in words."""
        from .display.plans import term_sentences

        return term_sentences(self)

    def curve(self) -> tuple[list[float], list[float]]:
        """The corners of the threshold against the time elapsed; none if it is never fast."""
        if self.threshold == math.inf:
            return [], []
        ends = [time for time, _ in self.steps[1:]] + [self.term]
        times = [time for (start, _), end in zip(self.steps, ends) for time in (start, end)]
        return times, [threshold for _, threshold in self.steps for _ in range(2)]


def fixed_term(model: Model | DiscreteModel) -> FixedTerm:
    """Solve the paper's queue for control that lasts exactly 1/β."""
    model = continuous(model)
    term, fast = 1 / model.control_loss_rate, 1 if model.fixed == "slow" else 0
    if term == math.inf:
        raise ParameterError("control_loss_rate", "is too small: the term, 1 over it, overflows")
    # A random length of the same mean tells quickly about where the threshold lies.
    guess = solve(model).threshold
    if MAX_START < guess < math.inf:
        raise _threshold_too_large()
    plan = general.solve(Queue.from_model(model), general.fixed(term))
    if guess == math.inf:
        return FixedTerm(model, plan, term, [(0.0, math.inf)])

    last = outline.next_candidate(int(guess))
    while any(plan.mode(last, elapsed) != fast for elapsed in (0, term)):
        if last == MAX_START:
            raise _threshold_too_large()
        last = outline.next_candidate(last)
    # Where the two rates tie at the last instant, its mode holds for no time at all.
    end = term - 1e-5 * min(term, 1 / model.fast_rate)
    return FixedTerm(model, plan, term, [*outline.thresholds(plan, fast, last, end)])


def _threshold_too_large() -> LimitError:
    return LimitError(
        f"the threshold is above the limit of {MAX_START:,} for a fixed term: "
        "fast_cost is so high against holding that the fast rate is hardly ever of use"
    )
