"""A header and its rows, from whatever kind of file they came."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from ..model.text import is_blank
from .columns import HEADER_WITHIN, SheetError, header_position

MAX_ROWS = 200_000
MAX_CELLS = 10_000_000

Row = list[object]


class Uncalculated(str):
    """A formula whose value the file does not hold, or does not vouch for."""


@dataclass
class Sheet:
    """A header and the rows under it that are not empty."""

    header: Row
    rows: list[Row]
    #: Where the header and then each row stood among the rows read, counted from 1.
    places: list[int] = field(default_factory=list)
    delimiter: str = ""
    #: That of a text file, as Python names it.
    encoding: str = ""
    #: Whether anything stands above the header.
    has_title: bool = False
    #: What had to be assumed, for the user to see.
    notes: list[str] = field(default_factory=list)


def cell(row: Row, position: int) -> object:
    """The cell at `position`; a row stops at its last value."""
    return row[position] if position < len(row) else None


def listed(items: Iterable[object]) -> str:
    """The first few `items`, for a message."""
    names = list(map(str, items))
    return ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")


def no_header(required: Sequence[str]) -> str:
    """The message for a sheet in which :func:`under_header` finds nothing."""
    return f"found no header row with the columns {', '.join(required)}"


def under_header(rows: Iterable[Row], required: Sequence[str]) -> Sheet | None:
    """Skip titles and empty rows. None if there is no header."""
    rows = iter(rows)
    top = list(islice(rows, HEADER_WITHIN))
    if (position := header_position(top, required)) is None:
        return None
    sheet, width = Sheet(top[position], [], [position + 1]), len(top[position])
    sheet.has_title = any(not is_blank(value) for row in top[:position] for value in row)
    for place, row in enumerate(chain(top[position + 1 :], rows), position + 2):
        while row and is_blank(row[-1]):
            row.pop()
        if row:
            sheet.rows.append(row)
            sheet.places.append(place)
            width = max(width, len(row))
        if len(sheet.rows) > MAX_ROWS or len(sheet.rows) * width > MAX_CELLS:
            raise SheetError(
                f"the sheet has over {MAX_ROWS:,} rows or {MAX_CELLS:,} cells; split it"
            )
    return sheet
