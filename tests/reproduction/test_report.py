"""The report can be read alone, and it really compares the counts of Tables 5-8."""

import json
import re

import pytest

from tempctrl.reproduction import verdicts
from tempctrl.reproduction.cases import case, cases, printed
from tempctrl.reproduction.claims import listed, slips
from tempctrl.reproduction.items import CLAIMS, ITEMS, Item
from tempctrl.reproduction.report import headline, markdown, outcome
from tempctrl.reproduction.tables import paper_table
from tempctrl.reproduction.verdicts import judge, summarise

pytestmark = pytest.mark.slow
TABLE_5 = Item("table", 5)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A report of every table, and of the claims with their expected verdicts."""
    folder, tables = tmp_path_factory.mktemp("run"), [i for i in ITEMS if i.kind == "table"]
    for item in tables:
        paper_table(item.number, str(folder))
    lines = [f"{claim['claim']},{claim['expected']},Seen." for claim in listed()]
    CLAIMS.finish(folder, ["claim,verdict,evidence", *lines])
    return summarise([judge(item, folder) for item in [*tables, CLAIMS]], [])


def test_the_closing_summary_is_short_and_says_what_is_not_reproduced(report):
    summary = f"{headline(report)} {outcome(report)} The report is results/report.md"
    assert report["passed"]
    assert len(summary.split()) < 70
    assert summary.startswith("Of the theorems")
    assert "are not reproduced in Tables 5-8" in summary
    assert "fit" not in summary


def test_the_report_names_the_paper_and_explains_its_model_and_rows(report):
    text = markdown(report)
    assert text.startswith(f"# Reproduction of *{report['title']}*")
    assert all(name in text for name in report["authors"])
    assert text.index("Customers arrive") < text.index("\n| Table")
    for instance, row in zip(cases(), report["rows"], strict=True):
        given = " | ".join(row["parameters"][n] for n in ("beta", "lambda", "mu1", "mu2", "c_mu2"))
        assert f"| {given} | {printed(instance)['saved']} / " in text
    kinds = re.findall(r"(?m)^### (Theorems|Numbers|Remarks)", text)
    assert kinds == ["Theorems", "Numbers", "Remarks"]


def test_each_slip_is_in_the_list_and_under_its_claim(report):
    text = markdown(report).replace("\\*", "*")
    misprints = {claim["claim"]: claim["misprint"] for claim in report["claims"]}
    assert report["slips"] == slips()
    for slip in slips():
        assert "| {place} | {printed} | {corrected} | {reason} |".format(**slip) in text
        correction = "{place}. Printed: {printed}. Corrected: {corrected}.".format(**slip)
        assert correction in misprints[slip["claim"]]
        assert f"*Correction.* {correction}" in text


def test_a_report_without_the_newer_keys_is_still_shown(report):
    old = json.loads(json.dumps(report))
    for record in [old, *old["rows"], *old["claims"]]:
        for key in ("title", "authors", "slips", "not_checked", "parameters", "kind"):
            record.pop(key, None)
    assert markdown(old) == markdown(report)


def test_equal_counts_are_reproduced(tmp_path, monkeypatch):
    k = paper_table(5, str(tmp_path))[1].last_state

    def altered(instance):
        return printed(instance) | ({"k": str(k)} if instance == case(5, 1) else {})

    monkeypatch.setattr(verdicts, "printed", altered)
    report = summarise([judge(TABLE_5, tmp_path)], [])
    cell = report["rows"][0]["cells"]["k"]
    assert (cell["verdict"], cell["required"], report["passed"]) == ("reproduced", False, True)
    assert report["summary"]["k"] == {"reproduced": 0, "required": 0}
    assert f"| {k} / {k} ✓ |" in markdown(report)
    assert "in 1 of 8 cells" in markdown(report)


@pytest.mark.parametrize("name", ["k", "iterations"])
def test_a_change_in_our_counts_fails_the_run(tmp_path, name):
    first, path = paper_table(5, str(tmp_path))[1], tmp_path / TABLE_5.files[0]
    ours = {"k": first.last_state, "iterations": first.iterations}
    changed = ours | {name: ours[name] + 1}
    old, new = (",{k},{iterations}\n".format(**counts) for counts in (ours, changed))
    path.write_text(path.read_text().replace(old, new))
    report = summarise([judge(TABLE_5, tmp_path)], [])
    assert report["failures"] == [
        f"Table 5 row 1, {name}: we reported {ours[name]}, computed {changed[name]}"
    ]
    assert f"/ {changed[name]} ≠ **changed from {ours[name]}**" in markdown(report)
