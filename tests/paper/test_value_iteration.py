"""Algorithm 1: its step, its error bound and the shape of its iterates."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from support import mild_model, paper_rows

import tempctrl as tc
from tempctrl import paper

seeds = pytest.mark.parametrize("seed", range(14))
both_kinds = pytest.mark.parametrize("discounted", [True, False])


@seeds
def test_the_error_bound_lies_above_the_error_at_every_step(seed):
    model = mild_model(seed, True)
    constants, truth = paper.contraction(model), tc.solve(model).saved_cost_from(4)
    for step in paper.iterates(model, 200, 4):
        error = abs(step.without_control[4] - step.with_control[4] - truth)
        assert error <= 2 * constants.error_bound(step.n, 4)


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


@pytest.mark.slow
@paper_rows
def test_convexity_and_monotone_thresholds_on_the_papers_rows(model, row):
    check_propositions_3_1_and_3_2(model)


@pytest.mark.slow
@seeds
@both_kinds
def test_convexity_and_monotone_thresholds_on_random_models(seed, discounted):
    check_propositions_3_1_and_3_2(mild_model(seed, discounted))
