"""Where to cut the queue: guessed from its stationary distribution, then checked.

The cut turns away arrivals in its last state N. That changes the saving at a rate of at most the
*stake*, about λ·δ(N), for as long as the queue is in N. So the *leak*, the error from a start, is
at most the stake times the expected time spent in N. That time is bounded by the time spent there
by a slower queue, which has in each state the least departure rate that the plan ever uses.

A start is *covered* if its leak is negligible. The cut moves out until all the starts asked for
are, so an unstable mode, a far start and a saving that lies wholly in the tail all get the room
that they need. A short cut is mostly ruled out by a rough answer, before any time step is taken.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from operator import ge

from ...errors import LimitError
from ...model import Powers
from ..queue import Queue, departure_rates
from ..reading.survival import Survival
from .accuracy import RELATIVE_ERROR, TINY
from .backward import Schedule, backward
from .chain import MAX_SAVING, Chain, eventual_mode, in_range
from .changes import BLUR
from .policy import Policy
from .tridiagonal import resolvent, rises

#: The longest queue that is kept: a step over it takes about a second.
MAX_STATES = 200_000
#: The share of a saving that the cut may cost; and that of δ(N) by which it may move a rise of w,
#: which decides a mode. The second matters if long control makes savings far larger than δ.
LEAK, RISE_LEAK = RELATIVE_ERROR / 10, RELATIVE_ERROR
#: The first cut is where π has fallen by e to this power: LEAK/7, so that it usually passes.
#: δ is found on a queue that runs on past the cut, until π has fallen as far again.
DROP = 18
#: δ counts as flat if it falls by less than this share, as that queue's own end can make it do.
FLAT = 1e-6
#: π is looked at in strides of this share of the distance gone, which is fine enough for a guess.
STRIDE = 1 / 16
#: A function may hide a steep penalty anywhere, so π is followed until no float could matter.
HIDDEN_DROP = 700
#: The values of β·horizon to try in `_leaks`. The larger is sharper if N is hard to reach in time.
BETA_HORIZONS = 1, 25
#: The most that a rate may be of the arrival rate, and the most arrivals during control.
MAX_RATIO, MAX_ARRIVALS = 1e100, 1e300
#: The least that the modes may gain, as a share of what they cost; rounding would decide less.
MIN_PROFIT = 1e-7


def solve_up_to(queue: Queue, survival: Survival, reach: int, focus: range) -> Schedule:
    """Lengthen the queue until its cut cannot be seen from any state up to `reach`."""
    _check_ratios(queue, survival)
    # The longer control may last, the rarer the first cut must be.
    last = _rare(queue, reach, DROP + math.log(survival.longest / survival.typical))
    while last <= MAX_STATES:
        policy = Policy(Chain(queue, last, _rare(queue, last, DROP)))
        if not any(policy.modes) and _idle_past_the_cut(policy.chain):
            return backward(policy, survival, focus)
        if not _looks_too_short(policy, survival, reach):
            _check_profit(policy)
            schedule = backward(policy, survival, focus)
            if (covered := _covered(schedule, survival, reach)) >= reach:
                return replace(schedule, covered=covered)
        last = min(2 * last - reach, max(last + 1, MAX_STATES))  # the limit itself is tried too
    raise _too_long()


def _rare(queue: Queue, start: int, drop: float) -> int:
    """A state past which π and π·h stay below e^−drop times their largest values from `start`."""
    search_drop = drop if isinstance(queue.h, Powers) else drop + HIDDEN_DROP
    i = rare = start
    log_pi, top_pi, top_cost = 0.0, 0.0, -math.inf
    while i <= rare or log_pi > top_pi - search_drop:
        if rare > 4 * MAX_STATES:  # no cut within the limit needs δ from further out
            raise _too_long()
        stride = 1 + int(STRIDE * (i - start))
        log_cost = log_pi + math.log(min(queue.h(i), MAX_SAVING) or TINY)
        top_pi, top_cost = max(top_pi, log_pi), max(top_cost, log_cost)
        if log_pi > top_pi - drop or log_cost > top_cost - drop:
            rare = i + stride
        (rate,) = departure_rates(queue, queue.modes[0], [i + 1 + stride // 2])
        i, log_pi = i + stride, log_pi + stride * math.log(queue.arrival_rate / rate)
    return rare


def _idle_past_the_cut(chain: Chain) -> bool:
    """Whether nothing is gained past N, given that nothing is gained in N.

    Once all servers are busy, each gain is linear in δ. And δ may fall at first, but once it has
    stopped it only rises, as h is convex. From there on, the two ends decide.
    """
    all_busy = all(mode.servers <= chain.last for mode in chain.queue.modes)
    rising = chain.delta[-1] >= (1 - FLAT) * chain.delta[-2]
    return all_busy and rising and eventual_mode(chain.queue) == 0


def _looks_too_short(policy: Policy, survival: Survival, reach: int) -> bool:
    """Whether the cut fails for a rough answer: the last instant's modes, exponentially long."""
    chain, queue = policy.chain, policy.chain.queue
    if any(policy.modes[:reach]) and all(map(ge, policy.departure, chain.departures[0])):
        return False  # with near gains and no slower mode, π is a good guide
    beta = 1 / survival.typical + queue.discount_rate
    rough = resolvent(queue.arrival_rate, policy.departure, beta, policy.gain)
    return _covered(Schedule(chain, rough, policy.modes, {}), survival, reach) < reach


