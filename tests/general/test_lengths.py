"""Survival functions of every kind."""

import copy
import math
import pickle
from dataclasses import replace

import pytest
from general.queues import SHOP, assert_agrees_with_scipy, first_of_each_mode, length, single
from scipy import stats
from support import close

import tempctrl as tc
from tempctrl import general
from tempctrl.general.reading import checked, pieces

# A second mode that is the first but cheaper by 1 saves the mean length, discounted.
REBATE = single(1, (2, 1), (2, 0))
MEANS = {
    "lognormal": (stats.lognorm(2), math.exp(2)),
    "Poisson": (stats.poisson(3), 3),
    "arcsine": (stats.beta(0.5, 0.5), 0.5),
    "triangular": (stats.triang(0.3), 1.3 / 3),
    "gamma": (stats.gamma(0.1), 0.1),
    "Pareto": (stats.pareto(1.5), 3),
    "a mean that is barely finite": (length(lambda t: (1 + t) ** -1.1), 10),
    "the heaviest tail within the limits": (length(lambda t: (1 + t) ** -1.04), 25),
    "a rare and very long run": (length(lambda t: 1 if t < 1 else 1e-9 * (t < 1e9)), 2 - 1e-9),
    "200 observed lengths": (length(lambda t: max(0, 1 - int(t * 100) / 200)), 1.005),
    "a small jump": (length(lambda t: (1 - 1e-4 * (t > 0.3)) * (t < 1)), 1 - 0.7e-4),
    "an sf computed as 1 − cdf": (length(lambda t: 1 - (1 - math.exp(-t))), 1),
    "a heavy tail computed so": (length(lambda t: 1 - (1 - (1 + t) ** -2)), 1),
    "an sf that sticks at a rounding error": (length(lambda t: 1 - (t > 1) * sum([0.1] * 10)), 1),
    "an sf with eight decimals": (length(lambda t: round(math.exp(-t), 8)), 1),
    "8,192 equal steps": (length(lambda t: max(0, 1 - int(t * 8192) / 8192)), 0.5 + 2**-14),
    "32,768 equal steps": (length(lambda t: max(0, 1 - int(t * 2**15) / 2**15)), 0.5 + 2**-16),
    "truth values": (length(lambda t: t <= 2), 2),
    "an offer that may fall through": (length(lambda t: 0.5 * (t < 2)), 1),
    "Weibull, very variable": (general.weibull(3, 0.1), 3),
    "Weibull, nearly fixed": (general.weibull(3, 1e4), 3),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", MEANS)
def test_a_constant_gain_saves_the_mean_length(name):
    lasts, mean = MEANS[name]
    plan = general.solve(REBATE, lasts)
    assert [plan.saved_cost, plan.saved_cost_from(3)] == [close(mean, 1e-6)] * 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lasts", "times"),
    [
        (stats.uniform(1, 2), [0, 1, 3]),
        (stats.binom(4, 0.5, loc=1), [0, 1, 2, 3, 4, 5]),
        (length(lambda t: math.exp(-max(0, t - 0.7))), [0, 0.7, 40]),
        (length(lambda t: (1 + t) ** -3), [0, 1, 10, 100, 1e3, 1e4, 1e5]),
    ],
)
def test_jumps_kinks_and_tails_against_scipy(lasts, times):
    queue = single(5, (8, 60), (4, 0), (11, 150), holding="4*i")
    assert_agrees_with_scipy(general.solve(queue, lasts), times, 200, (0, 9))


def test_a_length_that_forgets_has_the_same_plan_however_long_it_has_lasted():
    plan = general.solve(SHOP, length(lambda t: math.exp(-t / 20)))
    expected = first_of_each_mode(general.solve(SHOP, general.exponential(20)), 12)
    assert expected != first_of_each_mode(general.solve(SHOP, general.fixed(1e-3)), 12)
    assert [first_of_each_mode(plan, 12, t) for t in (0, 90, 400, 5000)] == [expected] * 4


@pytest.mark.parametrize(
    ("sf", "elapsed"),
    [(lambda t: math.exp(-t / 3), 75), (lambda t: (1 + t) ** -3, 1000)],
    ids=["light", "heavy"],
)
def test_one_minus_cdf_gives_a_late_plan_from_the_few_digits_that_it_has(sf, elapsed):
    exact, rounded = (general.solve(SHOP, length(f)) for f in (sf, lambda t: 1 - (1 - sf(t))))
    assert first_of_each_mode(rounded, 12, elapsed) == first_of_each_mode(exact, 12, elapsed)
    assert len(rounded._law.seen) < 5000


def test_the_likeliest_start_needs_no_more_digits_of_a_tail_than_the_stationary_saving():
    queue = single(0.3, (1, 0), (2, 30))  # the second mode pays only from 21 customers on
    plan = general.solve(queue, length(lambda t: 1 - (1 - math.exp(-t))))
    exact = general.solve(queue, general.exponential(1))
    assert abs(plan.saved_cost_from(0) - exact.saved_cost_from(0)) < 1e-6 * exact.saved_cost


