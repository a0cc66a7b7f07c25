"""The numbers that the pages without cells give by name, as in `{{ loan }}`.

Each comes from the package, from the reproduction's report, or from a notebook's named results.
"""

from collections import Counter
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from tempctrl.reproduction.verdicts import Record

from ..generated import files
from . import findings, notebooks, notes

#: The pages that use them.
PAGES = ["book/index", "book/findings", "book/notes"]


def named(root: Path, run: Record) -> dict[str, str]:
    """Every name, with its value as a page prints it."""
    parts = [findings.values(run), notes.values(run), *notebooks.results(root / "notebooks")]
    names = Counter(name for part in parts for name in part)
    if twice := [name for name, count in names.items() if count > 1]:
        raise ExtensionError(f"more than one value is called {', '.join(twice)}")
    return {name: value for part in parts for name, value in part.items()}


def substitute(app: Sphinx) -> None:
    """Hand the values to MyST."""
    values = named(Path(app.srcdir), files.reproduction(app))
    app.env.myst_config = app.env.myst_config.copy(substitutions=values)  # type: ignore[attr-defined]


def outdated(*_: object) -> list[str]:
    """A preview rereads these pages, since a value can change while its page does not."""
    return PAGES
