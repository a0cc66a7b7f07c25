"""Solve every row of a sheet."""

import datetime
import re
import sys
import time
from collections.abc import Iterator
from contextlib import suppress

from ..direct.solver import solve
from ..errors import LimitError, ParameterError, shown
from ..model import Model
from ..model.text import REQUIRED, TYPED, decimal_marks, is_blank, read_field, read_model, tidy
from ..term import fixed_term as solve_fixed_term
from .columns import TERM, added, check_repeated, field_of, kept, key, locate
from .table import Row, Sheet, Uncalculated, cell, listed

#: A row's cells in the columns that a result adds, by heading.
Answer = dict[str, object]

_SECONDS_BETWEEN_REPORTS = 2.0
_UNCALCULATED = (
    "is a formula that was never calculated: open the file, recalculate it (Ctrl+Alt+F9 in "
    "Excel, Ctrl+Shift+F9 in LibreOffice) and save it, with calculation set to automatic"
)
_DATE = "as a spreadsheet makes of 1/40: format the cell as General, and type =1/40 or 0.025"
#: A date as it is saved in text: Jan-40, 1-Aug, 01. Aug, Jan 40, 01/01/1940 or 1940-01-01 00:00.
_SAVED_DATE = re.compile(
    r"[^\W\d]{3,5}\.?[-/]\d\d|jan\.? \d\d|\d\d?(?:[-/]|\. )[^\W\d]{3,5}\.?(?:-\d+)?"
    r"|\d{1,4}([-/.])\d\d?\1\d{2,4}(?:[ t][\d:]+(?: [ap]m)?)?"
)
#: What holds without each optional column.
_DEFAULTS = {
    "discount_rate": "no discount",
    "fixed": "the slow rate without control",
    TERM: "a random length of control",
}


def marks_in(sheet: Sheet, positions: dict[str, int]) -> dict[str, bool]:
    """Whether the mark in 1.500 and in 1,500 is decimal, as far as the sheet's numbers show."""
    seen: set[str] = set()
    # A spreadsheet writes numbers in its locale's way, but leaves a holding cost as it was typed.
    numeric = [position for name, position in positions.items() if name != "holding"]
    for row in sheet.rows:
        for position in numeric:
            if isinstance(text := cell(row, position), str):
                seen |= decimal_marks(text)
    if len(seen) == 1:
        return {mark: mark in seen for mark in ".,"}
    if seen:
        return {}
    return {",": True} if sheet.delimiter == ";" else TYPED


def _note_gaps(sheet: Sheet, positions: dict[str, int]) -> None:
    """Name the rows that leave an optional field empty, where others fill it."""
    for name, position in positions.items():
        empty = [n for n, row in enumerate(sheet.rows, 1) if is_blank(cell(row, position))]
        if name not in REQUIRED and 0 < len(empty) < len(sheet.rows):
            sheet.notes.append(
                f"{name} is empty in scenario {listed(empty)} but not in the others; "
                f"it was taken as {shown(getattr(Model, name))} there"
            )


def _note_unread(sheet: Sheet, fixed_term: bool) -> None:
    """Name all that was passed over, and the defaults: any of it may have been meant for one."""
    own = kept(sheet.header)
    filled = [
        (c, cell(sheet.header, c))
        for c in range(max(map(len, sheet.rows), default=0))
        if any(not is_blank(cell(row, c)) for row in sheet.rows)
    ]
    unread = [
        "a column with no heading" if is_blank(heading) else shown(heading)
        for c, heading in filled
        if (c in own or is_blank(heading)) and not field_of(heading) and key(heading) != "name"
    ]
    given = {key(heading) for _, heading in filled} | ({key(TERM)} if fixed_term else set())
    absent = {name: default for name, default in _DEFAULTS.items() if key(name) not in given}
    if sheet.has_title:
        unread.append("the rows above the header")
    if unread:
        assumed = ", ".join(["the paper's one-server queue", *absent.values()])
        note = f"not read: {', '.join(dict.fromkeys(unread))}. Assumed: {assumed}"
        if absent:
            note += f". To change a default, fill a column headed {' or '.join(absent)}"
        sheet.notes.append(note)


