"""The package's side of the live pages, which needs no browser."""

import json

import pytest
from support import DESK, close

from tempctrl import paper
from tempctrl.browser import calculator, figures
from tempctrl.reproduction.cases import EPSILON, FIGURES, case
from tempctrl.reproduction.plots import LAST_STATE


def figure(number, changes=()):
    form = figures.form_texts(*(case(*key).model for key in FIGURES[number])) | dict(changes)
    [reply] = figures.replies(json.dumps(form))
    return json.loads(reply)


@pytest.mark.parametrize("number", FIGURES)
def test_the_two_panels_of_a_figure_differ_in_their_costs_alone(number):
    left, right = (case(*key).model for key in FIGURES[number])
    for name in (*figures.RATES, "alpha", "fixed"):
        assert getattr(left, name) == getattr(right, name)
    assert "division" not in figure(number)


def test_the_faint_curve_is_the_one_that_the_papers_method_draws():
    theirs = paper.undiscounted_saving(case(*FIGURES[9][0]).model, LAST_STATE, EPSILON)
    assert figure(9)["left"]["curve"][1] == pytest.approx(theirs.by_state.tolist(), abs=EPSILON)


def test_rates_in_another_scale_give_the_same_figure_even_at_a_tie():
    tie = {"left.fast_cost": "10"}  # exactly the price at which the fast rate is never of use
    scaled = figure(6, tie | dict(zip(figures.RATES, ["3.1", "3.3", "3.4", "0.2"])))
    assert scaled["division"].startswith("The four rates sum to 10, not 1")
    assert scaled["left"]["threshold"] == "∞ (never fast)"
    assert all(scaled[panel] == figure(6, tie)[panel] for panel in figures.PANELS)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("arrival_rate", "0.5", "slow_rate = 0.35) or the queue is unstable, got 0.5"),
        ("control_loss_rate", "", "is missing"),
        ("fast_rate", "quick", "must be a number"),
        ("slow_rate", "-1", "greater than 0"),
        ("alpha", "1", "below 1"),
        ("alpha", "nan", "finite"),
        ("left.fast_cost", "0", "greater than 0"),
        ("right.holding", "sqrt(i)", "a sum of terms"),
    ],
)
def test_a_message_goes_to_its_field_and_quotes_what_was_typed(name, text, words):
    reply = figure(1, {name: text})
    assert list(reply["problems"]) == [name]
    assert words in reply["problems"][name]
    assert "python" not in reply


def test_a_limit_is_reported_in_its_own_panel():
    reply = figure(3, {"right.holding": "1e308*i^2"})
    assert "overflows" in reply["right"]["refusal"]
    assert reply["left"] == figure(3)["left"]


@pytest.mark.slow
def test_the_python_draws_exactly_the_same_curves(drawn_by):
    reply = figure(8, {"arrival_rate": "0.29", "right.fast_cost": "7", "alpha": ""})
    assert drawn_by(reply["python"]) == [reply[panel]["curve"][1] for panel in figures.PANELS]


def with_fixed_term(**changes):
    form = {name: str(value) for name, value in (DESK | changes).items()} | {"fixed_term": "1"}
    parts = map(json.loads, calculator.replies(json.dumps(form)))
    return {name: part[name] for part in parts for name in part}


def test_the_chart_by_term_has_the_answer_in_its_middle():
    reply = with_fixed_term()
    terms, savings = reply["length"]
    assert (terms[0], terms[4], terms[8]) == pytest.approx((0.4, 40, 4000))
    assert savings[4] == close(reply["answer"]["saved_cost"], 1e-6)


def test_a_fixed_term_that_is_never_fast_has_no_plan_to_draw():
    reply = with_fixed_term(discount_rate=5)
    assert reply["answer"]["threshold"] == "∞ (never fast)"
    assert reply["plan"] == [[], []]
    assert set(reply["queue"][1]) == {0}
