"""A teacher can strip the solutions from a chapter, and what is left still runs."""

import re
import shlex
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbconvert.preprocessors import TagRemovePreprocessor
from support import ROOT

EXERCISE = re.compile(r"\*\*Exercise (\d+\.\d+)")
CHAPTERS = [
    path
    for path in sorted((ROOT / "notebooks").glob("*.ipynb"))
    if EXERCISE.search(path.read_text("utf-8"))
]
every_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem[:2])


def stripped(path):
    strip = TagRemovePreprocessor(remove_cell_tags={"solution"})
    return strip.preprocess(nbformat.read(path, 4), {})[0]


def text(notebook):
    return "\n".join(cell.source for cell in notebook.cells)


@every_chapter
def test_each_exercise_has_its_solution_in_a_cell_of_its_own(path):
    whole = nbformat.read(path, 4)
    solutions = [
        re.match(r":+\{admonition\} Solution to Exercise (\S+)", cell.source)[1]
        for cell in whole.cells
        if cell.cell_type == "markdown" and "solution" in cell.metadata.get("tags", [])
    ]
    assert solutions == EXERCISE.findall(text(whole)) == EXERCISE.findall(text(stripped(path)))
    assert "Solution to" not in text(stripped(path))


@every_chapter
def test_no_check_of_an_exercise_is_left(path):
    cells = stripped(path).cells
    first = next(n for n, cell in enumerate(cells) if EXERCISE.search(cell.source))
    assert [cell.id for cell in cells[first:] if "hide-cell" in cell.metadata.get("tags", [])] == []


@pytest.mark.slow
def test_no_other_cell_needs_a_name_from_a_solution(tmp_path):
    for path in CHAPTERS:
        nbformat.write(stripped(path), tmp_path / path.name)
    lint = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    result = subprocess.run([*lint, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


@pytest.mark.slow
def test_the_command_of_the_how_to_strips_a_chapter(tmp_path):
    page = (ROOT / "book" / "howto" / "reproduce.md").read_text("utf-8")
    line = re.search(r"^jupyter (nbconvert .*?)^```", page, re.MULTILINE | re.DOTALL)[1]
    *_, chapter, _, output = words = shlex.split(line.replace("\\\n", ""))
    path = shutil.copy(ROOT / "notebooks" / chapter, tmp_path)
    subprocess.run([sys.executable, "-m", *words], cwd=tmp_path, check=True)
    assert text(nbformat.read(tmp_path / output, 4)) == text(stripped(path))
