"""A Sphinx extension that gives the calculator its scripts, the package and the Python runtime."""

import json
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

import tempctrl
from tempctrl.browser.calculator import field_texts
from tempctrl.reproduction.cases import Case, cases, printed

PYODIDE = "314.0.8"
CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
RUNTIME_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide-lock.json",
)
SOURCES = Path(__file__).parents[1] / "_calculator"

logger = logging.getLogger(__name__)


def fetch_runtime(cache: Path) -> Path | None:
    """The folder with Pyodide's files, fetched once through npm. None if npm cannot give them."""
    folder = cache / f"pyodide-{PYODIDE}"
    if folder.is_dir():
        return folder
    if not (npm := shutil.which("npm")):
        return None
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        command = [npm, "pack", f"pyodide@{PYODIDE}", "--silent", "--fetch-retries=1"]
        if subprocess.run(command, cwd=scratch, stdout=subprocess.DEVNULL).returncode:
            return None
        (draft := Path(scratch, "runtime")).mkdir()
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


def assemble(target: Path, cache: Path) -> None:
    """Write everything that the page loads into `target`."""
    shutil.copytree(SOURCES, target, dirs_exist_ok=True)
    package = Path(tempctrl.__file__).parent
    with zipfile.ZipFile(target / "tempctrl.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(package.rglob("*.py")):
            archive.write(path, path.relative_to(package.parent))
    if runtime := fetch_runtime(cache):
        shutil.copytree(runtime, target / runtime.name, dirs_exist_ok=True)
    else:
        logger.info("npm did not supply Pyodide, so the calculator will load it from %s", CDN)
    settings = {
        "runtime": f"{runtime.name}/" if runtime else CDN,
        "rows": list(map(_menu_entry, cases())),
    }
    (target / "settings.js").write_text(f"const CALCULATOR = {json.dumps(settings)};\n", "utf-8")


def _assemble(app: Sphinx) -> None:
    (cache := Path(app.srcdir) / "_build").mkdir(exist_ok=True)
    assemble(Path(app.outdir) / "_static" / "calculator", cache)


def _attach(app: Sphinx, page: str, *_: object) -> None:
    if page == "book/calculator":
        app.add_css_file("calculator/calculator.css")
        for name in ("settings", "charts", "engine", "calculator"):
            app.add_js_file(f"calculator/{name}.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, Any]:
    """Register with Sphinx."""
    app.connect("builder-inited", _assemble)
    app.connect("html-page-context", _attach)
    return {"parallel_read_safe": True}
