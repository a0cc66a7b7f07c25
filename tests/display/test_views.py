"""How a model and a solution are shown."""

import math

import pytest
from support import DESK_SAVING, close, desk

import tempctrl as tc


def test_models_and_solutions_display_in_a_notebook():
    assert "&lt;lambda&gt;" in desk(holding=lambda i: i)._repr_html_()
    assert "discount per step" in desk().to_discrete()._repr_html_()
    assert "451.2205" in tc.solve(desk())._repr_html_()


@pytest.mark.slow
@pytest.mark.parametrize("threshold", [5, 8, math.inf])
def test_the_picture_shows_the_solutions_numbers(threshold):
    policy = tc.evaluate(desk(), threshold)
    left, right = tc.plot(policy).axes
    assert left.lines[0].get_ydata()[3] == policy.saved_cost_from(3)
    assert max(right.lines[0].get_ydata()) == close(DESK_SAVING)
