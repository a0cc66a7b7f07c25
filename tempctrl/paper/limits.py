"""What the paper's methods refuse: the wrong kind of model, too much work, too many digits."""

import sys

import numpy as np
from numpy.typing import NDArray

from ..errors import LimitError, ParameterError, shown
from ..model import DiscreteModel, Model, continuous

Array = NDArray[np.float64]
AnyModel = Model | DiscreteModel

#: The most state updates in one run, which is about 60,000 iterations.
MAX_UPDATES = 2e9
#: The most states held at once.
MAX_STATES = 5_000_000

ADVICE = "tempctrl.solve gives the exact answer at once"


def discrete(model: AnyModel, discounted: bool | None = None) -> DiscreteModel:
    """The discrete form of `model`, which must have α > 0 or α = 0 if `discounted` says so."""
    result = model if isinstance(model, DiscreteModel) else continuous(model).to_discrete()
    if discounted is not None and discounted != (result.alpha > 0):
        name = "alpha" if result is model else "discount_rate"
        need = "greater than 0" if discounted else "0"
        raise ParameterError(
            name, f"must be {need} for this method, got {shown(getattr(model, name))}"
        )
    return result


def require_practical(steps: int, last_state: int) -> None:
    """Refuse a run that would take minutes, before any of it is done."""
    states = last_state + steps + 1
    if states > MAX_STATES or steps * (last_state + steps / 2) > MAX_UPDATES:
        raise LimitError(
            f"this needs {steps:,} iterations on up to {states:,} states, which is impractical "
            f"(the limits are {MAX_UPDATES:.0e} state updates and {MAX_STATES:,} states); {ADVICE}"
        )


def require_resolvable(epsilon: float, size: float, horizon: float) -> None:
    """Refuse an ε that is lost in rounding values of this `size` for `horizon` iterations."""
    rounding = 4 * sys.float_info.epsilon * size * horizon
    if not rounding <= epsilon:
        raise LimitError(
            f"epsilon = {epsilon:g} is below the rounding error of these values, "
            f"about {rounding:.1g}; {ADVICE}"
        )


def require_finite(values: Array) -> Array:
    """Return `values` unless they have overflowed."""
    if not np.isfinite(values).all():
        raise LimitError("the values overflow floating point; state the costs in a larger unit")
    return values
