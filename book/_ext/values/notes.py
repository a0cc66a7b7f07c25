"""The numbers of the notes on the paper. "Checking the claims" names the others."""

from dataclasses import replace

import tempctrl as tc
from tempctrl.reproduction.cases import case
from tempctrl.reproduction.verdicts import Record

from ..generated.opening import SHOP


def values(run: Record) -> dict[str, str]:
    """Each name, with its value as the page prints it."""
    alpha = case(1, 2).model.alpha  # the smaller of the paper's two
    shop = replace(SHOP.to_discrete(), alpha=alpha)
    n, bound = tc.paper.threshold_bound(shop)
    parts = alpha / (1 - alpha) / (tc.paper.contraction(case(1, 2).model).gamma - 1)
    return {
        "rule_for_gamma": rf"$\gamma = 1 + \frac{{1}}{{{parts:.0f}}}(\frac{{1}}{{1-\alpha}} - 1)$",
        "counts_without_discount": str(2 * sum("zeta" in row for row in run["rows"])),
        "table3_alpha": rf"$\alpha = {case(3, 1).model.alpha}$",
        "smaller_alpha": rf"$\alpha = {alpha}$",
        "threshold_at_smaller_alpha": str(tc.solve(shop).threshold),
        "printed_threshold_bound": str(bound),
        "sharper_threshold_bound": str(bound - 2 * n),
    }
