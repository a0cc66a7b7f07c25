"""Find the discount at which the undiscounted threshold stops being optimal (Proposition 3.4)."""

from dataclasses import replace

from ..model import DiscreteModel, Model, as_given, continuous
from .arithmetic import decimals, in_decimals
from .solver import as_float, solve


def blackwell_discount_rate(model: Model | DiscreteModel) -> float:
    """The largest discount rate r up to which the undiscounted threshold stays optimal.

    Proposition 3.4 says that such a rate exists. The model's own discount is ignored. The answer
    is a continuous rate; for a discrete model it corresponds to α = r/(1 + r). It takes about as
    long as fifteen solutions in decimals.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> round(tc.blackwell_discount_rate(shop), 4)
    0.0197
    """
    rate, given = continuous(model).arrival_rate, as_given(model)
    base = (
        replace(given, discount_rate=0)
        if isinstance(given, Model)
        else replace(given, alpha=0).to_continuous()  # which rounds nothing
    )
    threshold = int(solve(base).threshold)

    def excess(r: float) -> float:
        """c/ĉ_t − 1: increasing in r, close to linear, and zero at the answer, by (9.9)."""
        with decimals():
            work = in_decimals(replace(base, discount_rate=r), False, threshold)
            work.climb(threshold)
            return float(work.c / work.break_even() - 1)

    low, f_low = 0.0, excess(0)
    high = (base.fixed_rate - base.arrival_rate) / (threshold + 1)
    while (f_high := excess(high)) <= 0:
        low, f_low, high = high, f_high, as_float(16 * high)
    moved = 0
    while high - low > 1e-12 * high:  # regula falsi with the Illinois rule
        r = low + (high - low) * (f_low / (f_low - f_high))
        r = min(max(r, low * (1 + 4e-13)), high * (1 - 4e-13))
        if not low < r < high:
            break  # the answer is below the smallest float
        if (f := excess(r)) <= 0:
            low, f_low, f_high, moved = r, f, f_high / (2 if moved < 0 else 1), -1
        else:
            high, f_high, f_low, moved = r, f, f_low / (2 if moved > 0 else 1), 1
    return low * (rate / base.arrival_rate)  # in the time unit of the model
