"""Solve every row of a sheet or DataFrame."""

import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..direct.solver import solve
from ..errors import LimitError, ParameterError, shown
from ..model.text import TYPED, decimal_marks, is_blank, read_field, read_model
from .columns import HEADER_WITHIN, RESULTS, fields_named, header_position, kept, locate
from .reading import Row, Sheet, read_sheet

if TYPE_CHECKING:
    import pandas as pd

_SECONDS_BETWEEN_REPORTS = 2.0


def _marks(sheet: Sheet, positions: dict[str, int]) -> dict[str, bool]:
    """Whether the mark in 1.500 and in 1,500 is decimal, as far as the sheet's numbers show."""
    seen: set[str] = set()
    # A spreadsheet writes numbers in its locale's way, but leaves a holding cost as it was typed.
    numeric = [position for name, position in positions.items() if name != "holding"]
    for row in sheet.rows:
        for position in numeric:
            if position < len(row) and isinstance(cell := row[position], str):
                seen |= decimal_marks(cell)
    if len(seen) == 1:
        return {mark: mark in seen for mark in ".,"}
    if seen:
        return {}
    return {",": True} if sheet.delimiter == ";" else TYPED


def _answers(sheet: Sheet, progress: bool) -> Iterator[tuple[Row, Row]]:
    """Each row with its numbers in standard form, and its saved cost, threshold and error."""
    positions = locate(sheet.header, sheet.rows)
    marks, width, reported = _marks(sheet, positions), len(sheet.header), time.monotonic()
    for done, given in enumerate(sheet.rows):
        if progress and time.monotonic() - reported >= _SECONDS_BETWEEN_REPORTS:
            print(f"solved {done:,} of {len(sheet.rows):,} rows", file=sys.stderr, flush=True)
            reported = time.monotonic()
        row = given + [None] * (width - len(given))
        if len(row) > width and sheet.delimiter:
            problem = f"the row has {len(row)} cells but the header {width}: is a quote missing?"
            yield row, [None, None, problem]
            continue
        try:
            best = solve(read_model({name: row[p] for name, p in positions.items()}, marks))
            answer: Row = [best.saved_cost, best.threshold, ""]
        except (ParameterError, LimitError) as error:
            answer = [None, None, str(error)]
        for name, position in positions.items():
            row[position] = _standard(name, row[position], marks)
        yield row, answer


def _standard(name: str, cell: object, marks: dict[str, bool]) -> object:
    """The cell as it was understood, so that the output has one kind of decimal mark."""
    if isinstance(cell, str) and not is_blank(cell):
        with suppress(ParameterError):
            value = read_field(name, cell, marks)
            if not isinstance(value, float):
                return value if name == "fixed" or {".", ","} & set(cell) else cell
            return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return cell


def solved_rows(sheet: Sheet, progress: bool = False) -> list[Row]:
    """The header and the rows of `sheet`, with the three result columns added."""
    width = max(len(row) for row in [sheet.header, *sheet.rows])
    header = sheet.header + [None] * (width - len(sheet.header))
    columns = {
        position: heading.strip() if isinstance(heading, str) else heading
        for position, heading in kept(header).items()
        if not is_blank(heading)
        or any(position < len(row) and not is_blank(row[position]) for row in sheet.rows)
    }
    table: list[Row] = [[*columns.values(), *RESULTS]]
    for row, answer in _answers(sheet, progress):
        table.append([row[p] if p < len(row) else None for p in columns] + answer)
    return table


def _solved_frame(frame: "pd.DataFrame", progress: bool) -> "pd.DataFrame":
    def cells(of: "pd.DataFrame") -> list[Row]:
        return list(of.astype(object).where(of.notna(), None).to_numpy().tolist())

    if fields_named(list(frame.columns)) < 2:  # pandas took a title for the header
        top = cells(frame.head(HEADER_WITHIN))
        if (position := header_position(top)) is not None:
            frame = frame.iloc[position + 1 :].set_axis(top[position], axis=1)
    # A field may be a level of the index.
    levels = [n for n in frame.index.names if fields_named([n]) and n not in frame.columns]
    whole = frame.assign(**{name: frame.index.get_level_values(name) for name in levels})
    rows = {n: row for n, row in enumerate(cells(whole)) if not all(map(is_blank, row))}
    sheet = Sheet(list(whole.columns), list(rows.values()))
    answers = [answer for _, answer in _answers(sheet, progress)]
    columns = kept(list(frame.columns))
    result = frame.iloc[list(rows), list(columns)].set_axis(list(columns.values()), axis=1)
    return result.assign(**{name: [a[n] for a in answers] for n, name in enumerate(RESULTS)})


def sweep(
    scenarios: "pd.DataFrame | str | os.PathLike[str]",
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Solve each row of a DataFrame, or of a CSV, TSV or xlsx file, with a column for each field.

    Returns a new DataFrame with ``saved_cost``, ``threshold`` and ``error`` added, and without
    empty rows. A bad row has its reason in ``error``, which is ``""`` for the others. `encoding`
    and `sheet` apply to files. With `progress`, a long run reports on standard error.
    """
    import pandas as pd

    if isinstance(scenarios, str | os.PathLike):
        read = read_sheet(Path(scenarios), encoding, sheet)
        for note in read.notes:
            warnings.warn(note, stacklevel=2)
        header, *rows = solved_rows(read, progress)
        result = pd.DataFrame(rows, columns=header)
    elif isinstance(scenarios, pd.DataFrame):
        result = _solved_frame(scenarios, progress)
    else:
        raise ParameterError("scenarios", f"must be a DataFrame or a path, got {shown(scenarios)}")
    return result.astype({"saved_cost": float, "threshold": float})
