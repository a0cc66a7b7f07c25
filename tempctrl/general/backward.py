"""The saving and the best modes on a cut queue, from the end of control back to its start.

Let w(t, i) be S(t) times the saving still to come at time t in state i. It is 0 when S is, and

    −∂w/∂t = max_a [S(t)·G_a + (Q_a − r)·w].

The saving is w(0, ·). With an exponential length, w = S·s where (β + r)·s = max_a [G_a + Q_a·s].

Otherwise the equation is linear for as long as no state changes its mode. So each step keeps one
policy, and stops at the first moment inside it when some state would do better with another.
Every state's error is held below a share of its own saving plus the stationary saving; a
tiny saving therefore keeps its digits.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from ..errors import LimitError
from .chain import Chain, Policy, increments, resolvent
from .polynomials import Polynomial, at, stretched
from .radau import STAGES, Step
from .survival import Survival

#: The most time steps times states in one solution.
MAX_WORK = 20_000_000
#: Savings below this are rounded towards 0.
TINY = 1e-290
#: The bound on a step's cautious error estimate, and on what a late change of mode may lose.
ESTIMATE, REGRET = 3e-6, 1e-7


@dataclass
class Schedule:
    """The saving from each state, and each state's best mode through time."""

    policy: Policy  # at the start of control
    savings: list[float]
    #: For each state, the times at which its mode changes and the new modes, latest first.
    changes: dict[int, list[tuple[float, int]]] = field(default_factory=lambda: defaultdict(list))

    def mode(self, i: int, t: float) -> int:
        """The best mode in state `i` at time `t`."""
        past = (mode for time, mode in self.changes.get(i, ()) if time <= t)
        return next(past, self.policy.modes[i])


def policy_iteration(policy: Policy, beta: float) -> list[float]:
    """Make `policy` the best for an exponential length of rate `beta`, and return its saving."""
    chain, seen = policy.chain, set()
    while (modes := tuple(policy.modes)) not in seen:  # rounding may swap two equal policies
        seen.add(modes)
        _check_work(len(seen), chain)
        rises = [b - a for a, b in pairwise(policy.gain)]
        policy.improve(increments(chain.queue, policy.departure, beta, rises))
    return resolvent(chain, policy.departure, beta, policy.gain)


def backward(policy: Policy, survival: Survival) -> Schedule:
    """Solve the equation, changing `policy` from that of the last instant to that of the first."""
    chain, w = policy.chain, [0.0] * len(policy.modes)
    schedule = Schedule(policy, w)
    if not any(policy.modes):  # no mode gains anywhere
        return schedule
    if survival.tail_chance:
        w = [survival.tail_chance * s for s in policy_iteration(policy, survival.tail_rate)]
    steps, wish = 0, 1 / (chain.queue.arrival_rate + chain.queue.discount_rate)
    for start, end, whole in reversed(survival.pieces):
        done, width = 0.0, end - start
        while done < width:
            _check_work(steps := steps + 1, chain)
            h = width - done if 1.1 * wish > width - done else wish
            chance = stretched(whole, done / width, h / width)
            before = _rises(w, chance[0])
            for i, later in policy.improve(before):
                schedule.changes[i].append((end - done, later))

            step = Step(policy, w, h, chance)
            middle = step.values(0.5)
            floor = abs(chain.average(middle)) + TINY
            error = max([abs(e) / (abs(u) + floor) for e, u in zip(step.errors(), middle)])
            growth = 0.85 * (ESTIMATE / (error + 1e-30)) ** (1 / STAGES)
            if h >= wish or growth < 1:  # a short piece says little about a long step
                wish = h * max(0.1, min(growth, 8))
            if error <= ESTIMATE:
                w = step.values(1.0)
                x = _first_change(policy, step, h, floor, before, middle, w)
                w = w if x == 1 else step.values(x)
                done = width if x * h == width - done else done + x * h
    schedule.savings = w
    return schedule


def _rises(w: list[float], chance: float) -> list[float]:
    """Each state's x: the rise of the saving from the state below."""
    return [0.0] + [(b - a) / chance for a, b in pairwise(w)]


def _first_change(
    policy: Policy,
    step: Step,
    h: float,
    floor: float,
    before: list[float],
    middle: list[float],
    end: list[float],
) -> float:
    """The fraction of the step after which some state's mode is no longer the best, or else 1."""
    xs = zip(before, _rises(middle, at(step.chance, 0.5)), _rises(end, at(step.chance, 1.0)))
    leads: list[Polynomial] = []  # each is negative when another mode is better
    for i, ((a, b, c), low, high) in enumerate(zip(xs, policy.low, policy.high)):
        travel = abs(b - a) + abs(c - b)
        if b - travel < low or b + travel > high:
            rates, scale = policy.options[i][0], abs(middle[i]) + floor
            slack = scale * (1e-12 + REGRET / (h * (max(rates) - min(rates))))
            for sign, bound in ((1, low), (-1, high)):
                if sign * (b - bound) < travel:
                    chance = step.chance + [0.0] * STAGES
                    lead = [sign * (u - bound * s) for u, s in zip(step.rise(i), chance)]
                    leads.append([lead[0] + slack + 1e-12 * abs(bound) * chance[0], *lead[1:]])
    for early, late in pairwise(k * k / 256 for k in range(17)):
        if lost := [lead for lead in leads if at(lead, late) < 0]:
            while late - early > 1e-7 * late + 1e-12:
                mid = (early + late) / 2
                if sooner := [lead for lead in lost if at(lead, mid) < 0]:
                    late, lost = mid, sooner
                else:
                    early = mid
            return late
    return 1.0


def _check_work(steps: int, chain: Chain) -> None:
    if steps * (chain.last + 100) > MAX_WORK:
        raise LimitError(
            f"the plan needs more than {steps:,} steps on {chain.last:,} queue lengths, past the "
            f"limit of {MAX_WORK:,} for their product"
        )
