"""The queue in continuous time, the paper's discrete model, and uniformisation (Sections 1-2).

With Λ = λ + μ1 + μ2 + β and discount rate r, the discrete model has the rates divided by Λ, the
discount α = r/(Λ + r) per period, and the costs divided by Λ + r. Its values, savings and
thresholds then equal those in continuous time.

Floats cannot hold those quotients exactly, and rounding would break a tie between two thresholds.
So a converted model remembers the model that it came from: see :func:`as_given`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from ..errors import LimitError, ParameterError, non_negative, positive, shown
from .functions import Convex
from .holding import HoldingCost, as_holding_cost

_POSITIVE = ("arrival_rate", "slow_rate", "fast_rate", "control_loss_rate", "fast_cost")

Converted = TypeVar("Converted", "Model", "DiscreteModel")


class _Remembering:
    """Keeps the model before conversion where `==`, `replace` and `vars` do not see it."""

    __slots__ = ("_given",)
    _given: "Model | DiscreteModel | None"

    def __setstate__(self, state: tuple[dict[str, Any], dict[str, Any]]) -> None:
        for name, value in (state[0] | state[1]).items():  # a copy's fields, and its slot
            object.__setattr__(self, name, value)


@dataclass(frozen=True, kw_only=True)
class _Queue(_Remembering):
    arrival_rate: float
    slow_rate: float
    fast_rate: float
    control_loss_rate: float
    fast_cost: float
    holding: str | HoldingCost | Callable[[int], float]
    fixed: str = "slow"

    def __post_init__(self) -> None:
        object.__setattr__(self, "_given", None)
        for name in _POSITIVE:
            if not (type(value := getattr(self, name)) is float and 0.0 < value < math.inf):
                object.__setattr__(self, name, positive(name, value))
        object.__setattr__(self, "holding", as_holding_cost(self.holding))
        if not self.h.slope:
            raise ParameterError("holding", "must grow without bound, but is 0 for every queue")
        if not isinstance(self.fixed, str) or self.fixed not in ("slow", "fast"):
            raise ParameterError("fixed", f"must be 'slow' or 'fast', got {shown(self.fixed)}")
        if self.slow_rate >= self.fast_rate:
            raise ParameterError(
                "slow_rate",
                f"must be below fast_rate ({shown(self.fast_rate)}), got {shown(self.slow_rate)}",
            )
        if self.fixed_rate <= self.arrival_rate:
            raise ParameterError(
                "arrival_rate",
                f"must be below the fixed rate ({self.fixed}_rate = {shown(self.fixed_rate)}) or "
                f"the queue is unstable, got {shown(self.arrival_rate)}",
            )

    @property
    def h(self) -> HoldingCost:
        """The holding cost as a function of the queue length."""
        return self.holding  # type: ignore[return-value]

    @property
    def fixed_rate(self) -> float:
        """μ, the service rate without control."""
        return self.slow_rate if self.fixed == "slow" else self.fast_rate

    @property
    def fixed_cost(self) -> float:
        """c_μ, the cost of the service rate without control."""
        return 0.0 if self.fixed == "slow" else self.fast_cost

    @property
    def load(self) -> float:
        """ρ = λ/μ, the load without control."""
        return self.arrival_rate / self.fixed_rate

    def _repr_html_(self) -> str:
        from ..display.views import model_table

        return model_table(self)  # type: ignore[arg-type]

    def _total_rate(self) -> float:
        return self.arrival_rate + self.slow_rate + self.fast_rate + self.control_loss_rate

    def _rescaled(self, rate_factor: float, cost_factor: float) -> dict[str, Any]:
        return {
            "arrival_rate": self.arrival_rate * rate_factor,
            "slow_rate": self.slow_rate * rate_factor,
            "fast_rate": self.fast_rate * rate_factor,
            "control_loss_rate": self.control_loss_rate * rate_factor,
            "fast_cost": self.fast_cost * cost_factor,
            "holding": self.h.scaled(cost_factor),
            "fixed": self.fixed,
        }


@dataclass(frozen=True, kw_only=True)
class Model(_Queue):
    """An M/M/1 queue with one spell of service rate control, in any one time unit.

    >>> import tempctrl as tc
    >>> shop = tc.Model(arrival_rate=5, slow_rate=6, fast_rate=8, control_loss_rate=1,
    ...                 fast_cost=800, holding="100*i")
    >>> round(shop.load, 3), tc.solve(shop).threshold
    (0.833, 4)

    :param arrival_rate: λ, customers who arrive per time unit. Below the fixed rate.
    :param slow_rate: μ1, the slow service rate. It may be below λ if `fixed` is ``"fast"``.
    :param fast_rate: μ2, the fast service rate.
    :param control_loss_rate: β; control lasts 1/β on average.
    :param fast_cost: c, the extra cost per time unit of the fast rate, paid in an empty queue too.
    :param holding: h(i), the cost per time unit with i customers present: text such as
        ``"2*i + 0.5*i^2"``, or a convex function with h(0) = 0.
    :param fixed: ``"slow"`` or ``"fast"``, the rate without control.
    :param discount_rate: r, the continuous discount rate.
    :raises ParameterError: if a parameter breaks the paper's assumptions.
    """

    discount_rate: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "discount_rate", non_negative("discount_rate", self.discount_rate))

    def to_discrete(self) -> "DiscreteModel":
        """The uniformised model, which has the same savings and thresholds, even in a tie."""
        total, r = self._total_rate(), self.discount_rate
        if not self.arrival_rate / (total + r) > 1e-15:
            raise LimitError("arrival_rate is too small beside the other rates to uniformise")
        fields = self._rescaled(1 / total, 1 / (total + r))
        return _converted(self, DiscreteModel(**fields, alpha=r / (total + r)))


@dataclass(frozen=True, kw_only=True)
class DiscreteModel(_Queue):
    """The paper's discrete model (Section 2), which its tables and methods use.

    The fields are those of :class:`Model`, but the four rates are probabilities per period that sum
    to 1, costs are per period, and the next period's costs are multiplied by 1 − `alpha`.

    >>> import tempctrl as tc
    >>> shop = tc.DiscreteModel(arrival_rate=0.25, slow_rate=0.3, fast_rate=0.4,
    ...                         control_loss_rate=0.05, fast_cost=40, holding="5*i", alpha=0.01)
    >>> tc.solve(shop).threshold
    13
    """

    alpha: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "alpha", non_negative("alpha", self.alpha))
        if self.alpha >= 1:
            raise ParameterError("alpha", f"must be below 1, got {shown(self.alpha)}")
        if abs((total := self._total_rate()) - 1) > 1e-12:
            raise ParameterError(
                "arrival_rate",
                f"+ slow_rate + fast_rate + control_loss_rate must be 1, got {shown(total)}; "
                "Model(...).to_discrete() scales them",
            )

    def to_continuous(self, total_rate: float = 1.0) -> Model:
        """The model with the same savings and thresholds whose rates sum to `total_rate`."""
        total_rate = positive("total_rate", total_rate)
        scale = total_rate / (1 - self.alpha)
        fields = self._rescaled(total_rate, scale)
        return _converted(self, Model(**fields, discount_rate=self.alpha * scale))


def continuous(model: Model | DiscreteModel) -> Model:
    """Either kind of model as a continuous one."""
    if isinstance(model, Model):
        return model
    if isinstance(model, DiscreteModel):
        return model.to_continuous()
    raise ParameterError("model", f"must be a Model or a DiscreteModel, got {shown(model)}")


def as_given(model: Model | DiscreteModel) -> Model | DiscreteModel:
    """The model before any conversion: the same savings and thresholds, with nothing rounded."""
    return model._given or model


def is_never_fast(model: Model | DiscreteModel) -> bool:
    """Proposition 3.3, decided exactly: (1 − α)·(μ2 − μ1)·sup Δh <= α·c.

    In continuous time the condition is (μ2 − μ1)·sup Δh <= r·c.
    """
    h, mu1, mu2, c = model.h, model.slow_rate, model.fast_rate, model.fast_cost
    alpha, r = (0.0, model.discount_rate) if isinstance(model, Model) else (model.alpha,) * 2
    if h.slope == math.inf or not r:
        return False
    gain, cost = (1 - alpha) * (mu2 - mu1) * h.slope, r * c
    if isinstance(h, Convex):  # its slope is measured, with rounding
        return gain <= cost * (1 + 1e-12)
    if cost > 1e-200 and abs(gain - cost) > 1e-12 * (h.slope * mu2 + cost):
        return gain < cost
    exact = (Fraction(repr(x)) for x in (alpha, mu1, mu2, h.slope, r, c))
    discount, slow, fast, slope, rate, price = exact
    return (1 - discount) * (fast - slow) * slope <= rate * price


def _converted(model: Model | DiscreteModel, result: Converted) -> Converted:
    """The `result` of converting `model`, made to keep its threshold."""
    # Round the last digits of c so that the fields alone say whether the fast rate ever pays.
    never_fast, c, step = is_never_fast(model), result.fast_cost, 2.3e-16
    while is_never_fast(result) != never_fast:
        result = replace(result, fast_cost=c * (1 + step) if never_fast else c / (1 + step))
        step *= 2
    object.__setattr__(result, "_given", as_given(model))
    return result
