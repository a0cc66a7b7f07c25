"""Run the examples in the README and the how-tos."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from support import ROOT

import tempctrl as tc

PAGES = [ROOT / "README.md", *sorted((ROOT / "book" / "howto").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def shell(line):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        line, shell=True, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


def check_line(line):
    """Run a command. One that sets up a machine, or starts the tests, is only rehearsed."""
    words = shlex.split(line, comments=True)
    if words[0] in ("tempctrl", "papermill"):
        shell(line)
    elif words[0] == "make":
        shell(f"make --dry-run -C {shlex.quote(str(ROOT))} {words[1]}")
    elif words[:4] == ["python", "-m", "pip", "install"]:
        assert (ROOT / words[words.index("-c") + 1]).exists()
        assert f"\n{words[-1].strip('.[]')} = [" in (ROOT / "pyproject.toml").read_text()
    elif words[0] == "conda":
        assert (
            words[-1] == "environment.yml"
            or f"name: {words[-1]}\n" in (ROOT / "environment.yml").read_text()
        )
    elif words[0] == "python":
        assert (ROOT / words[1]).is_file()
    else:
        shell(f"{line} --help")


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_run_and_print_what_the_page_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks, names = BLOCK.findall(page.read_text("utf-8")), {}
    assert blocks
    for kind, body in blocks:
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, page.name, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        elif kind == "console":
            line, _, expected = body.replace("\\\n", "").removeprefix("$ ").partition("\n")
            assert shell(line) == expected
        else:
            assert kind == "bash"
            for line in body.splitlines():
                check_line(line)


@pytest.mark.slow
def test_the_papermill_command_of_chapter_10_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chapter = shutil.copy(ROOT / "notebooks" / "10-your-own-queue.ipynb", tmp_path)
    shell(BLOCK.search(nbformat.read(chapter, 4).cells[0].source)[2])
    assert "holding='20*i^2'" in (tmp_path / "my-report.ipynb").read_text("utf-8")


def test_the_readmes_links_lead_to_files():
    links = re.findall(r"\]\((?!http)([^)#]+)", (ROOT / "README.md").read_text("utf-8"))
    assert [link for link in links if not (ROOT / link).exists()] == []


def test_every_exported_name_is_in_the_reference():
    page = (ROOT / "book" / "api.md").read_text("utf-8")
    documented = set(re.findall(r"auto\w+:: (?:\w+\.)*(\w+)", page))
    assert {*tc.__all__, *tc.paper.__all__, *tc.general.__all__} - {"general"} <= documented
