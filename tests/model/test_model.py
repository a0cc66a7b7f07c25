import dataclasses
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support import DESK_SAVING, close, desk

import tempctrl as tc
from tempctrl.reproduction.cases import case

NUMERIC = ["arrival_rate", "slow_rate", "fast_rate", "control_loss_rate", "fast_cost"]


@pytest.mark.parametrize("name", [*NUMERIC, "discount_rate"])
@pytest.mark.parametrize("value", [-1, math.nan, math.inf, 10**400, "3", None, True, 1j])
def test_a_bad_number_is_refused_by_name(name, value):
    with pytest.raises(tc.ParameterError, match=f"^{name} must"):
        desk(**{name: value})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        *(({name: 0}, f"{name} must be greater than 0") for name in NUMERIC),
        ({"arrival_rate": 14}, "arrival_rate .* unstable"),
        ({"arrival_rate": 18, "fixed": "fast"}, "fast_rate = 18.* unstable"),
        ({"slow_rate": 18}, "slow_rate must be below fast_rate"),
        ({"fixed": "medium"}, "fixed must be 'slow' or 'fast'"),
    ],
)
def test_a_broken_assumption_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        desk(**changes)


@pytest.mark.parametrize(
    ("holding", "message"),
    [
        ("i^0.5", "convex"),
        ("i^-2", "convex"),
        ("-2*i", "sum of terms"),
        ("i^2 - i", "sum of terms"),
        ("5", "sum of terms"),
        ("", "sum of terms"),
        ("0*i", "must grow"),
        ("1e999*i", "finite"),
        ("i^1000000000", "powers from 1 to 50"),
        ("__import__('os').getcwd()", "sum of terms"),
        (5, "convex function"),
        (math.sqrt, "convex"),
        (lambda i: min(i, 1000), "convex"),
        (lambda i: i * (i - 3), "0 or greater"),
        (lambda i: i + 1, "0 in an empty queue"),
        (lambda i: 0, "without bound"),
        (lambda i: 2**i - 1, "exponential"),
        (lambda i: 1.001**i - 1, "exponential"),
        (lambda i: math.nan, "must be a number"),
        (lambda i: [0, 1, 2][i], "at i = 3"),
    ],
)
def test_a_bad_holding_cost_is_refused_with_its_cause(holding, message):
    with pytest.raises(tc.ParameterError, match=f"^holding .*{message}"):
        desk(holding=holding)


@pytest.mark.parametrize(
    "holding",
    ["6i", " 6 * I ", "i*6", "2*i+4*i", "6*i^1", "6*i**1 + 0*i^2", "0.6e+1*i", tc.linear(6)],
)
def test_spellings_of_a_holding_cost_give_one_model(holding):
    assert desk(holding=holding) == desk()


def test_coefficients_add_as_decimals():
    assert desk(holding="0.1*i + 0.2*i") == desk(holding="3*i*0.1") == desk(holding="0.3*i")


@pytest.mark.parametrize(
    "function", [np.square, lambda i: np.polyval([1, 0, 0], i), lambda i: 2 * math.comb(i, 2) + i]
)
def test_a_function_may_use_numpy_or_need_an_int(function):
    best = tc.solve(desk(holding="i^2"))
    assert tc.solve(desk(holding=function)).saved_cost == close(best.saved_cost)


@pytest.mark.parametrize("name", ["discount_rate", "control_loss_rate", "fast_rate"])
def test_rates_too_far_apart_for_a_step_are_refused(name):
    with pytest.raises(tc.LimitError, match="too small beside"):
        desk(**{name: 1e20}).to_discrete()


def test_a_declared_growth_bound_is_checked():
    with pytest.raises(tc.ParameterError, match="declared growth bound"):
        tc.convex(lambda i: i**3, scale=100, degree=2)
    with pytest.raises(tc.ParameterError, match="exactly one"):
        tc.convex(lambda i: i, scale=1)
    with pytest.raises(tc.ParameterError, match="exponent must lie"):
        tc.convex(lambda i: i, scale=1, exponent=1)


def test_any_real_number_type_is_accepted():
    model = desk(arrival_rate=np.int64(12), slow_rate=Decimal(14), fast_rate=Fraction(18))
    assert model == desk()


def test_models_are_frozen_values():
    model = desk(holding=tc.quadratic(1))
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.arrival_rate = 1
    assert pickle.loads(pickle.dumps(model)) in {model}
    assert eval(repr(model), {"Model": tc.Model}) == model
    assert pickle.loads(pickle.dumps(tc.ParameterError("a", "b"))).parameter == "a"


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


def test_a_discrete_model_needs_rates_that_sum_to_one_and_alpha_below_one():
    with pytest.raises(tc.ParameterError, match=r"must be 1, got 1\.05"):
        dataclasses.replace(case(1, 1).model, fast_rate=0.5)
    with pytest.raises(tc.ParameterError, match="alpha must be below 1"):
        dataclasses.replace(case(1, 1).model, alpha=1)


def test_models_and_solutions_display_in_a_notebook():
    assert "&lt;lambda&gt;" in desk(holding=lambda i: i)._repr_html_()
    assert "discount per step" in desk().to_discrete()._repr_html_()
    assert "451.2205" in tc.solve(desk())._repr_html_()
