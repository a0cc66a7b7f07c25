"""The notebook that re-runs an experiment, with the cells that its download has."""

import csv
import json
import math
import re
import shutil
import subprocess

import nbformat
import pytest
from _ext.live.calculator import caption_fields
from _ext.notebooks import downloads
from panels import check_panel
from pypdf import PdfReader
from support import ROOT

import tempctrl as tc
from tempctrl.browser import figures
from tempctrl.errors import Refusal
from tempctrl.reproduction.items import CLAIMS, ITEMS
from tempctrl.reproduction.tables import paper_table

pytestmark = pytest.mark.slow
HEADER = "table,row,holding,K,fixed_rate,alpha,beta,lambda,mu1,mu2,c_mu2,saved,threshold\n"
#: It saves 0.8042396, with the threshold 6.
ADDED = "1,7,linear,5,slow,0.0025,0.05,0.2,0.35,0.4,10"
#: It saves 1.281706, with the threshold 6, and is quick to compute.
QUICK = "5,2,linear,5,slow,0,0.05,0.2,0.35,0.4,10"


def rerun(**parameters):
    """Run every cell with these parameters, and return the names that they leave."""
    cells = nbformat.read(ROOT / "notebooks" / "rerun-an-experiment.ipynb", 4).cells
    downloads.fold(cells)
    names = {}
    for cell in downloads.without_checks(cells):
        if cell.cell_type == "code":
            exec(compile(cell.source, f"cell {cell.id}", "exec"), names)
        if "parameters" in cell.metadata.get("tags", []):
            names |= parameters
    return names


@pytest.fixture
def sheet(tmp_path):
    def write(*lines):
        (path := tmp_path / "my_rows & more.csv").write_text(HEADER + "\n".join(lines))
        return path

    return write


def written(folder):
    (path,) = folder.glob("rerun-*.csv")
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


@pytest.mark.xdist_group("reproduce")
@pytest.mark.parametrize("item", [item for item in ITEMS if item != CLAIMS], ids=str)
def test_with_no_changes_it_writes_the_numbers_of_reproduce(item, results, tmp_path, capsys):
    rerun(item=item.name, output_dir=tmp_path)
    ours = (tmp_path / f"rerun-{item.name}.csv").read_text()
    assert ours == (results / item.files[0]).read_text()
    assert "agree with the paper" in capsys.readouterr().out


def test_a_changed_table_has_the_reference_values_and_may_never_be_fast(tmp_path):
    rerun(item="table1", alpha=0.02, output_dir=tmp_path)
    first, *_, last = written(tmp_path)
    assert float(first["saved"]) == pytest.approx(0.0005459549, abs=1e-7)
    assert (first["threshold"], last["threshold"]) == ("6", "inf")
    assert float(last["saved"]) == pytest.approx(0, abs=1e-9)


def test_a_changed_figure_has_the_reference_values():
    names = rerun(item="figure3", fast_cost=5)
    expected = [(6.879505, 3, 136.6194), (18.25812, 2, 418.9623)]
    for line, (_, curve, threshold), values in zip(names["lines"], names["panels"], expected):
        assert (line["saved"], threshold, curve[10]) == pytest.approx(values, abs=1e-4)


@pytest.mark.parametrize(
    ("number", "name", "value"),
    [
        (3, "arrival_rate", 0.3),
        (3, "slow_rate", "1/3"),
        (4, "fast_rate", 2),
        (4, "control_loss_rate", "10%"),
        (3, "holding", "2*i + 0.5*i^2"),
        (3, "alpha", "0,05"),
        (1, "alpha", 0),
        (10, "alpha", 0.05),  # never fast in the first panel
        (3, "fast_cost", 500),  # a threshold that the paper's method does not reach
    ],
)
def test_a_change_means_what_it_does_under_change_this_figure(number, name, value):
    form = caption_fields(number)
    form |= {field: str(value) for field in form if field.rpartition(".")[2] == name}
    reply = json.loads(next(figures.replies(json.dumps(form))))
    names = rerun(item=f"figure{number}", **{name: value})
    assert f"changed: {name} = " in names["figure"].get_suptitle()
    for side, ax, model in zip(figures.PANELS, names["figure"].axes, names["models"]):
        points = check_panel(ax, tc.solve(model), 0.001)
        assert list(points.values()) == pytest.approx(reply[side]["curve"][1], abs=0.001)
        assert ax.get_ylim()[1] >= 0.001  # a saving of 0 is not magnified into noise
        assert ("discounted" in ax.get_ylabel()) == (model.alpha > 0)
        assert ax.get_title() == f"h(i) = {model.h}, c = {model.fast_cost:g}"


def test_the_accuracy_and_the_last_state_can_be_changed(tmp_path):
    fine, usual = rerun(epsilon=1e-6, last_state=4, output_dir=tmp_path), rerun()
    assert fine["lines"][0]["iterations"] > usual["lines"][0]["iterations"]
    points = [(point["i"], point["threshold"]) for point in written(tmp_path)[:6]]
    assert points == [*((str(i), "6") for i in range(5)), ("0", "4")]


def test_an_added_row_keeps_its_digits_whatever_the_sheet_gives(sheet, tmp_path):
    with pytest.raises(Refusal, match=r"^Table 1 row 7, saved: given 1, computed 0\.80423"):
        rerun(rows=sheet(f"{ADDED},1,6"), output_dir=tmp_path)
    assert "$0.8042$ & $6$" in next(tmp_path.glob("rerun-*.tex")).read_text()


