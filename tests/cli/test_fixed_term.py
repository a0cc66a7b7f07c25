"""``tempctrl solve --fixed-term``."""

import json

import pytest
from samples import flags
from support import close, desk

from tempctrl import general


def answer(command, **changes):
    return json.loads(command(*flags(**changes), "--fixed-term", "--json")[1])


@pytest.mark.slow
@pytest.mark.parametrize(("fixed", "fast"), [("slow", 1), ("fast", 0)])
def test_the_json_is_the_general_solvers_plan_for_a_term_of_one_over_the_rate(command, fixed, fast):
    plan = general.solve(general.Queue.from_model(desk(fixed=fixed)), general.fixed(40))
    found = answer(command, fixed=fixed, start=3, price=400)
    assert (found["term"], found["saved_cost"]) == (40, close(plan.saved_cost))
    assert found["net_gain"] == close(plan.saved_cost_from(3) - 400)
    first, *later = found["thresholds"]
    assert first == {"time_left": 40, "threshold": found["threshold"]}
    assert later
    for step in found["thresholds"]:
        t, elapsed = step["threshold"], 40 - step["time_left"] + 1e-3
        assert (plan.mode(t, elapsed), plan.mode(t + 1, elapsed)) == (1 - fast, fast)


def test_the_sentences_say_how_the_threshold_moves_with_the_time_left(command):
    text = command(*flags(price=453), "--fixed-term")[1]
    assert "Control lasts exactly 40 time units." in text
    assert "from 5 to 4 with 1.8 time units left" in text
    assert "offer is worth taking" in text  # for a random length it is not
    assert "random" not in text


def test_never_fast_is_null(command):
    found = answer(command, discount_rate=5)
    assert (found["saved_cost"], found["threshold"]) == (0, None)


@pytest.mark.slow
@pytest.mark.parametrize("discount_rate", [0, 5])
def test_the_plan_is_drawn(command, tmp_path, discount_rate):
    command(*flags(plot=tmp_path / "a.svg", discount_rate=discount_rate), "--fixed-term")
    assert "As the term runs out" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*flags(), "--certify"], "--certify cannot be combined with --fixed-term"),
        (flags(threshold=0), "--threshold cannot be combined with --fixed-term"),
        (["sweep", "--example"], "--example cannot be combined with --fixed-term"),
        (flags(control_loss_rate=1e-12), "the limit is"),
    ],
)
def test_what_a_fixed_term_cannot_do_is_refused_in_one_line(command, words, message):
    status, out, err = command(*words, "--fixed-term")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
