"""How large an error a step may make.

A state's error is measured against its *scale*: its own saving plus the stationary saving. Errors
within a share of that in every state harm the saving from each start by no more than that share.

If the gains lie in rare states, the stationary saving may be 1e-100 of theirs, and to keep such
digits everywhere takes up to 30 times as long. But an error in a state that the queue reaches once
in a million times counts a million times less. So outside the starts that are in *focus*, the
stationary saving in the scale is multiplied by those odds, up to a `ceiling`.

The bounds are on the cautious estimate of `Step.errors`, so they can be looser than the 1e-6 that
is promised. They were set by trial against another solver, to keep true errors well below that.
"""

import math
from functools import cached_property
from itertools import accumulate
from operator import mul

from .chain import MAX_SAVING, in_range
from .policy import Policy
from .radau import Step
from .windows import Window

#: The promised relative error of a saving.
RELATIVE_ERROR = 1e-6
#: Savings below this are rounded towards 0, as floats end soon after.
TINY = 1e-290
#: The bounds at a step's end, for an error that would last and for one that would fade.
LASTING, FADING = 1e-6, 1e-4
#: The bound for a step that is read before its end, where the method is less accurate.
INSIDE = 3e-6
#: The bound on the gap between a window and the step around it. This one is no estimate.
SEAM = 5e-8
#: The ceiling, as a share of the saving where the gains lie. Its digits decide the modes.
CEILING = 0.01


def at_end(window: Window) -> float:
    """The bound for a step over this window that is taken whole.

    Its error is a ripple across neighbouring states, which the queue's movement smooths away. So
    it fades if the time that is still to be solved, back to 0, is at least twice the step's.
    """
    return FADING if window.end - window.h >= 2 * window.h else LASTING


class Accuracy:
    """The scales, for a `policy` of the last instant and for the starts in `focus`."""

    def __init__(self, policy: Policy, focus: range) -> None:
        self.chain, self.focus, pi = policy.chain, focus, policy.chain.stationary
        gaining = (i for i, mode in enumerate(policy.modes) if mode)
        #: Where the gains lie: the state that adds most to the stationary saving.
        self.main_state = max(gaining, key=lambda i: pi[i] * policy.gain[i])
        #: What each state's scale has on top of its own saving.
        self.floors: list[float] = []
        #: A factor on all the scales, for the times that add little to the saving.
        self.relaxation = 1.0

    def ceiling(self, w: list[float]) -> float:
        """Outside the focus, a saving below this may have lost digits."""
        return CEILING * w[self.main_state]

    def scales(self, step: Step) -> list[float]:
        """The scales of the step's states. A step over the whole queue sets new floors, and a
        window keeps those of the step around it."""
        if len(w := step.end) > self.chain.last:
            (saved,) = in_range([abs(self.chain.average(w)) + TINY], MAX_SAVING)
            self.floors = [saved] * len(w)
            if (ceiling := self.ceiling(w)) > saved:
                self.floors = [min(ceiling, saved * max(odds, 1)) for odds in self._odds]
        floors = self.floors[step.window.first : step.window.stop]
        return [(abs(own) + floor) * self.relaxation for own, floor in zip(w, floors)]

    @cached_property
    def _odds(self) -> list[float]:
        """How many times rarer than the focus each state is, in the modes that favour it most."""
        lam, rates = self.chain.queue.arrival_rate, list(zip(*self.chain.departures))
        falls = [lam / max(d) if any(d) else math.inf for d in rates[self.focus.start : 0 : -1]]
        below = list(accumulate(falls, mul))[::-1]
        above = accumulate((min(d) / lam for d in rates[self.focus.stop :]), mul)
        return [*below, *[1.0] * len(self.focus), *above]
