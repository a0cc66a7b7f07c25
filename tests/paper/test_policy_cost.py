"""Appendix C's cost of a given policy."""

import numpy as np
import pytest
from support import mild_model

from tempctrl import paper

seeds = pytest.mark.parametrize("seed", range(14))


@pytest.mark.slow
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
