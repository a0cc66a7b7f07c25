"""Every check in "Checking the claims" can fail: each has an error planted in what it reads."""

import re
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from support import ROOT

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction import cases
from tempctrl.reproduction.claims import KINDS, listed, slips, tally
from tempctrl.reproduction.items import CLAIMS, Item
from tempctrl.reproduction.verdicts import judge

CELLS = nbformat.read(ROOT / "notebooks" / CLAIMS.notebook, 4).cells
EXPECTED = {row["claim"]: row["expected"] for row in cases.read_csv("claims.csv")}
SOURCES = {
    cell.id: cell.source
    for cell in CELLS
    if {"parameters", "imports", "claims"} & set(cell.metadata.get("tags", []))
}
table_row = cache(paper.stationary_saving)


def after(name, change):
    """Spoil what a function of the notebook's returns."""
    return name, lambda real: lambda *args, **options: change(real(*args, **options))


def before(name, change):
    """Spoil the model that a function of the notebook's is given."""
    return name, lambda real: lambda m, *args, **options: real(change(m), *args, **options)


def shifted(name, field, amount):
    return after(name, lambda result: replace(result, **{field: getattr(result, field) + amount}))


def other(field, factor):
    return lambda m: replace(m, **{field: factor * getattr(m, field)})


def spoil_steps(field, change):
    def spoiled(steps):
        return [replace(v, **{field: change(getattr(v, field), v.n)}) for v in steps]

    return after("paper.iterates", spoiled)


def other_discount(m):
    return replace(m, alpha=0.015 - m.alpha)


def cheap_in_heavy_traffic(best):
    return replace(best, saved_cost=best.saved_cost * (1 - best.model.load) ** 3)


