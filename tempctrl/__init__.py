"""The value of temporary service rate control for the M/M/1 queue.

An independent companion to Kanavetas, Koopmans and Spieksma, arXiv:2605.31573. Importing this
module loads the standard library alone.

Each layer imports only from those above it:

- ``model``: the queue and its costs (``errors`` serves every layer)
- ``paper``, ``direct``, ``general``, ``simulation``: four solvers, which share nothing else
- ``term``: the paper's queue with a fixed term, through the general solver
- ``display``: sentences and figures, also reached as ``sentences`` and ``figures``
- ``reproduction``, ``sheets``: the paper's tables and figures, and sheets of scenarios
- ``cli``, ``browser``: the command line, and the book's live pages
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import general
from .direct.blackwell import blackwell_discount_rate
from .direct.proof import Certificate, certify
from .direct.solver import Solution, evaluate, solve
from .display import plans as _plans  # noqa: F401 (programs reach it as tempctrl.display.plans)
from .errors import LimitError, ParameterError
from .model import DiscreteModel, Model, convex, linear, quadratic

if TYPE_CHECKING:
    from .display.figures import plot
    from .sheets.scenarios import sweep
    from .simulation import Estimate, simulate

__version__ = "1.3.0"
__all__ = [
    "Certificate",
    "DiscreteModel",
    "Estimate",
    "LimitError",
    "Model",
    "ParameterError",
    "Solution",
    "blackwell_discount_rate",
    "certify",
    "convex",
    "evaluate",
    "general",
    "linear",
    "plot",
    "quadratic",
    "simulate",
    "solve",
    "sweep",
]

_ON_FIRST_USE = {
    "Estimate": ".simulation",
    "plot": ".display.figures",
    "simulate": ".simulation",
    "sweep": ".sheets.scenarios",
}


def __getattr__(name: str) -> Any:
    if name == "paper":
        return import_module(".paper", __name__)
    if name in _ON_FIRST_USE:
        return getattr(import_module(_ON_FIRST_USE[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "paper"]
