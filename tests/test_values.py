"""The pages that have no cells give their numbers by name, and the README's are the code's."""

import json
import re
import tomllib
from decimal import Decimal

import pytest
from _ext import values
from prose.numerals import numbers, sentence
from support import ROOT

from tempctrl.direct import solver
from tempctrl.general.stepping import accuracy, work
from tempctrl.reproduction import claims
from tempctrl.reproduction.cases import cases

NAME = re.compile(r"\{\{\s*(\w+)\s*\}\}")
REPORT = ROOT / "_build" / "reproduction" / "report.json"


def source(page):
    return (ROOT / f"{page}.md").read_text("utf-8")


@pytest.fixture(scope="module")
def named():
    if not REPORT.exists():
        pytest.skip("the book is not built; run make book")
    return values.named(ROOT, json.loads(REPORT.read_text("utf-8")))


@pytest.mark.parametrize("page", values.PAGES)
def test_a_page_without_cells_types_no_number(page):
    text = NAME.sub("N", source(page))
    if typed := [sentence(text, number.span) for number in numbers(text)]:
        advice = (
            f"In {page}.md, write {{{{ a_name }}}} for each number below. Compute a_name in "
            "book/_ext/values/, or print `a_name = …` in a chapter's cell that is tagged results."
        )
        pytest.fail("\n".join([advice, *typed]), pytrace=False)


@pytest.mark.slow
def test_every_name_on_a_page_has_a_value(named):
    used = {name for page in values.PAGES for name in NAME.findall(source(page))}
    assert len(used) > 20
    assert used - named.keys() == set()


def test_a_named_result_is_what_its_cell_printed(tmp_path):
    cells = [
        {"metadata": {"tags": tags}, "outputs": [{"text": ["gain = 21%\n", f"loan = {loan}\n"]}]}
        for tags, loan in [(["remove-cell", "results"], "1,470"), (["remove-cell"], "3")]
    ]
    (tmp_path / "a.ipynb").write_text(json.dumps({"cells": cells}), "utf-8")
    assert list(values.notebooks.results(tmp_path)) == [{"gain": "21%", "loan": "1,470"}]


def test_the_numbers_of_the_readme_are_those_of_the_code():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    chapters = values.notebooks.results(ROOT / "notebooks")
    results = {name: value for part in chapters for name, value in part.items()}
    theorems = [claim["expected"] for claim in claims.listed() if claim["kind"] == "theorem"]
    rows = [row.model for row in cases()]
    figures = {
        "the oldest Python": project["requires-python"].lstrip(">="),
        "the error of solve": solver.RELATIVE_ERROR,
        "its largest threshold": solver.MAX_STATE,
        "the error of general.solve": accuracy.RELATIVE_ERROR,
        "its changes of mode": work.MAX_CHANGES,
        "the paper's rows": len(rows),
        "its discounted rows": sum(model.alpha > 0 for model in rows),
        "the theorems": len(theorems),
        "those that hold": theorems.count("holds"),
        "those that hold once corrected": theorems.count("holds once corrected"),
        **{name: float(results[name].rstrip("%")) / 100 for name in results if "term_gain" in name},
    }
    typed = {number.value for number in numbers(source("README"))}
    assert typed == {Decimal(str(value)) for value in figures.values()}, (
        f"README.md and this test must give the same figures: {figures}"
    )