TWICE_EPSILON = 0.002
#: For each claim: the name that is spoiled, and how.
PLANTED = {
    "costs": shifted("table_row", "saved_cost", TWICE_EPSILON),
    "vanishing-discount": before("tc.evaluate", other("fast_cost", 1.001)),
    "algorithm-1": before("tc.solve", other("fast_cost", 1.001)),
    "drift": after("paper.recurrence", lambda bounds: replace(bounds, gap=1.01 * bounds.gap)),
    "convex": after("paper.olver", np.sqrt),
    "theorem-3-1": shifted("paper.value_iteration", "with_control", TWICE_EPSILON),
    "minimum": after("exact", lambda savings: savings + 1000 * np.arange(len(savings))),
    "proposition-3-1": spoil_steps("with_control", lambda values, n: np.sqrt(values)),
    "proposition-3-2": spoil_steps("fast", lambda fast, n: fast & (n < 90)),
    "lemma-3-2": spoil_steps("with_control", lambda values, n: 1.001 * values),
    "proposition-3-3": after("paper.threshold_bound", lambda pair: (pair[0] // 2, pair[1])),
    "proposition-3-4": after("tc.blackwell_discount_rate", lambda rate: 1.1 * rate),
    "section-4": shifted("table_row", "by_state", 0.0006),
    "remark-4-1": after("paper.critical_increment", lambda theta: 1.2 * theta),
    "proposition-c-1": shifted("paper.value_iteration", "without_control", 0.1),
    "remark-5-1": shifted("paper.value_iteration", "without_control", TWICE_EPSILON),
    "lemma-5-1": shifted("paper.undiscounted_saving", "by_state", TWICE_EPSILON),
    "remark-5-2": shifted("table_row", "threshold", 1),
    "proposition-5-1": shifted("paper.undiscounted_policy", "threshold", 1),
    "lemma-e-1": shifted("paper.taboo_saving", "by_state", np.nan),
    "proposition-e-1": shifted("paper.taboo_policy", "threshold", -1),
    "theorem-6-1": shifted("table_row", "saved_cost", -TWICE_EPSILON),
    "proposition-6-1": shifted("table_row", "threshold", 1),
    "theorem-6-2": shifted("table_row", "saved_cost", TWICE_EPSILON),
    "proposition-6-2": after("paper.stationary_policy", lambda p: replace(p, largest_start=5)),
    "cost-bound": before("table_row", lambda m: replace(m, holding=m.h.scaled(0.99))),
    "growth-bound": shifted("paper.contraction", "log_u", -0.001),
    "closed-forms": after("paper.relative_values", lambda values: 1.001 * values),
    "beta-advantage": after("table_row", lambda run: replace(run, iterations=10 * run.iterations)),
    "effort": before("paper.contraction", lambda m: replace(m, alpha=m.alpha**0.5)),
    "unstable": after("paper.relative_values", lambda values: values * np.nan),
    "olver": after("paper.olver", lambda values: values + TWICE_EPSILON),
    "never-used": before("paper.value_iteration", other("fast_cost", 0.9)),
    "threshold-falls": before("tc.solve", other_discount),
    "doubles": before("tc.solve", other_discount),
    "why-doubles": after("parts", lambda parts: parts[::-1]),
    "load": after("tc.solve", cheap_in_heavy_traffic),
    "why-load": after("exact", lambda savings: np.full_like(savings, savings[0])),
    "slowing": before("tc.solve", other_discount),
    "why-slowing": after("parts", lambda parts: parts[::-1]),
    "too-slow": after("tc.solve", cheap_in_heavy_traffic),
    "figures": after("captions", lambda captions: dict(list(captions.items())[1:])),
    "infinite": before("tc.solve", other("fast_cost", 0.9)),
    "largest-decrease": before("tc.solve", other("fast_cost", 0.1)),
    "why-beta": before("tc.solve", lambda m: replace(m, control_loss_rate=0.02)),
    "why-rho": before("tc.solve", lambda m: replace(m, arrival_rate=0.31)),
    "smaller": before("tc.solve", lambda m: replace(m, fixed="slow")),
    "why-smaller": after("parts", lambda parts: parts[::-1]),
    "equal": shifted("table_row", "saved_cost", TWICE_EPSILON),
    "savings": shifted("tc.solve", "saved_cost", 0.0001),
    "counts-discounted": shifted("paper.contraction", "log_u", 0.01),
    "counts": ("fit_zeta", lambda real: lambda rows, changed: real(rows)),
}


@pytest.fixture
def notebook():
    """The notebook's names, after the cells that give no verdict, with three rows of each kind."""
    names = {}
    for name, source in SOURCES.items():
        if name not in (*EXPECTED, "summary"):
            exec(source, names)
    names["tc"], names["paper"] = (
        SimpleNamespace(**{name: getattr(module, name) for name in module.__all__})
        for module in (tc, paper)
    )
    names["table_row"], names["say"] = table_row, lambda text: None
    for some in ("discounted", "queues", "lighter", "models"):
        names[some] = names[some][:3]
    return names


def verdict(claim, names):
    exec(SOURCES[claim], names)
    return names["verdicts"][claim][0]


@pytest.mark.parametrize("claim", EXPECTED)
def test_a_planted_error_changes_the_verdict(notebook, claim):
    assert verdict(claim, notebook) == EXPECTED[claim]
    notebook["first_iterations"].cache_clear()
    name, spoil = PLANTED[claim]
    module, _, name = name.rpartition(".")
    names = vars(notebook[module]) if module else notebook
    names[name] = spoil(names[name])
    assert verdict(claim, notebook) != EXPECTED[claim]


def test_a_check_with_no_tests_does_not_hold(notebook):
    notebook["verdict"]("empty", "", [], corrected=[])
    assert notebook["verdicts"]["empty"][0] == "does not hold"


def test_each_claim_has_the_label_that_the_report_links_to():
    text = "\n".join(cell.source for cell in CELLS)
    assert sorted(re.findall(r"^\(claim-(.+)\)=$", text, re.MULTILINE)) == sorted(EXPECTED)


def test_the_notebook_opens_with_its_verdicts_and_folds_its_code():
    headings = [line for cell in CELLS for line in re.findall(r"(?m)^## .+", cell.source)]
    assert headings[0] == "## The verdicts"
    for cell in CELLS:
        assert cell.cell_type != "code" or {"hide-input", "remove-cell"} & set(cell.metadata.tags)


def test_proposition_c_1_fails_at_the_papers_own_epsilon_in_four_rows(notebook):
    notebook["discounted"] = [row.model for row in cases.cases() if row.model.alpha == 0.01]
    verdict("proposition-c-1", notebook)
    assert notebook["missed"] == [f"Table {t} row {r}" for t in (1, 3) for r in (3, 5)]


def test_every_slip_belongs_to_a_claim_and_every_correction_has_a_slip():
    assert {slip["claim"] for slip in slips()} <= EXPECTED.keys()
    for claim in listed():
        assert claim["kind"] in KINDS
        assert claim["misprint"] or claim["expected"] != "holds once corrected"
        assert not (claim["misprint"] and claim["kind"] == "conjecture")


def test_the_slip_after_table_6_names_the_rates_of_rows_2_and_3():
    (slip,) = (slip for slip in slips() if slip["claim"] == "infinite")
    rates = "β = {beta}, λ = {lambda}, μ₁ = {mu1}, μ₂ = {mu2}"
    named, meant = (rates.format(**cases.case(5, row).columns) for row in (2, 3))
    assert (slip["printed"], slip["corrected"]) == (named, meant)


def test_a_tally_hides_no_verdict():
    words = ["holds", "holds", "holds once corrected", "holds in 1 of 2 cases", "missing"]
    claims = [{"kind": "remark", "verdict": word} for word in [*words, "does not hold"]]
    assert tally(claims, "remark") == (
        "2 hold, 1 holds once corrected, 1 holds in part and 2 are not confirmed"
    )


def test_a_claim_that_is_not_expected_fails(tmp_path):
    lines = [f"{claim},{expected},Seen." for claim, expected in EXPECTED.items()]
    CLAIMS.finish(tmp_path, ["claim,verdict,evidence", *lines, "new,holds,Seen."])
    assert judge(CLAIMS, tmp_path).failures == ['the claim "new" has no expected verdict']


@pytest.mark.parametrize("number", cases.FIGURES)
def test_a_panel_passes_only_with_the_row_of_its_caption(tmp_path, number):
    def failures(left, right):
        lines = ["panel,table,row,i,saved,threshold"]
        for panel, row in [("left", left), ("right", right)]:
            best = tc.solve(row.model)
            lines += [f"{panel},{row.table},{row.row},0,{best.saved_cost_from(0)},{best.threshold}"]
        item.finish(tmp_path, lines)
        return judge(item, tmp_path).failures

    item, (left, right) = Item("figure", number), (cases.case(*k) for k in cases.FIGURES[number])
    assert [row for row in cases.cases() if not failures(row, right)] == [left]
    assert [row for row in cases.cases() if not failures(left, row)] == [right]
