"""The promise of 1e-6, against scipy's LSODA on a much longer queue."""

import math

import pytest
from general.queues import Peer, assert_agrees_with_scipy, length, random_case, single

from tempctrl import general
from tempctrl.general import Mode, Queue

slow = pytest.mark.slow


@pytest.mark.parametrize("seed", [*range(8), *(pytest.param(n, marks=slow) for n in range(8, 60))])
def test_random_queues(seed):
    queue, lasts, times = random_case(seed)
    assert_agrees_with_scipy(general.solve(queue, lasts), times, 700, (0, 3, 12, 25, 60))


def test_an_error_that_would_fade_is_small_enough_if_a_change_of_mode_keeps_it():
    modes = [Mode(rate=1, servers=2), Mode(rate=1, servers=4, cost=10.2023569, idle_cost=0)]
    queue = Queue(arrival_rate=1.6, modes=modes, holding="i", discount_rate=0.0165361)
    peer = Peer(queue, 200)
    exact = peer.stationary @ peer.savings(lambda t: 1, [0, 21.74], 1e-11, 1e-11)
    assert abs(general.solve(queue, general.fixed(21.74)).saved_cost / exact - 1) < 1e-7


def many(arrival_rate, *modes, **more):
    modes = [Mode(rate=1, servers=servers, cost=cost) for servers, cost in modes]
    return Queue(arrival_rate=arrival_rate, modes=modes, holding="0.2*i", **more)


def cliff(i):
    return i + 1e4 * max(0, i - 200)


HARD = {
    "a saving of 1e-35": (single(0.2, (1, 0), (1.1, 6)), 10, 150, (0, 20, 40, 60)),
    "a saving wholly in the tail": (single(1, (2, 0), (3, 150)), 3, 300, (0, 130, 170)),
    "a far start": (single(5, (6, 0), (8, 8)), 300, 1500, (900,)),
    "a far start that drains fast": (
        single(5, (6, 0), (8, 8), abandonment_rate=0.1),
        30,
        900,
        (700,),
    ),
    "a mode that serves nobody": (single(5, (8, 80), (0, 0)), 40, 500, (0, 50)),
    "a queue let run away": (single(5, (8, 800), (4, 0), discount_rate=0.1), 300, 1500, (0, 30)),
    "a cliff that only an unstable mode reaches": (
        single(5, (8, 800), (1, 0), holding=cliff, discount_rate=0.1),
        60,
        600,
        (0,),
    ),
    "over a hundred changes of mode": (single(5, (9, 400), (1, 0)), 30, 500, (0, 100, 250)),
    "a cost of a high power": (single(1, (2, 0), (3, 1e20), holding="i^20"), 3, 400, (0, 30)),
    "a cost that outgrows all powers": (
        single(1, (1.5, 0), (2, 40), holding=lambda i: i * 2 ** math.sqrt(i)),
        5,
        400,
        (0, 30),
    ),
    "load 0.99 for 1e5 service times": (single(0.99, (1, 0), (1.2, 50)), 1e5, 4000, (0, 20)),
    "load 0.99 for 1e-4 service times": (single(0.99, (1, 0), (1.2, 50)), 1e-4, 4000, (0, 20)),
    "500 servers for 1e5 service times": (
        many(480, (500, 0), (510, 5), (540, 20)),
        1e5,
        1400,
        (0,),
    ),
    "500 servers for 1e-4 service times": (many(495, (500, 0), (520, 9)), 1e-4, 3500, (0, 510)),
    "500 servers, or fewer": (many(470, (500, 20), (460, 0), abandonment_rate=0.1), 9, 1200, (0,)),
}


@slow
@pytest.mark.parametrize("name", HARD)
def test_hard_cases(name):
    queue, term, last, starts = HARD[name]
    assert_agrees_with_scipy(general.solve(queue, general.fixed(term)), [0, term], last, starts)


@slow
def test_a_saving_that_only_an_empty_system_brings():
    modes = [Mode(rate=1, servers=60, cost=5), Mode(rate=1, servers=60, cost=5, idle_cost=0)]
    plan = general.solve(Queue(arrival_rate=50, modes=modes, holding="i"), general.fixed(2))
    assert plan.saved_cost < 1e-19
    assert_agrees_with_scipy(plan, [0, 2], 300, (0, 10, 30))


@slow
def test_a_start_from_which_only_an_unlikely_long_run_of_control_gains():
    plan = general.solve(single(0.1, (1, 0), (2, 30)), general.weibull(0.5, 1.2))
    assert_agrees_with_scipy(plan, [0, 1, 5, 30], 90, (10, 16, 20, 24))


@slow
@pytest.mark.parametrize("seed", range(100, 112))
def test_each_mode_is_the_best_at_any_time_up_to_the_end(seed):
    queue, lasts, times = random_case(seed)
    plan, peer = general.solve(queue, lasts), Peer(queue, 400)
    end = times[-1] if lasts.sf(0.99 * times[-1]) > 0.01 else 3 * getattr(lasts, "mean", 0)
    for elapsed in (0, 0.4 * end, 0.97 * end, (1 - 1e-5) * end):
        given = length(lambda t, now=elapsed: lasts.sf(t) / lasts.sf(now))
        w = peer.savings(given.sf, [elapsed, *(t for t in times if t > elapsed)], 1e-9, 1e-12)
        for i in range(45):
            rise, rates = w[i] - w[i - 1] if i else 0, peer.departures[:, i]
            values = peer.gains[:, i] - (rates - rates[0]) * rise
            assert values[plan.mode(i, elapsed)] >= values.max() - 1e-5 * abs(values).max()
