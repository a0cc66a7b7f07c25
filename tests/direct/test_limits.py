"""What the direct method refuses."""

import math
from functools import partial

import pytest
from support import desk

import tempctrl as tc

slow = partial(pytest.param, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        slow(lambda: tc.solve(desk(fast_cost=1e12)), "threshold is above the limit"),
        (lambda: tc.evaluate(desk(), 10**9), "threshold must be at most"),
        (lambda: tc.solve(desk()).saved_cost_from(10**9), "start must be at most"),
        (lambda: tc.solve(desk(holding="1e300*i^9")), "overflows"),
        (lambda: tc.solve(desk(holding="i^1.5", arrival_rate=13.999999)), "series needs more"),
        slow(lambda: tc.certify(desk(fast_cost=1.5e6)), "limit of proofs"),
    ],
)
def test_a_request_past_a_limit_is_refused(call, message):
    with pytest.raises(tc.LimitError, match=message):
        call()


@pytest.mark.parametrize("value", [-1, 2.5, math.nan, -math.inf, "3", None])
def test_a_bad_threshold_or_start_is_refused(value):
    with pytest.raises(tc.ParameterError, match=r"^threshold"):
        tc.evaluate(desk(), value)
    with pytest.raises(tc.ParameterError, match=r"^start"):
        tc.solve(desk()).saved_cost_from(value)
