"""The value of temporary control beyond the paper: any modes, abandonment, any length of control.

Savings have a relative error of at most 1e-6, or else an error names the cause. The solver
chooses and checks its own cut of the queue and its own time steps; these checks are
estimates with a margin, not proofs. In the order of reading:

- ``queue``, ``lengths``: what is asked
- ``chain``: what each mode gains, by the systems in ``tridiagonal``
- ``backward``: the equation for the saving, solved with the steps of ``radau``
- ``survival``, ``cut``: making time and the queue finite
- ``plan``: the answer
"""

from .lengths import exponential, fixed, weibull
from .plan import Plan, solve
from .queue import Mode, Queue

__all__ = ["Mode", "Plan", "Queue", "exponential", "fixed", "solve", "weibull"]