def test_a_fixed_term_in_disguise_has_the_same_plan():
    plain, disguised = (
        general.solve(SHOP, lasts) for lasts in (general.fixed(9), length(lambda t: t < 9))
    )
    for elapsed in (0, 5, 7, 8, 8.9, 9 - 1e-4, 10):
        assert first_of_each_mode(disguised, 12, elapsed) == first_of_each_mode(plain, 12, elapsed)


@pytest.mark.parametrize(
    ("lasts", "words"),
    [
        (stats.pareto(1), "finite mean"),
        (stats.levy(), "finite mean"),
        (length(lambda t: 0.5 + 0.5 * math.exp(-t)), "finite mean"),
        (length(lambda t: 1 - t / (1 + t)), "finite mean"),
        (length(lambda t: max(math.exp(-t), 1e-12 / (1 + t))), "finite mean"),
        (length(lambda t: 0), "above 0"),
        (length(lambda t: t <= 0), "above 0"),
        (length(lambda t: 2 * math.exp(-t)), "must give chances"),
        (length(lambda t: 1 - t / 3), "must give chances"),
        (stats.expon(scale=-1), "is nan"),
        (length(lambda t: (0.5 + 0.5 * (t > 1)) * (t < 3)), "never rises"),
        (
            length(lambda t: math.exp(-t) * (1 + 0.3 * math.sin(9 * t) ** 2 * (t > 1))),
            "never rises",
        ),
        (length(lambda t: None), "gives a number"),
        (stats.gamma, "gives a number"),
        (6, "general.fixed"),
    ],
)
def test_a_bad_length_is_refused_by_name(lasts, words):
    with pytest.raises(tc.ParameterError, match=words) as refusal:
        general.solve(SHOP, lasts)
    assert refusal.value.parameter == "length"


def test_a_plan_is_refused_once_the_time_left_is_past_the_limit():
    with pytest.raises(tc.LimitError, match="service times"):
        general.solve(SHOP, length(lambda t: (1 + t) ** -3)).mode(5, elapsed=1e30)


def test_an_sf_that_needs_too_many_samples_is_refused(monkeypatch):
    monkeypatch.setattr(pieces, "MAX_SAMPLES", 1000)
    with pytest.raises(tc.LimitError, match="too rough"):
        general.solve(SHOP, length(lambda t: max(0, 1 - int(t * 9999) / 9999)))


def test_a_slow_sf_is_refused_only_if_it_will_not_soon_be_done(monkeypatch):
    def taking(seconds, sf):
        def slow(t):
            calls.append(t)
            return sf(t)

        calls = []
        monkeypatch.setattr(checked, "clock", lambda: seconds * len(calls))
        return length(slow)

    smooth, rough = general.exponential(1).sf, lambda t: max(0, 1 - int(t * 9999) / 9999)
    assert general.solve(REBATE, taking(0.05, smooth)).saved_cost == close(1, 1e-6)
    with pytest.raises(tc.LimitError, match="too slow: 2,001 calls"):
        general.solve(REBATE, taking(0.05, rough))
    with pytest.raises(tc.LimitError, match="too slow: 6 calls took 12 seconds"):
        general.solve(REBATE, taking(2, smooth))


def test_a_length_made_in_a_loop_is_caught():
    plans = [general.solve(SHOP, length(lambda t: math.exp(-t / m))) for m in (1, 9)]  # noqa: B023
    assert plans[0].saved_cost == close(
        general.solve(SHOP, general.exponential(1)).saved_cost, 1e-6
    )
    for ask in (lambda plan: plan.mode(5, elapsed=20.5), str):
        with pytest.raises(tc.ParameterError, match=r"^length has changed"):
            ask(plans[0])


@pytest.mark.parametrize(
    "copied", [lambda p: p, copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))]
)
def test_a_plan_and_its_copies_see_that_a_law_was_altered(copied):
    plan = copied(general.solve(SHOP, stats.gamma(2, scale=0.5)))
    saved = plan.saved_cost
    plan.length.kwds["scale"] = 0.001
    with pytest.raises(tc.ParameterError, match=r"^length has changed"):
        plan.mode(20, elapsed=7.7)
    assert plan.saved_cost == saved
    assert replace(plan).saved_cost == general.solve(SHOP, plan.length).saved_cost < saved / 100


def test_a_discrete_law_keeps_the_values_that_it_had():
    lasts = stats.poisson(mu=3)
    plan, untouched = general.solve(SHOP, lasts), general.solve(SHOP, stats.poisson(3))
    lasts.kwds["mu"] = 1e-300
    assert plan.saved_cost_from(90) == untouched.saved_cost_from(90)
    assert plan.mode(20, elapsed=11.5) == untouched.mode(20, elapsed=11.5) == 1
