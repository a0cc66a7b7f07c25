"""Where to cut the queue: guessed from its stationary distribution, then checked.

The cut turns away arrivals in its last state N. Each would have changed the saving by about δ(N)
at most, so the error from any start is at most λ·δ(N) times the expected time spent in N. That
time is bounded by the time spent there by a slower queue, which has in each state the least
departure rate that the plan ever uses. So an unstable mode, a far start and a saving that lies
wholly in the tail all move the cut out, as far as they need.
"""

import math
from typing import NamedTuple

from ..errors import LimitError
from ..model import Powers
from .backward import TINY, Schedule, backward
from .chain import Chain, Policy, eventual_mode, in_range
from .queue import Queue, departure_rates
from .survival import Survival
from .tridiagonal import resolvent

#: The longest queue that is kept.
MAX_STATES = 200_000
#: The share of a saving that the cut may cost.
LEAK = 1e-7
#: The first solution covers the starts up to this far above the likeliest queue length.
USUAL = 20


class Solved(NamedTuple):
    """A schedule whose cut cannot be seen from the stationary queue, or from up to `covered`."""

    schedule: Schedule
    saved_cost: float
    covered: float


def solve_up_to(queue: Queue, survival: Survival, reach: int, focus: tuple[int, int]) -> Solved:
    """Lengthen the queue until its cut cannot be seen from any state up to `reach`."""
    lam, beta = queue.arrival_rate, 1 / survival.typical + queue.discount_rate
    fastest = max(beta, queue.abandonment_rate, *(mode.rate for mode in queue.modes))
    if fastest > 1e100 * lam or lam * survival.longest > 1e300:
        raise LimitError("the rates and the length of control differ too much for floating point")
    top = max(reach, *(mode.servers for mode in queue.modes))
    last = _rare(queue, top, 17.5 + math.log(survival.longest / survival.typical))
    while last <= MAX_STATES:
        chain = Chain(queue, last, _rare(queue, last, 16))
        policy = Policy(chain)
        if not any(policy.modes) and eventual_mode(queue) == 0:
            return Solved(backward(policy, survival, focus), 0.0, math.inf)
        # If the gains lie far or a mode is slower, a rough answer rules out most short cuts.
        usual = any(policy.modes[:reach]) and policy.slowest == chain.departures[0]
        rough = [] if usual else resolvent(lam, policy.departure, beta, policy.gain)
        if usual or _covered(policy, survival, rough, reach) >= reach:
            _check_digits(policy)
            schedule = backward(policy, survival, focus)
            if (covered := _covered(policy, survival, schedule.savings, reach)) >= reach:
                return Solved(schedule, max(chain.average(schedule.savings), 0.0), covered)
        longer = last + max((last - reach) * 3 // 4, last // 8)
        last = MAX_STATES if last < MAX_STATES < longer else longer
    raise _too_long()


def usual_reach(queue: Queue) -> int:
    """A little more than the likeliest queue length without control."""
    lam, mu, s = queue.arrival_rate, queue.modes[0].rate, queue.modes[0].servers
    peak = lam / mu if lam < mu * s else s + (lam - mu * s) / queue.abandonment_rate
    return int(min(peak, MAX_STATES)) + USUAL


def _rare(queue: Queue, start: int, drop: float) -> int:
    """A state past which π and π·h stay below e^−drop times their largest values from `start`."""
    i, found, log_pi, top_pi, top_cost = start, start, 0.0, 0.0, -math.inf
    # A function may hide a steep penalty anywhere, so follow it until no float could matter.
    hidden = 0 if isinstance(queue.h, Powers) else 700
    while found == i or log_pi > top_pi - drop - hidden:
        if found > 4 * MAX_STATES:
            raise _too_long()
        stride = 4 + (i - start) // 16
        (rate,) = departure_rates(queue, queue.modes[0], [i + stride // 2])
        log_cost = log_pi + math.log(min(queue.h(i), 1e308) or 1e-308)
        top_pi, top_cost = max(top_pi, log_pi), max(top_cost, log_cost)
        if log_pi > top_pi - drop or log_cost > top_cost - drop:
            found = i + stride
        i, log_pi = i + stride, log_pi + stride * math.log(queue.arrival_rate / rate)
    return found


def _check_digits(policy: Policy) -> None:
    """Refuse a saving that is only the last digits of what the modes cost and bring."""
    chain = policy.chain
    rates = zip(policy.departure, chain.departures[0], chain.delta)
    brought = chain.average([abs((d - usual) * delta) for d, usual, delta in rates])
    if chain.average(policy.gain) + TINY < 1e-7 * brought:
        raise LimitError(
            "the modes so nearly break even that rounding would decide the saving, "
            "which is less than 1e-7 of what they cost"
        )


def _covered(policy: Policy, survival: Survival, w: list[float], reach: int) -> int:
    """The last start up to which the cut leaves the savings `w` accurate; −1 if not their mean."""
    chain, queue, lam = policy.chain, policy.chain.queue, policy.chain.queue.arrival_rate
    saved = abs(chain.average(in_range(w, 1e300)))
    stake = lam * max(abs(chain.delta[-1]), abs(w[-1] - w[-2])) + abs(policy.gain[-1])
    if not policy.modes[-1] and policy.slowest[-1] == chain.departures[0][-1]:
        # If nothing is gained past the cut, the saving there can only fall from w(N) towards 0.
        stake = stake if eventual_mode(queue) else min(stake, lam * abs(w[-1]))
    beyond = chain.stationary[-1] * w[-1] * lam / (chain.departures[0][-1] - lam)
    # For each β, S(t) is at most a constant times e^(−βt), and the resolvent gives the time in N.
    horizon, covered = survival.pieces[-1].end if survival.pieces else 0.0, -1
    for beta in [survival.tail_rate] if survival.tail_chance else [1 / horizon, 25 / horizon]:
        source = [0.0] * chain.last + [stake * math.exp(min(beta * horizon, 25))]
        errors = resolvent(lam, policy.slowest, beta + queue.discount_rate, source)
        if chain.average(errors) + beyond <= LEAK * saved + TINY:
            # The saving must be right, and so must its rise, which decides the mode.
            leaks = (
                i
                for i, (below, error, s) in enumerate(zip([errors[0], *errors], errors, w))
                if error > LEAK * max(s, saved) + TINY
                or error - below > 10 * LEAK * stake / lam + 1e-12 * error
            )
            covered = max(covered, next(leaks, chain.last) - 1)
        if covered >= reach:
            break
    return covered


def _too_long() -> LimitError:
    return LimitError(
        f"the answer depends on queues of more than {MAX_STATES:,} customers, the limit: the load "
        "is too near 1, the queue starts or settles too far out, or a mode lets it run away"
    )
