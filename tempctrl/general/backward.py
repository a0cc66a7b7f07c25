"""The saving and the best modes on a cut queue, from the end of control back to its start.

Let w(t, i) be S(t) times the saving still to come at time t in state i. It is 0 when S is, and

    −∂w/∂t = max_a [S(t)·G_a + (Q_a − r)·w].

The saving is w(0, ·). With an exponential length, w = S·s where (β + r)·s = max_a [G_a + Q_a·s].

Otherwise the equation is linear for as long as no state changes its mode. So each step keeps one
policy, and stops at the first moment inside it when some state would do better with another.
That moment is read off the step's polynomial, so a change inside a step is seen even if it is soon
undone. Every state's estimated error is held below a share of its own saving plus the
stationary saving, so a tiny saving keeps its digits.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import count, pairwise
from operator import ne, truediv

from ..errors import LimitError
from .chain import Chain, Policy
from .polynomials import Polynomial, at, stretched
from .radau import STAGES, Step
from .survival import Survival
from .tridiagonal import increments, resolvent, rises

#: The most time steps times states in one solution.
MAX_WORK = 20_000_000
#: Savings below this are rounded towards 0.
TINY = 1e-290
#: Bounds on a step's cautious error estimate: where the error would last, and where it would fade.
#: Part of the latter lasts too if a mode changes soon after, so it cannot be much larger.
LASTING, PASSING = 1e-6, 1e-4
#: The share of a saving that a late change of mode may lose.
REGRET = 1e-8


@dataclass
class Schedule:
    """The saving from each state, and each state's best mode through time."""

    policy: Policy  # at the start of control
    savings: list[float]
    #: The state that adds most to the stationary saving in the last instant of control.
    source: int
    #: For each state, the times at which its mode changes and the new modes, latest first.
    changes: dict[int, list[tuple[float, int]]] = field(default_factory=lambda: defaultdict(list))

    def mode(self, i: int, t: float) -> int:
        """The best mode in state `i` at time `t`."""
        past = (mode for time, mode in self.changes.get(i, ()) if time <= t)
        return next(past, self.policy.modes[i] if i < len(self.savings) else 0)


def policy_iteration(policy: Policy, beta: float) -> list[float]:
    """Make `policy` the best for an exponential length of rate `beta`, and return its saving."""
    queue, seen = policy.chain.queue, set()
    lam, beta = queue.arrival_rate, beta + queue.discount_rate
    while (modes := tuple(policy.modes)) not in seen:  # rounding may swap two equal policies
        seen.add(modes)
        _check_work(len(seen), policy.chain)
        policy.improve(increments(lam, policy.departure, beta, rises(policy.gain)))
    return resolvent(lam, policy.departure, beta, policy.gain)


def backward(policy: Policy, survival: Survival, focus: tuple[int, int]) -> Schedule:
    """Solve the equation, changing `policy` from that of the last instant to that of the first.

    The savings are accurate from the starts within `focus`, and the modes everywhere.
    """
    chain, lam, w = policy.chain, policy.chain.queue.arrival_rate, [0.0] * len(policy.modes)
    gaining = [i for i, mode in enumerate(policy.modes) if mode]
    source = max(gaining, key=lambda i: chain.stationary[i] * policy.gain[i], default=0)
    schedule = Schedule(policy, w, source)
    if not gaining:
        return schedule
    if survival.tail_chance:
        w = [survival.tail_chance * s for s in policy_iteration(policy, survival.tail_rate)]
    rarity = cache(lambda: chain.rarity(*focus))
    _check_work(len(survival.pieces), chain)
    steps, wish = 0, 2.5 / (lam + chain.queue.discount_rate)
    for start, end, whole in reversed(survival.pieces):
        done, width = 0.0, end - start
        while done < width:
            _check_work(steps := steps + 1, chain)
            if steps == 10 + MAX_WORK // 100 // len(w):
                _check_work(steps + _steps_ahead(schedule, survival, steps), chain)
            h = width - done if 1.05 * wish > width - done else wish
            chance, before = stretched(whole, done / width, h / width), rises(w)
            for i, later in policy.improve(before, chance[0]):
                schedule.changes[i].append((end - done, later))

            step = Step(policy, w, before, h, chance)
            # Whatever takes a time h spreads over about √(λh) states, so a sample sees it.
            stride = min(1 + int(math.sqrt(lam * h) / 1.5), 6)
            scales = _scales(step.end, stride, chain.average(step.end), step.end[source], rarity)
            error = max(map(abs, map(truediv, step.errors(stride), scales))) + 1e-30
            error *= max(0.01, min(chance[0] / survival.unlikely, 1))
            # At its end a step errs mainly in sharp features, which fade if enough time follows.
            follows = min(max(end - done - h, 0.0) / (done + h), 4)
            allowed = min(LASTING * math.exp(2 * follows), PASSING)
            if h >= wish or error > allowed:  # a step cut short says little about a long one
                wish = h * max(0.1, min(0.85 * (allowed / error) ** (1 / STAGES), 30))
            if error > allowed:
                continue
            x = _first_change(step, scales, stride)
            if x < 0.94:
                # A step is less accurate inside than at its end, and such errors add up over many
                # changes. If it is not accurate enough, shorten it, or let it end at the change.
                inside = 3 * LASTING * (1 + follows / 2) / (1 + len(schedule.changes) / 8)
                wish = h * min(0.9 * (inside / error) ** (1 / STAGES), 3)
                if error > inside:
                    wish = max(wish, 1.01 * x * h)
                    continue
            w = step.end if x == 1 else step.values(x)
            done = width if x * h == width - done else done + x * h
    schedule.savings = w
    return schedule


