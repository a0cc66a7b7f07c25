"""The tolerances on the local error of a step.

A state's error is measured against its scale: its own saving plus an offset, which plays the part
of an absolute tolerance. With the stationary saving as the offset, errors within a share of the
scale in every state change the saving from each start by no more than that share.

If the gains lie in rare states, the stationary saving may be 1e-100 of theirs, and to keep such
digits everywhere takes up to 30 times as long. But an error in a state that the queue reaches once
in a million times counts a million times less. So outside the starts of interest, the offset is
multiplied by those odds, up to a maximum.

The tolerances apply to the cautious estimate of `Step.errors`, so they can be looser than the
promised error. They were set by trial against another solver, to keep true errors well below it.
"""

import math
from functools import cached_property
from itertools import accumulate
from operator import mul

from .chain import MAX_SAVING, in_range
from .policy import Policy
from .radau import Step
from .subdomains import Subdomain

#: The promised relative error of a saving.
RELATIVE_ERROR = 1e-6
#: Savings below this are rounded towards 0, as floats end soon after.
TINY = 1e-290
#: The tolerances at a step's end, for an error that would persist and one that would be damped.
UNDAMPED_TOLERANCE, DAMPED_TOLERANCE = 1e-6, 1e-4
#: The tolerance for dense output: a step is less accurate before its end than at it.
DENSE_TOLERANCE = 3e-6
#: The tolerance on the mismatch between a subdomain and the step around it, which is measured.
INTERFACE_TOLERANCE = 5e-8
#: The largest offset, as a share of the saving where the gains lie, whose digits decide the modes.
MAX_OFFSET = 0.01


def at_end(domain: Subdomain) -> float:
    """The tolerance for a step over this `domain` that is taken whole.

    Its error oscillates from state to state, and the queue's movement damps that. It is damped
    enough if the time that is still to be solved, back to 0, is at least twice the step's.
    """
    return DAMPED_TOLERANCE if domain.end - domain.h >= 2 * domain.h else UNDAMPED_TOLERANCE


class Accuracy:
    """The scales, for a `policy` of the last instant and for the `starts` of interest."""

    def __init__(self, policy: Policy, starts: range) -> None:
        self.chain, self.starts, pi = policy.chain, starts, policy.chain.stationary
        gaining = (i for i, mode in enumerate(policy.modes) if mode)
        #: Where the gains lie: the state that adds most to the stationary saving.
        self.main_state = max(gaining, key=lambda i: pi[i] * policy.gain[i])
        #: What each state's scale has on top of its own saving.
        self.offsets: list[float] = []
        #: A factor on all the scales, for the times that add little to the saving.
        self.relaxation = 1.0

    def max_offset(self, w: list[float]) -> float:
        """Outside the `starts`, a saving below this may have lost digits."""
        return MAX_OFFSET * w[self.main_state]

    def scales(self, step: Step) -> list[float]:
        """The scales of the step's states. A step over the whole queue sets new offsets, and a
        subdomain keeps those of the step around it."""
        if len(w := step.end) > self.chain.last:
            (saved,) = in_range([abs(self.chain.average(w)) + TINY], MAX_SAVING)
            self.offsets = [saved] * len(w)
            if (max_offset := self.max_offset(w)) > saved:
                self.offsets = [min(max_offset, saved * max(odds, 1)) for odds in self._odds]
        offsets = self.offsets[step.domain.first : step.domain.stop]
        return [(abs(own) + offset) * self.relaxation for own, offset in zip(w, offsets)]

    @cached_property
    def _odds(self) -> list[float]:
        """How many times rarer than the `starts` each state is, in the modes that favour it."""
        lam, rates = self.chain.queue.arrival_rate, list(zip(*self.chain.departures))
        falls = [lam / max(d) if any(d) else math.inf for d in rates[self.starts.start : 0 : -1]]
        below = list(accumulate(falls, mul))[::-1]
        above = accumulate((min(d) / lam for d in rates[self.starts.stop :]), mul)
        return [*below, *[1.0] * len(self.starts), *above]
