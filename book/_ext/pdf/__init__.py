"""The chapters as one PDF, printed from the finished site if the environment sets BOOK_PDF.

Only then are Playwright, pypdf and Chromium needed, and only then does a page link the PDF: in its
download menu, or inside `{only} pdf`.
"""

import os
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from ..text.mentions import CHAPTER

NAME = "temporary-control.pdf"
_BEFORE = ["book/findings"]
_AFTER = ["book/notes", "book/glossary", "book/notation", "book/references"]


def chromium() -> str | None:
    """Where Chromium or Chrome is, if anywhere."""
    names = [os.environ.get("CHROMIUM", "chromium"), "google-chrome", "chromium-browser"]
    return next(filter(None, map(shutil.which, names)), None)


def check(app: Sphinx) -> None:
    """Refuse a build that cannot work, and tag one that will have a PDF."""
    if app.builder.format not in ("html", ""):  # linkcheck has no format
        raise ConfigError(
            f"The {app.builder.name} builder would lose the book's equation numbers and proofs, "
            "which are set in HTML. For a PDF, run: make pdf"
        )
    Path(app.outdir, NAME).unlink(missing_ok=True)  # it would be out of date
    if not os.environ.get("BOOK_PDF") or app.builder.name != "html":
        return
    if missing := [name for name in ("playwright", "pypdf") if not find_spec(name)]:
        raise ConfigError(f'The PDF needs {" and ".join(missing)}. Run: pip install -e ".[pdf]"')
    if not chromium():
        raise ConfigError("The PDF needs Chromium or Chrome, on the PATH or named in CHROMIUM.")
    app.tags.add("pdf")


def offer(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: object) -> None:
    """Put the PDF in a page's download menu."""
    for menu in context.get("header_buttons", []):
        if "pdf" in app.tags and menu.get("label") == "download-buttons":
            link = {"type": "link", "url": context["pathto"](NAME, 1), "label": "download-book"}
            words = {"text": "Whole book", "tooltip": "The chapters as one PDF"}
            menu["buttons"].append({**link, **words, "icon": "fas fa-book"})


def write(app: Sphinx, error: Exception | None) -> None:
    """Print the finished site."""
    if error or "pdf" not in app.tags:
        return
    from playwright.sync_api import sync_playwright

    from .printing import print_book

    # The notebooks that have no number are there to be run, and not to be read on paper.
    chapters = sorted(filter(CHAPTER.match, app.env.all_docs))
    site, address = Path(app.outdir), os.environ.get("BOOK_SITE_URL", "")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        (site / NAME).write_bytes(print_book(browser, site, _BEFORE + chapters + _AFTER, address))
