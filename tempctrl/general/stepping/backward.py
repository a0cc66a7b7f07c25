"""The saving and the best modes on a cut queue, from the end of control back to its start.

Let w(t, i) be S(t) times the saving still to come at time t in state i. It is 0 when S is, and

    −∂w/∂t = max_a [S(t)·G_a + (Q_a − r)·w].    (11.3)

The saving is w(0, ·). The equation is linear for as long as no state changes its mode, so each
step keeps one policy. Its *trouble* is the states whose error is too large, and those that should
have changed their mode. `Stepper.judge` then does one of four things.

1. With no trouble, the step is accepted.
2. With trouble in a small part of the states, it is accepted in the others. That part is solved
   again as a *window*, with shorter steps, which are judged by these same four rules. If it then
   fails to join the rest, the step is rejected.
3. Otherwise, if it is accurate, it is accepted up to its first change of mode. So is an accurate
   step with a lone change, as one more step costs less than a window.
4. Otherwise it is rejected, and a shorter one is tried.

So a threshold that moves far is followed by windows within windows. Only the narrowest takes a
step for each change, and the time grows about as the distance moved, not as its square.
"""

import math
from dataclasses import dataclass, field
from operator import add, truediv
from typing import NamedTuple

from ...errors import LimitError
from ..reading.survival import Survival
from .accuracy import INSIDE, SEAM, TINY, Accuracy, at_end
from .chain import Chain
from .changes import changes_in, first_moment
from .policy import Policy, policy_iteration
from .radau import STAGES, Step
from .regret import carried_back
from .tridiagonal import rises
from .windows import Window
from .work import OVERHEAD, foresee

#: The first step, in mean gaps between arrivals. One as long as this is usually accepted.
FIRST_STEP = 2.5
#: The next step is this share of the longest that its error allows, so that few are rejected.
SAFETY = 0.85
#: The least and the most that it may be of this one. Once the queue settles, steps grow fast.
MIN_FACTOR, MAX_FACTOR = 0.1, 30
#: A window's first step, as a share of its time.
FIRST_IN_WINDOW = 0.25
#: The work in a step's windows should be this many times its own: longer steps are fewer, but
#: their windows are wider.
BALANCE = 4
#: A last resort, ten times what `foresee` lets through, so that no solution runs for ever.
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
    #: A saving below this may have lost digits, unless its start was in focus.
    ceiling: float = 0.0
    #: The part of each saving that is an estimate of what smoothing the jumps of S has lost.
    regret: list[float] = field(default_factory=list)
    #: The last start from which the chain's end cannot be seen, once `cut` has checked that.
    covered: float = math.inf

    @property
    def saved_cost(self) -> float:
        """The saving from the stationary queue."""
        return max(self.chain.average(self.savings), 0.0)

    def mode(self, i: int, t: float) -> int:
        """The best mode in state `i` at time `t`."""
        chosen = (mode for time, mode in reversed(self.choices.get(i, [])) if t < time)
        return next(chosen, self.last_modes[i] if i < len(self.last_modes) else 0)


def backward(policy: Policy, survival: Survival, focus: range) -> Schedule:
    """Solve the equation, from the `policy` of the last instant, which is used up."""
    chain, w = policy.chain, [0.0] * len(policy.modes)
    if not any(policy.modes):
        return Schedule(chain, w, policy.modes, {})
    accuracy = Accuracy(policy, focus)
    if survival.tail_chance:
        w = [survival.tail_chance * s for s in policy_iteration(policy, survival.tail_rate)]
    foresee(policy, survival)

    stepper, last_modes = Stepper(policy, accuracy), list(policy.modes)
    h = FIRST_STEP / (chain.queue.arrival_rate + chain.queue.discount_rate)
    regret = [0.0] * len(w)
    for piece in reversed(survival.pieces):
        accuracy.relaxation = survival.relaxation(piece)
        whole = Window(0, len(w), piece.end, piece.end - piece.start, piece.chance, [0.0], [0.0])
        later, (w, h) = w, stepper.cross(whole, w, h)
        regret = carried_back(regret, policy, piece, later, w)
    savings = list(map(add, w, regret))
    return Schedule(chain, savings, last_modes, stepper.choices, accuracy.ceiling(w), regret)


