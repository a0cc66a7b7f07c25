"""The paper's methods against independent values: the reference rows and the direct method."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from support import close, desk, mild_model, paper_rows

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction.cases import case, cases, printed
from tempctrl.reproduction.plots import paper_figure
from tempctrl.reproduction.tables import paper_table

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


def test_the_inferred_gamma_gives_every_printed_count_of_tables_1_to_4():
    for instance in cases()[:26]:
        constants = paper.contraction(instance.model)
        k = constants.cutoff(1e-3)
        counts = str(k), str(constants.iterations(5e-4, k))
        assert counts == (printed(instance)["k"], printed(instance)["iterations"])


@seeds
@both_kinds
@epsilons
def test_the_stationary_guarantees_hold_on_random_models(seed, discounted, epsilon):
    model = mild_model(seed, discounted)
    best, result = tc.solve(model), paper.stationary_saving(model, epsilon)
    assert abs(result.saved_cost - best.saved_cost) <= epsilon
    assert not result.confirmed or result.threshold == best.threshold
    assert stationary_loss(model, paper.stationary_policy(model, epsilon)) <= epsilon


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


@seeds
def test_the_error_bound_lies_above_the_error_at_every_step(seed):
    model = mild_model(seed, True)
    constants, truth = paper.contraction(model), tc.solve(model).saved_cost_from(4)
    for step in paper.iterates(model, 200, 4):
        error = abs(step.without_control[4] - step.with_control[4] - truth)
        assert error <= 2 * constants.error_bound(step.n, 4)


def test_the_optimality_check_does_not_pass_on_too_little():
    model = case(1, 1).model
    assert not paper.discounted_saving(model, 3).confirmed  # the threshold, 5, is out of range
    assert not paper.discounted_saving(model, 10, epsilon=50).confirmed


@seeds
def test_a_policys_cost_splits_as_a_linear_system_says(seed):
    m, size = mild_model(seed, True), 400
    fast = np.arange(size) % 3 == 1  # no threshold policy
    h, keep, beta = np.array(m.h.values(size)), 1 - m.alpha, m.control_loss_rate

    def resolvent(rates, stay):
        p = np.diag(np.full(size - 1, m.arrival_rate), 1) + np.diag(rates[1:], -1)
        return np.linalg.inv(np.eye(size) - keep * (p + np.diag(stay - p.sum(axis=1))))

    fixed = resolvent(np.full(size, m.fixed_rate), 1) @ (h + m.fixed_cost)
    control = resolvent(np.where(fast, m.fast_rate, m.slow_rate), 1 - beta)
    result = paper.policy_cost(m, lambda i: i % 3 == 1, 6, 1e-4)
    exact = (control @ (h + m.fast_cost * fast))[6], (control @ fixed)[6] * keep * beta, fixed[6]
    ours = result.during, result.after, result.without_control
    assert ours == pytest.approx(exact, rel=0, abs=1e-4)


@seeds
@both_kinds
def test_the_event_operators_compose_to_the_step_and_nothing_is_truncated(seed, discounted):
    model = mild_model(seed, discounted)
    for before, after in pairwise(paper.iterates(model, 60, 10)):
        v0, v1 = paper.operators.step(model, before.without_control, before.with_control)
        assert v0 == pytest.approx(after.without_control, rel=1e-13)
        assert v1 == pytest.approx(after.with_control, rel=1e-13)
    assert (paper.value_iteration(model, 60, 300).with_control[:11] == after.with_control).all()


def check_propositions_3_1_and_3_2(model):
    runs = zip(*(paper.iterates(replace(model, alpha=model.alpha + a), 150, 40) for a in (0, 0.02)))
    earlier = None
    for step, heavier in runs:
        rises, heavier_rises = (
            np.diff([s.without_control[:41], s.with_control[:41]]) for s in (step, heavier)
        )
        rounding = 1e-13 * step.without_control[40]
        assert rises.min() >= -rounding
        assert np.diff(rises).min() >= -rounding
        assert (heavier_rises <= rises + rounding).all()
        fast = step.fast[:41]
        assert (np.sort(fast) == fast).all()
        assert (heavier.fast[:41] <= fast).all()
        if earlier:
            assert (rises >= earlier[0] - rounding).all()
            assert (fast >= earlier[1]).all()
        earlier = rises, fast


@paper_rows
def test_convexity_and_monotone_thresholds_on_the_papers_rows(model, row):
    check_propositions_3_1_and_3_2(model)


@seeds
@both_kinds
def test_convexity_and_monotone_thresholds_on_random_models(seed, discounted):
    check_propositions_3_1_and_3_2(mild_model(seed, discounted))


@seeds
@both_kinds
def test_lemma_3_2_brackets_the_increments_of_a_slow_policy(seed, discounted):
    model, n = replace(mild_model(seed, discounted), fast_cost=1e4), 12
    rises, dh = (
        np.diff(paper.value_iteration(model, n, 40).with_control),
        np.diff(model.h.values(60)),
    )
    weight = sum((1 - model.alpha) ** m for m in range(n))
    for i in range(n + 1, 41):
        assert (
            weight * dh[i - n] * (1 - 1e-9) <= rises[i - 1] <= weight * dh[i + n - 1] * (1 + 1e-9)
        )


@seeds
@both_kinds
def test_proposition_3_3_bounds_the_threshold_or_finds_it_infinite(seed, discounted):
    model = mild_model(seed, discounted)
    assert paper.has_infinite_threshold(model) == (tc.solve(model).threshold == math.inf)
    if not paper.has_infinite_threshold(model):
        n, bound = paper.threshold_bound(model)
        assert paper.value_iteration(model, n + 1, bound).threshold < bound


@pytest.mark.parametrize("alpha", [0.01, 0.005])
def test_table_5_row_3_is_never_fast_when_discounted(alpha):
    model = replace(case(5, 3).model, alpha=alpha)
    result = paper.discounted_saving(model, 5)
    assert (result.threshold, result.confirmed) == (math.inf, True)
    assert abs(result.saved_cost) <= 1e-3
    assert paper.discounted_policy(model, 5).threshold == math.inf
    with pytest.raises(tc.ParameterError, match="threshold is infinite"):
        paper.threshold_bound(model)


def test_a_policy_is_found_beyond_the_first_range():
    model = replace(case(7, 1).model, fast_cost=400)
    assert paper.undiscounted_policy(model, 3).threshold == tc.solve(model).threshold > 128


def check_constants(model):
    i = np.arange(3000)
    costs = model.fast_cost + np.array(model.h.values(3000))
    if model.alpha:
        c = paper.contraction(model)
        assert paper.drift_ratio(model, c.gamma) <= c.gamma < 1 / (1 - model.alpha)
        assert (np.log(costs) - i * math.log(c.gamma)).max() <= c.log_u
        return
    for share in (0.01, 0.5, 0.99):
        c = paper.recurrence(model, 1 + share * (paper.zeta_limit(model, taboo=True) - 1))
        assert paper.recurrence_ratio(model, c.zeta) == pytest.approx(c.eta, rel=1e-14)
        assert c.eta < 1
        assert (np.log(2 * costs) - i * math.log(c.zeta)).max() <= c.log_u
        assert math.log(2 * c.average_cost) <= c.log_u + 1e-14


@paper_rows
def test_the_drift_inequalities_and_u_m_hold_on_the_papers_rows(model, row):
    check_constants(model)


@pytest.mark.parametrize("instance", cases()[26:], ids=str)
def test_appendix_bs_formula_is_the_larger_bound_in_the_tables(instance):
    c = paper.recurrence(instance.model, paper.zeta_limit(instance.model) - 1e-9)
    assert c.u_M > 2.01 * c.average_cost  # u_M is smallest at the largest ζ


@seeds
@both_kinds
def test_the_drift_inequalities_and_u_m_hold_on_random_models(seed, discounted):
    check_constants(mild_model(seed, discounted))


@pytest.mark.parametrize("instance", cases()[26:], ids=str)
def test_olver_agrees_with_the_closed_forms(instance):
    exact = paper.relative_values(instance.model, 500)
    assert paper.olver(instance.model, 500) == pytest.approx(exact, rel=1e-12)


@seeds
def test_g_and_h_solve_the_average_cost_equation(seed):
    m = mild_model(seed, False)
    h, rho = np.array(m.h.values(400)), m.load
    g = m.fixed_cost + (1 - rho) * rho ** np.arange(400) @ h
    assert paper.average_cost(m) == close(g, 1e-12)
    d = np.diff(paper.relative_values(m, 200), prepend=0)
    assert g + m.fixed_rate * d[:-1] == pytest.approx(
        m.fixed_cost + h[:200] + m.arrival_rate * d[1:], rel=1e-11
    )


def test_the_forward_recursion_starts_well_and_ends_badly():
    model = case(5, 1).model
    assert paper.relative_values(model, 40)[40] == close(16400)
    unstable = paper.forward_recursion(model, 40)
    assert unstable[5] == close(300)
    assert abs(unstable[40] - 16400) > 16400


@pytest.mark.parametrize(
    "call",
    [
        lambda: paper.stationary_saving(replace(case(1, 1).model, alpha=1e-7)),
        lambda: paper.stationary_saving(replace(case(1, 1).model, alpha=1e-300)),
        lambda: paper.stationary_saving(desk(control_loss_rate=1e-6)),
        lambda: paper.stationary_saving(desk(arrival_rate=14 - 1e-7)),
        lambda: paper.stationary_policy(desk(control_loss_rate=1e-20)),
        lambda: paper.discounted_saving(case(1, 1).model, 10**9),
        lambda: paper.policy_cost(replace(case(1, 1).model, alpha=1e-7), 3, 3),
        lambda: paper.iterates(case(1, 1).model, 10**9, 3),
    ],
)
def test_an_impractical_request_states_its_count(call):
    with pytest.raises(tc.LimitError, match=r"needs (more than )?[0-9][0-9,e+]* iterations"):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: paper.discounted_saving(case(5, 1).model, 1), "alpha must be greater than 0"),
        (lambda: paper.undiscounted_saving(case(1, 1).model, 1), "alpha must be 0"),
        (lambda: paper_table(9), "one of Tables 1-8"),
        (lambda: paper_figure(15), "one of Figures 1-14"),
        (lambda: paper.stationary_saving(case(1, 1).model, 0), "epsilon must"),
        (lambda: paper.stationary_saving(case(1, 1).model, 1e-15), "rounding error"),
        (lambda: paper.stationary_saving(case(1, 1).model, gamma=1.5), "gamma must lie"),
        (lambda: paper.stationary_saving(case(5, 1).model, zeta=1.5), "zeta must lie"),
        (lambda: paper.stationary_saving(case(5, 1).model, gamma=1.1), "gamma is for"),
        (lambda: paper.stationary_saving(desk(holding=lambda i: i)), "declared growth bound"),
        (lambda: paper.value_iteration(desk(holding="1e300*i^50"), 9, 9), "overflows"),
    ],
)
def test_a_bad_request_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
