"""The report for people, in Markdown. It is read on its own, and the book shows its sections."""

from collections.abc import Sequence
from itertools import groupby

from ..model import DiscreteModel
from .cases import FIGURES, RESULTS, as_printed, case
from .claims import KINDS, NOT_CHECKED, Claim, corrections, listed, overview, slips, tally
from .verdicts import AUTHORS, TITLE, Record

#: The columns that hold words, and so are set flush left.
_WORDS = ("Table", "Figure", "Panels", "Verdict", "Place", "Printed", "Corrected", "Reason")
_SYMBOLS = {"alpha": "α", "beta": "β", "lambda": "λ", "mu1": "μ₁", "mu2": "μ₂", "c_mu2": "c"}
_COUNTS = RESULTS[2:]

_MODEL = """\
Customers arrive at a single server at the rate λ, and a queue of i customers has the holding \
cost h(i). The server normally works at a fixed rate μ, so that its load is ρ = λ/μ. A one-off \
option gives it temporary control, which ends at the rate β. While control lasts, the server may \
choose between a slow rate μ₁, which is free, and a fast rate μ₂, which costs c even while the \
queue is empty. The option is one of *speeding up* if μ = μ₁, and of *slowing down* if μ = μ₂. \
The state is (i, 1) with control, and (i, 0) without it.

The paper computes the *saved cost*, which is the expected total cost without the option less the \
cost with it. Time runs in periods, and each period discounts the costs by the factor 1 − α, so α \
= 0 means no discount. The optimal policy serves slowly up to a *threshold* queue length, and \
fast above it. The tables give the saved cost from the *stationary start*, at which the queue has \
its long-run distribution.

The paper's method is value iteration. Without a discount it works with *relative values*, which \
measure how much more it costs to start in one state than in (0, 0). Its error bounds rest on a \
*drift function*, which grows like γⁱ with a discount and like ζⁱ without one. They give a \
*truncation level* k, the longest starting queue that is counted, and a number of iterations, \
which together guarantee an error of at most ε = {epsilon}. The constant u_M in them bounds the \
costs, and the *drift factor* η says how fast the drift function shrinks. A policy's *loss* is \
how much less it saves than the optimal policy, and the policy is *ε-optimal* if its loss is at \
most ε.

We implemented that method from the paper's text, and ran it on the parameters of each row. We \
also solved each row by a direct method that does not use value iteration, and we call those \
results *exact*."""


