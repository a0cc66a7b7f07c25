"""The limits on the work of one solution, which are checked first so that a refusal comes early.

Work is counted in states: each step adds its own, and an overhead. A million take a few seconds.
"""

from operator import ne

from ...errors import LimitError
from ..reading.survival import Survival
from .policy import Policy, policy_iteration

#: What a step costs apart from its states.
OVERHEAD = 50
#: The most work for one step in each piece of S. Most pieces take one to five.
MAX_PIECE_WORK = 20_000_000
#: The most changes of mode. Each takes a few hundred units of work, and seldom over a thousand.
MAX_CHANGES = 20_000


def check_work(policy: Policy, survival: Survival) -> None:
    """Refuse too long a way back through the pieces, from the `policy` at their end."""
    pieces, states = len(survival.pieces), len(policy.modes)
    if pieces * (states + OVERHEAD) > MAX_PIECE_WORK:
        raise LimitError(
            f"the length's sf takes {pieces:,} pieces to follow, each on {states:,} queue "
            f"lengths, past the limit of {MAX_PIECE_WORK:,} for their product; "
            "a smoother length needs fewer"
        )
    if pieces and states > MAX_CHANGES:
        # At its start, control has about the modes of an exponential length with a like mean.
        at_start = Policy(policy.chain)
        policy_iteration(at_start, 1 / survival.typical)
        if (changes := sum(map(ne, at_start.modes, policy.modes))) > MAX_CHANGES:
            raise LimitError(
                f"a threshold moves so far that the plan would have some {changes:,} changes of "
                f"mode, and the limit is {MAX_CHANGES:,}; an exponential length has none"
            )
