"""The saving and the best modes on a truncated queue, from the end of control back to its start.

Let w(t, i) be S(t) times the saving still to come at time t in state i. It is 0 when S is, and

    −∂w/∂t = max_a [S(t)·G_a + (Q_a − r)·w].    (11.3)

The saving is w(0, ·). The equation is linear for as long as no state changes its mode, so each
step keeps one policy. A state is flagged if its local error is too large, or if it should have
changed its mode during the step. `Stepper.control` then does one of four things.

1. If no state is flagged, the step is accepted.
2. If the flagged states lie in a small subdomain, the step is accepted outside it. The subdomain
   is solved again with shorter steps, under these same four rules. If the two solutions then
   disagree at their interface, the step is rejected.
3. Otherwise, if it is accurate, it is accepted up to its first change of mode. So is an accurate
   step with a lone change, as one more step costs less than a subdomain.
4. Otherwise it is rejected, and a shorter one is tried.

This is a multirate method. When a threshold moves far, only the innermost subdomain takes a step
for each change, and the time grows about as the distance moved, not as its square.
"""

import math
from dataclasses import dataclass, field
from operator import add, truediv
from typing import NamedTuple

from ...errors import LimitError
from ..reading.smoothing import subdivided
from ..reading.survival import Survival
from .accuracy import DENSE_TOLERANCE, INTERFACE_TOLERANCE, TINY, Accuracy, at_end
from .chain import Chain
from .changes import changes_in, first_change
from .policy import Policy, policy_iteration
from .radau import STAGES, Step
from .regret import carried_back
from .subdomains import Subdomain
from .tridiagonal import differences
from .work import OVERHEAD, check_work

#: The first step, in mean gaps between arrivals. One as long as this is usually accepted.
FIRST_STEP = 2.5
#: The next step is this share of the longest that its error allows, so that few are rejected.
SAFETY = 0.85
#: The least and the most that it may be of this one. Once the queue settles, steps grow fast.
MIN_FACTOR, MAX_FACTOR = 0.1, 30
#: A subdomain's first step, as a share of its time.
FIRST_SUBSTEP = 0.25
#: The work in a step's subdomains should be this many times its own: longer steps are fewer,
#: but their subdomains are wider.
WORK_RATIO = 4
#: Once the regret is this share of the saving, a hundredth of the promise, rough pieces are split.
NOTICEABLE_REGRET = 1e-8
#: A last resort, ten times what `check_work` lets through, so that no solution runs for ever.
MAX_WORK = 200_000_000


@dataclass(frozen=True)
class Schedule:
    """The saving from each state of a `chain`, and each state's best mode through time."""

    chain: Chain
    savings: list[float]
    #: The modes at the end of the last piece of S.
    last_modes: list[int]
    #: For some states, each time at which a mode was chosen for the times before, and that mode.
    #: A choice overrules those made earlier, which may be from a step that was then rejected.
    choices: dict[int, list[tuple[float, int]]]
    #: A saving below this may have lost digits, unless the tolerances were set for its start.
    max_offset: float = 0.0
    #: The part of each saving that is an estimate of what smoothing the jumps of S has lost.
    regret: list[float] = field(default_factory=list)
    #: The last start whose truncation error is negligible, once `truncation` has checked that.
    valid_to: float = math.inf

    @property
    def saved_cost(self) -> float:
        """The saving from the stationary queue."""
        return max(self.chain.average(self.savings), 0.0)

    def mode(self, i: int, t: float) -> int:
        """The best mode in state `i` at time `t`."""
        chosen = (mode for time, mode in reversed(self.choices.get(i, [])) if t < time)
        return next(chosen, self.last_modes[i] if i < len(self.last_modes) else 0)


def backward(policy: Policy, survival: Survival, starts: range) -> Schedule:
    """Solve the equation, from the `policy` of the last instant, which is used up."""
    chain, w = policy.chain, [0.0] * len(policy.modes)
    if not any(policy.modes):
        return Schedule(chain, w, policy.modes, {})
    accuracy = Accuracy(policy, starts)
    if survival.tail_chance:
        w = [survival.tail_chance * s for s in policy_iteration(policy, survival.tail_rate)]
    check_work(policy, survival)

    stepper, last_modes = Stepper(policy, accuracy), list(policy.modes)
    h = FIRST_STEP / (chain.queue.arrival_rate + chain.queue.discount_rate)
    regret = [0.0] * len(w)
    for piece in reversed(survival.pieces):
        # The saving so far, over S, stands in for the final saving.
        noticeable = max(regret) * piece.chance[0] > NOTICEABLE_REGRET * chain.average(w)
        for part in reversed(subdivided(piece, survival.max_roughness) if noticeable else [piece]):
            accuracy.relaxation, stepper.residual = survival.relaxation(part), part.residual
            whole = Subdomain(0, len(w), part.end, part.end - part.start, part.chance, [0.0], [0.0])
            later, (w, h) = w, stepper.integrate(whole, w, h)
            regret = carried_back(regret, policy, part, later, w)
    savings = list(map(add, w, regret))
    return Schedule(chain, savings, last_modes, stepper.choices, accuracy.max_offset(w), regret)