def _scales(
    w: list[float], stride: int, saved: float, at_source: float, rarity: Callable[[], list[float]]
) -> list[float]:
    """What a sampled state's error is measured against: its own saving plus the stationary one.

    If the latter is tiny because the gains lie in rare states, it is raised by each state's rarity,
    which spares thousands of steps. It stays well below the savings where the modes are decided.
    """
    least, most, w = abs(saved) + TINY, at_source / 1000, w[::stride]
    if most <= least:
        return [abs(u) + least for u in w]
    return [abs(u) + max(least, min(most, least * odds)) for u, odds in zip(w, rarity()[::stride])]


def _first_change(step: Step, scales: list[float], stride: int) -> float:
    """The fraction of the step after which some state's mode is no longer the best, or else 1."""
    policy, chance = step.policy, step.chance + [0.0] * STAGES
    first, last = 1 / chance[0], 1 / sum(chance)
    pace, keep = step.h * policy.chain.queue.arrival_rate * first, first * (1 - chance[1] * first)
    states = zip(count(), step.rises, rises(step.slopes), rises(step.end), policy.low, policy.high)
    leads: list[Polynomial] = []  # each is negative when another mode is better
    for i, before, slope, after, low, high in states:
        # A state is in doubt only if its x leaves the bounds by the end, or heads out at first.
        if low <= after * last <= high and low <= keep * before + pace * slope <= high:
            continue
        rates, rise = policy.options[i][0], step.rise(i)
        a, b, c = before * first, at(rise, 0.5) / at(step.chance, 0.5), after * last
        for sign, bound in ((1, low), (-1, high)):
            if sign * (b - bound) < abs(b - a) + abs(c - b):
                slack = scales[i // stride] * (1e-12 + REGRET / step.h / (max(rates) - min(rates)))
                lead = [sign * (u - bound * s) for u, s in zip(rise, chance)]
                leads.append([lead[0] + slack + 1e-12 * abs(bound) * chance[0], *lead[1:]])
    for early, late in pairwise(k * k / 256 for k in range(17 if leads else 0)):
        if lost := [lead for lead in leads if at(lead, late) < 0]:
            while late - early > 1e-6 * late + 1e-12:
                mid = (early + late) / 2
                if sooner := [lead for lead in lost if at(lead, mid) < 0]:
                    late, lost = mid, sooner
                else:
                    early = mid
            return late
    return 1.0


def _steps_ahead(schedule: Schedule, survival: Survival, steps: int) -> int:
    """Foresee the changes of mode still to come, from an exponential length of a like mean."""
    policy = Policy(schedule.policy.chain)
    policy_iteration(policy, 1 / survival.typical)
    changes = sum(map(ne, policy.modes, schedule.policy.modes))
    return changes * steps // max(steps, len(schedule.changes))


def _check_work(steps: int, chain: Chain) -> None:
    if steps * (chain.last + 100) > MAX_WORK:
        raise LimitError(
            f"the plan needs some {steps:,} time steps on {chain.last:,} queue lengths, past the "
            f"limit of {MAX_WORK:,} for their product; an exponential length needs no time steps"
        )
