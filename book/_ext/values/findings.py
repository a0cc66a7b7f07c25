"""The numbers of the opening page and of "What the paper found"."""

import tempctrl as tc
from tempctrl import general
from tempctrl.reproduction.verdicts import Record

from ..generated.findings import saving
from ..generated.opening import SHOP

#: The examples of the findings change the shop in these ways.
BUSIER, DISCOUNT_RATE = 1.1 * SHOP.arrival_rate, 0.1


def values(run: Record) -> dict[str, str]:
    """Each name, with its value as the pages print it."""
    best = tc.solve(SHOP)
    found = tc.paper.stationary_saving(SHOP, epsilon=run["epsilon"])
    week = general.solve(general.Queue.from_model(SHOP), general.fixed(1))
    exact = {
        "arrival_rate": SHOP.arrival_rate,
        "slow_rate": SHOP.slow_rate,
        "fast_rate": SHOP.fast_rate,
        "fast_cost": SHOP.fast_cost,
        "holding_cost": SHOP.h(1),
        "threshold": best.threshold,
        "busier": BUSIER,
        "paper_rows": len(run["rows"]),
        "paper_epsilon": run["epsilon"],
        "loan_iterations": found.iterations,
    }
    rounded = {
        "loan": best.saved_cost,
        "loan_if_busier": saving(arrival_rate=BUSIER),
        "loan_if_discounted": saving(discount_rate=DISCOUNT_RATE),
        "loan_for_a_fixed_week": week.saved_cost,
        "slowing": saving(fixed="fast"),
        "slowing_if_discounted": saving(fixed="fast", discount_rate=DISCOUNT_RATE),
    }
    return {
        **{name: f"{value:,g}" for name, value in exact.items()},
        **{name: f"{value:,.0f}" for name, value in rounded.items()},
        "loan_by_the_paper": f"{found.saved_cost:.3f}",
        "discount_rate": f"{DISCOUNT_RATE:.0%}",
    }
