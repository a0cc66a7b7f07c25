"""Holding costs that are not polynomials, whose sums are added up term by term."""

from dataclasses import replace

import pytest
from support import close, desk
from wild import seeds, wild_model

import tempctrl as tc


@seeds(40, quick=10)
def test_the_series_for_a_function_agrees_with_the_closed_form(seed):
    model = wild_model(seed)
    if model.load > 0.99:
        model = replace(model, arrival_rate=0.98 * model.fixed_rate)
    best, other = tc.solve(model), tc.solve(replace(model, holding=lambda i: model.h(i)))
    assert (other.threshold, other.saved_cost) == (best.threshold, close(best.saved_cost))
    assert other.saved_cost_from(70) == close(best.saved_cost_from(70))


@pytest.mark.slow
def test_a_fractional_power_keeps_its_digits_in_heavy_traffic():
    model = desk(arrival_rate=13.9986, holding="i^2")
    nearly = replace(model, holding="i^2.000000000000001")
    assert tc.solve(nearly).saved_cost == close(tc.solve(model).saved_cost)


def test_fractional_powers_in_decimals_agree_with_powers_in_floats():
    power, function = (tc.solve(desk(holding=h)) for h in ("2*i^1.37", lambda i: 2 * i**1.37))
    assert power.saved_cost_from(500) == close(function.saved_cost_from(500), 1e-13)


def test_a_cost_that_starts_far_out_is_not_missed():
    model = desk(holding=lambda i: 1e60 * max(0, i - 1000))
    best = tc.solve(model)
    assert 0 < best.threshold < 1000
    assert best.saved_cost > 0
    beside = [tc.evaluate(model, best.threshold + step).saved_cost for step in (-1, 1)]
    assert max(beside) < best.saved_cost
