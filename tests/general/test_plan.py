"""What a plan answers, ties included, and what following it saves."""

import math
import random
from dataclasses import FrozenInstanceError, replace
from statistics import fmean, stdev

import pytest
from general.queues import CENTRE, SHOP, Peer, first_of_each_mode, single
from support import close

from tempctrl import general
from tempctrl.general import Mode


def cost_of_one_run(plan, i, end, until, seed, controlled):
    """The discounted cost to the time `until`. Runs with one seed share their random events."""
    queue, rng, t, total = plan.queue, random.Random(seed), 0.0, 0.0
    lam, theta = queue.arrival_rate, queue.abandonment_rate
    clock = lam + max(mode.rate * mode.servers for mode in queue.modes) + 40 * theta
    while (t := t + rng.expovariate(clock)) < until:
        # The ticks are Poisson, so that they sample the cost without bias.
        mode = queue.modes[plan.mode(i, t) if controlled and t < end else 0]
        served, leaving = mode.rate * min(i, mode.servers), theta * max(i - mode.servers, 0)
        cost = queue.h(i) + mode.cost + leaving * queue.abandonment_cost
        total += math.exp(-queue.discount_rate * t) * cost / clock
        assert lam + served + leaving <= clock
        event = rng.uniform(0, clock)
        i += (event < lam) - (lam <= event < lam + served + leaving)
    return total


@pytest.mark.slow
@pytest.mark.parametrize(
    ("queue", "lasts", "draw", "settles"),
    [
        (CENTRE, general.fixed(0.2), lambda rng: 0.2, 0.4),
        (
            single(5, (9, 30), (4, 0), holding="2*i", discount_rate=0.3),
            general.weibull(2, 2),
            lambda rng: rng.weibullvariate(2 / math.gamma(1.5), 2),
            12,
        ),
    ],
)
def test_a_simulation_that_follows_the_plan_saves_what_it_says(queue, lasts, draw, settles):
    plan, rng, saved = general.solve(queue, lasts), random.Random(1), []
    for seed in range(900):
        end = draw(rng)
        costs = [cost_of_one_run(plan, 9, end, end + settles, seed, on) for on in (False, True)]
        saved.append(costs[0] - costs[1])
    margin = 3.5 * stdev(saved) / math.sqrt(len(saved))
    assert abs(fmean(saved) - plan.saved_cost_from(9)) < margin < 0.15 * plan.saved_cost_from(9)


def test_the_time_of_a_change_of_mode_is_sharp():
    plan, peer = general.solve(SHOP, general.fixed(50)), Peer(SHOP, 300)
    early, late = 0, 50
    assert (plan.mode(5, early), plan.mode(5, late)) == (0, 1)
    for _ in range(40):
        middle = (early + late) / 2
        early, late = (early, middle) if plan.mode(5, middle) else (middle, late)
    w = peer.savings(lambda t: 1, [late, 50], 1e-11, 1e-9)
    assert 2 * (w[5] - w[4]) == close(peer.gains[1, 5], 1e-4)


def test_a_long_term_ends_as_a_short_one_does():
    short, long = (general.solve(SHOP, general.fixed(term)) for term in (50, 1e5))
    for left in (40, 5, 2, 1, 0.1, 1e-6, 0):
        assert first_of_each_mode(long, 12, 1e5 - left) == first_of_each_mode(short, 12, 50 - left)


def test_after_the_end_the_mode_is_that_without_control():
    plan = general.solve(SHOP, general.fixed(2))
    assert (plan.mode(9, 2), plan.mode(9, 2.001)) == (1, 0)


@pytest.mark.parametrize("lasts", [general.fixed(3), general.exponential(3)])
def test_ties_go_to_the_first_listed(lasts):
    slow, fast = SHOP.modes
    doubled = general.solve(replace(SHOP, modes=[slow, slow, fast, fast]), lasts)
    assert {doubled.mode(i, t) for i in range(30) for t in (0, 2.9)} == {0, 2}
    assert doubled.saved_cost == close(general.solve(SHOP, lasts).saved_cost, 1e-9)
    # Servers who are free but idle change nothing.
    spare = general.solve(replace(SHOP, modes=[slow, Mode(rate=6, servers=2)]), lasts)
    assert first_of_each_mode(spare, 9) == [[0, 0], [2, 1]]


def test_a_mode_that_only_ever_breaks_even_is_never_used():
    # In the limit a customer costs 1/0.2 = 5, and four more departures cost 20.
    plan = general.solve(single(1, (3, 0), (7, 20), discount_rate=0.2), general.fixed(1))
    assert (plan.saved_cost, plan.saved_cost_from(900), plan.mode(900)) == (0, 0, 0)


