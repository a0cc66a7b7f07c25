"""The tables that a notebook shows for a model or a solution."""

from dataclasses import fields
from html import escape

from ..direct.solver import Solution
from ..model import DiscreteModel, Model
from .sentences import amount, rule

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


def value_text(value: object) -> str:
    """A field's value, as a table shows it."""
    return f"{value:.6g}" if type(value) is float else str(value)


def model_table(model: Model | DiscreteModel) -> str:
    """Each field's name, symbol, value and meaning."""
    unit = "time unit" if isinstance(model, Model) else "period"
    meanings = MEANINGS | {"alpha": ("α", "discount per period")}
    rows: list[tuple[str, ...]] = []
    for field in fields(model):
        text, (symbol, meaning) = value_text(getattr(model, field.name)), meanings[field.name]
        rows.append((field.name, symbol, text, meaning.replace("time unit", unit)))
    return html_table(rows)


def solution_table(solution: Solution) -> str:
    """The threshold and the saving."""
    return html_table(
        [
            ("threshold", str(solution.threshold), rule(solution.threshold)),
            ("saved_cost", amount(solution.saved_cost), "Expected, from the stationary queue."),
        ]
    )
