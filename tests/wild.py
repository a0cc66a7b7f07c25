"""Random models from the whole range that the direct method claims."""

import math
import random
from dataclasses import replace

import pytest

import tempctrl as tc


def seeds(number, quick):
    """Run a test on `number` seeds, of which only the first `quick` are not marked slow."""
    marks = [()] * quick + [pytest.mark.slow] * (number - quick)
    return pytest.mark.parametrize("seed", [pytest.param(s, marks=m) for s, m in enumerate(marks)])


def wild_model(seed):
    """A random model from the whole stated range, with a threshold of at most a few dozen."""
    rng = random.Random(seed)
    lam = 10 ** rng.uniform(-6, 6)
    mu = lam / rng.choice([0.05, 0.5, 0.9, 0.999, 0.9999, rng.uniform(0.1, 0.99)])
    fixed = rng.choice(["slow", "fast"])
    ratio = 1 + 10 ** rng.uniform(-2, 0.7)
    model = tc.Model(
        arrival_rate=lam,
        slow_rate=mu if fixed == "slow" else mu / ratio,
        fast_rate=mu * ratio if fixed == "slow" else mu,
        control_loss_rate=lam * 10 ** rng.uniform(-9, 4),
        fast_cost=10 ** rng.uniform(-1, 6),
        holding=rng.choice(["i", "3*i", "i^2", "2*i + 0.5*i^2", "0.1*i^3", "i + 1e-6*i^5"]),
        fixed=fixed,
        discount_rate=rng.choice([0, lam * 10 ** rng.uniform(-12, 1)]),
    )
    while True:
        try:
            if not 60 < tc.solve(model).threshold < math.inf:
                return model
        except tc.LimitError:
            pass
        model = replace(model, fast_cost=model.fast_cost / 7)
