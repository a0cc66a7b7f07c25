"""Queues and lengths of control that the general solver's tests share."""

import math
import random
import runpy
from itertools import groupby
from types import SimpleNamespace

from support import ROOT

from tempctrl import general
from tempctrl.general import Mode, Queue
from tempctrl.general.stepping import backward, radau
from tempctrl.general.stepping.accuracy import RELATIVE_ERROR
from tempctrl.general.stepping.work import OVERHEAD

Peer = runpy.run_path(str(ROOT / "benchmarks" / "general_peer.py"))["Peer"]


def single(arrival_rate, *modes, holding="i", **more):
    """One server, with modes given as (rate, cost)."""
    modes = [Mode(rate=rate, cost=cost) for rate, cost in modes]
    return Queue(arrival_rate=arrival_rate, modes=modes, holding=holding, **more)


SHOP = single(5, (6, 0), (8, 800), holding="100*i")
CENTRE = Queue(
    arrival_rate=108,
    modes=[Mode(rate=18.6, servers=6 + n, cost=30 * n) for n in range(3)],
    holding="20*i",
    abandonment_rate=10,
    abandonment_cost=5,
)


def length(sf):
    return SimpleNamespace(sf=sf)


def first_of_each_mode(plan, last, elapsed=0):
    groups = groupby(range(last + 1), lambda i: plan.mode(i, elapsed))
    return [[next(states), mode] for mode, states in groups]


def record_work(monkeypatch):
    """A list that gets the work of each time step from now on."""
    work = []

    def step(policy, domain, start):
        work.append(len(start) + OVERHEAD)
        return radau.Step(policy, domain, start)

    monkeypatch.setattr(backward, "Step", step)
    return work


def assert_keeps_its_promise(plan, saved, from_starts):
    assert abs(plan.saved_cost - saved) <= RELATIVE_ERROR * saved
    for start, expected in from_starts.items():
        error = abs(plan.saved_cost_from(start) - expected)
        assert error <= RELATIVE_ERROR * max(expected, saved), start


def assert_agrees_with_scipy(plan, times, last, starts):
    peer = Peer(plan.queue, last)
    w = peer.savings(plan.length.sf, times, 1e-11, 1e-11 * plan.saved_cost + 1e-200)
    assert_keeps_its_promise(plan, peer.stationary @ w, {i: w[i] for i in starts})


def random_case(seed):
    """A queue, a length, and the times between which its sf is smooth."""
    rng = random.Random(seed)
    servers, patience = rng.choice([1, 1, 2, 5, 20]), rng.choice([0, rng.uniform(0.05, 3)])
    price, first = 10 ** rng.uniform(-0.5, 1.3), rng.choice([0, 3])
    modes = [Mode(rate=1, servers=servers, cost=first * price)]
    for _ in range(rng.randint(1, 3)):
        rate, more = rng.uniform(0.4, 2), max(1, servers + rng.randint(-2, 2))
        cost = price * max(0, first + (rate * more - servers) * rng.uniform(0.5, 1.5))
        modes.append(Mode(rate=rate, servers=more, cost=cost, idle_cost=rng.choice([None, 0])))
    queue = Queue(
        arrival_rate=servers * rng.uniform(0.3, 1.3 if patience else 0.9),
        modes=modes,
        holding=rng.choice(["i", "0.2*i^2", "i^1.5", lambda i: i + 9 * max(0, i - servers - 4)]),
        abandonment_rate=patience,
        abandonment_cost=rng.uniform(0, 9),
        discount_rate=rng.choice([0, 10 ** rng.uniform(-2, 0)]),
    )
    term = 10 ** rng.uniform(-2, 1.3)
    return queue, *rng.choice(
        [
            (general.fixed(term), [0, term]),
            (general.fixed(term), [0, term]),
            (general.exponential(term / 4), [0, 10 * term]),
            (general.weibull(term, rng.uniform(1.5, 5)), [0, 12 * term]),
            (length(lambda t: min(1, max(0, 3 - 3 * t / term))), [0, 2 * term / 3, term]),
            (length(lambda t: (t < term) * (1 if t < term / 3 else 0.4)), [0, term / 3, term]),
            (length(lambda t: math.sqrt(max(0, 1 - t / term))), [0, term]),
        ]
    )
