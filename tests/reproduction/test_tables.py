"""The tables as people see them."""

import re
import shutil
import subprocess

import pytest

from tempctrl.reproduction import tables
from tempctrl.reproduction.cases import printed
from tempctrl.reproduction.tables import paper_table


def test_a_summary_has_the_parameters_saving_and_threshold_and_says_that_they_agree():
    summary = paper_table(5).summary()
    assert list(summary["parameters"]) == ["β", "λ", "μ₁", "μ₂", "c"]
    assert list(summary["parameters"].loc[3]) == ["0.02", "0.31", "0.33", "0.34", "10"]
    assert list(summary["load", "ρ"]) == ["0.29", "0.57", "0.94", "0.94"]
    assert summary["ours = the paper's"].loc[3].to_dict() == {"saved": "1469.872", "threshold": "4"}


@pytest.mark.parametrize("wrong", [{"saved": "0.0118"}, {"threshold": "6"}])
def test_a_summary_says_when_one_cell_is_not_the_papers(monkeypatch, wrong):
    monkeypatch.setattr(
        tables, "printed", lambda row: printed(row) | (wrong if row.row == 1 else {})
    )
    assert list(paper_table(5).summary()["NOT the paper's"].loc[1]) == ["0.0119", "5"]


def test_the_full_comparison_marks_the_counts_and_labels_the_fit():
    table = paper_table(5)
    assert list(table.beside_printed().loc[1].items())[:5] == [
        ("saved", "0.0119 = 0.0119"),
        ("threshold", "5 = 5"),
        ("k", "15 ≠ 17"),
        ("iterations", "254 ≠ 208"),
        ("by a fit", "15, 254"),
    ]
    assert "do not reproduce the printed ones" in table.latex()
    assert "fit" not in table.latex()
    assert not re.search(r"\\caption\{Table", table.latex())


def test_an_unknown_table_is_refused():
    with pytest.raises(ValueError, match="one of Tables 1-8"):
        paper_table(9)


@pytest.mark.slow
@pytest.mark.xdist_group("reproduce")
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("size", ["10pt", "11pt", "12pt"])
def test_the_latex_fits_a_plain_article(results, tmp_path, size):
    texts = [(results / f"tables/table{n}.tex").read_text() for n in range(1, 9)]
    lines = [rf"\documentclass[{size}]{{article}}", r"\begin{document}", *texts, r"\end{document}"]
    (tmp_path / "all.tex").write_text("\n".join(lines))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Output written" in log
    assert "Overfull" not in log
