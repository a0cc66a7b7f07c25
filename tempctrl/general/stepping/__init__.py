"""Time stepping, backwards from the end of control to its start. In the order of reading:

- ``chain``, ``policy``: what each mode gains and which is best, by the systems in ``tridiagonal``
- ``backward``: the equation for the saving, and step size control. It draws on ``radau`` for a
  step, ``accuracy``, ``changes`` and ``subdomains`` to check it, and ``work`` for the limits
- ``truncation``: repeats that on longer queues, until the truncation error is negligible
- ``refinement``: repeats that in turn, while smoothing the jumps of S causes too much ``regret``
"""
