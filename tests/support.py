"""Models and reference values that several test files use."""

import csv
import os
import random
from pathlib import Path

import pytest

import tempctrl as tc
from tempctrl.reproduction.cases import case

ROOT = Path(__file__).parents[1]
SITE = Path(os.environ.get("TEMPCTRL_SITE", ROOT / "_build" / "html"))
DESK = {
    "arrival_rate": 12,
    "slow_rate": 14,
    "fast_rate": 18,
    "control_loss_rate": 0.025,
    "fast_cost": 40,
    "holding": "6*i",
}
DESK_SAVING = 451.2205338777


def desk(**changes):
    return tc.Model(**DESK | changes)


def reference(name):
    return list(csv.DictReader((ROOT / "tests" / "data" / name).read_text().splitlines()))


def close(expected, rel=1e-10):
    """Relative only: pytest's default absolute tolerance would pass any tiny saving."""
    return pytest.approx(float(expected), rel=rel, abs=0)


paper_rows = pytest.mark.parametrize(
    ("model", "row"),
    [
        pytest.param(case(int(r["table"]), int(r["row"])).model, r, id=f"{r['table']}.{r['row']}")
        for r in reference("paper_rows.csv")
    ],
)


def mild_model(seed, discounted):
    """A random discrete model that the paper's methods finish in a fraction of a second."""
    rng = random.Random(seed)
    fixed = rng.choice(["slow", "fast"])
    slow = rng.uniform(1.4, 3) if fixed == "slow" or rng.random() < 0.5 else rng.uniform(0.5, 1)
    rates = {
        "arrival_rate": 1,
        "slow_rate": slow,
        "fast_rate": max(slow, 1.2) + rng.uniform(0.4, 2),
        "control_loss_rate": rng.uniform(0.3, 1.5),
    }
    costs = [
        "3*i",
        "i^2",
        "2*i + 0.3*i^2",
        "i^1.5",
        "0.1*i^3",
        tc.convex(lambda i: 4 * max(0, i - 2), scale=4, degree=1),
        tc.convex(lambda i: i * 2 ** (i**0.3), scale=40, exponent=0.5),
    ]
    return tc.DiscreteModel(
        **{name: rate / sum(rates.values()) for name, rate in rates.items()},
        fast_cost=rng.uniform(1, 25),
        holding=costs[seed % len(costs)],
        fixed=fixed,
        alpha=rng.uniform(0.02, 0.1) if discounted else 0,
    )