@pytest.mark.parametrize("results", ["1.2817,6", "1.28,", ",6", "1.281706123,6", ","])
def test_results_that_are_right_to_their_digits_pass(sheet, results):
    assert rerun(rows=sheet(f"{QUICK},{results}"))["lines"][0]["threshold"] == 6


def test_every_result_that_is_off_is_named(sheet):
    given = ["1.2818,6", "1.2817,7", "1.2800,inf", "1.2817,6"]
    lines = [f"{QUICK.replace('5,2', f'9,{n}')},{results}" for n, results in enumerate(given, 1)]
    with pytest.raises(Refusal) as failure:
        rerun(rows=sheet(*lines))
    assert re.findall(r"Table 9 row (\d), (\w+)", str(failure.value)) == [
        ("1", "saved"),
        ("2", "threshold"),
        ("3", "saved"),
        ("3", "threshold"),
    ]


def test_a_row_whose_rates_were_scaled_says_so_when_it_is_off(sheet, tmp_path):
    with pytest.raises(Refusal, match="Table 5 row 2: its rates do not sum to 1"):
        rerun(rows=sheet(f"{QUICK.replace('0.35', '0.36')},1.2817,6"), output_dir=tmp_path)
    latex = next(tmp_path.glob("rerun-*.tex")).read_text()
    assert "scaled to sum to 1" in latex
    assert "5.2 & " in latex


def test_two_holding_costs_never_share_a_file(tmp_path):
    for holding in (costs := ["i^2", "i*2", "i/2", "i + 2*i"]):
        rerun(item="table5", alpha=0.2, holding=holding, output_dir=tmp_path)
    assert len(list(tmp_path.glob("*.csv"))) == len(costs)


def test_a_changed_table_reads_back_as_rows_that_agree(tmp_path, capsys):
    rerun(item="table5", alpha=0.05, fast_rate=0.5, holding="i + 2*i^1.5", output_dir=tmp_path)
    assert "Nothing was compared" in capsys.readouterr().out
    rerun(rows=next(tmp_path.glob("*.csv")))
    assert re.search(r"(?s)\[1/4\].*\[4/4\].*agree with rerun-.*: all 8", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"item": "table9"}, "item must be table1 to table8, or figure1 to figure14"),
        ({"item": "table5", "arrival_rate": 0.34}, "Table 5 row 3: arrival_rate must be below"),
        ({"item": "table1", "alpha": 1e-6}, "Table 1 row 1: this needs .* iterations"),
        ({"alpha": 1}, "Table 5 row 2: alpha must be below 1"),
        ({"holding": 5}, "Table 5 row 2: holding must be"),
        ({"fast_cost": True}, "fast_cost must be a number"),
        ({"epsilon": 0}, "epsilon must be greater than 0"),
        ({"last_state": 2.5}, "last_state must be a whole number"),
        ({"item": "table5", "last_state": 50}, "last_state applies only to a figure"),
        ({"rows": "absent.csv"}, "cannot read absent.csv"),
    ],
)
def test_a_bad_value_is_named_and_nothing_is_written(parameters, message, tmp_path):
    with pytest.raises(Refusal, match=message):
        rerun(**parameters, output_dir=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_changed_files_say_so_and_leave_a_reproduction_alone(tmp_path, snapshot):
    paper_table(5, tmp_path)
    before = snapshot(tmp_path)
    for folder in (tmp_path, tmp_path / "tables"):
        rerun(item="table5", fast_cost=5, output_dir=folder)
    assert before.items() < snapshot(tmp_path).items()
    assert {line["table"] for line in written(tmp_path)} == {"5 (changed: fast_cost = 5)"}
    assert list(written(tmp_path)[0]) == [*HEADER.strip().split(","), "k", "iterations"]
    latex = (tmp_path / "rerun-table5-fast-cost-5.tex").read_text()
    assert "Changed: $c = 5$. These are not the paper's results." in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_with_its_labels_and_the_panels_have_no_title(sheet, tmp_path):
    other = "6,1,quadratic,1,fast,0.05,0.1,0.1,0.35,0.45,10"
    rerun(rows=sheet(QUICK, other), output_dir=tmp_path)
    assert (
        rerun(item="table5", alpha=0.05, output_dir=tmp_path)["lines"][2]["threshold"] == math.inf
    )
    rerun(item="table6", arrival_rate=0.3, output_dir=tmp_path)
    rerun(holding="i^1.5", epsilon=0.01, last_state=12, output_dir=tmp_path)
    texts = [path.read_text() for path in sorted(tmp_path.glob("*.tex"))]
    lines = [r"\documentclass{article}\usepackage{graphicx}\begin{document}", *texts]
    (tmp_path / "all.tex").write_text("\n".join([*lines, r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Output written" in log
    assert "Overfull" not in log
    assert len(set(re.findall(r"\\newlabel\{(.+?)\}", (tmp_path / "all.aux").read_text()))) == 4
    left, right = (PdfReader(path) for path in sorted(tmp_path.glob("rerun-*.pdf")))
    for panel in (left, right):
        assert "changed: holding" in panel.metadata.subject
        assert "serve fast" in (text := panel.pages[0].extract_text())
        assert not re.search("Figure|=", text)