def test_answers_do_not_depend_on_the_order_of_the_questions():
    one, other = (general.solve(SHOP, general.fixed(2)) for _ in range(2))
    starts = [300, 3, 70, 25]
    answers = {i: one.saved_cost_from(i) for i in starts}
    assert {i: other.saved_cost_from(i) for i in sorted(starts)} == answers


@pytest.mark.parametrize("unit", [1e-30, 60, 1e30])
def test_the_unit_of_time_does_not_matter(unit):
    queue = single(5 * unit, (6 * unit, 0), (8 * unit, 800 * unit), holding=f"{100 * unit}*i")
    expected = general.solve(SHOP, general.weibull(1, 2)).saved_cost
    assert general.solve(queue, general.weibull(1 / unit, 2)).saved_cost == close(expected, 1e-6)


def test_queues_are_frozen_values():
    assert replace(SHOP, modes=list(SHOP.modes)) in {SHOP}
    with pytest.raises(FrozenInstanceError):
        SHOP.arrival_rate = 1


@pytest.mark.parametrize("lasts", [general.fixed(1e6), general.exponential(1e12)])
def test_the_truncation_never_shows_in_the_plan(lasts):
    # The third mode pays from nearly 90 customers under control, but far sooner without it.
    plan = general.solve(single(1, (1.5, 0), (3, 1), (4, 45)), lasts)
    (_, (second, _), (third, _)) = first_of_each_mode(plan, 200)
    assert second == 1
    assert third > 80


@pytest.mark.parametrize("cost", [36, 38, 42])
def test_nor_does_it_move_a_threshold_that_lies_just_before_it(cost):
    # At rate 3 the i-th customer costs i/(3 − 1), and one more departure costs `cost` − 1.
    plan = general.solve(single(1, (1.5, 0), (3, 1), (4, cost)), general.exponential(1e12))
    assert first_of_each_mode(plan, 120) == [[0, 0], [1, 1], [2 * (cost - 1), 2]]


def test_a_change_of_mode_that_is_later_undone_is_seen():
    queue = single(5, (6, 15), (4, 0), (7, 10), holding="3*i")
    plan, peer, best = general.solve(queue, general.fixed(10)), Peer(queue, 200), []
    for elapsed in (5, 9.5, 9.99):
        w = peer.savings(lambda t: 1, [elapsed, 10], 1e-9, 1e-9)
        best.append((peer.gains[:, 1] - peer.departures[:, 1] * (w[1] - w[0])).argmax())
    assert [plan.mode(1, elapsed) for elapsed in (5, 9.5, 9.99)] == best == [1, 2, 1]


@pytest.mark.parametrize(
    ("costs", "more", "start"),
    [((0.0103, 0), {"abandonment_rate": 1}, 100), ((200, 90), {"discount_rate": 1e-4}, 350)],
)
def test_a_gain_is_found_where_the_cost_of_a_customer_dips_far_out(costs, more, start):
    modes = [Mode(rate=0.01, cost=costs[0], idle_cost=0), Mode(rate=0, cost=costs[1])]
    queue = general.Queue(arrival_rate=0.001, modes=modes, holding="i+0.0001*i^2", **more)
    plan = general.solve(queue, general.fixed(1))
    assert plan.mode(start, 1) == 1
    exact = Peer(queue, 600).savings(lambda t: 1, [0, 1], 1e-11, 1e-15)[start]
    assert plan.saved_cost_from(start) == close(exact, 1e-6)


def test_a_plan_with_a_part_replaced_knows_the_time():
    plan = general.solve(SHOP, general.fixed(10))
    copy = replace(general.solve(SHOP, general.fixed(1)), length=plan.length)
    assert (copy.mode(5, 9.99), copy.mode(5, 0)) == (plan.mode(5, 9.99), plan.mode(5, 0)) == (1, 0)


def test_states_that_no_mode_can_leave_downwards_are_solved():
    modes = [Mode(rate=0, servers=5), Mode(rate=0, servers=2, cost=300)]
    queue = general.Queue(arrival_rate=30, modes=modes, holding="i^2", abandonment_rate=1)
    nearly = replace(queue, modes=[replace(mode, rate=1e-12) for mode in modes])
    exact = Peer(nearly, 400).savings(lambda t: 1, [0, 1], 1e-11, 1e-11)[90]
    assert general.solve(queue, general.fixed(1)).saved_cost_from(90) == close(exact, 1e-6)