def _covered(schedule: Schedule, survival: Survival, reach: int) -> int:
    """The last start up to which the savings are covered; −1 if even their mean is harmed."""
    chain, w = schedule.chain, in_range(schedule.savings, MAX_SAVING)
    lam, saved = chain.queue.arrival_rate, schedule.saved_cost
    stake = lam * max(abs(chain.delta[-1]), abs(w[-1] - w[-2])) + max(g[-1] for g in chain.gains)
    # The stationary saving also lacks the starts past N, whose chances fall geometrically.
    lacking = chain.stationary[-1] * w[-1] * lam / (chain.departures[0][-1] - lam)
    covered = -1
    for leaks in _leaks(schedule, survival, stake):
        if chain.average(leaks) + lacking <= LEAK * saved + TINY:
            for i, (leak, rise, saving) in enumerate(zip(leaks[:-1], rises(leaks), w)):
                # A mode follows the rise of w, which the cut must move by far less than δ(N).
                # The second term allows for rounding in the difference of two leaks.
                moves_the_mode = rise > RISE_LEAK * stake / lam + BLUR * leak
                if moves_the_mode or leak > LEAK * max(saving, saved) + TINY:
                    break
                covered = max(covered, i)
        if covered >= reach:
            break
    return covered


def _leaks(schedule: Schedule, survival: Survival, stake: float) -> Iterator[list[float]]:
    """Bounds on the leak from every start, any one of which may be used.

    For each β, S(t) is at most e^(β·horizon)·e^(−βt), and a resolvent gives the time in N for that.
    An exponential tail supplies its own β. Its factor is capped, which makes that one an estimate.
    """
    queue, d = schedule.chain.queue, schedule.chain.departures
    slowest = [min(d[0][i], d[mode][i]) for i, mode in enumerate(schedule.last_modes)]
    for i, choices in schedule.choices.items():
        slowest[i] = min(slowest[i], *(d[mode][i] for _, mode in choices))
    horizon = survival.pieces[-1].end if survival.pieces else 0.0
    for beta in (
        [survival.tail_rate] if survival.tail_chance else [n / horizon for n in BETA_HORIZONS]
    ):
        in_last = stake * math.exp(min(beta * horizon, max(BETA_HORIZONS)))
        source = [0.0] * schedule.chain.last + [in_last]
        yield resolvent(queue.arrival_rate, slowest, beta + queue.discount_rate, source)


def _check_ratios(queue: Queue, survival: Survival) -> None:
    lam, beta = queue.arrival_rate, 1 / survival.typical + queue.discount_rate
    fastest = max(beta, queue.abandonment_rate, *(mode.rate for mode in queue.modes))
    if fastest > MAX_RATIO * lam or lam * survival.longest > MAX_ARRIVALS:
        raise LimitError("the rates and the length of control differ too much for floating point")


def _check_profit(policy: Policy) -> None:
    """Refuse a saving that is only the last digits of what the modes cost and bring."""
    chain = policy.chain
    rates = zip(policy.departure, chain.departures[0], chain.delta)
    brought = chain.average([abs((d - usual) * delta) for d, usual, delta in rates])
    if chain.average(policy.gain) + TINY < MIN_PROFIT * brought:
        raise LimitError(
            "the modes so nearly break even that rounding would decide the saving, "
            f"which is less than {MIN_PROFIT:g} of what they cost"
        )


def _too_long() -> LimitError:
    return LimitError(
        f"the answer depends on queues of more than {MAX_STATES:,} customers, the limit: the load "
        "is too near 1, the queue starts or settles too far out, or a mode lets it run away"
    )
