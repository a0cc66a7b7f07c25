"""The queue and its costs, checked against the paper's assumptions. Every solver starts here."""

from .functions import Convex, convex
from .holding import HoldingCost, as_holding_cost
from .powers import Powers, linear, quadratic
from .queue import DiscreteModel, Model, as_given, continuous, is_never_fast

__all__ = [
    "Convex",
    "DiscreteModel",
    "HoldingCost",
    "Model",
    "Powers",
    "as_given",
    "as_holding_cost",
    "continuous",
    "convex",
    "is_never_fast",
    "linear",
    "quadratic",
]
