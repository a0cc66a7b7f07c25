"""solve and evaluate, against reference values and an independent solution."""

import math
from dataclasses import replace

import oracle
import pytest
from support import DESK_SAVING, close, desk, paper_rows, reference
from wild import seeds, wild_model

import tempctrl as tc
from tempctrl.direct.solver import RELATIVE_ERROR
from tempctrl.display import curves
from tempctrl.model.text import read_model


@paper_rows
def test_the_papers_rows_match_the_reference(model, row):
    best = tc.solve(model)
    assert best.threshold == int(row["threshold"])
    assert best.saved_cost == close(row["saved"], 1e-11)
    for start in (0, 5, 50):
        assert best.saved_cost_from(start) == close(row[f"saved_from_{start}"], 1e-11)


@pytest.mark.parametrize("row", reference("scenarios.csv"), ids=lambda row: row["name"])
def test_awkward_scenarios_match_the_reference(row):
    best = tc.solve(read_model(row))
    assert best.threshold == float(row["expected_threshold"])
    assert best.saved_cost == close(row["expected_saved_cost"], 1e-11)
    assert best.saved_cost_from(10) == close(row["expected_saved_cost_from_10"], 1e-11)


@seeds(80, quick=2)
def test_ten_digits_hold_across_the_range_and_no_threshold_does_better(seed):
    model = wild_model(seed)
    best = tc.solve(model)
    near = 3 if best.threshold == math.inf else best.threshold
    starts = (0, near, near + 1, 200)
    top = oracle.savings(model, best.threshold, starts)
    assert best.saved_cost >= 0
    for threshold in {best.threshold, 0, max(near - 1, 0), near + 1, near + 9, math.inf}:
        policy = best if threshold == best.threshold else tc.evaluate(model, threshold)
        exact = oracle.savings(model, threshold, starts)
        ours = [policy.saved_cost, *map(policy.saved_cost_from, starts)]
        assert ours == pytest.approx(list(map(float, exact)), rel=RELATIVE_ERROR, abs=1e-250)
        assert all(value <= most + 1e-250 for value, most in zip(exact, top))


@seeds(20, quick=2)
@pytest.mark.parametrize("unit", [60, 1e-9, 1e150, 1e-150])
def test_a_change_of_time_unit_changes_nothing(seed, unit):
    model = wild_model(seed)
    names = ["arrival_rate", "slow_rate", "fast_rate", "control_loss_rate"]
    scaled = {name: getattr(model, name) * unit for name in [*names, "fast_cost", "discount_rate"]}
    other, best = tc.solve(replace(model, holding=model.h.scaled(unit), **scaled)), tc.solve(model)
    assert (other.threshold, other.saved_cost) == (best.threshold, close(best.saved_cost))


@pytest.mark.slow
def test_a_long_elimination_keeps_ten_digits():
    model = desk(arrival_rate=13.9986, fast_cost=1e8, control_loss_rate=100)
    best, proof = tc.solve(model), tc.certify(model)
    assert best.threshold == proof.candidates[0] > 5000
    assert best.saved_cost == close(proof.lower)


@pytest.mark.slow
def test_the_edge_of_the_infinite_threshold_is_decided_in_decimals():
    edge = desk(holding="0.3*i", fast_cost=4, discount_rate=0.3)  # 0.3·(18 − 14) = 0.3·4
    assert tc.solve(edge).threshold == math.inf
    assert tc.solve(replace(edge, holding=lambda i: 0.1 * i * 3)).threshold == math.inf
    inside = replace(edge, discount_rate=0.2999999999999999)
    best = tc.solve(inside)
    assert best.saved_cost == close(oracle.savings(inside, best.threshold)[0])
    assert best.saved_cost > 0
    assert tc.certify(edge).proved
    assert tc.certify(inside).proved


def test_one_pass_gives_the_saving_of_every_threshold():
    best = tc.solve(desk())
    thresholds, savings = curves.by_threshold(best, best)
    assert savings == [close(tc.evaluate(desk(), t).saved_cost) for t in thresholds]
    assert max(savings) == close(DESK_SAVING)


def test_a_saving_below_the_range_of_floats_is_said_to_be_tiny():
    best = tc.solve(desk(arrival_rate=1, fast_cost=2000))
    assert best.saved_cost == 0
    assert "less than 1e-300" in str(best)
