"""A reader who has only the site and Jupyter. pip needs its index for the other packages."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys
import threading
import venv
import zipfile
from functools import partial
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import urlopen, urlretrieve

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from support import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("anywhere")]
REPOSITORY = "https://github.com/owner/name"  # only written into links, and never opened


def run(*words, **options):
    result = subprocess.run(words, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def read(address):
    with urlopen(address) as answer:
        return BeautifulSoup(answer.read(), "html.parser")


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """The address of a book that was built for it, from the stored outputs."""
    if not (ROOT / "_build" / "reproduction" / "report.json").exists():
        pytest.skip("the book is not built; run make book")
    folder, serve = tmp_path_factory.mktemp("book"), runpy.run_path(ROOT / "tools" / "serve.py")
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    local = config["sphinx"]["local_extensions"]
    local |= {name: str(ROOT / path) for name, path in local.items()}
    (folder / "config.yml").write_text(yaml.safe_dump(config), "utf-8")
    handler = partial(serve["Handler"], directory=folder / "_build")
    with serve["Server"](("127.0.0.1", 0), handler) as server:
        site = f"http://127.0.0.1:{server.server_port}/html/"
        settings = {
            "BOOK_SITE_URL": site,
            "BOOK_REPOSITORY_URL": REPOSITORY,
            "BOOK_COMMIT": "abc123",
            "BOOK_NOTEBOOK_BRANCH": "runnable",
        }
        command = shutil.which("jupyter-book", path=Path(sys.executable).parent)
        places = ["--path-output", folder, "--config", folder / "config.yml"]
        run(command, "build", ROOT, *places, env=os.environ | settings)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield site
        server.shutdown()


def download(site, chapter, folder):
    page = f"{site}notebooks/{chapter}.html"
    link = read(page).select_one(".btn-download-source-button")["href"]
    return Path(urlretrieve(urljoin(page, link), folder / f"{chapter}.ipynb")[0])


def test_the_wheel_holds_this_very_source(published, tmp_path):
    page = f"{published}book/howto/reproduce.html"
    link = urljoin(page, read(page).select_one("article a[href$='.whl']")["href"])
    with zipfile.ZipFile(urlretrieve(link, tmp_path / "wheel")[0]) as wheel:
        for path in ROOT.glob("tempctrl/**/*.py"):
            assert wheel.read(path.relative_to(ROOT).as_posix()) == path.read_bytes()


def test_a_chapter_has_its_buttons(published):
    page, path = read(f"{published}notebooks/01-model.html"), "notebooks/01-model.ipynb"
    links = {link.text.strip(): link["href"] for link in page.select("a.dropdown-item")}
    assert links["Source of this page"] == f"{REPOSITORY}/blob/abc123/{path}"
    assert links["Colab"].endswith(f"google.com/github/owner/name/blob/runnable/{path}")
    assert links["Binder"].endswith(f"/v2/gh/owner/name/runnable?urlpath=lab/tree/{path}")
    assert links["Report a mistake"].startswith(f"{REPOSITORY}/issues/new?title=")


def test_every_link_from_a_download_into_the_site_arrives(published, tmp_path):
    links = set()
    for source in ROOT.glob("notebooks/*.ipynb"):
        for cell in nbformat.read(download(published, source.stem, tmp_path), 4).cells:
            links |= {rest.partition(")")[0] for rest in cell.source.split(f"]({published}")[1:]}
    pages = {name: read(published + name) for name in {link.partition("#")[0] for link in links}}
    anchored = [link.split("#") for link in links if "#" in link]
    assert len(anchored) > 50
    assert [(name, anchor) for name, anchor in anchored if not pages[name].find(id=anchor)] == []


def test_downloads_run_in_a_new_environment_that_holds_only_jupyter(published, tmp_path):
    venv.create(home := tmp_path / "environment", with_pip=True)
    scripts = home / ("Scripts" if os.name == "nt" else "bin")
    settings = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "JUPYTER"))}
    settings |= {
        "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}",
        "JUPYTER_PATH": str(home / "share" / "jupyter"),
        "PIP_CONSTRAINT": (ROOT / "constraints.txt").as_uri(),
        "PIP_NO_COMPILE": "0",  # pip reads this as "compile: no", which halves the time
    }

    def call(program, *words):
        return run(shutil.which(program, path=scripts), *words, cwd=tmp_path, env=settings)

    call("python", "-m", "pip", "install", "nbclient", "ipykernel")
    assert "tempctrl" not in call("python", "-m", "pip", "list")
    chapter = download(published, "03-thresholds", tmp_path)
    call("jupyter-execute", chapter, "--output", "done")
    done = nbformat.read(tmp_path / "done.ipynb", 4)
    assert any("image/png" in o.get("data", {}) for c in done.cells for o in c.get("outputs", []))

    line = read(f"{published}book/howto/reproduce.html").select_one(".install-line pre").text
    call(*shlex.split(line))
    report = download(published, "10-your-own-queue", tmp_path)
    call("papermill", report, "mine.ipynb", "-p", "holding", "20*i^2")
    mine = nbformat.read(tmp_path / "mine.ipynb", 4)
    assert mine.cells[0].outputs == []  # the package is there, so nothing is installed
    assert "20*i^2" in str([cell.get("outputs") for cell in mine.cells])