def _model(cells: dict[str, object], term: object, marks: dict[str, bool]) -> Model:
    for name, value in (cells | {TERM: term}).items():
        kind = "text" if name in ("holding", "fixed", TERM) else "a number"
        if isinstance(value, Uncalculated):
            raise ParameterError(name, f"must be {kind}, but {_UNCALCULATED}")
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            raise ParameterError(name, f"must be {kind}, but is a date or a time, {_DATE}")
    try:
        model = read_model(cells, marks)
    except ParameterError as error:
        text = cells.get(error.parameter)
        if isinstance(text, str) and _SAVED_DATE.fullmatch(tidy(text)):
            raise ParameterError(
                error.parameter, f"is {shown(text)}, which looks like a date, {_DATE}"
            ) from None
        raise
    if term not in ("fixed", "random"):
        raise ParameterError(TERM, f"must be 'fixed' or 'random', got {shown(term)}")
    return model


def _terms(sheet: Sheet, position: int | None, fixed_term: bool) -> Row:
    """Each row's kind of term: its own if it names one, and otherwise that of the whole sweep."""
    default = "fixed" if fixed_term else "random"
    if position is None:
        return [default] * len(sheet.rows)
    given = (cell(row, position) for row in sheet.rows)
    terms = [default if is_blank(t) else tidy(t) if type(t) is str else t for t in given]
    if fixed_term and (random := [n for n, term in enumerate(terms, 1) if term == "random"]):
        sheet.notes.append(f"the length stays random in scenario {listed(random)}, as {TERM} says")
    return terms


def answers(sheet: Sheet, progress: bool, fixed_term: bool) -> Iterator[tuple[Row, Answer]]:
    """Each row with its numbers in standard form, and its answer."""
    columns = locate(sheet.header, sheet.rows)
    positions = {name: position for name, position in columns.items() if name != TERM}
    terms = _terms(sheet, columns.get(TERM), fixed_term)
    _note_gaps(sheet, positions)
    _note_unread(sheet, fixed_term)
    marks, width, reported = marks_in(sheet, positions), len(sheet.header), time.monotonic()
    for done, (given, term) in enumerate(zip(sheet.rows, terms)):
        if progress and time.monotonic() - reported >= _SECONDS_BETWEEN_REPORTS:
            print(f"solved {done:,} of {len(sheet.rows):,} rows", file=sys.stderr, flush=True)
            reported = time.monotonic()
        row = given + [None] * (width - len(given))
        answer: Answer = {TERM: term, "saved_cost": None, "threshold": None, "error": ""}
        if len(row) > width and sheet.delimiter:
            check_repeated(row, columns)
            problem = f"the row has {len(row)} cells but the header {width}: is a quote missing?"
            yield row, answer | {"error": problem}
            continue
        try:
            model = _model({name: row[p] for name, p in positions.items()}, term, marks)
            best = solve_fixed_term(model) if term == "fixed" else solve(model)
            answer |= {"saved_cost": best.saved_cost, "threshold": best.threshold}
        except (ParameterError, LimitError) as error:
            check_repeated(row, columns)
            answer["error"] = str(error)
        for name, position in positions.items():
            row[position] = _standard(name, row[position], marks)
        yield row, answer


def _standard(name: str, given: object, marks: dict[str, bool]) -> object:
    """The cell as it was understood, so that the output has one kind of decimal mark."""
    if isinstance(given, str) and not is_blank(given) and not isinstance(given, Uncalculated):
        with suppress(ParameterError):
            value = read_field(name, given, marks)
            if not isinstance(value, float):
                return value if name == "fixed" or {".", ","} & set(given) else given
            return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return given


def solved_rows(sheet: Sheet, progress: bool, fixed_term: bool) -> list[Row]:
    """The header and the rows of `sheet`, with the result columns added."""
    width = max(len(row) for row in [sheet.header, *sheet.rows])
    header = sheet.header + [None] * (width - len(sheet.header))
    columns = {
        position: heading.strip() if isinstance(heading, str) else heading
        for position, heading in kept(header).items()
        if not is_blank(heading) or any(not is_blank(cell(row, position)) for row in sheet.rows)
    }
    results = added(header, fixed_term)
    table: list[Row] = [[*columns.values(), *results]]
    for row, answer in answers(sheet, progress, fixed_term):
        table.append([cell(row, p) for p in columns] + [answer[name] for name in results])
    return table
