"""What a full run writes."""

import base64
import csv
import json
import signal

import nbformat
import psutil
import pypdf
import pytest
import yaml
from support import ROOT, close, reference

from tempctrl.reproduction.cases import read_csv
from tempctrl.reproduction.items import ITEMS, NOTEBOOKS
from tempctrl.targets import STOPS

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("reproduce")]


def test_a_run_writes_every_file_and_keeps_the_users_own(results, snapshot):
    files = {name for item in ITEMS for name in item.files} | {"report.md", "report.json"}
    files |= {f"notebooks/{name}" for name in NOTEBOOKS}
    assert len(files) == 8 * 2 + 14 * 3 + 1 + 2 + 3
    assert set(snapshot(results)) == files | {"tables/mine.txt"}
    assert not list(results.rglob(".*"))
    manifest = yaml.safe_load((ROOT / "codecheck.yml").read_text())["manifest"]
    assert {item["file"].removeprefix("_build/reproduction/") for item in manifest} < files


def test_the_tables_hold_computed_values_at_full_precision(results):
    files = [(results / f"tables/table{n}.csv").read_text().splitlines() for n in range(1, 9)]
    assert files[0][0] == (ROOT / "tempctrl/reproduction/printed.csv").read_text().split()[0]
    rows = [row for lines in files for row in csv.DictReader(lines)]
    for row, truth in zip(rows, reference("paper_rows.csv"), strict=True):
        assert float(row["saved"]) == pytest.approx(float(truth["saved"]), rel=0, abs=1e-6)
        assert row["threshold"] == truth["threshold"]
    assert "& 87.313 & 7 & 14 & 2216" in (results / "tables/table3.tex").read_text()


def test_the_report_has_a_verdict_and_a_proof_for_every_row(results):
    report = json.loads((results / "report.json").read_text())
    assert (report["format"], report["passed"], "only" in report) == (1, True, False)
    assert [s["reproduced"] for s in report["summary"].values()] == [42, 42, 26, 26]
    assert [figure["verdict"] for figure in report["figures"]] == ["regenerated"] * 14
    assert "numpy" in report["versions"]
    for row, truth in zip(report["rows"], reference("paper_rows.csv"), strict=True):
        assert (row["proof"], row["confirmed"]) == ("proved", True)
        assert row["exact"] == close(truth["saved"])


def test_the_32_fitted_counts_are_reconstructed_and_not_reproduced(results):
    rows = json.loads((results / "report.json").read_text())["rows"]
    fitted = [cell for row in rows for cell in row["cells"].values() if "reconstructed" in cell]
    assert fitted == [row["cells"][name] for row in rows[26:] for name in ("k", "iterations")]
    for cell in fitted:
        assert cell["reconstructed"] == int(cell["printed"]) != cell["computed"]
        assert (cell["verdict"], cell["required"]) == ("not reproduced", False)
    text = (results / "report.md").read_text("utf-8")
    assert "Ours equal the printed ones in 0 of 32 cells." in text
    assert "A fit gives the printed number in 32 of 32 cells." in text
    assert len({row["fitted_zeta"] for row in rows[26:]}) == 4


def test_the_report_opens_with_a_line_for_each_table(results):
    glance = (results / "report.md").read_text("utf-8").split("\n## ")[2]
    assert "In 14 of 14 figures" in glance
    assert glance.count("\n| Table ") == 1 + 8
    assert "2: speeding up, discounted, quadratic cost | 8/8 ✓ | 8/8 ✓ | 8/8 ✓ | 16/16 ✓" in glance
    assert "7: slowing down, undiscounted, linear cost | 4/4 ✓ | 4/4 ✓ | 4/4 ✓ | 0/8 ✗" in glance


def test_the_report_has_the_verdict_and_the_evidence_of_every_claim(results):
    claims = json.loads((results / "report.json").read_text())["claims"]
    assert [claim["claim"] for claim in claims] == [row["claim"] for row in read_csv("claims.csv")]
    text = (results / "report.md").read_text("utf-8")
    for claim in claims:
        assert f"**{claim['place']}: {claim['expected']}.**" in text
        assert f"that {claim['says']}.\n  - *We find.* {claim['evidence']}\n" in text


def test_every_pdf_embeds_its_fonts_as_truetype(results):
    for number in range(1, 15):
        page = pypdf.PdfReader(results / f"figures/figure{number:02d}.pdf").pages[0]
        assert f"Figure {number}:" in page.extract_text()
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]


def test_the_saved_chapters_show_each_figure_once(results, snapshot):
    cells = [c for name in NOTEBOOKS for c in nbformat.read(results / "notebooks" / name, 4).cells]
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    shown = [base64.b64decode(data["image/png"]) for data in outputs if "image/png" in data]
    assert len(shown) == len(set(shown)) == len(snapshot(results, "*.png")) == 14


@pytest.fixture
def interruptible():
    """A background job ignores SIGINT, and nohup SIGHUP. So would the processes that they start."""
    handlers = {number: signal.signal(number, signal.default_int_handler) for number in STOPS}
    yield
    for number, handler in handlers.items():
        signal.signal(number, handler)


@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("interruption", [*STOPS, "kill"])
def test_an_interrupted_run_leaves_earlier_results_whole(package, earlier, snapshot, interruption):
    before = snapshot(earlier)
    with package.start(earlier) as process:
        assert any("/23]" in line for line in process.stdout)
        family = psutil.Process(process.pid).children(recursive=True)
        if interruption == "kill":
            process.kill()
        else:
            process.send_signal(interruption)
            assert process.wait() == 130
    assert len(family) == 2 * len(NOTEBOOKS)
    assert not psutil.wait_procs(family, timeout=30)[1]
    assert snapshot(earlier) == before
    assert not list(earlier.glob(".*"))