class Outcome(NamedTuple):
    """The `fraction` of a step that is accepted, `w` after it, and the next step over this one."""

    fraction: float
    w: list[float]
    factor: float


class Stepper:
    """One pass back through time, which keeps `policy` the best as it goes."""

    def __init__(self, policy: Policy, accuracy: Accuracy) -> None:
        self.policy, self.accuracy, self.work = policy, accuracy, 0
        self.choices: dict[int, list[tuple[float, int]]] = {}
        #: That of the current piece of S.
        self.residual = 0.0

    def integrate(self, domain: Subdomain, w: list[float], h: float) -> tuple[list[float], float]:
        """Step `w` back across the `domain`, trying `h` first. Return it and the next step size."""
        done = 0.0
        while (left := domain.h - done) > 0:
            steps = 1 if SAFETY * left < h else left // h + 1  # equal ones leave no sliver
            part = domain.part(done, left / steps)
            fraction, w, factor = self.control(self._step(part, w))
            gone = fraction * part.h
            done = domain.h if gone == left else done + gone  # rounding must not miss the end
            if left >= h or factor < 1:  # a short piece that went well says little about h
                h = factor * part.h
        return w, h

    def _step(self, domain: Subdomain, w: list[float]) -> Step:
        """Choose and record the modes that are best for `w`, then step from it."""
        self.work += len(w) + OVERHEAD
        if self.work > MAX_WORK:
            raise LimitError(
                f"the time steps have passed the limit of {MAX_WORK:,} for their number times "
                "their states; an exponential length needs none"
            )
        for i in self.policy.improve(domain.first + 1, differences(w)[1:], domain.chance[0]):
            self.choices.setdefault(i, []).append((domain.end, self.policy.modes[i]))
        return Step(self.policy, domain, w)

    def control(self, step: Step) -> Outcome:
        """Apply the four rules."""
        scales = self.accuracy.scales(step)
        errors = list(map(truediv, step.errors(), scales))
        changes = changes_in(step, scales, self.residual)
        error, allowed = max(errors), DENSE_TOLERANCE if changes else at_end(step.domain)
        if error <= allowed and not changes:
            return Outcome(1.0, step.end, _factor(error, allowed))

        if error > allowed or len(changes) > 1:
            # An error counts from the step's end, as it has spread itself by then.
            strictest = min(DENSE_TOLERANCE, at_end(step.domain))
            flagged = {i: 1.0 for i, estimate in enumerate(errors) if estimate > strictest}
            flagged |= {change.state: change.early for change in changes}
            if subdomains := step.domain.around(flagged, self.policy):
                return self._refine(step, subdomains, scales)

        if error > allowed:
            return Outcome(0.0, step.start, _factor(error, allowed))
        # The next step should pass over fewer changes: about two, or half as many as this one.
        x, fewer = first_change(changes), max(2 / len(changes), 1 / 2)
        return Outcome(x, step.values(x), min(_factor(error, allowed), fewer))

    def _refine(self, step: Step, subdomains: list[slice], scales: list[float]) -> Outcome:
        """Solve the `subdomains` again, and check them against the step at their interfaces."""
        w, h, work_before = list(step.end), FIRST_SUBSTEP * step.domain.h, self.work
        for states in subdomains:
            w[states], _ = self.integrate(step.restricted(states), step.start[states], h)
        interfaces = [i for s in subdomains for i in (s.start, s.stop - 1) if 0 < i < len(w) - 1]
        if any(abs(w[i] - step.end[i]) > INTERFACE_TOLERANCE * scales[i] for i in interfaces):
            return Outcome(0.0, step.start, 1 / 2)
        # The work in the subdomains grows about as the square of the step.
        own_work = len(w) + OVERHEAD
        return Outcome(1.0, w, math.sqrt(WORK_RATIO * own_work / (self.work - work_before)))


def _factor(error: float, allowed: float) -> float:
    """How much longer the next step may be, as the error estimate grows like h^STAGES."""
    exact = math.pow(allowed / (error + TINY), 1 / STAGES)
    return min(max(SAFETY * exact, MIN_FACTOR), MAX_FACTOR)
