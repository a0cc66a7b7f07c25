"""Compute Tables 1-8 by the paper's methods, show them, and write them."""

import json
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..errors import LimitError, ParameterError, shown
from ..paper import Approximation, Contraction, stationary_saving
from .cases import EPSILON, RESULTS, TABLES, Case, as_printed, cases, printed
from .items import Item
from .reconstruction import reconstruct

_SYMBOLS = {
    "alpha": ("α", r"\alpha"),
    "beta": ("β", r"\beta"),
    "lambda": ("λ", r"\lambda"),
    "mu1": ("μ₁", r"\mu_1"),
    "mu2": ("μ₂", r"\mu_2"),
    "c_mu2": ("c", r"c_{\mu_2}"),
}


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

    def _parameters(self) -> list[str]:
        return [name for name in _SYMBOLS if name != "alpha" or self.rows[0][0].model.alpha]

    def beside_printed(self) -> pd.DataFrame:
        """Each cell as "printed = computed", or with ≠ where the two differ.

        The results come before the parameters, so that a narrow screen shows them. Without
        discounting, "by a fit" has the k and iterations of Chapter 8's reconstruction.
        """
        records = []
        for case, result in self.rows:
            record = {}
            for name, ours in _rounded(case, result).items():
                theirs = printed(case)[name]
                record[name] = f"{theirs} {'=' if ours == theirs else '≠'} {ours}"
            if not case.model.alpha:
                fit = reconstruct(case)
                record["by a fit"] = f"{fit.k}, {fit.iterations}" if fit else "none"
            records.append(record | {_SYMBOLS[n][0]: case.columns[n] for n in self._parameters()})
        rows = pd.Index([case.row for case, _ in self.rows])
        return pd.DataFrame(records, index=rows).rename_axis(columns="row")

    def latex(self) -> str:
        """A table environment that needs no package, rounded as the paper rounds."""
        names, model = self._parameters(), self.rows[0][0].model
        heads = [f"${_SYMBOLS[name][1]}$" for name in names]
        heads += [r"$\tilde{s}(\pi_\mu)$", "Threshold", "$k$", "Iterations"]
        body = [
            " & ".join([*(case.columns[name] for name in names), *_rounded(case, result).values()])
            for case, result in self.rows
        ]
        setting = (
            rf"$h(i) = {str(model.h).replace('*', '')}$, "
            rf"$\mu = \mu_{1 if model.fixed == 'slow' else 2}$, $\epsilon = {EPSILON}$"
        )
        caption = f"Savings recomputed for {setting} (arXiv:2605.31573, Table~{self.number})."
        if not model.alpha:
            caption += (
                r" Here $k$ and the iterations use the $\zeta$ with the fewest iterations."
                " The printed ones differ, and are matched only by a fit."
            )
        lines = [
            r"\begin{table}",
            r"\centering",
            rf"\caption{{{caption}}}",
            r"\smallskip",
            r"\setlength{\tabcolsep}{4pt}",
            rf"\begin{{tabular}}{{{'r' * len(heads)}}}",
            r"\hline",
            " & ".join(heads) + r" \\",
            r"\hline",
            *(line + r" \\" for line in body),
            r"\hline",
            r"\end{tabular}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def write(self, directory: Path) -> None:
        """Write the CSV at full precision, the LaTeX, and the evidence that the report needs."""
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
        table.write(Path(output_dir))
    return table
