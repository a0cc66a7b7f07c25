"""The average cost and the relative values without control."""

import numpy as np
import pytest
from support import close, mild_model

from tempctrl import paper
from tempctrl.reproduction.cases import case, cases

seeds = pytest.mark.parametrize("seed", range(14))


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
