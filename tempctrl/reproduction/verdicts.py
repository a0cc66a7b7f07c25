"""Judge the files that a run wrote: against what the paper prints, and the direct method."""

import json
import platform
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .. import __version__
from ..direct.proof import certify
from ..direct.solver import solve
from .cases import EPSILON, RESULTS, Case, as_printed, captions, case, cases, printed, read_csv
from .claims import NOT_CHECKED, listed, slips
from .items import Item

Record = dict[str, Any]

TITLE = "The Value of Temporary Control for the M/M/1 Queue"
AUTHORS = ("Odysseas Kanavetas", "Camiel M. P. Koopmans", "Floske M. Spieksma")
REASON = (
    "Both numbers depend on a constant ζ that the paper does not state. We compute them from the "
    "paper's formulas, with the ζ that needs the fewest iterations. Another ζ would not remove the "
    "difference, because in most rows no admissible ζ gives the printed pair."
)
PACKAGES = ("numpy", "pandas", "matplotlib", "mpmath", "papermill", "ipykernel")


@dataclass
class Verdict:
    """What one item adds to the report."""

    rows: list[Record] = field(default_factory=list)
    figures: list[Record] = field(default_factory=list)
    claims: list[Record] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def _our_counts(instance: Case) -> dict[str, int]:
    """The k and iterations that we report for a row of Tables 5-8, and nothing for another row.

    They are not the printed ones, so only this record of them can show that they have changed.
    """
    for row in read_csv("our_counts.csv"):
        if (int(row.pop("table")), int(row.pop("row"))) == (instance.table, instance.row):
            return {name: int(text) for name, text in row.items()}
    return {}


def _cells(instance: Case, computed: dict[str, str], failures: list[str]) -> Record:
    """Compare each result with the printed one, and with our own record if it has one."""
    cells, ours = dict[str, Record](), _our_counts(instance)
    for name, text in printed(instance).items():
        value = int(computed[name]) if computed[name].isdigit() else float(computed[name])
        required = name not in ours
        if as_printed(value, text) == text:
            verdict = "reproduced"
        elif required:
            verdict = "mismatch"
            failures.append(f"{instance}, {name}: printed {text}, computed {value}")
        else:
            verdict = "not reproduced"
        cells[name] = {"printed": text, "computed": value, "required": required, "verdict": verdict}
        if not required:
            cells[name]["expected"] = ours[name]
            if value != ours[name]:
                failures.append(f"{instance}, {name}: we reported {ours[name]}, computed {value}")
    return cells


def _row(instance: Case, computed: dict[str, str], evidence: Record, failures: list[str]) -> Record:
    cells = _cells(instance, computed, failures)
    if not evidence["confirmed"]:
        failures.append(f"{instance}, threshold: the paper's optimality check does not confirm it")

    proof = certify(instance.model)
    saved, threshold = cells["saved"]["computed"], cells["threshold"]["computed"]
    if not (proved := proof.proved and proof.threshold == threshold):
        candidates = " or ".join(map(str, proof.candidates))
        failures.append(f"{instance}, threshold: computed {threshold}, proved {candidates}")
    if not proof.upper - EPSILON <= saved <= proof.lower + EPSILON:
        failures.append(f"{instance}, saved: computed {saved}, exact {proof.lower}")
    return {
        "table": instance.table,
        "row": instance.row,
        "parameters": {k: v for k, v in instance.columns.items() if k not in ("table", "row")},
        "cells": cells,
        **evidence,
        "exact": (proof.lower + proof.upper) / 2,
        "enclosure": [proof.lower, proof.upper],
        "proof": "proved" if proved else "not proved",
    }


def _add_fit(instance: Case, row: Record) -> None:
    """Put the reconstructed counts beside the computed ones. They change no verdict."""
    from .reconstruction import reconstruct  # here, so that the notebooks do not wait for numpy

    fit = reconstruct(instance)
    row["fitted_zeta"] = fit and fit.zeta
    for name in RESULTS[2:]:
        row["cells"][name]["reconstructed"] = fit and getattr(fit, name)


