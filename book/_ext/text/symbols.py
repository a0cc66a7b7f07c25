"""Let any formula show the meanings of its symbols.

The meanings are the rows of the tables headed Symbol and Meaning: the page's own, and then those
of the notation page. Each formula gets a class `symbol-N` for row N, and symbols.js shows them.
"""

import json
from html import escape
from typing import Any, NamedTuple

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from . import tex_symbols
from .mentions import CHAPTER
from .tex_symbols import Symbol

NOTATION = "book/notation"


class Row(NamedTuple):
    """The symbols that a row defines, and its two cells as HTML."""

    symbols: list[Symbol]
    name: str
    meaning: str


def _html(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return rf"\({escape(node.astext())}\)"
    return "".join(map(_html, node.children)) if node.children else escape(node.astext())


def collect(app: Sphinx, doctree: nodes.document) -> None:
    """Note the rows of a page's tables of symbols."""
    rows = []
    for table in doctree.findall(nodes.table):
        head, *body = (row.children[:2] for row in table.findall(nodes.row))
        if [cell.astext() for cell in head] != ["Symbol", "Meaning"]:
            continue
        for name, meaning in body:
            formulas = [formula.astext() for formula in name.findall(nodes.math)]
            symbols = [symbol for tex in formulas for symbol in tex_symbols.defined(tex)]
            rows.append(Row(symbols, _html(name).strip(" ★"), _html(meaning)))
    app.env.metadata[app.env.docname]["glossary"] = rows


def _rows(env: BuildEnvironment, page: str) -> list[Row]:
    """The rows that hold on a page, its own first."""
    pages = dict.fromkeys([page, NOTATION])
    rows: list[Row] = [row for name in pages for row in env.metadata[name].get("glossary", [])]
    if CHAPTER.match(page):
        return rows
    # A page about the whole book may use a chapter's symbol. A bare letter could be anything.
    for chapter in sorted(env.all_docs - pages.keys()):
        for row in env.metadata[chapter].get("glossary", []):
            if marked := [s._replace(exact=True) for s in row.symbols if s.below or s.above]:
                rows.append(row._replace(symbols=marked))
    return rows


def mark(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Give each formula of a page the classes of its symbols."""
    rows = _rows(app.env, page)
    glossary = [row.symbols for row in rows]
    formulas = [*doctree.findall(nodes.math), *doctree.findall(nodes.math_block)]
    for formula in formulas:
        formula["classes"] += [
            f"symbol-{n}" for n in tex_symbols.look_up(formula.astext(), glossary)
        ]
    if formulas and page != NOTATION:
        own = "symbols" in doctree.ids
        doctree["symbols"] = "#symbols" if own else app.builder.get_relative_uri(page, NOTATION)
        if own:
            shared = app.builder.get_relative_uri(page, NOTATION)
            _say(doctree.ids["symbols"], "The other symbols are in the ", "notation", shared)
        if page.startswith("notebooks/"):
            first = next(doctree.findall(nodes.section))
            _say(first, "Tap a formula for its symbols, or see ", "the list", doctree["symbols"])


def _say(section: nodes.Element, words: str, link: str, address: str) -> None:
    parts = [nodes.Text(words), nodes.reference("", link, refuri=address), nodes.Text(".")]
    section.insert(1, nodes.paragraph("", "", *parts, classes=["symbols-hint"]))


def attach(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: Any) -> None:
    """Give a page its meanings, the script that shows them, and a button."""
    if doctree is None or "symbols" not in doctree:
        return
    data = {"list": doctree["symbols"], "rows": [row[1:] for row in _rows(app.env, page)]}
    text = json.dumps(data).replace("<", r"\u003c")
    app.add_js_file(None, body=text, type="application/json", id="meanings")
    app.add_js_file("symbols.js", loading_method="defer")
    button = {"type": "link", "url": data["list"], "text": "Symbols", "label": "symbols"}
    context["header_buttons"].insert(0, button)
