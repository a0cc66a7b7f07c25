"""The computed parts of the opening page."""

from sphinx.application import Sphinx

import tempctrl as tc
from tempctrl.reproduction.cases import RESULTS
from tempctrl.reproduction.verdicts import Record

from . import files

SHOP = tc.Model(
    arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1, fast_cost=800, holding="100*i"
)


def opening_verdict(run: Record) -> str:
    """The report in one sentence, for someone who has not met its terms."""
    rows = run["rows"]
    agree = sum(
        all(row["cells"][name]["verdict"] == "reproduced" for name in RESULTS[:2]) for row in rows
    )
    link = f"[recomputed the {len(rows)} cases in the paper's tables](report.md)"
    if run["passed"] and agree == len(rows):
        return f"**These results hold:** we {link}, and every saved cost and threshold agrees."
    return f"**Not everything checks:** we {link}, and {agree} agree in saving and threshold."


def generate(app: Sphinx) -> None:
    """Write the verdict, and the picture of the shop's saving."""
    files.write_texts(app, {"verdict": opening_verdict(files.reproduction(app))})
    figure = tc.plot(tc.solve(SHOP))
    figure.set_size_inches(8.4, 2.9)
    files.write_picture(app, "answer", figure)
