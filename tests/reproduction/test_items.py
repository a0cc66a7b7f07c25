"""--only: naming items, and running just those."""

import json

import nbformat
import pytest

from tempctrl.reproduction.execution import notebook_folder
from tempctrl.reproduction.items import ITEMS, NOTEBOOKS, named


@pytest.mark.parametrize(
    "words",
    [["figure10", "table5"], ["table5,figure10"], ["Table", "5", "FIGURE010", "table-5"]],
)
def test_items_are_named_as_people_write_them(words):
    assert [str(item) for item in named(words)] == ["Table 5", "Figure 10"]


@pytest.mark.parametrize("word", ["table9", "figure0", "figure", "3", "", ","])
def test_an_unknown_item_is_refused_before_any_work(command, tmp_path, word):
    status, _, err = command("reproduce", "--only", word, "--out", tmp_path / "out")
    assert status == 2
    assert "--only takes table1 to table8, figure1 to figure14 and claims" in err
    assert f"got {word.strip(',')!r}" in err
    assert not list(tmp_path.iterdir())


def test_each_table_and_figure_has_one_tagged_cell_in_its_chapter():
    chapters = {name: nbformat.read(notebook_folder() / name, 4).cells for name in NOTEBOOKS}
    for item in ITEMS[:-1]:
        (cell,) = (c for c in chapters[item.notebook] if item.name in c.metadata.get("tags", []))
        calls = f"paper_{item.kind}({item.number}, output_dir)", f"{item.name}.write(output_dir)"
        assert any(call in cell.source for call in calls)


@pytest.mark.slow
@pytest.mark.xdist_group("reproduce")
def test_a_partial_run_writes_the_full_runs_bytes_and_no_full_report(
    package, results, snapshot, tmp_path
):
    out = tmp_path / "out"
    text, status = package.run(out, "--only", "figure7", "--only", "table5")
    assert status == 0, text
    assert "partial run, of Table 5, Figure 7 only" in text
    assert "Every required value" not in text + (out / "partial-report.md").read_text("utf-8")
    files, full = snapshot(out), snapshot(results)
    for name in (name for item in named(["figure7", "table5"]) for name in item.files):
        assert files.pop(name) == full[name]
    notebooks = {f"notebooks/partial-{name}" for name in NOTEBOOKS[:2]}
    assert set(files) == {"partial-report.md", "partial-report.json", *notebooks}
    report = json.loads(files["partial-report.json"])
    assert report["only"] == ["Table 5", "Figure 7"]
    assert [row["proof"] for row in report["rows"]] == ["proved"] * 4
    assert [figure["figure"] for figure in report["figures"]] == [7]
    assert report["claims"] == []


@pytest.mark.slow
@pytest.mark.xdist_group("reproduce")
def test_a_partial_run_changes_no_file_of_a_full_one(changed, earlier, snapshot):
    changed.edit("reproduction/plots.py", "LAST_STATE = 30", "LAST_STATE = 20")
    before = snapshot(earlier)
    text, status = changed.run(earlier, "--only", "figure3")
    assert status == 0, text
    after = snapshot(earlier)
    assert {name: after[name] for name in after if not name.startswith("partial/")} == before
    assert after["partial/figures/figure03.png"] != before["figures/figure03.png"]
    assert str(earlier.relative_to(earlier.parent) / "partial" / "partial-report.md") in text
