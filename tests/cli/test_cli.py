import json
import shlex
import subprocess
import sys

import pytest
from support import DESK, DESK_SAVING, ROOT, close, desk

import tempctrl as tc
from tempctrl.cli import solve
from tempctrl.model.text import read_number


def flags(**changes):
    pairs = (DESK | changes).items()
    return ["solve", *(w for k, v in pairs for w in (f"--{k.replace('_', '-')}", str(v)))]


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
        ({"plot": "no/such/folder/a.png"}, "no/such/folder/a.png"),
        ({"fast_cost": 1e15}, "above the limit"),
        ({"colour": "red"}, "unrecognized arguments: --colour"),
    ],
)
def test_bad_input_gets_one_line(command, changes, message):
    status, out, err = command(*flags(**changes))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,025", 0.025),
        ("1.500", 1.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234,567", 1234567),
        ("12\u202f500,5", 12500.5),
        ("1'250", 1250),
        ("2,5 %", 0.025),
        ("€ 40", 40),
        ("1,5E-3", 0.0015),
        ("−3", -3),
    ],
)
def test_numbers_are_read_as_people_write_them(text, value):
    assert read_number("x", text) == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "1 2", "1_000", "0x10", "1/40", "12 hours", "%", "1.2.3", "10⁴", "40¹"]
)
def test_other_text_is_not_guessed_at(text):
    with pytest.raises(tc.ParameterError):
        read_number("x", text)


def bare(*words):
    """Run the command with the standard library alone."""
    argv = [sys.executable, "-S", "-m", "tempctrl", *map(str, words)]
    return subprocess.run(argv, cwd=ROOT, capture_output=True, text=True)


def test_solving_and_sweeping_need_the_standard_library_alone():
    assert json.loads(bare(*flags(), "--json").stdout)["saved_cost"] == close(DESK_SAVING)
    assert "451.2205" in bare("sweep", "tempctrl/sheets/example.csv").stdout


def test_a_missing_dependency_says_what_to_install(tmp_path):
    assert bare(*flags(), "--certify").stderr.endswith("pip install mpmath\n")
    result = bare("reproduce", "--out", tmp_path)
    assert result.returncode == 2
    assert result.stderr.endswith("papermill ipykernel\n")
