"""The forms that a holding cost may take."""

import math

import numpy as np
import pytest
from support import DESK, close, desk

import tempctrl as tc
from tempctrl.model.text import read_model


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
        ("i^2/0", "divide by 0"),
        ("1/0*i", "divide by 0"),
        ("6/i", "sum of terms"),
        ("i^(3/2)", "sum of terms"),
        ("(1/2*i^2", "sum of terms"),
        ("k$6*i", "sum of terms"),
        ("1e999*i", "finite"),
        ("i^1000000000", "powers from 1 to 50"),
        ("__import__('os').getcwd()", "sum of terms"),
        (5, "convex function"),
        (math.sqrt, "convex"),
        (lambda i: min(i, 1000), "convex"),
        (lambda i: i * (i - 3), "0 or greater"),
        (lambda i: i + 1, "0 in an empty queue"),
        (lambda i: 0, "without bound"),
        (tc.linear(0), "without bound"),
        (lambda i: np.float32(6.1 * i), "single precision"),
        (lambda i: float(np.float32(6.1 * i)), "single precision"),
        (lambda i: int(i) * np.timedelta64(6, "ns"), "duration"),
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


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "0.5*i^2") for typed in ["i^2/2", "1/2*i^2", "(1/2) i²", "3*i^2 / 6", "i^2*1/2"]),
        *((typed, "6*i") for typed in ["$6*i", "6 € * i", "R$ 6i", "6 kr*i", "i/3 + 17/3*i"]),
        ("i^3/2", "0.5*i^3"),
    ],
)
def test_a_coefficient_may_be_a_fraction_or_a_sum_of_money(typed, meant):
    assert desk(holding=typed) == read_model(DESK | {"holding": typed}) == desk(holding=meant)


def test_coefficients_add_as_decimals():
    assert desk(holding="0.1*i + 0.2*i") == desk(holding="3*i*0.1") == desk(holding="0.3*i")


@pytest.mark.parametrize(
    "function", [np.square, lambda i: np.polyval([1, 0, 0], i), lambda i: 2 * math.comb(i, 2) + i]
)
def test_a_function_may_use_numpy_or_need_an_int(function):
    best = tc.solve(desk(holding="i^2"))
    assert tc.solve(desk(holding=function)).saved_cost == close(best.saved_cost)


def test_a_declared_growth_bound_is_checked():
    with pytest.raises(tc.ParameterError, match="declared growth bound"):
        tc.convex(lambda i: i**3, scale=100, degree=2)
    with pytest.raises(tc.ParameterError, match="exactly one"):
        tc.convex(lambda i: i, scale=1)
    with pytest.raises(tc.ParameterError, match="exponent must lie"):
        tc.convex(lambda i: i, scale=1, exponent=1)


@pytest.mark.parametrize("power", [1, 2])
def test_a_coefficient_in_single_precision_is_computed_with_in_double(power):
    c = np.float32(6.1)
    best = tc.solve(desk(holding=f"{float(c)!r}*i^{power}"))
    assert tc.solve(desk(holding=lambda i: c * i**power)).saved_cost == close(best.saved_cost)
