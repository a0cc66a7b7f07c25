"""The calculator and the live figures: buttons, scripts and the runtime."""

import hashlib
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from jinja2 import Template
from sphinx.application import Sphinx
from sphinx.util import logging

import tempctrl
from tempctrl.browser import calculator, figures
from tempctrl.browser.texts import LABELS, field_texts
from tempctrl.reproduction.cases import FIGURES, Case, case, cases, printed

from . import modules

PYODIDE = "314.0.8"
CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
RUNTIME_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide-lock.json",
)
SOURCES = Path(__file__).parents[2] / "_calculator"
CALCULATOR = "book/calculator"
CHAPTERS = ("notebooks/07-results-discounted", "notebooks/08-results-undiscounted")
SHARED = ["axes.js", "charts.js", "engine.js", "form.js", "loading.js", "sliders.js"]
BUTTON = (
    '<div class="live-figure" data-figure="{number}">'
    '<button type="button" aria-expanded="false" hidden>Change this figure</button></div>'
)

logger = logging.getLogger(__name__)


def fetch_runtime(cache: Path) -> Path | None:
    """The folder with Pyodide's files, fetched once through npm. None if npm cannot give them."""
    folder = cache / f"pyodide-{PYODIDE}"
    if folder.is_dir():
        return folder
    if not (npm := shutil.which("npm")):
        return None
    with tempfile.TemporaryDirectory() as scratch:
        command = [npm, "pack", f"pyodide@{PYODIDE}", "--silent", "--fetch-retries=1"]
        if subprocess.run(command, cwd=scratch, stdout=subprocess.DEVNULL).returncode:
            return None
        (draft := cache / "unpacking").mkdir(exist_ok=True)  # so that `folder` is whole or absent
        with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
            for name in RUNTIME_FILES:
                member = archive.extractfile(f"package/{name}")
                assert member
                (draft / name).write_bytes(member.read())
        return draft.rename(folder)


def _menu_entry(instance: Case) -> dict[str, Any]:
    # With a total rate of 1 − α, the costs and the discount keep their printed digits.
    model = instance.model.to_continuous(1 - instance.model.alpha)
    fields = field_texts(model) | {"holding": str(instance.model.h)}
    for name in fields.keys() - {"holding", "fixed"}:
        fields[name] = f"{float(fields[name]):.12g}"
    return {"name": str(instance), "table": instance.table, "fields": fields} | printed(instance)


def _known(replies: Callable[[str], Iterator[str]], fields: dict[str, str]) -> dict[str, Any]:
    """Fields with their answer, for a page to show while the runtime loads."""
    parts = map(json.loads, replies(json.dumps(fields)))
    return {"fields": fields, "answer": {key: part[key] for part in parts for key in part}}


def _default_fields() -> dict[str, str]:
    page = BeautifulSoup((SOURCES.parent / "calculator.md").read_text("utf-8"), "html.parser")
    typed = {str(tag["name"]): str(tag["value"]) for tag in page.select("input[type=text]")}
    return typed | {"fixed": page.select("[name=fixed] option")[0].text}


def _source(name: str) -> str:
    return (SOURCES / name).read_text("utf-8")


def _calculator_settings() -> dict[str, Any]:
    rows = list(map(_menu_entry, cases()))
    return {"rows": rows, "known": _known(calculator.replies, _default_fields())}


def caption_fields(number: int) -> dict[str, str]:
    """The form of one of the paper's figures, whose two panels differ in their costs alone."""
    return {
        f"{panel}.{name}" if name in figures.COSTS else name: text
        for panel, key in zip(figures.PANELS, FIGURES[number])
        for name, text in field_texts(case(*key).model).items()
    }


def _figure_settings() -> dict[str, Any]:
    form = Template(_source("figure.html")).render(panels=figures.PANELS, labels=LABELS)
    return {
        "figures": {n: _known(figures.replies, caption_fields(n)) for n in FIGURES},
        "figureForm": form,
    }


def _engine_settings(target: Path, address: str) -> dict[str, Any]:
    """Where a page finds the files in `target`, which it knows by this `address`."""
    served = b"".join((target / name).read_bytes() for name in ("worker.js", "tempctrl.zip"))
    local = f"pyodide-{PYODIDE}/"
    return {
        "folder": address,
        # The version keeps a browser from mixing the cached files of one build with another's.
        "version": hashlib.sha256(served).hexdigest()[:8],
        "runtime": local if (target / local).is_dir() else CDN,
        "runtimeFiles": RUNTIME_FILES,
    }


def import_map(name: str, target: Path, address: str) -> str:
    """The modules of the "calculator" or the "figures"."""
    own = _calculator_settings() if name == "calculator" else _figure_settings()
    files = [SOURCES / file for file in (*SHARED, f"{name}.js")]
    return modules.import_map(files, own | _engine_settings(target, address))


def assemble(target: Path, cache: Path) -> None:
    """Write the worker, the package and the runtime into `target`."""
    target.mkdir(parents=True, exist_ok=True)
    shutil.copy(SOURCES / "worker.js", target)
    package = Path(tempctrl.__file__).parent
    with zipfile.ZipFile(target / "tempctrl.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(package.rglob("*.py")):
            # With no date, so that the same sources give the same archive.
            entry = zipfile.ZipInfo(path.relative_to(package.parent).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    if runtime := fetch_runtime(cache):
        shutil.copytree(runtime, target / runtime.name, dirs_exist_ok=True)
    else:
        logger.info("npm did not supply Pyodide, so the live pages will load it from %s", CDN)


def _target(app: Sphinx) -> Path:
    return Path(app.outdir) / "_static" / "calculator"


def write(app: Sphinx) -> None:
    """Assemble the live pages' files in the site."""
    (cache := Path(app.srcdir) / "_build").mkdir(exist_ok=True)
    assemble(_target(app), cache)


def add_buttons(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Put a button after each cell that is tagged with a figure's name, and shows it."""
    if page not in CHAPTERS:
        return
    for cell in list(tree.findall(nodes.container)):
        tag = re.search(r"\btag_figure(\d+)\b", " ".join(cell["classes"]))
        if tag and any("cell_output" in box["classes"] for box in cell.findall(nodes.container)):
            button = nodes.raw("", BUTTON.format(number=tag[1]), format="html")
            cell.parent.insert(cell.parent.index(cell) + 1, button)


def note_sources(app: Sphinx, tree: nodes.document) -> None:
    """Have a live page written anew when one of its sources changes."""
    if app.env.docname in (CALCULATOR, *CHAPTERS):
        for path in SOURCES.iterdir():
            app.env.note_dependency(str(path))


def attach(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: object) -> None:
    """Write a live page's styles and scripts into it. They fetch the runtime when it is needed."""
    if page not in (CALCULATOR, *CHAPTERS):
        return
    name = "calculator" if page == CALCULATOR else "figures"
    address = context["pathto"]("_static/calculator/", resource=True)
    modules.add(app, import_map(name, _target(app), address))
    style = _source("form.css") + _source(f"{name}.css")
    context["body"] = f"<style>{style}</style>{context['body']}{modules.start(name)}"
