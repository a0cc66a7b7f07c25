"""What the search looks through: the numbered things, and every passage of every page.

Sphinx's own index knows only which page holds a word. search.js ranks passages instead, so that a
result can lead to the very paragraph, and found.js shows that paragraph when its page opens.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx

from ..text import mentions

#: A page's passages are the elements of these kinds that hold text. found.js counts them too.
_PASSAGES = "h1, h2, h3, p:not(tr p), tr, dt, pre, summary"
_UNREAD = ".d-print-none, .symbols-hint, .hide > summary, [hidden], .toctree-wrapper, noscript"
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "epsilon": "ε", "zeta": "ζ", "eta": "η"}
_GREEK |= {"theta": "θ", "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ", "tau": "τ", "phi": "φ"}


class Passage(NamedTuple):
    """One element of a page. `terms` are those that it defines, by setting them in bold."""

    number: int
    kind: str
    text: str
    terms: list[str]


def _plain(tex: str) -> str:
    """A short formula as it would be typed, and any other as dots."""
    typed = re.sub(r"\\([a-z]+)", lambda name: _GREEK.get(name[1], name[0]), tex)
    return "…" if re.search(r"[\\^{]", typed) else typed


def _text(element: Tag) -> str:
    return " ".join(element.get_text(" " if element.name == "tr" else "").split())


def _kind(element: Tag) -> str:
    around = list(element.parents)
    if element.name in ("h1", "h2", "h3"):
        return "heading"
    if element.name == "dt" and "glossary" in around[0].get_attribute_list("class"):
        return "entry"
    folded = element.name != "summary" and any(parent.name == "details" for parent in around)
    kind = "code" if element.name in ("pre", "dt") else "prose"
    return f"folded {kind}" if folded else kind


def passages(html: str) -> Iterator[Passage]:
    """The passages of a page that a reader can see, or unfold."""
    start, end = html.find("<article"), html.rfind("</article>")
    article = BeautifulSoup(html[start:end], "html.parser")
    elements = [element for element in article.select(_PASSAGES) if element.get_text().strip()]
    for part in article.select(f"{_UNREAD}, .headerlink"):
        part.extract()
    for formula in article.select(".math"):
        formula.string = _plain(formula.get_text().strip()[2:-2])
    # The glossary's tables explain the paper's words and titles, as bold type does in a chapter.
    defining = ["strong", "td"] if article.select_one("dl.glossary") else ["strong"]
    for number, element in enumerate(elements):
        if element.find_parent("article"):
            # Bold words that end like a sentence are the heading of a paragraph.
            bold = [_text(part) for part in element.find_all(defining)]
            terms = [words for words in bold if not words.endswith((".", "?", ":"))]
            yield Passage(number, _kind(element), _text(element), terms)


def _numbered(app: Sphinx) -> Iterator[dict[str, str]]:
    for name, target in mentions.targets(app.env).items():
        kind, _, number = name.lower().strip("()").rpartition(" ")
        yield {"name": name, "kind": kind or "equation", "number": number} | target._asdict()


def attach(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: object) -> None:
    """Give the search page, which Sphinx writes after the others, its script and its data."""
    if page != "search":
        # First, so that it counts the passages before another script adds to them.
        app.add_js_file("found.js", priority=100, loading_method="defer")
        return
    pages = {
        name: list(passages(Path(app.outdir, f"{name}.html").read_text("utf-8")))
        for name in sorted(app.env.all_docs)
    }
    for name, data in [("numbered", list(_numbered(app))), ("passages", pages)]:
        text = json.dumps(data, ensure_ascii=False).replace("<", r"\u003c")
        app.add_js_file(None, body=text, type="application/json", id=name)
    app.add_js_file("search.js", loading_method="defer")