def _figure(number: int, points: list[dict[str, str]], failures: list[str]) -> Record:
    errors, panels, before = [], [], len(failures)
    for panel in ("left", "right"):
        ours = [point for point in points if point["panel"] == panel]
        panels.append(drawn := case(int(ours[0]["table"]), int(ours[0]["row"])))
        exact, place = solve(drawn.model), f"Figure {number}, {panel} panel"
        for name, text in captions()[number, panel].items():
            if drawn.columns[name] != text:
                failures.append(f"{place}, {name}: caption {text}, drawn {drawn.columns[name]}")
        pairs = [(float(p["saved"]), exact.saved_cost_from(int(p["i"])), p["i"]) for p in ours]
        plotted, truth, i = max(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        errors.append(abs(plotted - truth))
        if not errors[-1] <= EPSILON:
            failures.append(f"{place}, i = {i}: plotted {plotted}, exact {truth}")
        if (threshold := ours[0]["threshold"]) != str(exact.threshold):
            failures.append(f"{place}, threshold: plotted {threshold}, exact {exact.threshold}")
    return {
        "figure": number,
        "panels": [str(drawn) for drawn in panels],
        "largest_error": max(errors),
        "verdict": "regenerated" if len(failures) == before else "mismatch",
    }


def _claims(computed: list[dict[str, str]], failures: list[str]) -> list[Record]:
    """Every claim of claims.csv, with the verdict that the notebook reached."""
    found = {row["claim"]: row for row in computed}
    missing = {"verdict": "missing", "evidence": "The notebook gave no verdict."}
    claims = [claim | found.pop(claim["claim"], missing) for claim in listed()]
    wrong = '{place}, "{says}": expected "{expected}", got "{verdict}". {evidence}'
    failures += [wrong.format(**claim) for claim in claims if claim["verdict"] != claim["expected"]]
    failures += [f'the claim "{name}" has no expected verdict' for name in found]
    return claims


def judge(item: Item, directory: Path) -> Verdict:
    """The verdict on an item's files in `directory`."""
    verdict, data = Verdict(), read_csv(item.files[0], directory)
    if item.kind == "claims":
        verdict.claims += _claims(data, verdict.failures)
        return verdict
    if item.kind == "figure":
        verdict.figures.append(_figure(item.number, data, verdict.failures))
        return verdict
    evidence = json.loads((directory / "evidence" / f"{item.name}.json").read_text("utf-8"))
    for instance, computed, found in zip(cases(item.number), data, evidence, strict=True):
        verdict.rows.append(_row(instance, computed, found, verdict.failures))
        if not instance.model.alpha:
            _add_fit(instance, verdict.rows[-1])
    return verdict


def summarise(verdicts: list[Verdict], errors: list[str]) -> Record:
    """The report. Values that are off come first, as they often cause the notebooks' `errors`."""
    rows = [row for verdict in verdicts for row in verdict.rows]
    failures = [failure for verdict in verdicts for failure in verdict.failures] + errors
    summary = {}
    for name in RESULTS:
        required = [row["cells"][name]["verdict"] for row in rows if row["cells"][name]["required"]]
        summary[name] = {"reproduced": required.count("reproduced"), "required": len(required)}
    claims = [claim for verdict in verdicts for claim in verdict.claims]
    return {
        "format": 1,
        "paper": "arXiv:2605.31573",
        "title": TITLE,
        "authors": list(AUTHORS),
        "passed": not failures,
        "failures": failures,
        "epsilon": EPSILON,
        "summary": summary,
        "not_reproduced": {"cells": "k and iterations in Tables 5-8", "reason": REASON},
        "rows": rows,
        "figures": [figure for verdict in verdicts for figure in verdict.figures],
        "claims": claims,
        "slips": slips() if claims else [],
        "not_checked": list(NOT_CHECKED),
        "versions": {"python": platform.python_version(), "tempctrl": __version__}
        | {name: version(name) for name in PACKAGES},
    }
