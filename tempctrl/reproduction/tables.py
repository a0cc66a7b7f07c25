"""Compute Tables 1-8 by the paper's methods, show them, and write them."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..errors import LimitError, ParameterError, shown
from ..paper import Approximation, Contraction, stationary_saving
from .cases import EPSILON, RESULTS, TABLES, Case, as_printed, cases, printed
from .items import Item
from .reconstruction import reconstruct

_SYMBOLS = {"alpha": "α", "beta": "β", "lambda": "λ", "mu1": "μ₁", "mu2": "μ₂", "c_mu2": "c"}
_LATEX = {"α": r"\alpha", "β": r"\beta", "λ": r"\lambda", "c": r"c_{\mu_2}"}
_LATEX |= {"μ₁": r"\mu_1", "μ₂": r"\mu_2"}
_TABLE = r"""\begin{table}
\centering
\caption{%s}
\label{%s}
\smallskip%s
\setlength{\tabcolsep}{4pt}
\begin{tabular}{%s}
\hline
%s
\hline
%s
\hline
\end{tabular}
\end{table}
"""


def latex_table(
    heads: Sequence[str], rows: Iterable[Sequence[str]], caption: str, label: str, size: str = ""
) -> str:
    """A table environment that needs no package. `size` may be a command for smaller type."""
    head, *body = (" & ".join(row) + r" \\" for row in [heads, *rows])
    return _TABLE % (caption, label, size, "r" * len(heads), head, "\n".join(body))


def _results(case: Case, result: Approximation) -> dict[str, float]:
    if result.threshold is None:
        raise LimitError(f"{case}, threshold: printed {printed(case)['threshold']}, computed none")
    values = result.saved_cost, result.threshold, result.last_state, result.iterations
    return dict(zip(RESULTS, values))


def _rounded(case: Case, result: Approximation) -> dict[str, str]:
    return {name: as_printed(v, printed(case)[name]) for name, v in _results(case, result).items()}


@dataclass(frozen=True)
class Table:
    """A computed table: each instance with its approximation."""

    number: int
    rows: list[tuple[Case, Approximation]]

    def __getitem__(self, row: int) -> Approximation:
        """The result in a row, counted from 1."""
        return {case.row: result for case, result in self.rows}[row]

    def _frames(self) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """The parameters, our results and the printed ones, as text with the paper's digits."""
        given = {case.row: case.columns for case, _ in self.rows}
        ours = {case.row: _rounded(case, result) for case, result in self.rows}
        theirs = {case.row: printed(case) for case, _ in self.rows}
        names = [name for name in _SYMBOLS if name != "alpha" or self.rows[0][0].model.alpha]
        parameters = pd.DataFrame(given).T[names].rename(columns=_SYMBOLS)
        return parameters, pd.DataFrame(ours).T, pd.DataFrame(theirs).T

    def summary(self) -> pd.DataFrame:
        """The parameters, saving, threshold and load. A heading says whether the paper agrees."""
        parameters, ours, theirs = self._frames()
        names = ["saved", "threshold"]
        verdict = "ours = the paper's" if ours[names].equals(theirs[names]) else "NOT the paper's"
        load = pd.DataFrame({"ρ": {case.row: f"{case.model.load:.2f}" for case, _ in self.rows}})
        parts = {"parameters": parameters, verdict: ours[names], "load": load}
        return pd.concat(parts, axis="columns", names=[None, "row"])

    def beside_printed(self) -> pd.DataFrame:
        """Each result as "printed = computed", or with ≠, and any counts that a fit gives."""
        parameters, ours, theirs = self._frames()
        both = (theirs + " = " + ours).where(ours == theirs, theirs + " ≠ " + ours)
        if "α" not in parameters:
            fits = (reconstruct(case) for case, _ in self.rows)
            both["by a fit"] = [f"{fit.k}, {fit.iterations}" if fit else "none" for fit in fits]
        return both.join(parameters).rename_axis(columns="row")

    def latex(self) -> str:
        """The table in LaTeX, rounded as the paper rounds."""
        (parameters, ours, _), model = self._frames(), self.rows[0][0].model
        heads = [f"${_LATEX[symbol]}$" for symbol in parameters]
        heads += [r"$\tilde{s}(\pi_\mu)$", "Threshold", "$k$", "Iterations"]
        setting = (
            rf"$h(i) = {str(model.h).replace('*', '')}$, "
            rf"$\mu = \mu_{1 if model.fixed == 'slow' else 2}$, $\epsilon = {EPSILON}$"
        )
        caption = f"Savings recomputed for {setting} (arXiv:2605.31573, Table~{self.number})."
        if not model.alpha:
            caption += (
                r" Here $k$ and the iterations use the $\zeta$ with the fewest iterations."
                " They do not reproduce the printed ones."
            )
        label = f"tab:reproduced-table{self.number}"
        return latex_table(heads, parameters.join(ours).values, caption, label)

    def write(self, output_dir: str | Path) -> None:
        """Write the CSV at full precision, the LaTeX, and the evidence that the report needs."""
        directory = Path(output_dir).expanduser()
        for folder in ("tables", "evidence"):
            (directory / folder).mkdir(parents=True, exist_ok=True)
        item = Item("table", self.number)
        evidence = [
            {"confirmed": result.confirmed}
            | ({"gamma": c.gamma} if isinstance(c, Contraction) else {"zeta": c.zeta})
            for _, result in self.rows
            for c in [result.constants]
        ]
        (directory / "evidence" / f"{item.name}.json").write_text(json.dumps(evidence), "utf-8")
        (directory / item.files[1]).write_text(self.latex(), "utf-8", newline="\n")
        records = [case.columns | _results(case, result) for case, result in self.rows]
        lines = [list(records[0]), *([str(v) for v in record.values()] for record in records)]
        item.finish(directory, [",".join(line) for line in lines])


def paper_table(number: int, output_dir: str | None = None) -> Table:
    """Compute a table by Theorem 6.1 or 6.2, and write it under `output_dir` if one is given."""
    if number not in TABLES:
        raise ParameterError("number", f"must be one of Tables 1-8, got {shown(number)}")
    table = Table(number, [(c, stationary_saving(c.model, EPSILON)) for c in cases(number)])
    if output_dir:
        table.write(output_dir)
    return table
