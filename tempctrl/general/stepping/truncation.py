"""The truncation level of the queue: guessed from its stationary distribution, then checked.

The truncated queue turns away arrivals in its last state N. That leaves a defect of about λ·δ(N)
in the equation for N. So the truncation error from a start is at most the defect times the
expected time spent in N. That time is bounded by the time spent there by a slower queue, which
has in each state the least departure rate that the plan ever uses.

N is raised until the truncation error is negligible from all the starts asked for, so an unstable
mode, a far start and a saving that lies wholly in the tail all get the room that they need. Too
low an N is mostly ruled out by a rough answer, before any time step is taken.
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
from .changes import ROUNDOFF
from .policy import Policy
from .tridiagonal import differences, resolvent

#: The longest queue that is kept: a step over it takes about a second.
MAX_STATES = 200_000
#: The largest truncation error in a saving, as a share of it; and in a difference of w, which
#: decides a mode, as a share of δ(N). The second matters if savings are far larger than δ.
TOLERANCE, MODE_TOLERANCE = RELATIVE_ERROR / 10, RELATIVE_ERROR
#: The first N is where π has fallen by e to this power: TOLERANCE/7, so that it usually passes.
#: δ is found on a queue that runs on past N, until π has fallen as far again.
LOG_DECAY = 18
#: δ counts as flat if it falls by less than this share, as that queue's own end can make it do.
FLAT_TOLERANCE = 1e-6
#: π is looked at in strides of this share of the distance gone, which is fine enough for a guess.
STRIDE = 1 / 16
#: A function may hide a steep penalty anywhere, so π is followed until no float could matter.
LOG_FLOAT_RANGE = 700
#: The values of β·horizon for `_error_bounds`. The larger is sharper if N is slow to reach.
BETA_HORIZONS = 1, 25
#: The most that a rate may be of the arrival rate, and the most arrivals during control.
MAX_RATIO, MAX_ARRIVALS = 1e100, 1e300
#: The least that the modes may gain, as a share of what they cost; rounding would decide less.
MIN_PROFIT = 1e-7


def solve_up_to(queue: Queue, survival: Survival, last_start: int, starts: range) -> Schedule:
    """Raise N until the truncation error is negligible from every state up to `last_start`."""
    _check_ratios(queue, survival)
    # The longer control may last, the rarer the first N must be.
    last = _tail_state(queue, last_start, LOG_DECAY + math.log(survival.longest / survival.typical))
    while last <= MAX_STATES:
        policy = Policy(Chain(queue, last, _tail_state(queue, last, LOG_DECAY)))
        if not any(policy.modes) and _no_gain_beyond(policy.chain):
            return backward(policy, survival, starts)
        if not _looks_too_short(policy, survival, last_start):
            _check_profit(policy)
            schedule = backward(policy, survival, starts)
            if (valid_to := _valid_to(schedule, survival, last_start)) >= last_start:
                return replace(schedule, valid_to=valid_to)
        last = min(2 * last - last_start, max(last + 1, MAX_STATES))  # the limit is tried too
    raise _too_long()


def _tail_state(queue: Queue, start: int, decay: float) -> int:
    """A state past which π and π·h stay below e^−decay times their largest values from `start`."""
    search_decay = decay if isinstance(queue.h, Powers) else decay + LOG_FLOAT_RANGE
    i = found = start
    log_pi, top_pi, top_cost = 0.0, 0.0, -math.inf
    while i <= found or log_pi > top_pi - search_decay:
        if found > 4 * MAX_STATES:  # no N within the limit needs δ from further out
            raise _too_long()
        stride = 1 + int(STRIDE * (i - start))
        log_cost = log_pi + math.log(min(queue.h(i), MAX_SAVING) or TINY)
        top_pi, top_cost = max(top_pi, log_pi), max(top_cost, log_cost)
        if log_pi > top_pi - decay or log_cost > top_cost - decay:
            found = i + stride
        (rate,) = departure_rates(queue, queue.modes[0], [i + 1 + stride // 2])
        i, log_pi = i + stride, log_pi + stride * math.log(queue.arrival_rate / rate)
    return found


def _no_gain_beyond(chain: Chain) -> bool:
    """Whether nothing is gained past N, given that nothing is gained in N.

    Once all servers are busy, each gain is linear in δ. And δ may fall at first, but once it has
    stopped it only rises, as h is convex. From there on, the two ends decide.
    """
    all_busy = all(mode.servers <= chain.last for mode in chain.queue.modes)
    rising = chain.delta[-1] >= (1 - FLAT_TOLERANCE) * chain.delta[-2]
    return all_busy and rising and eventual_mode(chain.queue) == 0


def _looks_too_short(policy: Policy, survival: Survival, last_start: int) -> bool:
    """Whether N is too low for a rough answer: the last instant's modes, exponentially long."""
    chain, queue = policy.chain, policy.chain.queue
    if any(policy.modes[:last_start]) and all(map(ge, policy.departure, chain.departures[0])):
        return False  # with near gains and no slower mode, π is a good guide
    beta = 1 / survival.typical + queue.discount_rate
    estimate = resolvent(queue.arrival_rate, policy.departure, beta, policy.gain)
    return _valid_to(Schedule(chain, estimate, policy.modes, {}), survival, last_start) < last_start


def _valid_to(schedule: Schedule, survival: Survival, last_start: int) -> int:
    """The last start up to which truncation errors are negligible; −1 if their mean is not."""
    chain, w = schedule.chain, in_range(schedule.savings, MAX_SAVING)
    lam, saved = chain.queue.arrival_rate, schedule.saved_cost
    defect = lam * max(abs(chain.delta[-1]), abs(w[-1] - w[-2])) + max(g[-1] for g in chain.gains)
    # The stationary saving also lacks the starts past N, whose chances fall geometrically.
    lacking = chain.stationary[-1] * w[-1] * lam / (chain.departures[0][-1] - lam)
    valid_to = -1
    for errors in _error_bounds(schedule, survival, defect):
        if chain.average(errors) + lacking <= TOLERANCE * saved + TINY:
            for i, (error, change, saving) in enumerate(zip(errors[:-1], differences(errors), w)):
                # A mode follows the difference of w, which must change by far less than δ(N).
                # The second term allows for rounding in the difference of two errors.
                moves_the_mode = change > MODE_TOLERANCE * defect / lam + ROUNDOFF * error
                if moves_the_mode or error > TOLERANCE * max(saving, saved) + TINY:
                    break
                valid_to = max(valid_to, i)
        if valid_to >= last_start:
            break
    return valid_to


def _error_bounds(schedule: Schedule, survival: Survival, defect: float) -> Iterator[list[float]]:
    """Bounds on the truncation error from every start, any one of which may be used.

    For each β, S(t) is at most e^(β·horizon)·e^(−βt), and a resolvent gives the time in N for that.
    An exponential tail supplies its own β. Its factor is capped, which makes that one an estimate.
    """
    queue, d = schedule.chain.queue, schedule.chain.departures
    slowest = [min(d[0][i], d[mode][i]) for i, mode in enumerate(schedule.last_modes)]
    for i, choices in schedule.choices.items():
        slowest[i] = min(slowest[i], *(d[mode][i] for _, mode in choices))
    horizon = survival.pieces[-1].end if survival.pieces else 0.0
    betas = [survival.tail_rate] if survival.tail_chance else [n / horizon for n in BETA_HORIZONS]
    for beta in betas:
        in_last = defect * math.exp(min(beta * horizon, max(BETA_HORIZONS)))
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
