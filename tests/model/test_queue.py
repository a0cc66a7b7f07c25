"""A model checks its fields, and is a frozen value."""

import dataclasses
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support import desk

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


def test_a_discrete_model_needs_rates_that_sum_to_one_and_alpha_below_one():
    with pytest.raises(tc.ParameterError, match=r"must be 1, got 1\.05"):
        dataclasses.replace(case(1, 1).model, fast_rate=0.5)
    with pytest.raises(tc.ParameterError, match="alpha must be below 1"):
        dataclasses.replace(case(1, 1).model, alpha=1)


def test_a_converted_model_holds_only_its_fields():
    converted = desk().to_discrete()
    assert tc.DiscreteModel(**vars(converted)) == converted
