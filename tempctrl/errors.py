"""The errors that the package raises on purpose, and the input checks that raise them."""

import math
from decimal import Decimal
from numbers import Real


class ParameterError(ValueError):
    """A parameter is invalid. The attribute ``parameter`` holds its name."""

    def __init__(self, parameter: str, problem: str) -> None:
        super().__init__(parameter, problem)
        self.parameter = parameter
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.parameter} {self.problem}"


class LimitError(ValueError):
    """A valid request lies past a stated limit of time, memory or floating point."""


def shown(value: object) -> str:
    """A user's value as a message quotes it: on one line, and short."""
    text = f"{value:.15g}" if isinstance(value, float) else " ".join(repr(value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def finite(name: str, value: object) -> float:
    """Return `value` as a float, if it is a finite real number."""
    if type(value) is float and math.isfinite(value):  # the usual case, and the checks are slow
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ParameterError(name, f"must be a number, got {shown(value)}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ParameterError(name, f"must be a finite number, got {shown(number)}")
    return number


def positive(name: str, value: object) -> float:
    """Return `value` as a float, if it is finite and above zero."""
    number = finite(name, value)
    if number <= 0:
        raise ParameterError(name, f"must be greater than 0, got {shown(number)}")
    return number


def non_negative(name: str, value: object) -> float:
    """Return `value` as a float, if it is finite and at least zero."""
    number = finite(name, value)
    if number < 0:
        raise ParameterError(name, f"must be 0 or greater, got {shown(number)}")
    return abs(number)


def count(name: str, value: object) -> int:
    """Return `value` as an int, if it is one of 0, 1, 2, ..."""
    number = finite(name, value)
    if number < 0 or not number.is_integer():
        raise ParameterError(name, f"must be a whole number, 0 or greater, got {shown(number)}")
    return value if isinstance(value, int) else int(number)


def valid_threshold(value: object) -> int | float:
    """Return `value` as a threshold: a count, or infinity for a policy that is never fast."""
    if isinstance(value, Real) and value == math.inf:
        return math.inf
    try:
        return count("threshold", value)
    except ParameterError:
        raise ParameterError(
            "threshold",
            f"must be a whole number, 0 or greater, or inf for never fast, got {shown(value)}",
        ) from None
