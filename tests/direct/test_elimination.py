"""The equations of Chapter 9, one by one, on the repair shop that the chapter works by hand."""

import math
from dataclasses import replace
from itertools import islice

import pytest
from support import close

import tempctrl as tc
from tempctrl.direct.arithmetic import in_floats
from tempctrl.direct.elimination import Recursion

SHOP = tc.Model(
    arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1, fast_cost=800, holding="100*i"
)


@pytest.mark.parametrize(("m", "nu", "z"), [(6, 0, 6), (8, 1, 10), (2, 10 / 7, 7)])
def test_z_is_the_larger_root(m, nu, z):
    recursion = Recursion(5.0, m, nu, math.sqrt)
    assert (recursion.z, recursion.x, recursion.gap) == (close(z), close(5 / z), close(1 - 5 / z))
    assert recursion.excess == close(z - m)


def test_the_gap_to_the_root_keeps_its_digits_as_the_discount_vanishes():
    assert Recursion(5.0, 6.0, 1e-40, math.sqrt).excess == close(6e-40)


def test_a_step_and_a_sum_ahead_solve_the_shop_without_control():
    lost = Recursion(5.0, 6.0, 0.0, math.sqrt)  # δ_0(i) = 100·i, and Σ_{5/6}[Δh] = 600
    assert lost.step(300, 600) == close(400)
    assert lost.sum_ahead(300, 1200, 0.5) == close(sum(100 * (4 + n) / 2**n for n in range(60)))


@pytest.mark.parametrize("holding", ["100*i", lambda i: 100 * i])
def test_the_climb_gives_the_break_even_costs_and_halts_at_the_first_above_c(holding):
    work = in_floats(replace(SHOP, holding=holding), False, 10)
    for t, expected in enumerate([150, 3600 / 11, 11900 / 23]):
        work.climb(t)
        assert work.break_even() == close(expected)
    work.climb(10, cost=800)
    assert work.t == 4


@pytest.mark.parametrize("holding", ["i", "i^2", "2*i + i^3", "i^7"])
def test_the_closed_forms_equal_the_series(holding):
    model = replace(SHOP, holding=holding, discount_rate=0.3)
    closed, series = (
        in_floats(m, False, 10).sums for m in (model, replace(model, holding=lambda i: model.h(i)))
    )
    for ours, theirs in islice(zip(closed.rows(), series.rows()), 10):
        assert ours == pytest.approx(theirs, rel=1e-12)
    expected = series.summed_ahead(0.5, 0.5, 3)
    assert closed.summed_ahead(0.5, 0.5, 3) == pytest.approx(expected, rel=1e-12)
