"""Re-running an experiment in JupyterLite."""

import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("python")]


def test_a_reader_changes_a_figure_and_a_table_and_checks_the_saved_rows(reader):
    page = reader.open("rerun-an-experiment")

    def run_and_see(text):
        assert reader.run_all().startswith("Every cell has run.")
        expect(page.locator(".jp-OutputArea-output", has_text=text).first).to_be_visible()

    reader.retype("fast_cost = None", "fast_cost = 5")
    reader.retype("output_dir = None", "output_dir = '.'")
    for _ in range(2):
        run_and_see("6.8795")
    reader.retype('item = "figure3"', "item = 'table5'")
    run_and_see("rerun-table5-fast-cost-5")

    reader.retype("fast_cost = 5", "fastcost = 5")
    assert reader.run_all() == "The run stopped at a cell with an error."
    expect(page.get_by_text("fastcost is not a parameter")).to_be_visible()

    reader.retype("fastcost = 5", "fast_cost = None")
    reader.retype("rows = None", "rows = 'rerun-table5-fast-cost-5.csv'")
    run_and_see("all 8")
    expect(reader.file("rerun-figure3-fast-cost-5-left.pdf")).to_be_visible()
