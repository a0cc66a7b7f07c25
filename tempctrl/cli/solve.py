"""``tempctrl solve``."""

import argparse
import json
import math
from pathlib import Path
from typing import Any

from ..direct.proof import certify
from ..direct.solver import Solution, evaluate, solve
from ..display.sentences import amount, rule, verdict, worth
from ..display.views import MEANINGS
from ..errors import LimitError, ParameterError, count, non_negative, shown
from ..model.text import FIELDS, REQUIRED, read_model, read_number
from .files import replacing

SUMMARY = "Say what the option is worth for one queue, and when to serve fast."
EXAMPLE = """\
example:
  A desk gets 12 requests an hour and handles 14. For about 40 hours (so the loss
  rate is 1/40) it may speed up to 18, at 40 an hour. Each request present costs
  6 an hour. Is that option worth a fee of 300?

    tempctrl solve --arrival-rate 12 --slow-rate 14 --fast-rate 18 \\
        --control-loss-rate 0.025 --fast-cost 40 --holding "6*i" --price 300

  It is: it saves 451.22 on average, by serving fast with 6 or more present.
  Use one time unit for all rates and costs."""

_HINTS = {
    "holding": ', such as "2*i + 0.5*i^2"',
    "fixed": " (default: slow)",
    "discount_rate": " (default: 0)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """One flag for each field of Model, then the questions."""
    queue = parser.add_argument_group("the queue")
    for name in FIELDS:
        queue.add_argument(
            f"--{name.replace('_', '-')}",
            required=name in REQUIRED,
            metavar={"holding": "TEXT", "fixed": "slow|fast"}.get(name, "X"),
            help=MEANINGS[name][1] + _HINTS.get(name, ""),
        )
    add = parser.add_argument_group("the question").add_argument
    add("--start", metavar="N", help="also give the saving when N customers are present")
    add("--threshold", metavar="N", help="your own rule: slow with at most N present (inf: always)")
    add("--price", metavar="X", help="say whether the option is worth this price")
    add("--certify", action="store_true", help="prove the optimum, for a polynomial holding cost")
    add("--plot", metavar="FILE", type=Path, help="draw the saving in a .png, .pdf or .svg file")
    add("--json", action="store_true", help="answer in JSON")


def _or_null(threshold: int | float) -> int | float | None:
    return None if threshold == math.inf else threshold


def _record(solution: Solution) -> dict[str, Any]:
    return {"saved_cost": solution.saved_cost, "threshold": _or_null(solution.threshold)}


def _against_best(own: Solution) -> tuple[dict[str, Any] | None, str]:
    try:
        best = solve(own.model)
    except LimitError as error:
        return None, f"The best rule was not found: {error}."
    if best.threshold == own.threshold:
        return _record(best), "No rule does better."
    opening = f"The best rule saves {amount(best.saved_cost)} from the long-run state:"
    return _record(best), rule(best.threshold, opening)


def _draw(solution: Solution, path: Path) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("png", "pdf", "svg"):
        raise ParameterError("plot", f"must end in .png, .pdf or .svg, got {shown(path.name)}")
    import matplotlib

    matplotlib.use("agg")
    from ..display.figures import plot

    with replacing(path) as stream:
        try:
            plot(solution).savefig(stream, format=kind, dpi=160)
        except OverflowError:
            raise LimitError("the savings are too large to draw; use a larger unit") from None


def run(arguments: argparse.Namespace) -> int:
    """Work out the whole answer, then print it."""
    for name in FIELDS:  # an unset shell variable must not pass for the default
        if getattr(arguments, name) == "":
            raise ParameterError(name, "must be given a value, got ''")
    model = read_model(vars(arguments))
    if arguments.threshold is None:
        solution = solve(model)
    else:
        solution = evaluate(model, read_number("threshold", arguments.threshold))
    saving = solution.saved_cost
    record, lines = _record(solution), [worth(saving, solution.threshold)]

    if arguments.start is not None:
        start = count("start", read_number("start", arguments.start))
        saving = solution.saved_cost_from(start)
        record |= {"start": start, "saved_cost_from_start": saving}
        lines.append(worth(saving, solution.threshold, start))
    if arguments.threshold is None:
        lines.append(rule(solution.threshold))
    else:
        record["optimal"], comparison = _against_best(solution)
        lines = [rule(solution.threshold, "Your rule:"), *lines, comparison]
    if arguments.price is not None:
        price = non_negative("price", read_number("price", arguments.price))
        record |= {"price": price, "net_gain": saving - price, "worth_taking": saving > price}
        lines.append(verdict(saving, price, record.get("start")))
    if arguments.certify:
        proof = certify(model)
        record["certificate"] = {
            "proved": proof.proved,
            "candidates": list(map(_or_null, proof.candidates)),
            "lower": proof.lower,
            "upper": proof.upper,
        }
        lines.append(str(proof))
    if arguments.plot:
        _draw(solution, arguments.plot)
        lines.append(f"The picture is in {arguments.plot}.")
    print(json.dumps(record) if arguments.json else "\n".join(lines))
    return 0
