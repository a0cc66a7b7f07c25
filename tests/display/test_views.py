"""How a model and a solution are shown."""

import math

import pytest
from panels import check_panel
from support import DESK_SAVING, close, desk

import tempctrl as tc


def test_models_and_solutions_display_in_a_notebook():
    assert "&lt;lambda&gt;" in desk(holding=lambda i: i)._repr_html_()
    assert "discount per period" in desk().to_discrete()._repr_html_()
    assert "451.2205" in tc.solve(desk())._repr_html_()


@pytest.mark.slow
@pytest.mark.parametrize("threshold", [5, 8, math.inf])
def test_the_picture_shows_the_solutions_numbers(threshold):
    policy = tc.evaluate(desk(), threshold)
    left, right = tc.plot(policy).axes
    check_panel(left, policy, 0)
    assert max(right.lines[0].get_ydata()) == close(DESK_SAVING)
    assert (right.get_xlabel(), right.get_title()) == ("threshold used", "By threshold")
    for line, text in zip(right.lines[1:], right.get_legend().get_texts(), strict=True):
        marked = policy if text.get_text().startswith("chosen") else tc.solve(desk())
        assert line.get_ydata()[0] == marked.saved_cost
        named, saved = text.get_text().partition(": ")[2].split(", saves ")
        assert named == str(marked.threshold).replace("inf", "never fast")
        assert float(saved) == pytest.approx(marked.saved_cost, abs=1e-4)
