"""The directive `moving-queue`: the repair shop, running with and without the borrowed machine.

Its markup, styles and scripts are written into the page, so that it starts with no request.
"""

from pathlib import Path
from typing import Any

from docutils import nodes
from jinja2 import Template
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import tempctrl as tc

from ...generated import opening
from .. import modules
from ..calculator import SOURCES

HERE = Path(__file__).parent
SCRIPTS = [SOURCES / "axes.js", *sorted(HERE.glob("*.js"))]
THRESHOLDS = range(13)
#: The jobs that a lane has room for.
PLACES = 15
#: The seed of the first loan. It shows every part of the story, and the page says it was picked.
FIRST_LOAN = 720891


def settings(model: tc.Model) -> dict[str, Any]:
    """What the scripts know of a shop, and the exact saving of each threshold."""
    if model.fixed != "slow" or model.discount_rate or model.h.slope != model.h(1):
        raise ValueError("the moving queue needs a slow shop, a linear cost and no discount")
    return {
        "shop": {
            "arrival": model.arrival_rate,
            "slow": model.slow_rate,
            "fast": model.fast_rate,
            "loss": model.control_loss_rate,
            "holding": model.h(1),
            "fastCost": model.fast_cost,
        },
        "exact": [tc.evaluate(model, threshold=t).saved_cost for t in THRESHOLDS],
        "best": tc.solve(model).threshold,
        "places": PLACES,
        "firstLoan": FIRST_LOAN,
    }


class MovingQueue(SphinxDirective):
    """Other formats than HTML leave it out, as does a browser without JavaScript."""

    def run(self) -> list[nodes.Node]:
        """The stage, as one piece of HTML."""
        markup, style = HERE / "stage.html", HERE / "stage.css"
        for path in (__file__, opening.__file__, markup, style, *SCRIPTS):
            self.env.note_dependency(str(path))
        html = Template(markup.read_text("utf-8")).render(
            settings=settings(opening.SHOP), style=style.read_text("utf-8")
        )
        return [nodes.raw("", html + modules.start("player"), format="html")]


def attach(app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: object) -> None:
    """Give a page that has the stage its modules."""
    if modules.start("player") in context.get("body", ""):
        modules.add(app, modules.import_map(SCRIPTS, settings(opening.SHOP)))
