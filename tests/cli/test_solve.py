"""``tempctrl solve``."""

import json
import shlex

import pytest
from samples import flags
from support import DESK_SAVING, close, desk

import tempctrl as tc
from tempctrl.cli import solve


def test_json_answers_every_question(command):
    _, out, _ = command(*flags(threshold=8, start=10, price=415), "--certify", "--json")
    answer, own = json.loads(out), tc.evaluate(desk(), 8)
    assert (answer["threshold"], answer["saved_cost"]) == (8, own.saved_cost)
    assert answer["optimal"] == {"threshold": 5, "saved_cost": close(DESK_SAVING)}
    assert answer["saved_cost_from_start"] == own.saved_cost_from(10)
    assert answer["worth_taking"]  # from 10 customers, though not from the stationary queue
    assert answer["certificate"]["proved"]
    assert answer["certificate"]["lower"] == close(DESK_SAVING)


def test_never_fast_is_null_in_json_and_said_in_words(command):
    assert json.loads(command(*flags(discount_rate=5), "--json")[1]) == {
        "saved_cost": 0,
        "threshold": None,
    }
    assert "never serve fast" in command(*flags(discount_rate=5))[1]


@pytest.mark.slow
def test_a_users_rule_is_valued_even_if_the_best_is_past_the_limit(command):
    answer = json.loads(command(*flags(fast_cost=1e9, threshold=5), "--json")[1])
    assert (answer["optimal"], answer["threshold"]) == (None, 5)


def test_a_poor_rule_and_a_dear_offer_are_called_so(command):
    assert "this policy loses" in command(*flags(threshold=0))[1]
    assert "not worth taking: you lose 48.779" in command(*flags(price=500))[1]


def test_the_example_in_the_help_gives_what_it_says(command):
    example = next(p for p in solve.EXAMPLE.split("\n\n") if p.lstrip().startswith("tempctrl"))
    _, out, _ = command(*shlex.split(example.replace("\\\n", ""))[1:])
    for claim in ("451.22", "with 6 or more"):
        assert claim in out
        assert claim in command("solve", "--help")[1]


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_the_plot_is_written(command, tmp_path, suffix, magic):
    assert command(*flags(plot=tmp_path / f"a.{suffix}"))[0] == 0
    assert [path.read_bytes()[:4] for path in tmp_path.iterdir()] == [magic]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"arrival_rate": 15}, "arrival_rate must be below the fixed rate"),
        ({"slow_rate": 19}, "slow_rate must be below fast_rate"),
        ({"fast_cost": "-1e3"}, "fast_cost must be greater than 0"),
        ({"fast_cost": "-inf"}, "fast_cost must be a finite number"),
        ({"fast_cost": "1,500"}, "fast_cost is ambiguous"),
        ({"control_loss_rate": "nan"}, "control_loss_rate must be a finite number"),
        ({"fast_rate": "quick\nly"}, "fast_rate must be a number"),
        ({"holding": "-i"}, "holding must be a sum of terms"),
        ({"holding": "i^0.5"}, "holding must be convex"),
        ({"fixed": "both"}, "fixed must be 'slow' or 'fast'"),
        ({"discount_rate": ""}, "discount_rate must be given a value"),
        ({"start": 1.5}, "start must be a whole number"),
        ({"start": 1e300}, "start must be at most"),
        ({"threshold": -1}, "threshold must be a whole number"),
        ({"price": "nan"}, "price must be a finite number"),
        ({"plot": "a.txt"}, "plot must end in"),
        ({"plot": "no/such/folder/a.png"}, "folder: No such file"),
        pytest.param({"fast_cost": 1e15}, "above the limit", marks=pytest.mark.slow),
        ({"colour": "red"}, "unrecognized arguments: --colour"),
    ],
)
def test_bad_input_gets_one_line(command, changes, message):
    status, out, err = command(*flags(**changes))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_one_sentence_says_that_the_length_was_taken_as_random(command):
    assert "taken as random (exponential, with mean 40)" in command(*flags())[1].splitlines()[-1]
