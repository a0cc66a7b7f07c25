"""Read a model from text as people type it: on the command line, in a sheet or in a form."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import MISSING, fields
from decimal import Decimal
from typing import Any

from ..errors import ParameterError, shown
from .holding import CURRENCY
from .queue import Model

FIELDS = tuple(field.name for field in fields(Model))
REQUIRED = tuple(field.name for field in fields(Model) if field.default is MISSING)

_DIGITS = re.compile(r"[0-9.,]*[0-9][0-9.,]*")
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_SPACED = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:[ '’][0-9]{3})+(?![0-9])")
_NUMBER = re.compile(
    r"[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?|inf|infinity|nan)"
)
_LONGEST = 2000


def tidy(text: str) -> str:
    """Lower case, plain characters and single spaces."""
    if not text.isascii():
        # Normalising alone would turn 10⁴ into 104.
        text = re.sub("[⁰¹²³⁴-⁹⁺⁻]+", r"^\g<0>", re.sub("[₀-₉]+", r"_\g<0>", text))
        text = unicodedata.normalize("NFKC", text)
        text = "".join(c for c in text if unicodedata.category(c) != "Cf").replace("−", "-")
    return " ".join(text.casefold().split())


def decimal_marks(text: str) -> set[str]:
    """The decimal marks that `text` shows beyond doubt. '1,500' shows none."""
    marks: set[str] = set()
    if "." not in text and "," not in text:
        return marks
    try:
        read_number("", text, {".": True, ",": True})
    except ParameterError:
        return marks  # the commas of a remark are no evidence
    for digits in _DIGITS.findall(text):
        if _TWO_READINGS.fullmatch(digits):
            continue
        if grouped := _GROUPED.fullmatch(digits):
            marks.add("," if grouped[1] == "." else ".")
        else:
            marks |= set(digits) & {".", ","}
    return marks


def with_decimal_points(name: str, text: str, marks: Mapping[str, bool]) -> str:
    """Rewrite the numbers in `text` with a decimal point and no thousands separators.

    In a number such as 1,500 the mark has two readings. `marks` says for '.' and ',' whether it
    is decimal; a mark that it leaves out is refused there.
    """

    def rewrite(match: re.Match[str]) -> str:
        digits = match[0]
        if _TWO_READINGS.fullmatch(digits):
            whole, mark, rest = digits[:-4], digits[-4], digits[-3:]
            if mark not in marks:
                decimal = f"{whole}{next(iter(marks), mark)}{rest}".rstrip("0").rstrip(".,")
                if not marks and _TWO_READINGS.fullmatch(decimal):
                    decimal += "0"
                raise ParameterError(
                    name,
                    f"is ambiguous, as {digits} could mean {whole}{rest} or {decimal}: "
                    "write the one that you mean",
                )
            return f"{whole}.{rest}" if marks[mark] else whole + rest
        if grouped := _GROUPED.fullmatch(digits):
            digits = digits.replace(grouped[1], "")
        return digits.replace(",", ".")

    if len(text) > _LONGEST:
        raise ParameterError(name, f"must be at most {_LONGEST} characters long")
    return _DIGITS.sub(rewrite, _SPACED.sub(lambda m: re.sub(r"\D", "", m[0]), tidy(text)))


#: For typed text: 1.500 is a decimal, and 1,500 could be either.
TYPED = {".": True}


def read_number(name: str, text: str, marks: Mapping[str, bool] = TYPED) -> float:
    """A number or a fraction, with either decimal mark, and perhaps a currency or per cent sign."""
    numbers = []
    for part in with_decimal_points(name, text, marks).removeprefix("'").split("/", 1):
        plain = CURRENCY.sub(" ", part).strip()
        digits = plain.removesuffix("%").strip()
        if not _NUMBER.fullmatch(digits):
            raise ParameterError(name, f"must be a number such as 12 or 0.025, got {shown(text)}")
        numbers.append(float(Decimal(digits).scaleb(-2)) if digits != plain else float(digits))
    if numbers[1:] == [0]:
        raise ParameterError(name, f"must not divide by 0, got {shown(text)}")
    return numbers[0] / math.prod(numbers[1:])


def is_blank(value: object) -> bool:
    """Whether a cell or field was left empty."""
    return value is None or (isinstance(value, str) and not tidy(value))


def read_field(name: str, value: object, marks: Mapping[str, bool] = TYPED) -> object:
    """The value for a field of Model. Anything but text is left for Model to judge."""
    if not isinstance(value, str):
        return value
    if name == "fixed":
        return tidy(value)
    if name == "holding":
        return with_decimal_points(name, value, {mark: True for mark in marks if marks[mark]})
    return read_number(name, value, marks)


def read_model(values: Mapping[str, object], marks: Mapping[str, bool] = TYPED) -> Model:
    """The model with these fields. A blank optional field takes its default."""
    arguments: dict[str, Any] = {}
    for name in FIELDS:
        if not is_blank(value := values.get(name)):
            arguments[name] = read_field(name, value, marks)
        elif name in REQUIRED:
            example = "such as 6*i" if name == "holding" else "greater than 0"
            raise ParameterError(name, f"is missing: give a value {example}")
    return Model(**arguments)
