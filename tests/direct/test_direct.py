import math
import random
from dataclasses import replace

import oracle
import pytest
from support import DESK_SAVING, close, desk, paper_rows, reference

import tempctrl as tc
from tempctrl.display import curves
from tempctrl.model.text import read_model


def wild_model(seed):
    """A random model from the whole stated range, with a threshold of at most a few dozen."""
    rng = random.Random(seed)
    lam = 10 ** rng.uniform(-6, 6)
    mu = lam / rng.choice([0.05, 0.5, 0.9, 0.999, 0.9999, rng.uniform(0.1, 0.99)])
    fixed = rng.choice(["slow", "fast"])
    ratio = 1 + 10 ** rng.uniform(-2, 0.7)
    model = tc.Model(
        arrival_rate=lam,
        slow_rate=mu if fixed == "slow" else mu / ratio,
        fast_rate=mu * ratio if fixed == "slow" else mu,
        control_loss_rate=lam * 10 ** rng.uniform(-9, 4),
        fast_cost=10 ** rng.uniform(-1, 6),
        holding=rng.choice(["i", "3*i", "i^2", "2*i + 0.5*i^2", "0.1*i^3", "i + 1e-6*i^5"]),
        fixed=fixed,
        discount_rate=rng.choice([0, lam * 10 ** rng.uniform(-12, 1)]),
    )
    while True:
        try:
            if not 60 < tc.solve(model).threshold < math.inf:
                return model
        except tc.LimitError:
            pass
        model = replace(model, fast_cost=model.fast_cost / 7)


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


@pytest.mark.parametrize("seed", range(80))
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
        assert ours == pytest.approx(list(map(float, exact)), rel=1e-10, abs=1e-250)
        assert all(value <= most + 1e-250 for value, most in zip(exact, top))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("unit", [60, 1e-9, 1e150, 1e-150])
def test_a_change_of_time_unit_changes_nothing(seed, unit):
    model = wild_model(seed)
    names = ["arrival_rate", "slow_rate", "fast_rate", "control_loss_rate"]
    scaled = {name: getattr(model, name) * unit for name in [*names, "fast_cost", "discount_rate"]}
    other, best = tc.solve(replace(model, holding=model.h.scaled(unit), **scaled)), tc.solve(model)
    assert (other.threshold, other.saved_cost) == (best.threshold, close(best.saved_cost))


@pytest.mark.parametrize("seed", range(40))
def test_the_series_for_a_function_agrees_with_the_closed_form(seed):
    model = wild_model(seed)
    if model.load > 0.99:
        model = replace(model, arrival_rate=0.98 * model.fixed_rate)
    best, other = tc.solve(model), tc.solve(replace(model, holding=lambda i: model.h(i)))
    assert (other.threshold, other.saved_cost) == (best.threshold, close(best.saved_cost))
    assert other.saved_cost_from(70) == close(best.saved_cost_from(70))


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


def test_a_long_elimination_keeps_ten_digits():
    model = desk(arrival_rate=13.9986, fast_cost=1e8, control_loss_rate=100)
    best, proof = tc.solve(model), tc.certify(model)
    assert best.threshold == proof.candidates[0] > 5000
    assert best.saved_cost == close(proof.lower)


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


@pytest.mark.parametrize(
    ("beta", "cost", "holding", "tied"), [(1.6, 0.9375, "i", (0, 1)), (0.75, 69, "37*i", (1, 2))]
)
def test_a_tie_goes_to_the_slow_rate_and_the_proof_reports_it(beta, cost, holding, tied):
    # The root D is 5 or 4, so everything is rational and the cost can sit exactly on the switch.
    rates = {"arrival_rate": 1, "slow_rate": 2, "fast_rate": 3, "control_loss_rate": beta}
    model = tc.Model(**rates, fast_cost=cost, holding=holding)
    assert tc.solve(model).threshold == tied[1]
    assert tc.solve(replace(model, holding=lambda i: model.h(i))).threshold == tied[1]
    proof = tc.certify(model)
    assert (proof.proved, proof.candidates) == (False, tied)
    assert str(proof).startswith("Undecided")
    assert proof.lower == close(oracle.savings(model, tied[0])[0], 1e-15)


@paper_rows
def test_intervals_prove_each_of_the_papers_rows(model, row):
    proof = tc.certify(model)
    assert proof.proved
    assert proof.candidates == (int(row["threshold"]),)
    assert proof.lower == close(row["saved"], 1e-12)
    assert 0 <= proof.upper - proof.lower <= 2 * math.ulp(proof.upper)


@pytest.mark.parametrize("seed", range(30))
def test_the_enclosure_holds_the_true_saving(seed):
    model = wild_model(seed)
    proof = tc.certify(model)
    assert proof.proved
    exact = oracle.savings(model, proof.threshold)[0]
    assert proof.lower - 1e-250 <= exact <= proof.upper + 1e-250


def test_a_proof_needs_a_polynomial():
    with pytest.raises(tc.ParameterError, match="holding must have whole powers"):
        tc.certify(desk(holding="i^1.5"))


@pytest.mark.parametrize("seed", range(30))
def test_the_threshold_changes_at_the_blackwell_rate(seed):
    model = replace(wild_model(seed), discount_rate=0)
    rate, threshold = tc.blackwell_discount_rate(model), tc.solve(model).threshold
    assert tc.solve(replace(model, discount_rate=rate * (1 - 1e-10))).threshold == threshold
    assert tc.solve(replace(model, discount_rate=rate * (1 + 1e-10))).threshold > threshold


def test_one_pass_gives_the_saving_of_every_threshold():
    best = tc.solve(desk())
    thresholds, savings = curves.by_threshold(best, best)
    assert savings == [close(tc.evaluate(desk(), t).saved_cost) for t in thresholds]
    assert max(savings) == close(DESK_SAVING)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tc.solve(desk(fast_cost=1e12)), "threshold is above the limit"),
        (lambda: tc.evaluate(desk(), 10**9), "threshold must be at most"),
        (lambda: tc.solve(desk()).saved_cost_from(10**9), "start must be at most"),
        (lambda: tc.solve(desk(holding="1e300*i^9")), "overflows"),
        (lambda: tc.solve(desk(holding="i^1.5", arrival_rate=13.999999)), "series needs more"),
        (lambda: tc.certify(desk(fast_cost=1.5e6)), "limit of proofs"),
    ],
)
def test_a_request_past_a_limit_is_refused(call, message):
    with pytest.raises(tc.LimitError, match=message):
        call()


@pytest.mark.parametrize("value", [-1, 2.5, math.nan, -math.inf, "3", None])
def test_a_bad_threshold_or_start_is_refused(value):
    with pytest.raises(tc.ParameterError, match=r"^threshold"):
        tc.evaluate(desk(), value)
    with pytest.raises(tc.ParameterError, match=r"^start"):
        tc.solve(desk()).saved_cost_from(value)


def test_a_saving_below_the_range_of_floats_is_said_to_be_tiny():
    best = tc.solve(desk(arrival_rate=1, fast_cost=2000))
    assert best.saved_cost == 0
    assert "less than 1e-300" in str(best)


@pytest.mark.parametrize("threshold", [5, 8, math.inf])
def test_the_picture_shows_the_solutions_numbers(threshold):
    policy = tc.evaluate(desk(), threshold)
    left, right = tc.plot(policy).axes
    assert left.lines[0].get_ydata()[3] == policy.saved_cost_from(3)
    assert max(right.lines[0].get_ydata()) == close(DESK_SAVING)
