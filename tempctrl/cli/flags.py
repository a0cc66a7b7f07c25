"""The flags that describe one queue and an offer, shared by ``solve`` and ``report``."""

import argparse

from ..display.views import MEANINGS
from ..errors import ParameterError, count, non_negative
from ..model import Model
from ..model.text import FIELDS, REQUIRED, read_model, read_number

FIXED_TERM = "control lasts exactly 1 / control_loss_rate, not a random time with that mean"
_HINTS = {
    "holding": ', such as "2*i + 0.5*i^2"',
    "fixed": " (default: slow)",
    "discount_rate": " (default: 0)",
}


def add_queue(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    """Add a flag for each field of Model, and the common questions. Return the questions' group."""
    queue = parser.add_argument_group("the queue")
    for name in FIELDS:
        queue.add_argument(
            f"--{name.replace('_', '-')}",
            required=name in REQUIRED,
            metavar={"holding": "TEXT", "fixed": "slow|fast"}.get(name, "X"),
            help=MEANINGS[name][1] + _HINTS.get(name, ""),
        )
    questions = parser.add_argument_group("the question")
    add = questions.add_argument
    add("--fixed-term", action="store_true", help=FIXED_TERM)
    add("--start", metavar="N", help="also give the saving when N customers are present")
    add("--price", metavar="X", help="say whether the option is worth this price")
    return questions


def read_queue(arguments: argparse.Namespace) -> tuple[Model, int | None, float | None]:
    """The model, the starting queue and the price."""
    for name in FIELDS:  # an unset shell variable must not pass for the default
        if getattr(arguments, name) == "":
            raise ParameterError(name, "must be given a value, got ''")
    start, price = arguments.start, arguments.price
    return (
        read_model(vars(arguments)),
        None if start is None else count("start", read_number("start", start)),
        None if price is None else non_negative("price", read_number("price", price)),
    )
