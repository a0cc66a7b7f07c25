"""The conversions between continuous and discrete time."""

import dataclasses

import pytest
from support import DESK_SAVING, close, desk

import tempctrl as tc
from tempctrl.reproduction.cases import case


def test_uniformisation_preserves_the_saving_both_ways():
    model = desk(discount_rate=1e-5)
    step = model.to_discrete()
    assert step.alpha == close(1e-5 / 44.02501)
    assert step.fast_cost == close(40 / 44.02501)
    assert tc.solve(step).saved_cost == close(451.0163731313)
    assert step.to_continuous(44.025).discount_rate == close(1e-5)
    assert tc.solve(desk(holding=lambda i: 6 * i).to_discrete()).saved_cost == close(DESK_SAVING)


def test_unscaled_cost_rates_save_one_minus_alpha_times_the_printed_value():
    model = dataclasses.replace(case(3, 1).model.to_continuous(), fast_cost=10, holding="5*i")
    assert tc.solve(model).saved_cost == close(0.99 * 87.31281715391)


@pytest.mark.parametrize("name", ["discount_rate", "control_loss_rate", "fast_rate"])
def test_rates_too_far_apart_for_a_step_are_refused(name):
    with pytest.raises(tc.LimitError, match="too small beside"):
        desk(**{name: 1e20}).to_discrete()


@pytest.mark.parametrize("alpha", [0.9, 0.999999, 0.999999999999])
def test_a_discount_near_one_loses_no_digits(alpha):
    model = dataclasses.replace(case(3, 1).model, holding="i^2", fast_cost=1 - alpha, alpha=alpha)
    assert tc.solve(model).saved_cost == close(tc.certify(model).lower)
