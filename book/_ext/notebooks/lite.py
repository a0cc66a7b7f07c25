"""For "Run in your browser": JupyterLite in the site, with the downloads in it.

Its kernel starts with the site's own wheel loaded, so the downloads run there as they are.
"""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from importlib.metadata import files, version
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from . import controls, downloads, wheels

FOLDER = "lite"
#: One bug-fix release after 0.27.6, which this version of the kernel names. The calculator has
#: its own Pyodide.
PYODIDE = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/"
FROM_PYODIDE = ["matplotlib", "mpmath", "numpy", "pandas"]
#: What Pyodide lacks: the kernel needs the first, workbooks the next two, and the report the rest.
FROM_SITE = ["comm", "et_xmlfile", "openpyxl", "markdown_it_py", "mdurl"]
_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_UP = "../../../../"  # from the kernel's script, where its addresses start, to FOLDER
_APPS = ["notebooks", "tree", "edit"]
_BAR = Path(__file__).with_name("bar")
_OVERRIDES = {
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},  # the bar saves, and at once
    "@jupyterlab/apputils-extension:sanitizer": {"allowNamedProperties": True},  # for anchors
    "@jupyterlab/notebook-extension:tracker": {
        "windowingMode": "none",  # so that a link reaches an equation, in view or not
        "autoStartDefaultKernel": True,  # for an uploaded notebook that names none
    },
    "@jupyter-notebook/notebook-extension:scroll-output": {"autoScrollOutputs": False},
}


def _settings(packages: list[str]) -> dict[str, Any]:
    kernel = {
        "pyodideUrl": f"{PYODIDE}pyodide.js",
        "disablePyPIFallback": True,  # the project does not own its name there
        "loadPyodideOptions": {"packages": packages},
    }
    return {
        "appUrl": "./tree",
        "faviconUrl": "./tree/favicon.ico",  # the usual one is in an app that is left out
        "exposeAppInBrowser": True,  # for the bar
        "disabledExtensions": controls.DISABLED,
        "litePluginSettings": {f"{_KERNEL}:kernel": kernel},
        "settingsOverrides": _OVERRIDES | controls.ADDED,
    }


def _kernel_folder() -> Path:
    """Where pip put the kernel's scripts: outside an environment, not under `sys.prefix`."""
    installed = files("jupyterlite-pyodide-kernel") or []
    manifest = next(path for path in installed if path.match(f"{_KERNEL}/package.json"))
    return Path(manifest.locate()).resolve().parent


def _build_jupyter(target: Path, packages: list[str]) -> None:
    """Build JupyterLite with no notebooks in it, unless it is there with the same settings."""
    options = {
        "apps": _APPS,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # no extension that merely happens to be installed
        "federated_extensions": [str(_kernel_folder())],
    }
    inputs = {
        "jupyter-lite.json": {"jupyter-config-data": _settings(packages)},
        "jupyter_lite_config.json": {"LiteBuildConfig": options},
    }
    bar = (_BAR / "bar.html").read_text("utf-8")
    tools = [version("jupyterlite-core"), version("jupyterlite-pyodide-kernel")]
    kept = Path(controls.__file__).read_text("utf-8")
    digest = hashlib.sha256(json.dumps([inputs, bar, tools, kept]).encode()).hexdigest()
    if (stamp := target / "build.txt").exists() and stamp.read_text("utf-8") == digest:
        return
    shutil.rmtree(target, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in inputs.items():
            Path(scratch, name).write_text(json.dumps(content), "utf-8")
        command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", str(target)]
        result = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
    if result.returncode:
        raise ExtensionError(f"JupyterLite was not built:\n{result.stdout}{result.stderr}")
    controls.prune(target)
    for app in _APPS:
        page, end = target / app / "index.html", f"{bar.format(app=app)}</html>"
        # Not before </body>, which the list of files lacks.
        page.write_text(page.read_text("utf-8").replace("</html>", end), "utf-8")
    (target / "wheels").mkdir()
    for package in FROM_SITE:
        wheels.from_installed(package, target / "wheels")
    stamp.write_text(digest, "utf-8")


def _add_notebooks(target: Path, notebooks: list[Path]) -> None:
    """Copy the notebooks, and list them. JupyterLite would need a Jupyter server for the list."""
    shutil.rmtree(target / "files", ignore_errors=True)
    (target / "files").mkdir()
    now = datetime.now(UTC).isoformat()
    common = {"type": "notebook", "writable": True, "created": now, "last_modified": now}
    listing = []
    for path in notebooks:
        notebook = nbformat.read(path, 4)
        for cell in notebook.cells:  # a folded cell shows its first line, with Colab's mark
            cell.source = re.sub(r"\A# @title ", "# ", cell.source)
        # Not nbformat.write: it splits printed text into lines, which JupyterLite joins by commas.
        (copy := target / "files" / path.name).write_text(json.dumps(notebook), "utf-8")
        listing.append(common | {"name": path.name, "path": path.name, "size": copy.stat().st_size})
    (folder := target / "api" / "contents").mkdir(parents=True, exist_ok=True)
    (folder / "all.json").write_text(json.dumps({"content": listing}), "utf-8")


def write(app: Sphinx, error: Exception | None) -> None:
    """Put JupyterLite in the site. The downloads must have been written."""
    if error or app.builder.format != "html":
        return
    target = Path(app.outdir, FOLDER)
    own = [f"wheels/{wheels.file_name(version(name), name)}" for name in FROM_SITE]
    _build_jupyter(target, FROM_PYODIDE + [_UP + path for path in (*own, f"../{wheels.WHEEL}")])
    _add_notebooks(target, [downloads.path(app, page) for page in downloads.chapters(app.env)])
    shutil.copytree(_BAR, target / "bar", dirs_exist_ok=True)


def add_link(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: object) -> None:
    """Put the link under a chapter's title."""
    if page in downloads.chapters(app.env):
        jupyter = context["pathto"](f"{FOLDER}/notebooks/index.html", resource=True)
        link = (
            '<p class="run-in-browser d-print-none"><a class="sd-btn sd-btn-outline-primary" '
            f'href="{jupyter}?path={Path(page).name}.ipynb">Run in your browser</a></p>'
        )
        context["body"] = context["body"].replace("</h1>", f"</h1>\n{link}", 1)
