import math
from dataclasses import replace

import pytest
from support import close, desk, mild_model

import tempctrl as tc
from tempctrl.reproduction.cases import case


def test_simulation_tells_the_continuous_saving_from_the_printed_one():
    model = replace(case(3, 1).model.to_continuous(), fast_cost=10, holding="5*i")
    estimate = tc.simulate(model, 7, paths=1_000_000, confidence=0.999)
    assert estimate.lower < 86.440 < estimate.upper < 87.313


@pytest.mark.parametrize("seed", range(14))
def test_simulation_agrees_with_the_direct_method(seed):
    model = mild_model(seed, discounted=seed % 2)
    threshold, start = [0, 2, math.inf][seed % 3], [None, 6][seed % 4 // 2]
    policy = tc.evaluate(model, threshold)
    exact = policy.saved_cost if start is None else policy.saved_cost_from(start)
    estimate = tc.simulate(model, threshold, start=start, seed=seed, confidence=0.9999)
    assert estimate.lower <= exact <= estimate.upper


def test_the_interval_covers_as_often_as_it_says():
    model = case(7, 1).model
    estimates = [tc.simulate(model, 6, paths=500, seed=s, confidence=0.8) for s in range(200)]
    assert 140 <= sum(e.lower <= 94.91164192676 <= e.upper for e in estimates) <= 180


def test_the_interval_scales_with_the_costs():
    plain, tiny = (
        tc.simulate(desk(holding=f"{unit}*i", fast_cost=unit, control_loss_rate=1), 2, paths=99)
        for unit in (1, 1e-200)
    )
    assert tiny.standard_error == close(1e-200 * plain.standard_error)


def test_a_seed_fixes_the_answer():
    first, again, other = (tc.simulate(case(7, 1).model, 6, paths=99, seed=s) for s in (1, 1, 2))
    assert first == again != other


def test_an_impractical_or_senseless_simulation_is_refused():
    with pytest.raises(tc.LimitError, match="impractical"):
        tc.simulate(desk(control_loss_rate=1e-9), 5)
    with pytest.raises(tc.ParameterError, match="paths"):
        tc.simulate(desk(), 5, paths=1)
    with pytest.raises(tc.ParameterError, match="confidence"):
        tc.simulate(desk(), 5, confidence=95)
