import json
import subprocess
import sys

import nbformat
import pytest
from _ext.notebooks import downloads, lite, plain_markdown, wheels
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from support import ROOT, SITE

CHAPTERS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
built = pytest.mark.skipif(not SITE.exists(), reason="the book is not built; run make book")


def rewrite(text):
    names, works = {"(3.1)": "#e", "Fact 2.1": "f"}, {"a": ("A", "1", "r"), "b": ("B", "2", "")}
    return plain_markdown.rewrite(text, names.get, {"#x": "site"}.get, works.get)


def test_a_box_becomes_a_quotation_and_a_proof_a_fold():
    text = (
        "::::{admonition} Fact 2.1\n:name: fact-2-1\nBy (3.1).\n:::{note}\nMind.\n:::\n::::\n"
        ":::{admonition} Proof of Fact 2.1\n:class: dropdown proof\n$$\na \\tag{2a}\n$$\n:::"
    )
    assert " ".join(rewrite(text).split()) == (
        '<blockquote> <p><b>Fact 2.1</b><a id="fact-2-1"></a></p> By [(3.1)](#e). '
        "<blockquote> <p><b>Note</b></p> Mind. </blockquote> </blockquote> "
        "<details> <summary><b>Proof of Fact 2.1</b></summary> "
        '<a id="equation-2a"></a>$$ a \\tag{2a} $$ </details>'
    )


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("[Fact 2.1 on $[0, 1]$](#x)", "[Fact 2.1 on $[0, 1]$](site)"),
        ("[out of reach](#y), Fact 2.1", "out of reach, [Fact 2.1](f)"),
        ("`(3.1)` and $f[g](3.1)$", "`(3.1)` and $f[g](3.1)$"),
        ("{func}`~tempctrl.paper.iterates`", "`iterates`"),
        ("(label)=\n## Fact 2.1", '<a id="label"></a>\n\n## Fact 2.1'),
        ("By {cite:t}`a` {cite:p}`a, b`.", "By [A (1)](r) ([A, 1](r); B, 2)."),
        ("## After {cite:t}`a`", "## After A (1)"),
        ("$$\na = b\n+ c\n  - d\n$$", "$$\na = b + c - d\n$$"),
    ],
)
def test_links_roles_and_labels_become_plain(text, plain):
    assert rewrite(text) == plain


def test_unknown_myst_is_noticed():
    assert len(plain_markdown.LEFT_OVER.findall(rewrite(":::{margin}\nA {sub}`b`\n:::"))) == 3


@pytest.mark.parametrize("before", ["**Exercise 3.1.** Why?", "Solution to Exercise 3.1\nSo."])
def test_a_check_shows_neither_its_code_nor_its_answer(before):
    check = new_code_cell("print(42)", metadata={"tags": ["hide-cell"]})
    check.outputs = [new_output("stream", text="42")]
    downloads.fold([new_markdown_cell(before), check])
    assert check.source == "# @title Check of Exercise 3.1\nprint(42)"
    assert (check.outputs, check.metadata.collapsed) == ([], True)
    assert (check.metadata.cellView, check.metadata.jupyter.source_hidden) == ("form", True)


@pytest.mark.parametrize(
    ("source", "kept"),
    [
        ("a = 1\nassert (\n    a == 7\n)\nplot(a)", "a = 1\nplot(a)"),
        ("for a in b:\n    assert a\n    plot(a)", "for a in b:\n    plot(a)"),
        ("for a in b:\n    assert a", "for a in b:\n    assert a"),
    ],
)
def test_a_figure_is_drawn_for_other_numbers_than_the_books(source, kept):
    figure = new_code_cell(source, metadata={"tags": ["hide-input"]})
    downloads.fold([figure])
    assert figure.source == kept


def test_an_unseen_check_is_dropped_unless_a_later_cell_needs_it():
    sources = ["import os", "a = 1\nassert a", "b = 2\nassert b", "assert os"]
    cells = [new_code_cell(source, metadata={"tags": ["remove-cell"]}) for source in sources]
    kept = downloads.without_checks([*cells, new_code_cell("assert b")])
    assert [cell.source for cell in kept] == ["import os", "b = 2\nassert b", "assert b"]


def test_the_results_that_a_chapter_names_for_other_pages_are_dropped():
    named = new_code_cell("print(f'loan = {loan}')", metadata={"tags": ["remove-cell", "results"]})
    assert downloads.without_checks([named]) == []


@pytest.mark.parametrize(
    ("later", "needed"),
    [
        ("a = 2\nprint(a)", False),
        ("for a in b:\n    print(a)", False),
        ("[a for a in b], lambda a: a", False),
        ("a = a + 1", True),
        ("a += 1", True),
        ("if b:\n    a = 2\nprint(a)", True),
        ("def f():\n    return a", True),
    ],
)
def test_a_name_that_is_only_used_again_does_not_keep_a_check(later, needed):
    check = new_code_cell("a = 1\nassert a", metadata={"tags": ["remove-cell"]})
    assert (check in downloads.without_checks([check, new_code_cell(later)])) == needed


@built
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_is_plain_and_defines_every_name_that_it_uses(name):
    path = SITE / "_sources" / "notebooks" / name
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert wheels.WHEEL in notebook.cells[0].source
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert plain_markdown.LEFT_OVER.findall(text) == []
    assert ".md)" not in text
    assert ".ipynb)" not in text
    lint = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    result = subprocess.run([*lint, path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


@built
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_links_to_its_own_download_in_jupyterlite(name):
    page = (SITE / "notebooks" / name).with_suffix(".html").read_text("utf-8")
    assert f'href="../lite/notebooks/index.html?path={name}">Run in your browser</a>' in page
    download = SITE / "_sources" / "notebooks" / name
    plain = download.read_text("utf-8").replace('"# @title ', '"# ')
    assert nbformat.read(SITE / "lite" / "files" / name, 4) == nbformat.reads(plain, 4)


@built
def test_jupyterlite_takes_the_package_from_the_site_and_nothing_by_name_from_an_index():
    settings = json.loads((SITE / "lite" / "jupyter-lite.json").read_text("utf-8"))
    (kernel,) = settings["jupyter-config-data"]["litePluginSettings"].values()
    assert kernel["disablePyPIFallback"]
    (scripts,) = SITE.glob("lite/extensions/*/*/static")
    packages = kernel["loadPyodideOptions"]["packages"]
    files = [(scripts / name).resolve() for name in packages if name not in lite.FROM_PYODIDE]
    assert (SITE / wheels.WHEEL).resolve() in files
    assert all(file.is_file() for file in files)
