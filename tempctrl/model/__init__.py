"""The queue and its costs, checked against the paper's assumptions. Every solver starts here."""

from .functions import Convex, convex
from .holding import HoldingCost, as_holding_cost
from .powers import Powers, linear, quadratic
from .queue import DiscreteModel, Model, continuous

__all__ = [
    "Convex",
    "DiscreteModel",
    "HoldingCost",
    "Model",
    "Powers",
    "as_holding_cost",
    "continuous",
    "convex",
    "linear",
    "quadratic",
]
