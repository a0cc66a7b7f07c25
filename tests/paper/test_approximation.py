"""Each ε-method keeps its guarantee: against the reference rows and the direct method."""

from dataclasses import replace

import pytest
from support import mild_model, paper_rows

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction.cases import case

seeds = pytest.mark.parametrize("seed", range(14))
both_kinds = pytest.mark.parametrize("discounted", [True, False])
epsilons = pytest.mark.parametrize("epsilon", [30, 1e-3])


def loss(model, policy, start):
    return tc.solve(model).saved_cost_from(start) - tc.evaluate(
        model, policy.threshold
    ).saved_cost_from(start)


def stationary_loss(model, policy):
    ours = tc.evaluate(model, policy.threshold)
    if policy.largest_start is None:
        return tc.solve(model).saved_cost - ours.saved_cost
    rho, states = model.load, range(policy.largest_start, -1, -1)
    saved = sum((1 - rho) * rho**i * ours.saved_cost_from(i) for i in states)
    return tc.solve(model).saved_cost - saved


@pytest.mark.slow
@paper_rows
def test_the_guarantees_hold_on_the_papers_rows(model, row):
    result = paper.stationary_saving(model)
    assert abs(result.saved_cost - float(row["saved"])) <= 1e-3
    assert (result.threshold, result.confirmed) == (int(row["threshold"]), True)
    saving, policy = (
        (paper.discounted_saving, paper.discounted_policy)
        if model.alpha
        else (paper.undiscounted_saving, paper.undiscounted_policy)
    )
    by_state = saving(model, 50).by_state
    for start in (0, 5, 50):
        assert abs(by_state[start] - float(row[f"saved_from_{start}"])) <= 1e-3
    assert policy(model, 5).threshold == int(row["threshold"])
    assert paper.stationary_policy(model).threshold == int(row["threshold"])


@pytest.mark.slow
@paper_rows
def test_the_appendices_hold_on_the_papers_rows(model, row):
    if model.alpha:
        saved = paper.policy_cost(model, int(row["threshold"]), 5).saved_cost
    else:
        saved = paper.taboo_saving(model, 5).saved_cost if model.load < 0.9 else None
    if saved is None:
        with pytest.raises(tc.LimitError, match=r"needs [0-9,]+ iterations"):
            paper.taboo_policy(model, 5, 1e-9)
    else:
        assert abs(saved - float(row["saved_from_5"])) <= 1e-3


@pytest.mark.slow
@seeds
@both_kinds
@epsilons
def test_the_stationary_guarantees_hold_on_random_models(seed, discounted, epsilon):
    model = mild_model(seed, discounted)
    best, result = tc.solve(model), paper.stationary_saving(model, epsilon)
    assert abs(result.saved_cost - best.saved_cost) <= epsilon
    assert not result.confirmed or result.threshold == best.threshold
    assert stationary_loss(model, paper.stationary_policy(model, epsilon)) <= epsilon


@pytest.mark.slow
@seeds
@epsilons
@pytest.mark.parametrize("method", ["discounted", "undiscounted", "taboo"])
def test_the_guarantees_from_a_state_hold_on_random_models(seed, epsilon, method):
    model = mild_model(seed, method == "discounted")
    best, result = tc.solve(model), getattr(paper, f"{method}_saving")(model, 12, epsilon)
    exact = [best.saved_cost_from(i) for i in range(13)]
    assert result.by_state == pytest.approx(exact, rel=0, abs=epsilon)
    assert not result.confirmed or result.threshold == best.threshold
    assert loss(model, getattr(paper, f"{method}_policy")(model, 12, epsilon), 12) <= epsilon


def test_theorem_6_2_also_runs_on_the_iteration_of_appendix_e():
    result = paper.stationary_saving(case(7, 1).model, taboo=True)
    assert abs(result.saved_cost - 94.91164192676) <= 1e-3


def test_the_optimality_check_does_not_pass_on_too_little():
    model = case(1, 1).model
    assert not paper.discounted_saving(model, 3).confirmed  # the threshold, 5, is out of range
    assert not paper.discounted_saving(model, 10, epsilon=50).confirmed


def test_a_policy_is_found_beyond_the_first_range():
    model = replace(case(7, 1).model, fast_cost=400)
    assert paper.undiscounted_policy(model, 3).threshold == tc.solve(model).threshold > 128
