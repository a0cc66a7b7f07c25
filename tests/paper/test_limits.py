"""What the paper's methods refuse, and how they say so."""

from dataclasses import replace

import pytest
from support import desk

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction.cases import case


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
