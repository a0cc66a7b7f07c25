"""When the threshold is infinite, and its bound when it is not."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import mild_model

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction.cases import case

seeds = pytest.mark.parametrize("seed", range(14))
both_kinds = pytest.mark.parametrize("discounted", [True, False])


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
