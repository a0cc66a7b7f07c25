"""What a code cell vouches for."""

import ast
import builtins
from dataclasses import dataclass, field
from decimal import Decimal

from .numerals import NUMERAL, value


@dataclass
class Evidence:
    """Numbers that a sentence may give: `typed` as they are, and `printed` rounded too.

    `quotes` are the words that asserts give as their message, each with its assert's numbers.
    """

    typed: list = field(default_factory=list)
    printed: list = field(default_factory=list)
    quotes: dict = field(default_factory=dict)

    def __or__(self, other):
        quotes = self.quotes | other.quotes
        return Evidence(self.typed + other.typed, self.printed + other.printed, quotes)

    def gives(self, number):
        wanted, last = number.value, _last_place(number.value)
        # A count such as 2 does not vouch for 2.0, which could be a slip for 0.2.
        if any(x == wanted and (_last_place(x) < 0 or last >= 0) for x in self.typed):
            return True
        lone = len(wanted.as_tuple().digits) == 1  # too much rounds to a single digit
        slack = 0 if lone else Decimal(5).scaleb(last - 1)
        return any(abs(x - wanted) <= slack and _last_place(x) <= last for x in self.printed)


def _last_place(number):
    return number.as_tuple().exponent


def literals(code):
    """The numbers in some code, but for small indices and the digits to round to."""
    if isinstance(code, ast.Constant) and type(code.value) in (int, float):
        yield Decimal(repr(code.value))
    elif isinstance(code, ast.Constant) and isinstance(code.value, str):
        yield from map(value, NUMERAL.finditer(code.value))
    elif isinstance(code, ast.Subscript):
        yield from literals(code.value)
        yield from (index for index in literals(code.slice) if index > 2)
    elif isinstance(code, ast.Call) and ast.unparse(code.func).endswith("round") and code.args:
        yield from literals(code.func)
        yield from literals(code.args[0])
    elif isinstance(code, ast.Assert):
        yield from (tested := list(literals(code.test)))
        if 100 in tested:  # then the others may be percentages
            yield from (number.scaleb(-2) for number in tested)
    elif isinstance(code, ast.FormattedValue):
        yield from literals(code.value)
    else:
        for part in ast.iter_child_nodes(code):
            yield from literals(part)


def idle_asserts(code):
    """The asserts that use no computed value, and so would pass whatever the code found."""
    for node in ast.walk(code):
        if isinstance(node, ast.Assert):
            names = {name.id for name in ast.walk(node.test) if isinstance(name, ast.Name)}
            if names <= {"math", "np", "pytest", *dir(builtins)}:
                yield ast.unparse(node)


def _printed(outputs):
    for output in outputs:
        if "image/png" not in (data := output.get("data", {})):
            text = "".join(output.get("text") or data.get("text/plain", ""))
            yield from map(value, NUMERAL.finditer(text))


def evidence(cell):
    """What a cell printed, asserted or was given in view. A plot's limits vouch for nothing."""
    code, tags = ast.parse("".join(cell["source"])), cell["metadata"].get("tags", [])
    asserts = [node for node in ast.walk(code) if isinstance(node, ast.Assert)]
    drawn = any("image/png" in output.get("data", {}) for output in cell["outputs"])
    parts = asserts if drawn or "hide-input" in tags else [code]
    return Evidence(
        typed=[number for part in parts for number in literals(part)],
        printed=list(_printed(cell["outputs"])),
        quotes={
            node.msg.value: list(literals(node))
            for node in asserts
            if "remove-cell" in tags and isinstance(node.msg, ast.Constant)
        },
    )
