"""The report for people, in Markdown. The book shows the same sections."""

from collections.abc import Sequence

from .cases import RESULTS, as_printed
from .verdicts import Record


def _table(heads: list[str], rows: Sequence[Sequence[object]]) -> str:
    lines: list[Sequence[object]] = [heads, ["--:"] * len(heads), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _cell(cell: Record) -> str:
    ours = as_printed(cell["computed"], cell["printed"])
    mark = {"reproduced": "✓", "not reproduced": "≠", "mismatch": "**mismatch**"}
    return f"{cell['printed']} / {ours} {mark[cell['verdict']]}"


def _fitted(report: Record) -> str:
    """How many printed counts the fit gives, as "32 of 32"."""
    cells = [c for row in report["rows"] for c in row["cells"].values() if "reconstructed" in c]
    return f"{sum(str(c['reconstructed']) == c['printed'] for c in cells)} of {len(cells)}"


def headline(report: Record) -> str:
    """The verdict in a few sentences."""
    rows, sentences = report["rows"], []
    saved, threshold, k, iterations = (
        "{reproduced} of {required}".format(**report["summary"][name]) for name in RESULTS
    )
    if "only" in report:
        sentences.append(f"This is a partial run, of {', '.join(report['only'])} only.")
    if rows:
        proved = sum(row["proof"] == "proved" and row["confirmed"] for row in rows)
        sentences.append(
            f"{saved} saved costs agree with the paper to every printed digit, and so do "
            f"{threshold} thresholds, {proved} of them confirmed by its optimality check and "
            "proved."
        )
    if any("gamma" in row for row in rows):
        sentences.append(f"In Tables 1-4, {k} values of k and {iterations} iteration counts agree.")
    if any("zeta" in row for row in rows):
        sentences.append(
            "In Tables 5-8, k and the iteration counts are not reproduced: they depend on a "
            "constant that the paper does not state. A fit, with two formulas changed, gives "
            f"{_fitted(report)}."
        )
    if "only" in report and (figures := report["figures"]):
        good = sum(figure["verdict"] == "regenerated" for figure in figures)
        sentences.append(
            f"In {good} of {len(figures)} figures, every point is within {report['epsilon']} of "
            "the exact saving."
        )
    return " ".join(sentences)


def _not_reproduced(report: Record) -> str:
    failures = "".join(f"- `` {' '.join(failure.split())} ``\n" for failure in report["failures"])
    if not (rows := [row for row in report["rows"] if "zeta" in row]):
        return failures
    sides = ("printed", "computed", "reconstructed")
    counts = [
        [f"{row['table']}, {row['row']}"]
        + [" / ".join(str(row["cells"][name][s] or "–") for s in sides) for name in RESULTS[2:]]
        + [f"{row['zeta']:.5f} / " + (f"{row['fitted_zeta']:.8f}" if row["fitted_zeta"] else "–")]
        for row in rows
    ]
    return (
        f"{failures}\n**{report['not_reproduced']['cells']}.** "
        f"{report['not_reproduced']['reason']}\n\n"
        f"A reconstruction gives {_fitted(report)} printed counts. It changes the form of two "
        "constants and fits one ζ to the printed counts of each β. So it is a fit, not a "
        "reproduction, and no saving, threshold or guarantee uses it. The counts below read "
        "printed / computed / fitted, and ζ reads computed / fitted.\n\n"
        + _table(["Table, row", "k", "Iterations", "ζ"], counts)
    )


def _tables(report: Record) -> str:
    parts = [
        "Each cell reads printed / computed, with ✓ if it is reproduced and ≠ if not. "
        "*Check* is the paper's optimality check (Remark 4.1 "
        "or 5.2). *Exact* is the saving by the direct method, and *proved* means that interval "
        "arithmetic encloses it and shows the threshold to be optimal. Tables 1-4 use "
        "γ = 1 + (1/(1 − α) − 1)/25, a rule inferred from the tables: the paper does not state γ."
    ]
    heads = ["Row", "Saved cost", "Threshold", "k", "Iterations", "Check", "Exact", "Proof"]
    for number in sorted({row["table"] for row in report["rows"]}):
        rows = [
            [
                row["row"],
                *(_cell(row["cells"][name]) for name in RESULTS),
                "✓" if row["confirmed"] else "**failed**",
                f"{row['exact']:.10g}",
                row["proof"],
            ]
            for row in report["rows"]
            if row["table"] == number
        ]
        parts += [f"### Table {number}", _table(heads, rows)]
    return "\n\n".join(parts)


def _figures(report: Record) -> str:
    rows = [
        [f["figure"], *f["panels"], f"{f['largest_error']:.1e}", f["verdict"]]
        for f in report["figures"]
    ]
    return (
        "The figures are drawn from their captions, and were not compared with the printed "
        f"images. Every plotted point must lie within ε = {report['epsilon']} of the exact "
        "saving, and each threshold must be the exact one.\n\n"
        + _table(["Figure", "Left panel", "Right panel", "Largest error", "Verdict"], rows)
    )


def sections(report: Record) -> dict[str, str]:
    """The text under each heading that has any, with what did not reproduce first."""
    texts = {
        "What did not reproduce": _not_reproduced(report),
        "Tables": _tables(report) if report["rows"] else "",
        "Figures": _figures(report) if report["figures"] else "",
        "Versions": ", ".join(f"{name} {v}" for name, v in report["versions"].items()) + ".",
    }
    return {heading: text for heading, text in texts.items() if text}


def outcome(report: Record) -> str:
    """Whether the run passed, in a sentence."""
    if not report["passed"]:
        return "The run failed."
    return "The chosen part holds." if "only" in report else "Every required value holds."


def markdown(report: Record) -> str:
    """The whole report."""
    verdict = [f"**{outcome(report)}**", headline(report)]
    title = "Partial reproduction" if "only" in report else "Reproduction"
    parts = [
        f"# {title} of {report['paper']}",
        " ".join(verdict),
        *(f"## {heading}\n\n{text.strip()}" for heading, text in sections(report).items()),
    ]
    return "\n\n".join(parts) + "\n"
