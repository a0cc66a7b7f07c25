"""``tempctrl solve``."""

import argparse
import json
import math
from pathlib import Path
from typing import Any, BinaryIO

from ..direct.proof import certify
from ..direct.solver import Solution, evaluate, solve
from ..display.sentences import amount, random_length, rule, verdict, worth
from ..errors import LimitError, ParameterError, shown
from ..model import Model
from ..model.text import read_number
from ..term import FixedTerm, fixed_term
from . import flags
from .files import drawing, replacing

SUMMARY = "Say what the option is worth for one queue, and when to serve fast."
EXAMPLE = """\
example:
  A desk gets 12 requests an hour and handles 14. It may speed up to 18, at 40 an
  hour, until a helper is called away. That can happen at any moment, after 40
  hours on average (a control loss rate of 1/40). Each request present costs 6 an
  hour. Is that option worth a fee of 300?

    tempctrl solve --arrival-rate 12 --slow-rate 14 --fast-rate 18 \\
        --control-loss-rate 0.025 --fast-cost 40 --holding "6*i" --price 300

  It is: it saves 451.22 on average, by serving fast with 6 or more present.
  If the help is booked for exactly 40 hours, add --fixed-term.
  Use one time unit for all rates and costs."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The queue, then the questions."""
    add = flags.add_queue(parser).add_argument
    add("--threshold", metavar="N", help="your policy: slow with at most N present (inf: always)")
    add("--certify", action="store_true", help="prove the optimum, for a polynomial holding cost")
    add("--plot", metavar="FILE", type=Path, help="draw the saving in a .png, .pdf or .svg file")
    add("--json", action="store_true", help="answer in JSON")


def _or_null(threshold: int | float) -> int | float | None:
    return None if threshold == math.inf else threshold


def _record(solution: Solution | FixedTerm) -> dict[str, Any]:
    return {"saved_cost": solution.saved_cost, "threshold": _or_null(solution.threshold)}


def _against_best(own: Solution) -> tuple[dict[str, Any] | None, str]:
    try:
        best = solve(own.model)
    except LimitError as error:
        return None, f"The optimal policy was not found: {error}."
    if best.threshold == own.threshold:
        return _record(best), "No policy does better."
    opening = f"The optimal policy saves {amount(best.saved_cost)} from the long-run state:"
    return _record(best), rule(best.threshold, opening)


def _picture_kind(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("png", "pdf", "svg"):
        raise ParameterError("plot", f"must end in .png, .pdf or .svg, got {shown(path.name)}")
    return kind


def _draw(solution: Solution | FixedTerm, stream: BinaryIO, kind: str) -> None:
    with drawing():
        from ..display.figures import plot
        from ..display.term_figure import plot_term

        figure = plot_term(solution) if isinstance(solution, FixedTerm) else plot(solution)
        figure.savefig(stream, format=kind, dpi=160)


def _solution(model: Model, arguments: argparse.Namespace) -> Solution | FixedTerm:
    if not arguments.fixed_term:
        if arguments.threshold is None:
            return solve(model)
        return evaluate(model, read_number("threshold", arguments.threshold))
    clash = "cannot be combined with --fixed-term"
    if arguments.threshold is not None:
        raise ParameterError(
            "--threshold", f"{clash}: only the best plan is valued for such a term"
        )
    if arguments.certify:
        raise ParameterError("--certify", f"{clash}: the proof is for a random length of control")
    return fixed_term(model)


def _answer(
    arguments: argparse.Namespace,
) -> tuple[Solution | FixedTerm, dict[str, Any], list[str]]:
    """The solution, and all that was asked about it: for a program, and in words."""
    model, start, price = flags.read_queue(arguments)
    solution = _solution(model, arguments)
    saving = solution.saved_cost
    record, lines = _record(solution), [worth(saving, solution.threshold)]

    if start is not None:
        saving = solution.saved_cost_from(start)
        record |= {"start": start, "saved_cost_from_start": saving}
        lines.append(worth(saving, solution.threshold, start))
    if isinstance(solution, FixedTerm):
        record["term"] = solution.term
        record["thresholds"] = [
            {"time_left": solution.term - elapsed, "threshold": _or_null(threshold)}
            for elapsed, threshold in solution.steps
        ]
        lines += solution.sentences()
    elif arguments.threshold is None:
        lines.append(rule(solution.threshold))
    else:
        record["optimal"], comparison = _against_best(solution)
        lines = [rule(solution.threshold, "Your policy:"), *lines, comparison]
    if price is not None:
        record |= {"price": price, "net_gain": saving - price, "worth_taking": saving > price}
        lines.append(verdict(saving, price, start))
    if arguments.certify:
        proof = certify(model)
        record["certificate"] = {
            "proved": proof.proved,
            "candidates": list(map(_or_null, proof.candidates)),
            "lower": proof.lower,
            "upper": proof.upper,
        }
        lines.append(str(proof))
    if not arguments.fixed_term:
        lines.append(random_length(model.control_loss_rate))
    return solution, record, lines


def run(arguments: argparse.Namespace) -> int:
    """Work out the whole answer, then print it."""
    if arguments.plot:
        kind = _picture_kind(arguments.plot)
        with replacing(arguments.plot) as stream:
            solution, record, lines = _answer(arguments)
            _draw(solution, stream, kind)
        lines.append(f"The picture is in {arguments.plot}.")
    else:
        _, record, lines = _answer(arguments)
    print(json.dumps(record) if arguments.json else "\n".join(lines))
    return 0
