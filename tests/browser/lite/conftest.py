"""A reader in JupyterLite. Pyodide's CDN is answered from a folder, or not at all."""

import json
import os
from pathlib import Path
from urllib.parse import urljoin

import nbformat
import pytest
from _ext.notebooks.lite import PYODIDE
from playwright.sync_api import expect
from support import ROOT, SITE

PATIENCE = 300_000  # milliseconds
_STORE = """([name, record]) => new Promise((done) => {
    const request = indexedDB.open(name, 2);
    request.onupgradeneeded = () =>
        request.result.createObjectStore("files").put(record, record.path);
    request.onsuccess = () => done(request.result.close());
})"""


class Reader:
    """Someone who uses only what is on the screen. `page` is their latest tab."""

    def __init__(self, context, site):
        self.context, self.site, self.page = context, site, context.new_page()
        #: The folder that answers for the CDN, if any.
        self.packages = None

    def open(self, chapter="10-your-own-queue"):
        self.page.goto(f"{self.site}/notebooks/{chapter}.html")
        self.page.get_by_role("link", name="Run in your browser").click()
        self.button("Restore the book’s version").wait_for()
        return self.page

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def line(self, text):
        return self.page.locator(".cm-line:visible", has_text=text).first

    def retype(self, old, new):
        """Replace the first line of code that holds `old`."""
        self.line(old).click()
        self.page.keyboard.press("End")
        self.page.keyboard.press("Shift+Home")
        self.page.keyboard.insert_text(new)

    def run_all(self):
        self.button("Run all").click()
        self.page.wait_for_selector("#book-run:enabled")
        return self.page.get_by_role("status").first.text_content()

    def download(self, button="Download"):
        with self.page.expect_download() as saved:
            self.button(button).click()
        return saved.value

    def notebook(self):
        return nbformat.read(self.download().path(), 4)

    def _go_to_files(self):
        if self.page.url == "about:blank":
            self.page.goto(f"{self.site}/lite/tree/index.html")
        elif "/tree/" not in self.page.url:
            self.page.get_by_role("link", name="Your files").click()
        self.page.get_by_text("These files are in this browser alone").wait_for()
        self.page.locator(".jp-DirListing-item").first.wait_for()

    def upload(self, path):
        self._go_to_files()
        with self.page.expect_file_chooser() as chooser:
            self.button("Upload").click()
        chooser.value.set_files(path)

    def store_as_released(self):
        """Put a file in the browser where and as version 1.1.0 kept it, and give its notebook."""
        record = json.loads((ROOT / "tests" / "data" / "saved_in_browser.json").read_text("utf-8"))
        self.page.goto(f"{self.site}/lite/build.txt")
        self.page.evaluate(_STORE, [f"JupyterLite Storage - /{SITE.name}/lite/", record])
        self.page.goto("about:blank")
        return nbformat.reads(json.dumps(record["content"]), 4)

    def file(self, name):
        """Its row in *Your files*."""
        self._go_to_files()
        return self.page.locator(".jp-DirListing-item").filter(
            has=self.page.get_by_text(name, exact=True)
        )

    def choose(self, target, item):
        """Pick an item from the context menu of `target`."""
        target.click(button="right")
        self.page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def rename(self, old, new):
        self.choose(self.file(old), "Rename")
        self.page.locator(".jp-DirListing-editor").fill(new)
        self.page.keyboard.press("Enter")

    def delete(self, name):
        self.choose(self.file(name), "Delete")
        self.page.locator(".jp-Dialog .jp-mod-accept").click()

    def is_refused(self, reason):
        expect(self.page.locator(".jp-Dialog")).to_contain_text(reason)
        self.button("Close").click()

    def named_copy(self):
        """The link to the copy in which the bar says that work was kept."""
        return self.page.get_by_text("kept in Your files, as").get_by_role("link")

    def open_file(self, name):
        row = self.file(name)
        with self.context.expect_page() as opened:
            self.choose(row, "Open")
        self.page = opened.value
        return self.page


@pytest.fixture
def reader(browser, site):
    """A reader whose Python never loads."""
    context, outside = browser.new_context(viewport={"width": 1280, "height": 1000}), []
    context.set_default_timeout(PATIENCE)
    reader, host = Reader(context, site), urljoin(site, "/")

    def answer(route):
        name = route.request.url.removeprefix(PYODIDE)
        if name == route.request.url:
            outside.append(name)
        elif reader.packages and (reader.packages / name).is_file():
            cors = {"Access-Control-Allow-Origin": "*"}
            return route.fulfill(path=reader.packages / name, headers=cors)
        return route.abort()

    context.route(lambda url: url.startswith("http") and not url.startswith(host), answer)
    yield reader
    context.close()
    assert outside == []


@pytest.fixture
def python(reader):
    """Lets the reader's Python load."""
    if not (folder := os.environ.get("PYODIDE_PACKAGES")):
        pytest.skip(
            "browser tests did not run the chapters in JupyterLite: "
            f"set PYODIDE_PACKAGES to a folder with the files of {PYODIDE}"
        )
    assert Path(folder, "pyodide-lock.json").is_file(), f"{folder} does not hold Pyodide"
    reader.packages = Path(folder)
