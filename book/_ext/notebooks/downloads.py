"""Each chapter's download, as a notebook for plain Jupyter.

It has no MyST, folds its code as the page does, and starts by installing the book's package.
"""

import ast
import hashlib
import posixpath
import re
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

import tempctrl

from ..text import citations, mentions
from ..values.notebooks import TAG as RESULTS
from . import addresses, plain_markdown, wheels

_FIRST_CELL = Path(__file__).with_name("first_cell.py").read_text("utf-8")
_CALL = """\
if _problem := _install("{version}", "{wheel}"):
    raise InstallError(_problem)\
"""
_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
_EXERCISE = re.compile(r"(?:\*\*|Solution to )(Exercise \d+\.\d+)")
#: Makes the theme's link save the file, which a browser would show as text. The theme has no
#: setting for that, and the menu that holds the link needs JavaScript in any case.
SAVE_ON_CLICK = (
    'document.querySelector(".btn-download-source-button")?.setAttribute("download", "");'
)

logger = logging.getLogger(__name__)


def _binds(code: ast.AST) -> set[str]:
    """The names that some code gives a value, at any depth."""
    found = set()
    for node in ast.walk(code):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            found.add(node.id)
        elif isinstance(node, ast.arg):
            found.add(node.arg)
        elif isinstance(node, ast.alias | ast.FunctionDef | ast.ClassDef):
            found.add((getattr(node, "asname", None) or node.name).partition(".")[0])
    return found


def _needs(code: ast.AST, later: set[str]) -> set[str]:
    """The names that must have a value before `code`, if `later` must have one after it."""
    if isinstance(code, ast.Name):
        return later | {code.id} if isinstance(code.ctx, ast.Load) else later - {code.id}
    if isinstance(code, ast.AugAssign):
        return _needs(code.value, _needs(code.target, later) | _binds(code.target))
    steps = list(ast.iter_child_nodes(code))
    scopes = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp)
    if isinstance(code, (*scopes, ast.GeneratorExp)):
        return later | (set().union(*(_needs(step, set()) for step in steps)) - _binds(code))
    if isinstance(code, ast.Assign):
        steps = [code.value, *code.targets]
    after = later
    for step in reversed(steps):
        later = _needs(step, later)
    return later | after if isinstance(code, ast.If | ast.While | ast.Try) else later


def without_checks(cells: list[Any]) -> list[Any]:
    """Drop the unseen cells that assert the text's numbers, or name them for other pages: a reader
    who changes an input would trip over them. One stays if a later cell may need a name from it."""
    kept: list[Any] = []
    needed: set[str] = set()
    for cell in reversed(cells):
        if cell.cell_type == "code":
            code = ast.parse(cell.source)
            asserts = any(isinstance(node, ast.Assert) for node in ast.walk(code))
            tags = cell.metadata.get("tags", [])
            if "remove-cell" in tags and (asserts or RESULTS in tags) and not needed & _binds(code):
                continue
            needed = _needs(code, needed)
        kept.insert(0, cell)
    return kept


def without_asserts(source: str) -> str:
    """A figure's code without the lines that assert what the text says of the book's own case."""
    dropped: set[int] = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Module | ast.For):
            asserts = [step for step in node.body if isinstance(step, ast.Assert)]
            if asserts != node.body:  # a loop cannot be left empty
                for step in asserts:
                    dropped.update(range(step.lineno, (step.end_lineno or step.lineno) + 1))
    lines = enumerate(source.split("\n"), start=1)
    return "\n".join(line for number, line in lines if number not in dropped).strip()


def _hide_code(cell: Any) -> None:
    cell.metadata["jupyter"] = {"source_hidden": True}
    cell.metadata["cellView"] = "form"  # Colab's word for it


def fold(cells: list[Any]) -> None:
    """Fold the code as the page does, and let no exercise's check show its answer."""
    title = "Check"
    for cell in cells:
        if cell.cell_type == "markdown":
            exercises = _EXERCISE.findall(cell.source)
            title = f"Check of {exercises[-1]}" if exercises else "Check"
            continue
        tags = set(cell.metadata.get("tags", []))
        cell.metadata.pop("mystnb", None)
        if tags & _FOLDED and "parameters" not in tags:
            _hide_code(cell)
        if "hide-input" in tags:
            cell.source = without_asserts(cell.source)
        if "hide-cell" in tags:
            # Jupyter shows a folded cell's first line. Colab shows its title.
            cell.source = f"# @title {title}\n{cell.source}"
            cell.outputs, cell.execution_count = [], None
            cell.metadata["collapsed"] = True


def first_cell(site: str) -> Any:
    """The cell that installs the package: from the site, or else from a file beside it."""
    wheel = f"{site}/{wheels.WHEEL}" if site else wheels.WHEEL
    source = _FIRST_CELL + _CALL.format(version=tempctrl.__version__, wheel=wheel)
    cell = nbformat.v4.new_code_cell(source, id="install")
    _hide_code(cell)
    return cell


def _address(site: str, here: str, target: mentions.Target | None) -> str:
    """The target's place in the site. With no site, only this notebook can be reached."""
    if target is None:
        return ""
    fragment = f"#{target.anchor}" if target.anchor else ""
    if site:
        return f"{site}/{target.page}.html{fragment}"
    return fragment if target.page == here else ""


def _target(env: BuildEnvironment, here: str, link: str) -> mentions.Target | None:
    file, _, fragment = link.partition("#")
    labels = env.domaindata["std"]["anonlabels"]
    if not file and fragment in labels:
        return mentions.Target(*labels[fragment])
    stem = posixpath.join(posixpath.dirname(here), posixpath.splitext(file)[0])
    page = posixpath.normpath(stem) if file else here
    if page not in env.all_docs:
        return None
    heading = env.metadata[page].get("myst_slugs", {}).get(fragment)
    return mentions.Target(page, heading[1] if heading else fragment)


def derive(env: BuildEnvironment, page: str, site: str) -> Any:
    """The notebook that a reader downloads from a page."""
    notebook = nbformat.read(env.doc2path(page), 4)
    address, known = partial(_address, site, page), mentions.targets(env)

    def of_link(link: str) -> str:
        return link if ":" in link else address(_target(env, page, link))

    def of_key(key: str) -> tuple[str, str, str]:
        authors, year, target = citations.cited(env, key)
        return authors, year, address(target)

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = plain_markdown.rewrite(
                cell.source, lambda name: address(known.get(name)), of_link, of_key
            )
            for line in plain_markdown.LEFT_OVER.findall(cell.source):
                logger.warning("Jupyter would not understand %r", line, location=page)
    fold(notebook.cells)
    notebook.cells = [first_cell(site), *without_checks(notebook.cells)]
    # By this, JupyterLite's bar knows a reader's saved copy from a newer one on the site.
    text = "".join(cell.source for cell in notebook.cells)
    notebook.metadata["edition"] = hashlib.sha256(text.encode()).hexdigest()[:12]
    return notebook


def chapters(env: BuildEnvironment) -> list[str]:
    """The pages that are notebooks."""
    return [page for page in sorted(env.all_docs) if str(env.doc2path(page)).endswith(".ipynb")]


def path(app: Sphinx, page: str) -> Path:
    """Where a chapter's download is."""
    return Path(app.outdir, "_sources", f"{page}.ipynb")


def write(app: Sphinx, error: Exception | None) -> None:
    """Replace each chapter's source in the site by its download."""
    if error is None and app.builder.format == "html":
        site = addresses.from_environment().site
        for page in chapters(app.env):
            path(app, page).parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(derive(app.env, page, site), path(app, page))
