"""Read a sheet that is laid out like the paper's tables, as `tempctrl reproduce` writes them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..errors import ParameterError, finite, positive, shown, valid_threshold
from ..model import linear, quadratic
from ..model.text import is_blank, read_field, tidy, with_decimal_points
from .columns import SheetError, fields_named, key
from .reading import read_sheet
from .solving import marks_in
from .table import Row, Sheet, Uncalculated, cell, listed

#: The columns that every row must fill, with their names in DiscreteModel.
_FIELDS = {
    "holding": "holding",
    "fixed_rate": "fixed",
    "alpha": "alpha",
    "beta": "control_loss_rate",
    "lambda": "arrival_rate",
    "mu1": "slow_rate",
    "mu2": "fast_rate",
    "c_mu2": "fast_cost",
}
_COMPARED = ("saved", "threshold")
_NAMING = ("table", "row")
_SHAPES = {"linear": linear, "quadratic": quadratic}


@dataclass(frozen=True)
class PaperRow:
    """A row's parameters, and the results that it gives, if any."""

    table: str
    row: str
    #: The arguments of a DiscreteModel. They have been read, but not checked as a whole.
    fields: dict[str, Any]
    #: With as many decimals as were written.
    saved: Decimal | None = None
    threshold: int | float | None = None

    def __str__(self) -> str:
        return f"Table {self.table} row {self.row}" if self.table else f"Row {self.row}"


def _locate_factor(header: Row, holding: int) -> dict[str, int]:
    """K is the holding cost's factor, and k the truncation level, but letter case may get lost."""
    either = [c for c, heading in enumerate(header) if key(heading) == "k"]
    capital = [c for c in either if "K" in str(header[c])]
    if holding + 1 in either and (holding + 1 in capital or not capital):
        return {"K": holding + 1}
    if holding + 1 in either or len(capital) > 1:
        raise SheetError("put the holding cost's factor right after holding, and head it K")
    return {"K": capital[0]} if capital else {}


def _locate(header: Row) -> dict[str, int]:
    """The position of each column that is read."""
    keys, positions = list(map(key, header)), {}
    for name in (*_NAMING, *_FIELDS, *_COMPARED):
        if keys.count(key(name)) > 1:
            raise SheetError(f"two columns are headed {name}; keep one")
        if key(name) in keys:
            positions[name] = keys.index(key(name))
    if missing := [name for name in _FIELDS if name not in positions]:
        raise SheetError(f"the header has no column {', '.join(missing)}")
    # Results under another heading would pass without being compared.
    known = {"", "k", "iterations", *map(key, positions)}
    unread = [shown(heading) for heading in header if key(heading) not in known]
    if unread and (absent := [name for name in _COMPARED if name not in positions]):
        headings, name = " or ".join(unread), absent[0]
        raise SheetError(f"rename the column {headings} to {name}, or add an empty one so named")
    return positions | _locate_factor(header, positions["holding"])


def _saving(given: object, marks: Mapping[str, bool]) -> Decimal:
    saved = Decimal(repr(finite("saved", read_field("saved", given, marks)))).normalize()
    text = with_decimal_points("saved", given, marks) if isinstance(given, str) else ""
    # Final zeros count as digits, and the zeros of a whole number such as 1500 do too.
    return Decimal(text if re.fullmatch(r"[0-9]*\.[0-9]+", text) else f"{saved:f}")


def _threshold(given: object, marks: Mapping[str, bool]) -> int | float:
    if isinstance(given, str) and tidy(given) in ("∞", "never fast"):
        return math.inf
    return valid_threshold(read_field("threshold", given, marks))


def _contents(cells: dict[str, object], marks: Mapping[str, bool]) -> dict[str, Any]:
    """A row's parameters and results, from its cells that are filled."""
    for name, value in cells.items():
        if isinstance(value, Uncalculated):
            raise ParameterError(name, "is a formula that was never calculated: recalculate it")
    fields = {}
    for column, name in _FIELDS.items():
        if column not in cells:
            raise ParameterError(column, "is missing")
        if name in ("holding", "fixed"):
            fields[name] = read_field(name, cells[column], marks)
        else:
            fields[name] = finite(column, read_field(column, cells[column], marks))
    if shape := _SHAPES.get(str(fields["holding"])):
        if "K" not in cells:
            raise ParameterError("K", f"is missing, and a {fields['holding']} cost needs it")
        fields["holding"] = shape(positive("K", read_field("K", cells["K"], marks)))
    elif "K" in cells:
        problem = f"must be linear or quadratic if K is given, got {shown(cells['holding'])}"
        raise ParameterError("holding", problem)
    readers = {"saved": _saving, "threshold": _threshold}
    results = {name: readers[name](cells[name], marks) for name in _COMPARED if name in cells}
    return {"fields": fields} | results


def _rows(sheet: Sheet) -> list[PaperRow]:
    positions = _locate(sheet.header)
    marks = marks_in(sheet, {n: c for n, c in positions.items() if n not in _NAMING})
    if sheet.has_title:
        sheet.notes.append("the lines above the header were not read")
    rows: list[PaperRow] = []
    for line in sheet.rows:
        if fields_named(line, list(_FIELDS)) > len(_FIELDS) / 2:  # tables were pasted together
            if _locate(line) != positions:
                raise SheetError("a second header row has other columns; give each table the same")
            continue
        cells = {name: cell(line, c) for name, c in positions.items()}
        cells = {name: value for name, value in cells.items() if not is_blank(value)}
        if cells.keys() <= set(_NAMING):
            text = listed(shown(value) for value in line if not is_blank(value))
            sheet.notes.append(f"a line with no parameters was not read: {text}")
            continue
        table, row = (str(cells.get(name, "")).strip().removesuffix(".0") for name in _NAMING)
        named = PaperRow(table, row or str(len(rows) + 1), {})
        if sheet.delimiter and len(line) > len(sheet.header):
            raise SheetError(f"{named} has more cells than the header: is a quote missing?")
        try:
            rows.append(PaperRow(named.table, named.row, **_contents(cells, marks)))
        except ParameterError as error:
            raise SheetError(f"{named}: {error}") from None
    if not rows:
        raise SheetError("there are no rows under the header")
    return rows


def read_paper_rows(path: Path) -> tuple[list[PaperRow], list[str]]:
    """The rows of a CSV, TSV or xlsx file, and notes on whatever had to be assumed."""
    try:
        sheet = read_sheet(path, required=list(_FIELDS))
        return _rows(sheet), sheet.notes
    except OSError as error:
        raise SheetError(f"cannot read {path}: {error.strerror}") from None
    except SheetError as error:
        raise SheetError(f"{path.name}: {error}") from None
