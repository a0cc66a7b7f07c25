"""The drift inequalities and the bound u_M hold for the constants that are used."""

import math

import numpy as np
import pytest
from support import mild_model, paper_rows

from tempctrl import paper
from tempctrl.reproduction.cases import cases

seeds = pytest.mark.parametrize("seed", range(14))
both_kinds = pytest.mark.parametrize("discounted", [True, False])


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
