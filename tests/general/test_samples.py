"""Thousands of observed lengths, against steps from each one to the next."""

import math

import numpy as np
import pytest
from general.queues import SHOP, Peer, assert_keeps_its_promise, length, record_work, single
from scipy import stats
from support import close

import tempctrl as tc
from tempctrl import general
from tempctrl.general.stepping import work

pytestmark = pytest.mark.slow

#: Its slow mode lets the queue run away, so the plan turns on just when control may end.
RUNAWAY = single(1, (1.5, 60), (0.5, 0))


def as_function(sample):
    ordered = np.sort(sample)
    return length(lambda t: 1 - ordered.searchsorted(t, "right") / len(ordered))


def lognormal(size):
    return 40 * np.random.default_rng(1).lognormal(0, 0.7, size)


# These are by Runge-Kutta steps that end at every jump, made shorter until the digits stood.
@pytest.mark.parametrize(
    ("queue", "form", "sample", "saved"),
    [
        (RUNAWAY, stats.ecdf, lognormal(3000), 1540.21239),
        (RUNAWAY, stats.ecdf, lognormal(5000), 1537.49621),
        (RUNAWAY, as_function, lognormal(5000), 1537.49621),
        (SHOP, stats.ecdf, np.random.default_rng(1).gamma(2, 0.5, 10_000), 392.760991),
    ],
)
def test_a_large_sample_saves_what_is_known(queue, form, sample, saved):
    assert general.solve(queue, form(sample)).saved_cost == close(saved, 1e-6)


def desk(arrival_rate):
    return single(arrival_rate, (14, 0), (18, 40), holding="6*i")


def gamma(size):
    return stats.ecdf(np.random.default_rng(0).gamma(2, 20, size))


# The savings are by the same Runge-Kutta steps, from the stationary queue and from 100 customers.
# The work is that of release 14a0d30, which had them all right.
RELEASED = {
    "load 0.86": (desk(12), gamma(10_000), 457.074883, 9621.35664, 311_752),
    "load 0.98": (desk(13.72), gamma(20_000), 51540.1168, 101724.336, 575_961),
    "load 0.99": (desk(13.86), gamma(10_000), 306496.427, 211357.893, 1_777_679),
    "geometric": (desk(12), stats.geom(1 / 500), 5082.16167, 14588.3649, 266_819),
    "a barely unstable mode": (
        single(1, (1.5, 60), (0.99, 0)),
        stats.ecdf(lognormal(10_000)),
        *(2689.64115, 75.8910314, 382_933),
    ),
    "an unstable mode": (
        RUNAWAY,
        stats.ecdf(np.random.default_rng(1).uniform(36, 44, 10_000)),
        *(1485.71379, 3.66465e-6, 61_005),
    ),
}


@pytest.mark.parametrize("name", RELEASED)
def test_many_jumps_take_about_the_work_that_they_once_did(name, monkeypatch):
    queue, lasts, saved, from_100, released_work = RELEASED[name]
    work = record_work(monkeypatch)
    plan = general.solve(queue, lasts)
    assert_keeps_its_promise(plan, saved, {100: from_100})
    assert "At the start" in str(plan)
    assert sum(work) < 1.5 * released_work


# The savings and the work are found in the same way. That release was off by 7e-7 or 8e-7.
@pytest.mark.parametrize(
    ("slow_rate", "law", "size", "saved", "released_work"),
    [
        (0.25, stats.expon(scale=15), 50_000, 484.457229, 65_772),
        (0.25, stats.gamma(2, scale=10), 50_000, 626.765149, 64_386),
        (0.5, stats.lognorm(0.7, scale=15), 20_000, 786.832759, 91_854),
    ],
)
def test_a_regret_near_the_promise_takes_no_second_pass(
    slow_rate, law, size, saved, released_work, monkeypatch
):
    work = record_work(monkeypatch)
    sample = law.rvs(size, random_state=np.random.default_rng(0))
    plan = general.solve(single(1, (1.5, 60), (slow_rate, 0)), stats.ecdf(sample))
    assert plan.saved_cost == close(saved, 1e-6)
    assert sum(work) < 1.7 * released_work


def test_a_change_of_mode_is_found_where_only_a_fits_oscillation_causes_it():
    queue = single(1, (1.5, 63.7716), (0.19264, 0))
    plan = general.solve(queue, stats.ecdf(np.random.default_rng(25).gamma(2, 10.0428, 14_570)))
    assert_keeps_its_promise(plan, 647.942866, {5: 527.058958})


@pytest.mark.parametrize("instants", [0, 6000], ids=["alone", "with lengths too short for a step"])
def test_a_stable_queue_that_stays_at_a_tie_gains_from_every_jump(instants):
    # At this cost, both rates are as good for two customers if the length is exponential with mean
    # 10. The sample is that law's quantiles, and a smooth fit to it saves 3e-5 too little.
    queue = single(0.5, (1, 0), (2, 3.250457))
    sample = -10 * np.log((np.arange(6000) + 0.5) / 6000)
    plan = general.solve(queue, stats.ecdf(np.r_[sample, [1e-320] * instants]))
    assert plan.saved_cost == close(2.21926524 * 6000 / (6000 + instants), 1e-6)


@pytest.mark.parametrize(
    ("queue", "sample"),
    [
        (RUNAWAY, np.arange(1, 3001) / 100),
        (single(1, (1.5, 60), (0.5, 0), discount_rate=1), np.arange(1, 3001) * 0.3),
        (SHOP, np.r_[np.linspace(0.1, 0.11, 2999), 30]),
    ],
    ids=["evenly spaced", "only the shortest matter", "one far from the rest"],
)
def test_every_start_is_accurate_against_lsoda_from_jump_to_jump(queue, sample):
    peer = Peer(queue, 150)
    w = peer.savings(as_function(sample).sf, [0, *sample], 1e-10, 1e-9)
    plan = general.solve(queue, stats.ecdf(sample))
    assert_keeps_its_promise(plan, peer.stationary @ w, dict(enumerate(w[:21])))


@pytest.mark.parametrize(("form", "size"), [(stats.ecdf, 10**5), (as_function, 10**6)])
def test_a_huge_sample_saves_its_mean_in_few_steps(form, size, monkeypatch):
    monkeypatch.setattr(work, "MAX_PIECE_WORK", 200_000)
    sample, rebate = np.random.default_rng(2).lognormal(size=size), single(1, (2, 1), (2, 0))
    assert general.solve(rebate, form(sample)).saved_cost == close(math.fsum(sample) / size, 1e-6)


def test_a_sample_that_needs_more_pieces_than_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(work, "MAX_PIECE_WORK", 100_000)
    with pytest.raises(tc.LimitError, match="pieces to follow"):
        general.solve(RUNAWAY, stats.ecdf(lognormal(5000)))


def test_an_observed_length_too_short_for_a_time_step_counts_as_none():
    expected = general.solve(SHOP, general.fixed(1)).saved_cost / 2
    assert general.solve(SHOP, stats.ecdf([1e-320, 1])).saved_cost == close(expected, 1e-6)
