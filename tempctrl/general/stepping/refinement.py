"""Subdivide the pieces that smooth the jumps of S, until the regret is within its tolerance.

The regret is about proportional to the pieces' total roughness. A sample's residual is like a
random walk, so each of m parts has 1/m² of a piece's roughness. The fewest parts are needed if all
are equally rough, so they share one limit, and their total goes as its square root.
"""

import math

from ..queue import Queue
from ..reading.smoothing import Piece, subdivided
from ..reading.survival import Survival
from .accuracy import RELATIVE_ERROR, TINY
from .backward import Schedule
from .truncation import solve_up_to

#: The largest estimate of the regret, as a share of the saving. It is added to the saving, so the
#: error left is smaller still, unless the true regret is more than twice the estimate.
TOLERANCE = 0.7 * RELATIVE_ERROR
#: Once it notices a regret, the first pass aims at this share of the roughness. That takes about
#: a quarter more work, and spares a second pass where the regret would be a few times too large.
FIRST_FACTOR = 0.5
#: A refinement aims at this share of the tolerance, so that one is usually enough.
SAFETY = 0.85


def solve_refined(
    queue: Queue, survival: Survival, last_start: int, starts: range
) -> tuple[Schedule, Survival]:
    """Solve for the starts up to `last_start`, and return with the solution the pieces it took."""
    if survival.max_roughness == math.inf:
        survival = survival._replace(max_roughness=_first_limit(survival.pieces))
    refinements = 0
    while True:
        schedule = solve_up_to(queue, survival, last_start, starts)
        if (regret := _relative_regret(schedule, starts)) <= TOLERANCE:
            return schedule, survival
        refinements += 1  # if the last fell short, the next goes further
        factor = (SAFETY * TOLERANCE / regret) ** refinements
        limit = survival.max_roughness * factor**2
        parts = [part for piece in survival.pieces for part in subdivided(piece, limit)]
        survival = survival._replace(pieces=parts, max_roughness=limit)


def _relative_regret(schedule: Schedule, starts: range) -> float:
    """The largest regret, over the saving that its promised accuracy is a share of."""
    saved = schedule.saved_cost + TINY
    shares = [schedule.chain.average(schedule.regret) / saved]
    for i, (regret, saving) in enumerate(zip(schedule.regret, schedule.savings)):
        if i <= schedule.valid_to:
            shares.append(regret / max(saving, saved, 0.0 if i in starts else schedule.max_offset))
    return max(shares)


def _first_limit(pieces: list[Piece]) -> float:
    """The limit on a part's roughness that leaves about `FIRST_FACTOR` times the total."""
    rough = [piece.roughness for piece in pieces]
    return (FIRST_FACTOR * sum(rough) / (sum(map(math.sqrt, rough)) + TINY)) ** 2
