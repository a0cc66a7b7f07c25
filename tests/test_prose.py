"""Every number in the text is one that the code computed or asserted.

This reads the stored notebooks, and runs none: nbval checks their outputs and their asserts.
book/howto/contribute.md gives the rules.
"""

import ast
import json
import random
import re
from dataclasses import replace

import pytest
from prose.cells import Evidence, evidence, idle_asserts
from prose.numerals import numbers
from prose.passages import Passage, chapter
from support import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_chapter_says_what_its_cells_found(path):
    if found := [fault for passage in chapter(path) for fault in passage.faults()]:
        pytest.fail("\n".join(f"{path.name}: {fault}" for fault in found), pytrace=False)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_assert_compares_literals_alone(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert list(idle_asserts(ast.parse(code))) == []


def test_an_assert_of_literals_is_told_from_one_of_results():
    code = ast.parse("assert round(np.exp(-3), 2) == 0.05\nassert round(loan) == 377")
    assert list(idle_asserts(code)) == ["assert round(np.exp(-3), 2) == 0.05"]


def faults(text, code="", printed="", tags=("remove-cell",)):
    cell = {"source": code, "outputs": [{"text": printed}], "metadata": {"tags": tags}}
    return list(Passage(text, evidence(cell)).faults())


@pytest.mark.parametrize(
    ("right", "wrong", "cell"),
    [
        ("It saves 521. Good.", "It saves 251. Good.", {"code": "assert round(s) == 521"}),
        ("It saves 1,470.", "It saves 1,469.", {"printed": "s = 1469.872"}),
        ("It saves 87.3.", "It saves 87.30.", {"printed": "87.3"}),
        ("It loses 35% of them.", "It loses 53% of them.", {"printed": "0.3512"}),
        (r"$400/0.995 = 402$", r"$400/0.995 = 420$", {"code": "assert x == 420"}),
        (r"$\frac{2.3}{0.0048} \approx 480$", r"$\frac{3.2}{0.0048} \approx 480$", {}),
        (r"Below $2 \cdot 10^{-6}$.", r"Below $2 \cdot 10^{-7}$.", {"code": "assert e < 2e-6"}),
        ("A threshold of 4.", "A threshold of 5.", {"code": "assert t == 4 < 5, 'old of 4'"}),
    ],
)
def test_a_number_is_held_to_its_cell(right, wrong, cell):
    assert faults(right, **cell) == []
    assert faults(wrong, **cell) != []


@pytest.mark.parametrize("heading", ["## The loan\n\n", "**Exercise 3.1.** Why? "])
@pytest.mark.parametrize("words", ["It saves «1,470» a week.", "A threshold of «4».", "«3.5%»."])
def test_a_fault_names_its_sentence_and_says_what_to_add_and_where(heading, words):
    text = heading + re.sub("[«»]", "", words)
    (fault,) = faults(text, "assert round(s) == 521")
    problem, place, remedy = fault.splitlines()
    assert problem.endswith(words)
    assert place.endswith(("under “The loan”:", "under “Exercise 3.1”:"))
    assert faults(text, remedy.strip()) == []


def test_a_quotation_vouches_only_for_what_its_assert_tests():
    assert faults("Fast from 7 jobs.", "assert t == 6, 'from 7 jobs'") != []


def test_names_are_no_numbers():
    text = "By (3.1), Theorem 6.2 and Table 5 row 3, see Chapters 11 and 12 on the M/M/1 queue."
    assert list(Passage(text, Evidence()).faults()) == []


def mistyped(number, rng):
    """The number with two of its digits swapped, or with one changed."""
    places = [at for at, sign in enumerate(number) if sign.isdigit()]
    while True:
        signs = list(number)
        if len(places) > 1 and rng.random() < 0.5:
            first = rng.randrange(len(places) - 1)
            a, b = places[first : first + 2]
            signs[a], signs[b] = signs[b], signs[a]
        else:
            signs[rng.choice(places)] = rng.choice("0123456789")
        if (typed := "".join(signs)) != number and not re.match(r"0[\d,{]", typed):
            return typed


def caught(trials, seed, digits=range(2, 20)):
    """How many numbers, changed one at a time at random, make a passage fail."""
    passages = [p for path in NOTEBOOKS for p in chapter(path)]
    places = [
        (passage, *number.span)
        for passage in passages
        for number in numbers(passage.text)
        if sum(map(str.isdigit, passage.text[slice(*number.span)])) in digits
    ]
    rng, count = random.Random(seed), 0
    for passage, start, end in rng.choices(places, k=trials):
        text = passage.text
        changed = text[:start] + mistyped(text[start:end], rng) + text[end:]
        count += any(replace(passage, text=changed).faults())
    return count


@pytest.mark.slow
def test_nineteen_in_twenty_mistyped_numbers_are_caught():
    assert caught(1000, seed=1) >= 950