class Verdict(NamedTuple):
    """The `fraction` of a step that is accepted, `w` after it, and the next step over this one."""

    fraction: float
    w: list[float]
    factor: float


class Stepper:
    """One pass back through time, which keeps `policy` the best as it goes."""

    def __init__(self, policy: Policy, accuracy: Accuracy) -> None:
        self.policy, self.accuracy, self.work = policy, accuracy, 0
        self.choices: dict[int, list[tuple[float, int]]] = {}

    def cross(self, window: Window, w: list[float], h: float) -> tuple[list[float], float]:
        """Carry `w` back across the window, trying the step `h` first. Return it and the next h."""
        done = 0.0
        while (left := window.h - done) > 0:
            part = window.part(
                done, left / math.ceil(SAFETY * left / h + TINY)
            )  # no sliver is left
            fraction, w, factor = self.judge(self._step(part, w))
            gone = fraction * part.h
            done = window.h if gone == left else done + gone  # rounding must not miss the end
            if left >= h or factor < 1:  # a short piece that went well says little about h
                h = factor * part.h
        return w, h

    def _step(self, window: Window, w: list[float]) -> Step:
        """Choose and record the modes that are best for `w`, then step from it."""
        self.work += len(w) + OVERHEAD
        if self.work > MAX_WORK:
            raise LimitError(
                f"the time steps have passed the limit of {MAX_WORK:,} for their number times "
                "their states; an exponential length needs none"
            )
        for i in self.policy.improve(window.first + 1, rises(w)[1:], window.chance[0]):
            self.choices.setdefault(i, []).append((window.end, self.policy.modes[i]))
        return Step(self.policy, window, w)

    def judge(self, step: Step) -> Verdict:
        """Apply the four rules."""
        scales = self.accuracy.scales(step)
        errors, changes = list(map(truediv, step.errors(), scales)), changes_in(step, scales)
        error, allowed = max(errors), INSIDE if changes else at_end(step.window)
        if error <= allowed and not changes:
            return Verdict(1.0, step.end, _factor(error, allowed))

        if error > allowed or len(changes) > 1:
            # An error counts from the step's end, as it has spread itself by then.
            strictest = min(INSIDE, at_end(step.window))
            troubles = {i: 1.0 for i, estimate in enumerate(errors) if estimate > strictest}
            troubles |= {change.state: change.early for change in changes}
            if windows := step.window.around(troubles, self.policy):
                return self._mend(step, windows, scales)

        if error > allowed:
            return Verdict(0.0, step.start, _factor(error, allowed))
        # The next step should pass over fewer changes: about two, or half as many as this one.
        x, fewer = first_moment(changes), max(2 / len(changes), 1 / 2)
        return Verdict(x, step.values(x), min(_factor(error, allowed), fewer))

    def _mend(self, step: Step, windows: list[slice], scales: list[float]) -> Verdict:
        """Solve the `windows` again, and check that they still agree with the step at the seams."""
        w, h, work_before = list(step.end), FIRST_IN_WINDOW * step.window.h, self.work
        for states in windows:
            w[states], _ = self.cross(step.narrowed(states), step.start[states], h)
        seams = [i for s in windows for i in (s.start, s.stop - 1) if 0 < i < len(w) - 1]
        if any(abs(w[i] - step.end[i]) > SEAM * scales[i] for i in seams):
            return Verdict(0.0, step.start, 1 / 2)
        # The work in the windows grows about as the square of the step.
        return Verdict(1.0, w, math.sqrt(BALANCE * (len(w) + OVERHEAD) / (self.work - work_before)))


def _factor(error: float, allowed: float) -> float:
    """How much longer the next step may be, as the error estimate grows like h^STAGES."""
    exact = math.pow(allowed / (error + TINY), 1 / STAGES)
    return min(max(SAFETY * exact, MIN_FACTOR), MAX_FACTOR)
