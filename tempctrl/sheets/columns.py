"""Recognise the columns of a sheet."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from ..errors import Refusal, shown
from ..model.text import FIELDS, REQUIRED, tidy

HEADER_WITHIN = 200
RESULTS = ("saved_cost", "threshold", "error")
#: Whether a row's length of control is fixed or random. No column of a user's own has this name.
TERM = "tempctrl_term"


class SheetError(Refusal):
    """A sheet cannot be read or written as a whole."""


def key(heading: object) -> str:
    """A heading without its letter case and spacing."""
    return re.sub(r"[\s_.:\-–]", "", tidy(heading[:100])) if isinstance(heading, str) else ""


_FIELD_OF = {key(name): name for name in (*FIELDS, TERM)}


def field_of(heading: object) -> str | None:
    """The field that `heading` names, if any: one of Model's, or the term."""
    return _FIELD_OF.get(key(heading))


def fields_named(row: Sequence[object], required: Sequence[str] = REQUIRED) -> int:
    """How many fields, or other `required` columns, this row names; a header names most."""
    return len({*_FIELD_OF, *map(key, required)} & set(map(key, row)))


def header_score(row: Sequence[object], required: Sequence[str]) -> float:
    """How like a header this row is: 0 if not at all.

    Headings that only begin with a field's name, as those with units do, count for less than any
    true header. They are found so that `locate` can say how to rename them.
    """
    if (named := fields_named(row, required)) >= 2:
        return named
    headings = set(map(key, row))
    begun = sum(any(h.startswith(name) for h in headings) for name in map(key, required))
    return begun / len(required) if begun >= 2 else 0


def header_position(
    rows: Sequence[Sequence[object]], required: Sequence[str] = REQUIRED
) -> int | None:
    """Which of the first rows is the header, if any.

    It is the row that names most fields, unless a whole table stands above that row.
    """
    scores = [header_score(row, required) for row in rows[:HEADER_WITHIN]]
    if not any(scores):
        return None
    best, earlier = scores.index(max(scores)), None
    for position, row in enumerate(rows[:best]):
        if scores[position] >= len(required):
            earlier = position
        elif earlier is not None and sum(map(_is_number, row)) >= 2:
            return earlier
    return best


def _is_number(value: object) -> bool:
    return bool(re.fullmatch(r"[0-9][0-9.,]*", str(value).strip()))


def _holds_rates(rows: Sequence[Sequence[object]], position: int) -> bool:
    return any(position < len(row) and key(row[position]) in ("slow", "fast") for row in rows)


def locate(header: Sequence[object], rows: Sequence[Sequence[object]]) -> dict[str, int]:
    """The position of each field's column."""
    positions: dict[str, int] = {}
    others = {}
    for position, heading in enumerate(header):
        if (name := field_of(heading)) is None:
            others[key(heading)] = position
        elif positions.setdefault(name, position) != position:
            raise SheetError(f"two columns are headed {name}; keep one")
    problems = []
    for name in FIELDS:
        if name in positions:
            continue
        # A misspelt optional column must not be passed through while its default is used.
        like = get_close_matches(key(name), others, 1, 0.8) or [
            other
            for other, position in others.items()
            if other.startswith("discount" if name == "discount_rate" else key(name))
            and (name != "fixed" or _holds_rates(rows, position))
        ]
        if like:
            way_out = "" if name in REQUIRED else f", or add an empty column {name}"
            problems.append(
                f"{name} (rename {shown(header[others[like[0]]])} if that is it{way_out})"
            )
        elif name in REQUIRED:
            problems.append(name)
    if problems:
        listing = ", ".join(problems)
        units = "; give all rates and costs in the same units, and leave those out of the headings"
        has_units = any(re.search(r"[(\[/]|per", heading) for heading in others)
        raise SheetError(f"the header has no column {listing}{units if has_units else ''}")
    return positions


def added(header: Sequence[object], fixed_term: bool) -> tuple[str, ...]:
    """The columns that end a result. One with no column of terms is for random lengths."""
    return (TERM, *RESULTS) if fixed_term or TERM in map(field_of, header) else RESULTS


def check_repeated(row: Sequence[object], positions: dict[str, int]) -> None:
    """Refuse a second header that puts a field elsewhere: the rows under it would be misread."""
    if fields_named(row) >= len(REQUIRED):
        again = {name: position for position, h in enumerate(row) if (name := field_of(h))}
        if any(again.get(name) != positions.get(name) for name in {*FIELDS, *again}):
            raise SheetError("a second header row has other columns; keep one table to a sheet")


def kept(header: Sequence[object]) -> dict[int, object]:
    """The headings of the columns that pass through, by position.

    The three result columns of an earlier sweep make way for new ones. A user's own column with
    one of those names is kept, as ``input_`` and that name.
    """
    keys, results = list(map(key, header)), {key(name): name for name in RESULTS}
    earlier = all(keys.count(result) == 1 for result in results)
    headings: dict[int, object] = {}
    for position, heading in enumerate(header):
        if keys[position] == key(TERM):
            continue  # it comes back filled in, beside the results
        if keys[position] not in results:
            headings[position] = heading
        elif not earlier:
            name = results[keys[position]]
            while key(name) in keys:
                name = f"input_{name}"
            headings[position] = name
    return headings
