"""The claims that we check, and the slips that we found in the paper.

claims.csv holds each claim, with the verdict that its check is expected to reach. slips.csv is the
one list of slips: the report, the notes and each claim's `misprint` are all made from it.
"""

from collections import Counter
from collections.abc import Sequence

from .cases import read_csv

Claim = dict[str, str]

#: The kinds of claim, in the order in which they are reported.
KINDS = {
    "theorem": "Theorems and formulas",
    "number": "Numbers in the tables",
    "remark": "Remarks in the prose",
    "conjecture": "Conjectures",
}
NOT_CHECKED = (
    "The Introduction's account of earlier work, and the results that the paper quotes from it, "
    "such as that a stationary deterministic policy is optimal. We did not open those sources.",
    "The Introduction's remark that little would change if an idle server cost nothing.",
    "Appendix A's argument, by exponential ergodicity, that the undiscounted saved cost is the "
    "same in continuous and in discrete time.",
    "The images of the figures, which we know only from their captions.",
)


def slips() -> list[dict[str, str]]:
    """Each slip's `claim`, `place`, `printed` and `corrected` text, and `reason`."""
    return read_csv("slips.csv")


def corrections(claim: Claim) -> list[str]:
    """A claim's slips, each in a few sentences."""
    wording = "{place}. Printed: {printed}. Corrected: {corrected}. {reason}"
    return [wording.format(**slip) for slip in slips() if slip["claim"] == claim["claim"]]


def listed() -> list[Claim]:
    """The claims that we check. Each has its slips in `misprint`, which may be empty."""
    return [claim | {"misprint": " ".join(corrections(claim))} for claim in read_csv("claims.csv")]


def tally(claims: Sequence[Claim], kind: str) -> str:
    """How the claims of one kind fare, as in "22 hold, and 5 hold once corrected"."""
    verdicts = Counter(claim["verdict"] for claim in claims if claim["kind"] == kind)
    plain, corrected = verdicts.pop("holds", 0), verdicts.pop("holds once corrected", 0)
    in_part = sum(n for verdict, n in verdicts.items() if verdict.startswith("holds in"))
    groups = [
        (plain, "holds", "hold"),
        (corrected, "holds once corrected", "hold once corrected"),
        (in_part, "holds in part", "hold in part"),
        (verdicts.total() - in_part, "is not confirmed", "are not confirmed"),
    ]
    *first, last = (f"{n} {one if n == 1 else many}" for n, one, many in groups if n)
    return f"{', '.join(first)} and {last}" if first else last


def overview(claims: Sequence[Claim]) -> str:
    """A Markdown list with a line for each kind of claim, from each claim's `verdict`."""
    lines = []
    for kind, name in KINDS.items():
        number = sum(claim["kind"] == kind for claim in claims)
        lines.append(f"- **{name}.** Of the {number} that we checked, {tally(claims, kind)}.")
    return "\n".join(lines)
