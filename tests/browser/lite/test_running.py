"""The chapters with Python, in JupyterLite."""

import re

import nbformat
import pytest
from _ext.notebooks.lite import PYODIDE
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from support import ROOT, SITE

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("python")]
CHAPTERS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d*)?(?:e[-+]?\d+)?")
ERROR = "[data-mime-type='application/vnd.jupyter.stderr']"


def test_a_stopped_run_leads_to_its_cell_and_a_check_unfolds_whole(reader, tmp_path):
    code = nbformat.v4.new_code_cell
    folded = {"tags": ["hide-cell"], "jupyter": {"source_hidden": True}}
    long = nbformat.v4.new_markdown_cell("Text.\n\n" * 80)
    cells = [code("share = 1 / 0"), long, code("assert share == 1", metadata=folded), long.copy()]
    cells[-1].id = "last"
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "mine.ipynb")
    reader.upload(tmp_path / "mine.ipynb")
    page = reader.open_file("mine.ipynb")
    assert reader.run_all() == "The run stopped at a cell with an error."
    expect(page.get_by_text("ZeroDivisionError").last).to_be_in_viewport()

    reader.retype("share = 1 / 0", "share = 2")
    assert "a folded check, which expects the book’s own numbers" in reader.run_all()
    check = page.locator(".book-check")
    expect(check).to_be_in_viewport()
    expect(check.locator(".jp-Cell-outputArea")).to_be_hidden()
    check.locator(".jp-Placeholder-content").click()
    expect(check.get_by_text("AssertionError").first).to_be_visible()


def test_stop_ends_an_endless_cell_and_every_way_to_run_works_after_it(reader):
    page = reader.open()
    reader.retype("price = None", "while True: print(end='' if 'n' in dir() else 'busy'); n = 1")
    reader.button("Run all").click()
    expect(page.locator(".jp-OutputArea-output", has_text="busy")).to_be_visible()
    reader.button("Stop").click()
    expect(page.locator("#book-status")).to_contain_text("Your edits are kept")
    expect(page.get_by_text("[*]:")).to_have_count(0)

    def printed(text):
        expect(page.locator(".jp-OutputArea-output", has_text=text)).to_be_visible()

    reader.retype("while True", "price = None; print('by the toolbar')")
    page.locator("[data-jp-item-name=run]").click()
    printed("by the toolbar")
    reader.retype("by the toolbar", "price = None; print('by the keys')")
    page.keyboard.press("Shift+Enter")
    printed("by the keys")
    reader.retype("by the keys", "price = 300")
    reader.choose(
        page.get_by_role("heading", name="How far to trust"), "Run All Above Selected Cell"
    )
    printed("At a price of 300")


def test_a_refusal_is_one_line_each_time_and_a_mended_queue_gives_the_commands_report(
    reader, command, tmp_path
):
    page = reader.open()
    reader.retype("discount_rate = 0", "discount = 0.1")
    for _ in range(2):
        reader.run_all()
        expect(page.locator(ERROR)).to_have_text(
            re.compile(r"^ParameterError: discount is [^\n]*$")
        )
    reader.retype("discount = 0.1", "discount_rate = -1")
    reader.button("Download the report").click()
    page.wait_for_selector("#book-run:enabled")
    expect(page.locator("#book-status")).to_have_text("The run stopped at a cell with an error.")
    expect(page.locator(ERROR)).to_have_text(
        "ParameterError: discount_rate must be 0 or greater, got -1"
    )

    reader.retype("discount_rate = -1", "discount_rate = 0.1")
    reader.retype("start = None", "start = 3")
    reader.retype("price = None", "price = 50")
    flags = "--arrival-rate 5 --slow-rate 6 --fast-rate 8 --control-loss-rate 1 --fast-cost 800"
    flags += " --holding 100*i --discount-rate 0.1 --start 3 --price 50"
    for fixed_term in (False, True):
        reader.retype("fixed_term =", f"fixed_term = {fixed_term}")
        saved = reader.download("Download the report")
        options = ["--fixed-term"] if fixed_term else []
        assert command("report", *flags.split(), *options, "--out", tmp_path / "r.html")[0] == 0
        theirs, ours = (  # the pictures' bytes depend on the version of matplotlib
            re.sub(r'base64,iVBOR[^"]+', "", path.read_text("utf-8"))
            for path in (saved.path(), tmp_path / "r.html")
        )
        assert (saved.suggested_filename, theirs) == ("report.html", ours)


def test_a_renamed_notebook_of_an_earlier_release_runs_and_what_it_writes_can_be_had(reader):
    reader.store_as_released()
    page = reader.open_file("my desk.ipynb")
    reader.retype(
        "price = None", "price = None; __import__('pathlib').Path('a.txt').write_text('a')"
    )
    report = reader.download("Download the report").path().read_text("utf-8")
    answer = page.get_by_text("the option is worth").text_content().splitlines()[0]
    assert "377.2" not in answer
    assert answer in report
    reader.file("a.txt").click(button="right")
    page.keyboard.press("Escape")
    assert reader.download().path().read_text() == "a"


def test_a_site_can_host_python_itself_under_a_relative_address(reader, site):
    settings = (SITE / "lite" / "jupyter-lite.json").read_text("utf-8").replace(PYODIDE, "./own/")
    folder, reader.packages = reader.packages, None
    reader.context.route(
        f"{site}/lite/jupyter-lite.json", lambda route: route.fulfill(body=settings)
    )
    reader.context.route(
        f"{site}/lite/own/*",
        lambda route: route.fulfill(path=folder / route.request.url.rpartition("/")[2]),
    )
    reader.open()
    assert reader.run_all().startswith("Every cell has run.")


def shown(cell):
    """The numbers that a cell prints, and its figures, in order."""
    found = []
    for output in cell.outputs:
        assert output.get("name") != "stderr", output.text
        assert output.output_type != "error", output.evalue
        data = output.get("data", {})
        if "image/png" in data:
            found.append("a figure")
        elif "text/html" in data:
            found += NUMBER.findall(BeautifulSoup(data["text/html"], "html.parser").get_text(" "))
        else:
            text = data.get("text/markdown") or data.get("text/plain") or output.text
            found += NUMBER.findall(text)
    return found


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_run_all_prints_the_books_numbers_and_draws_its_figures(reader, chapter):
    page = reader.open(chapter)
    reader.choose(page.locator(".jp-Notebook h1").first, "Clear Outputs of All Cells")
    outcome = reader.run_all()

    ran = reader.notebook().cells
    book = nbformat.read(ROOT / "notebooks" / f"{chapter}.ipynb", 4).cells
    stored = {"install": []} | {cell.id: shown(cell) for cell in book if cell.cell_type == "code"}
    printed = {cell.id: shown(cell) for cell in ran if cell.cell_type == "code"}
    assert any(printed.values())
    assert printed == {name: stored[name] for name in printed}
    assert outcome.startswith("Every cell has run.")

    answers = page.locator(".book-check .jp-Cell-outputArea")
    assert answers.count() == sum("hide-cell" in c.metadata.get("tags", []) for c in ran)
    assert answers.filter(visible=True).count() == 0
    prose = page.locator(".jp-MarkdownOutput")
    assert prose.locator("mjx-merror").count() == 0
    assert [text for text in prose.all_text_contents() if "$$" in text] == []
