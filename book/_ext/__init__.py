"""The book's Sphinx extension. Each folder is one part of it, and this file connects them all.

generated/  text and pictures that are computed for the pages
live/       what runs on a page: the calculator and the live figures
notebooks/  the chapters as notebooks to take away, and the package that they install
pdf/        the chapters as one PDF
pictures/   figures as SVG, with the panels stacked on a phone
site/       the site as a whole: its search, its theme and its released addresses
text/       links, citations, formulas, symbols and folds
values/     the numbers that a page without cells gives by name
"""

from collections.abc import Callable
from typing import Any

from sphinx.application import Sphinx

from . import pdf, values
from .generated import findings, fragments, opening
from .live import calculator, moving_queue
from .notebooks import addresses, downloads, lite, wheels
from .pictures import pages as pictures
from .site import moved_source, search, theme
from .text import citations, folds, formulas, mentions, symbols

#: What a build calls at each of Sphinx's events, in the order in which it happens.
HOOKS: dict[str, list[Callable[..., Any]]] = {
    "config-inited": [
        citations.configure,
        theme.add_files,
    ],
    "builder-inited": [
        pdf.check,  # first, as it may refuse the build
        pictures.prepare_kernels,
        calculator.write,
        findings.generate,
        opening.generate,
        fragments.generate,
        values.substitute,
        wheels.build,
    ],
    "env-get-outdated": [
        values.outdated,
    ],
    "doctree-read": [
        calculator.note_sources,
        mentions.collect,
        symbols.collect,
    ],
    "env-check-consistency": [
        mentions.check_unique,
    ],
    "doctree-resolved": [
        calculator.add_buttons,
        mentions.link,
        symbols.mark,
        # These turn nodes into plain HTML, so they come after whatever reads the nodes.
        formulas.lay_out,
        folds.fold,
        pictures.use_drawings,
    ],
    "html-page-context": [
        fragments.add_style,
        calculator.attach,
        moving_queue.attach,
        moved_source.point,
        search.attach,
        theme.mend,
        lite.add_link,
        addresses.add_buttons,
        symbols.attach,
        pdf.offer,
    ],
    "html-collect-pages": [
        moved_source.lost_pages,
    ],
    "build-finished": [
        downloads.write,
        lite.write,  # from the downloads
        pdf.write,
    ],
}
#: The hooks run after those of the theme and the other extensions, whose work they build on.
_LATE = 900


def setup(app: Sphinx) -> dict[str, Any]:
    """Register with Sphinx."""
    app.setup_extension("sphinxcontrib.bibtex")
    # As a setting, so that a change of address rewrites every page.
    app.add_config_value("book_addresses", repr(addresses.from_environment()), "html")
    app.add_directive("earlier-wheels", addresses.EarlierWheels)
    app.add_directive("install-line", addresses.InstallLine)
    app.add_directive("moving-queue", moving_queue.MovingQueue)
    app.add_js_file(None, body=downloads.SAVE_ON_CLICK, type="module")
    for event, hooks in HOOKS.items():
        for hook in hooks:
            app.connect(event, hook, priority=_LATE)
    return {"parallel_read_safe": True}
