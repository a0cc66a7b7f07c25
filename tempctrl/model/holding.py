"""Turn what a user gives as the holding cost h(i), such as the text "6*i", into a checked one.

The paper asks that h(0) = 0 and that h is non-decreasing, convex and unbounded (Assumption 1.1),
and that it grows more slowly than any exponential (Assumption 3.1).
"""

import re
from fractions import Fraction

from ..errors import finite, shown
from .functions import Convex, convex
from .powers import Powers, invalid

HoldingCost = Powers | Convex

_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_TERM = re.compile(
    rf"(?:(?P<bracket>\( ?)?(?P<c>{_NUMBER})(?: ?/ ?(?P<under_c>{_NUMBER}))?(?(bracket) ?\))"
    rf" ?\*? ?)?i(?: ?\^ ?(?P<p>-?{_NUMBER}))?"
    rf"(?: ?\* ?(?P<after>{_NUMBER}))?(?: ?/ ?(?P<under>{_NUMBER}))?"
)
#: A currency, in lower case. Cents and k$ are left out, as they are other amounts, and so is the
#: "kr" of kr.40, whose point would pass for a decimal one.
CURRENCY = re.compile(
    r"(?<![a-z])(?:(?:a|au|c|ca|hk|mx|nt|nz|r|s|us)\$|(?:kr|zł|kč|rs|chf|eur|gbp|usd)"
    r"(?![a-z]|\.[0-9])\.?)|[$£¥฿\u20a0-\u20c0]"
)
_SPELLINGS = str.maketrans({"²": "^2", "³": "^3", "×": "*", "·": "*", "−": "-"})
_FORM = "a sum of terms c*i^p with c >= 0 and p >= 1, such as '6*i' or '2*i + 0.5*i^2'"


def parse(text: str) -> Powers:
    """Read a sum of terms c*i^p. The text is matched against a pattern, never evaluated."""
    spelt = text.lower().translate(_SPELLINGS).replace("**", "^")
    plain = " ".join(CURRENCY.sub(" ", spelt).split())
    terms: dict[float, Fraction] = {}  # exact, so that 0.1*i + 0.2*i is 0.3*i
    for part in re.split(r"(?<!e)\+", plain):
        if not (term := _TERM.fullmatch(part.strip())):
            raise invalid(f"must be {_FORM}, got {shown(text)}")
        power = float(term["p"] or 1)
        c, under_c, after, under = (
            Fraction(repr(finite("holding", float(term[name] or 1))))
            for name in ("c", "under_c", "after", "under")
        )
        if not under_c * under:
            raise invalid(f"must not divide by 0, got {shown(text)}")
        terms[power] = terms.get(power, 0) + c * after / (under_c * under)
    return Powers(tuple((finite("holding", terms[p]), p) for p in sorted(terms) if terms[p]))


def as_holding_cost(value: object) -> HoldingCost:
    """Turn any accepted form of a holding cost into a checked one, which may be 0 everywhere."""
    if isinstance(value, HoldingCost):
        return value
    if isinstance(value, str):
        return parse(value)
    if callable(value):
        return convex(value)
    raise invalid(f"must be a convex function of i, or {_FORM}, got {shown(value)}")
