"""certify: the threshold proved, and the saving enclosed."""

import math
from dataclasses import replace

import oracle
import pytest
from support import close, desk, paper_rows
from wild import seeds, wild_model

import tempctrl as tc


@paper_rows
def test_intervals_prove_each_of_the_papers_rows(model, row):
    proof = tc.certify(model)
    assert proof.proved
    assert proof.candidates == (int(row["threshold"]),)
    assert proof.lower == close(row["saved"], 1e-12)
    assert 0 <= proof.upper - proof.lower <= 2 * math.ulp(proof.upper)


@seeds(30, quick=2)
def test_the_enclosure_holds_the_true_saving(seed):
    model = wild_model(seed)
    proof = tc.certify(model)
    assert proof.proved
    exact = oracle.savings(model, proof.threshold)[0]
    assert proof.lower - 1e-250 <= exact <= proof.upper + 1e-250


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


def test_a_proof_needs_a_polynomial():
    with pytest.raises(tc.ParameterError, match="holding must have whole powers"):
        tc.certify(desk(holding="i^1.5"))
