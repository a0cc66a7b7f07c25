"""What `print` and a notebook show for a model or a result.

`import tempctrl` attaches these methods, so that the mathematics need not import its display.
"""

import math
from collections.abc import Callable
from dataclasses import fields
from html import escape
from typing import Any, TypeVar

from ..direct.proof import BITS, Certificate
from ..direct.solver import Solution
from ..general import Plan
from ..model import DiscreteModel, Model
from .sentences import amount, rule, worth

View = TypeVar("View", bound=Callable[..., Any])

#: Each field's symbol in the paper, and its meaning.
MEANINGS = {
    "arrival_rate": ("λ", "customers who arrive per time unit"),
    "slow_rate": ("μ₁", "customers served per time unit at the slow rate"),
    "fast_rate": ("μ₂", "customers served per time unit at the fast rate"),
    "control_loss_rate": ("β", "1 / the expected length of control"),
    "fast_cost": ("c", "extra cost per time unit of the fast rate"),
    "holding": ("h(i)", "cost per time unit with i customers present"),
    "fixed": ("μ", "the rate without control: slow or fast"),
    "discount_rate": ("r", "continuous discount rate per time unit"),
}


def shows(method: str, *classes: type) -> Callable[[View], View]:
    """Make the decorated function this `method` of the `classes`."""

    def attach(view: View) -> View:
        for owner in classes:
            setattr(owner, method, view)
        return view

    return attach


def html_table(rows: list[tuple[str, ...]]) -> str:
    """A left-aligned table for notebooks; the first cell of a row is its heading."""
    left = 'style="text-align:left; white-space:normal"'
    lines = (
        f"<tr><th {left}>{escape(head)}</th>"
        + "".join(f"<td {left}>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for head, *cells in rows
    )
    return f'<table class="dataframe">{"".join(lines)}</table>'


@shows("_repr_html_", Model, DiscreteModel)
def _model_table(model: Model | DiscreteModel) -> str:
    unit = "time unit" if isinstance(model, Model) else "step"
    meanings = MEANINGS | {"alpha": ("α", "discount per step")}
    rows: list[tuple[str, ...]] = []
    for field in fields(model):
        value, (symbol, meaning) = getattr(model, field.name), meanings[field.name]
        text = f"{value:.6g}" if type(value) is float else str(value)
        rows.append((field.name, symbol, text, meaning.replace("time unit", unit)))
    return html_table(rows)


@shows("__str__", Solution)
def _solution_sentences(solution: Solution) -> str:
    return f"{worth(solution.saved_cost, solution.threshold)} {rule(solution.threshold)}"


@shows("_repr_pretty_", Solution, Plan)
def _as_printed(result: object, printer: Any, cycle: bool) -> None:
    printer.text(str(result))


@shows("_repr_html_", Solution)
def _solution_table(solution: Solution) -> str:
    return html_table(
        [
            ("threshold", str(solution.threshold), rule(solution.threshold)),
            ("saved_cost", amount(solution.saved_cost), "Expected, from the stationary queue."),
        ]
    )


@shows("__str__", Certificate)
def _certificate_sentence(proof: Certificate) -> str:
    enclosure = f"the optimal saving lies between {proof.lower!r} and {proof.upper!r}."
    if proof.proved:
        policy = "never fast" if proof.threshold == math.inf else f"threshold {proof.threshold}"
        return f"Proved by interval arithmetic: {policy} is optimal, and {enclosure}"
    tied = " and ".join(map(str, proof.candidates))
    return f"Undecided: thresholds {tied} tie to {BITS} bits. Either way, {enclosure}"