def _table(heads: list[str], rows: Sequence[Sequence[object]]) -> str:
    rules = [":--" if head in _WORDS else "--:" for head in heads]
    lines: list[Sequence[object]] = [heads, rules, *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _escaped(text: str) -> str:
    """Keep Markdown from reading the star of a symbol as emphasis."""
    return text.replace("*", r"\*")


def _cell(cell: Record) -> str:
    ours = as_printed(cell["computed"], cell["printed"])
    mark = {"reproduced": "✓", "not reproduced": "≠", "mismatch": "**mismatch**"}[cell["verdict"]]
    if cell.get("expected", cell["computed"]) != cell["computed"]:
        mark += f" **changed from {cell['expected']}**"
    return f"{cell['printed']} / {ours} {mark}"


def _subject(model: DiscreteModel) -> str:
    option = "speeding up" if model.fixed == "slow" else "slowing down"
    return f"{option}, {'discounted' if model.alpha else 'undiscounted'}"


def _title(table: int) -> str:
    """A table's number, and what it holds."""
    first = case(table, 1)
    return f"Table {table}: {_subject(first.model)}, {first.columns['holding']} cost"


def _by_table(report: Record) -> dict[int, list[Record]]:
    return {n: list(rows) for n, rows in groupby(report["rows"], lambda row: row["table"])}


def _agree(rows: list[Record], *names: str) -> list[bool]:
    """Whether each of these cells of these rows equals the printed one."""
    return [row["cells"][name]["verdict"] == "reproduced" for row in rows for name in names]


def _undiscounted(report: Record) -> list[Record]:
    return [row for row in report["rows"] if "zeta" in row]


def _claims_of(report: Record) -> list[Claim]:
    """The report's claims, each with its kind, which the report of an earlier release lacks."""
    known = {claim["claim"]: claim for claim in listed()}
    return [known[claim["claim"]] | claim for claim in report.get("claims", [])]


def _score(good: list[bool]) -> str:
    return f"{sum(good)}/{len(good)} {'✓' if all(good) else '✗'}"


def _share(good: list[bool]) -> str:
    return f"{sum(good)} of {len(good)}"


def _figures_in_brief(report: Record) -> str:
    good = [figure["verdict"] == "regenerated" for figure in report["figures"]]
    return (
        f"In {_share(good)} figures, every point is within {report['epsilon']} of the exact "
        "saved cost."
    )


def _counts_in_brief(report: Record) -> str:
    """Whether k and the iterations agree, in the rows with a discount and in those without."""
    discounted = _agree([row for row in report["rows"] if "gamma" in row], *_COUNTS)
    halves = {"1-4": discounted, "5-8": _agree(_undiscounted(report), *_COUNTS)}
    clauses = [
        f"{'are' if all(good) else 'are not'} reproduced in Tables {tables}"
        for tables, good in halves.items()
        if good
    ]
    return f"The truncation levels and iteration counts {', and '.join(clauses)}."


def headline(report: Record) -> str:
    """The verdict in a few sentences, with the theorems first."""
    rows, claims, sentences = report["rows"], _claims_of(report), []
    if "only" in report:
        sentences.append(f"This is a partial run, of {', '.join(report['only'])} only.")
    if claims:
        sentences.append(
            f"Of the theorems and formulas that we checked, {tally(claims, 'theorem')}."
        )
    if rows:
        saved, threshold = (_share(_agree(rows, name)) for name in RESULTS[:2])
        sentences.append(f"We reproduce {saved} saved costs and {threshold} thresholds.")
        sentences.append(_counts_in_brief(report))
    if "only" in report and report["figures"]:
        sentences.append(_figures_in_brief(report))
    return " ".join(sentences)


def _glance(report: Record) -> str:
    """One line for each kind of claim, one for each table, and one for the figures."""
    lines = []
    for number, rows in _by_table(report).items():
        proved = [row["proof"] == "proved" and row["confirmed"] for row in rows]
        scores = [_agree(rows, "saved"), _agree(rows, "threshold"), proved, _agree(rows, *_COUNTS)]
        lines.append([_title(number), *map(_score, scores)])
    return (
        "For each of the paper's tables, this shows how many printed values we reproduced to every "
        "digit, and how many thresholds we proved optimal. The truncation level k and the number "
        "of iterations measure the work of the method, and change no saved cost.\n\n"
        + _table(["Table", "Saved costs", "Thresholds", "Proved", "k and iterations"], lines)
        + (f"\n\n{_figures_in_brief(report)}" if report["figures"] else "")
    )


def _not_reproduced(report: Record) -> str:
    failures = "".join(f"- `` {' '.join(failure.split())} ``\n" for failure in report["failures"])
    rows = _undiscounted(report)
    if all(agreeing := _agree(rows, *_COUNTS)):
        return failures
    cells = [row["cells"][name] for row in rows for name in _COUNTS]
    fitted = [str(cell["reconstructed"]) == cell["printed"] for cell in cells]
    return (
        f"{failures}\n**The truncation levels k and iteration counts of Tables 5-8.** Ours equal "
        f"the printed ones in {_share(agreeing)} cells. {report['not_reproduced']['reason']}\n\n"
        f"A fit gives the printed number in {_share(fitted)} cells. It replaces two of the paper's "
        "formulas by others, which we searched for with the printed numbers in view, and it fits "
        "four values of ζ. So the fit is not a reproduction, and no result uses it. The notebook "
        "*Checking the claims* gives its formulas."
    )


def _paper_table(number: int, rows: list[Record]) -> str:
    """One of the paper's tables in two halves, so that each is narrow enough for a phone."""
    model = case(number, 1).model
    names = [name for name in _SYMBOLS if name != "alpha" or model.alpha]
    results, work = [], []
    for row in rows:
        given = case(number, row["row"]).columns
        cells = [_cell(row["cells"][name]) for name in RESULTS]
        check = "✓" if row["confirmed"] else "**failed**"
        results.append([row["row"], *(given[name] for name in names), *cells[:2]])
        work.append([row["row"], *cells[2:], check, f"{row['exact']:.10g}", row["proof"]])
    holding = str(model.h).replace("*", "").replace("^2", "²")
    parts = [
        f"### {_title(number)}",
        f"Here h(i) = {holding}, and the fixed rate is {'μ₁' if model.fixed == 'slow' else 'μ₂'}.",
        _table(["Row", *(_SYMBOLS[name] for name in names), "Saved cost", "Threshold"], results),
        _table(["Row", "k", "Iterations", "Test", "Exact", "Proof"], work),
    ]
    return "\n\n".join(parts)


def _tables(report: Record) -> str:
    key = (
        "Each result reads printed / computed, with ✓ if the two are equal and ≠ if they are not. "
        "*Test* is the paper's own test that a threshold is optimal (Remark 4.1 or 5.2). *Exact* "
        "is the saved cost by the direct method. *Proved* means that interval arithmetic encloses "
        "that saved cost, and shows the threshold to be optimal. The paper does not state γ, so "
        "for Tables 1-4 we use γ = 1 + (1/(1 − α) − 1)/25, a rule that we inferred from them."
    )
    return "\n\n".join([key, *(_paper_table(*each) for each in _by_table(report).items())])


def _figures(report: Record) -> str:
    rows = []
    for figure in report["figures"]:
        model = case(*FIGURES[figure["figure"]][0]).model
        title = f"Figure {figure['figure']}: {_subject(model)}, load {model.load:.2f}"
        error = f"{figure['largest_error']:.1e}"
        rows.append([title, figure["verdict"], error, ", ".join(figure["panels"])])
    return (
        "Each figure has two panels, which plot the saved cost against the starting queue length "
        "for a row of the tables. We did not compare them with the printed images. Each panel must "
        "have its caption's parameters and the exact threshold, and every point must lie within "
        f"ε = {report['epsilon']} of the exact saved cost.\n\n"
        + _table(["Figure", "Verdict", "Largest error", "Panels"], rows)
    )


def _claim(claim: Claim) -> str:
    source = "The authors suspect" if claim["kind"] == "conjecture" else "The paper says"
    lines = [
        f"- **{claim['place']}: {claim['verdict']}.** {source} that {claim['says']}.",
        f"  - *We find.* {claim['evidence']}",
    ]
    lines += [f"  - *Correction.* {_escaped(text)}" for text in corrections(claim)]
    return "\n".join(lines)


def _claims(claims: list[Claim]) -> str:
    parts = [
        overview(claims),
        "These are checks on the paper's own examples, and not proofs. A *queue* is one of the 16 "
        "rows of Tables 5-8, since every other row is one of those with a discount. Where a check "
        "takes only half of the discounted rows, they are those with α = 0.01.",
        "The claims are in our words. Where a sentence has a reading on which it is true, we judge "
        "that reading. A result can hold as stated although a line of its proof needs a "
        "correction. The conjectures are what the authors only say that they suspect, so none of "
        "them is a slip.",
    ]
    for kind, name in KINDS.items():
        own = [claim for claim in claims if claim["kind"] == kind]
        places = [claim["place"] for claim in own if claim["verdict"] != "holds"]
        parts.append(f"### {name}")
        if places and kind == "theorem":
            parts.append(f"These hold as stated, except in these places: {'; '.join(places)}.")
        parts.append("\n".join(map(_claim, own)))
    parts += ["### What we did not check", "\n".join(f"- {text}" for text in NOT_CHECKED)]
    return "\n\n".join(parts)


def slips_table() -> str:
    """The list of slips, in the order of the paper."""
    heads = ["Place", "Printed", "Corrected", "Reason"]
    return (
        "None of these slips changes a saved cost or a threshold in the paper's tables. We shorten "
        "the paper's symbols, and leave out typing errors that cannot mislead.\n\n"
        + _table(heads, [[_escaped(slip[head.lower()]) for head in heads] for slip in slips()])
    )


def sections(report: Record) -> dict[str, str]:
    """The text under each heading that has any."""
    claims = _claims_of(report)
    texts = {
        "The model and the method": _MODEL.format(**report),
        "At a glance": _glance(report) if report["rows"] else "",
        "What did not reproduce": _not_reproduced(report),
        "Claims": _claims(claims) if claims else "",
        "Slips": slips_table() if claims else "",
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
    parts = [
        f"# {'Partial reproduction' if 'only' in report else 'Reproduction'} of *{TITLE}*",
        f"The paper is {report['paper']}, by {', '.join(AUTHORS[:-1])} and {AUTHORS[-1]}. This "
        "report was written by the command `tempctrl reproduce`, which is part of an independent "
        "companion to the paper. The paper's authors did not write it, and have not endorsed it.",
        "A run is required to reproduce the printed saved costs and thresholds, and the truncation "
        "levels and iteration counts of Tables 1-4. It also fails if any of its other results "
        "differs from the one that we have on record.",
        f"**{outcome(report)}** {headline(report)}",
        *(f"## {heading}\n\n{text.strip()}" for heading, text in sections(report).items()),
    ]
    return "\n\n".join(parts) + "\n"
