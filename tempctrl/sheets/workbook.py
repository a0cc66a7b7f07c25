"""The cells of an xlsx workbook, as a person sees them."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from ..errors import shown
from ..model.text import is_blank
from . import xlsx
from .columns import SheetError, field_of, fields_named
from .table import Row, Sheet, Uncalculated, cell, listed, no_header, under_header


def read_workbook(data: bytes, wanted: str | None, required: Sequence[str]) -> Sheet:
    """The `wanted` worksheet, or else the one visible worksheet that holds scenarios."""
    from openpyxl.reader.excel import ExcelReader

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            stream = io.BytesIO(xlsx.readable(data))
            reader = ExcelReader(stream, read_only=True, data_only=True, keep_links=False)
            reader.read()
            origin = xlsx.origin(reader.archive.read(reader.parser.workbook_part_name))
            tabs = {tab.title: tab for tab in reader.wb.worksheets}
            if wanted is not None and wanted not in tabs:
                choice = ", ".join(map(shown, tabs))
                raise SheetError(f"sheet must be one of {choice}, got {shown(wanted)}")
            visible = [name for name in tabs if tabs[name].sheet_state == "visible"]
            names = visible if wanted is None else [wanted]
            parts = {tab.name: link.target for tab, link in reader.parser.find_sheets()}
            found = {}
            for name in names:
                layout = xlsx.layout(reader.archive.open(parts[name]))
                if sheet := _Tab(tabs[name], origin, layout).read(required):
                    found[name] = sheet
            true = {n: s for n, s in found.items() if fields_named(s.header, required) >= 2}
            found = true or found  # headings with units count only if there is no true header
            others = [name for name in tabs if name not in found] if wanted is None else []
            unread = [shown(name) for name in others if _is_filled(tabs[name])]
    except SheetError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise SheetError(f"this is not a readable xlsx workbook: {shown(error)}") from error
    if len(found) > 1:
        several = ", ".join(map(shown, found))
        raise SheetError(f"several worksheets hold scenarios ({several}); choose one with --sheet")
    if not found:
        problem = f"{no_header(required)} in the worksheet {listed(map(shown, names))}"
        if wanted is None and (hidden := [shown(name) for name in tabs if name not in visible]):
            problem += f"; a hidden worksheet ({listed(hidden)}) is read only if --sheet names it"
        raise SheetError(problem)
    sheet = found.popitem()[1]
    if unread:
        sheet.notes.append(f"not read: the worksheet {listed(unread)}")
    return sheet


def _is_filled(tab: Any) -> bool:
    return any(not is_blank(value) for row in tab.iter_rows(values_only=True) for value in row)


def _crossing(blocks: Iterable[xlsx.Block]) -> Iterator[list[xlsx.Block]]:
    """For rows 1, 2, ...: the blocks that take in part of the row."""
    starting = defaultdict(list)
    for block in blocks:
        starting[block.rows.start].append(block)
    current: list[xlsx.Block] = []
    for n in count(1):
        current = [block for block in current if n in block.rows] + starting.pop(n, [])
        yield current


def _put(row: Row, position: int, value: object) -> None:
    row += [None] * (position + 1 - len(row))
    row[position] = value


class _Tab:
    """One worksheet, while it is read."""

    def __init__(self, tab: Any, origin: xlsx.Origin, layout: xlsx.Layout) -> None:
        tab.reset_dimensions()  # the recorded size is often wrong
        self.tab, self.origin, self.layout = tab, origin, layout
        #: By row, the columns that only repeat a merged cell to their left.
        self.copies: dict[int, set[int]] = defaultdict(set)
        #: By column, the rows in which a formula's saved value is 0.
        self.zeros: dict[int, list[int]] = defaultdict(list)

    def read(self, required: Sequence[str]) -> Sheet | None:
        if sheet := under_header(self._merged(self._values()), required):
            self._drop_copies(sheet)
            sheet.notes = list(self._notes(sheet))
        return sheet

    def _values(self) -> Iterator[Row]:
        """A formula that was never calculated must not pass for an empty cell, nor for 0."""
        formulas = self.layout.formulas
        for n, cells, blocks in zip(count(1), self.tab.iter_rows(), _crossing(formulas)):
            row: Row = [c.value for c in cells]
            row = [xlsx.unescaped(value) if isinstance(value, str) else value for value in row]
            for c, text in ((c, formulas[block]) for block in blocks for c in block.columns):
                saved = cell(row, c) is not None or (c < len(cells) and cells[c].data_type == "str")
                if not (saved and self.origin.calculated):
                    _put(row, c, Uncalculated(text))
                elif row[c] == 0:
                    self.zeros[c].append(n)
            yield row

    def _merged(self, rows: Iterable[Row]) -> Iterator[Row]:
        """A merged cell holds for all that it covers, whatever is stored underneath."""
        values, width = {}, 0
        for n, row, blocks in zip(count(1), rows, _crossing(self.layout.merges)):
            width = max(width, len(row))
            for block in blocks:
                if n == block.rows.start:
                    values[block] = cell(row, block.columns.start)
                for c in range(block.columns.start, min(block.columns.stop, len(row))):
                    row[c] = None
            # The lower half of a tall row is not a scenario of its own.
            starts = any(n == b.rows.start and not is_blank(values[b]) for b in blocks)
            if starts or not all(map(is_blank, row)):
                for block in blocks:
                    columns = range(block.columns.start, min(block.columns.stop, width))
                    self.copies[n].update(columns[1:])
                    for c in columns:
                        _put(row, c, values[block])
            yield row

    def _drop_copies(self, sheet: Sheet) -> None:
        """A wide merged cell makes no new column, unless rival values stand under its heading."""
        top, *places = sheet.places
        wide = self.copies[top]
        for c in sorted(set().union(*(self.copies.get(n, ()) for n in sheet.places)), reverse=True):
            if c not in wide and not is_blank(cell(sheet.header, c)):
                continue
            own = [
                row
                for n, row in zip(places, sheet.rows)
                if c not in self.copies.get(n, ()) and not is_blank(cell(row, c))
            ]
            if c in wide:
                first = max(set(range(c)) - wide)
                # Text beside a value is its unit, or a remark.
                if all(isinstance(row[c], str) and not is_blank(row[first]) for row in own):
                    sheet.header[c] = None
            for row in [] if own else sheet.rows:
                if c < len(row):
                    row[c] = None

    def _notes(self, sheet: Sheet) -> Iterator[str]:
        from openpyxl.utils import get_column_letter

        if rows := [n for n in sheet.places if n in self.layout.hidden_rows]:
            yield f"hidden rows were read like the others, and are in the result: {listed(rows)}"
        if columns := [
            f"{get_column_letter(c + 1)} ({field_of(heading) or shown(heading)})"
            for c, heading in enumerate(sheet.header)
            if c in self.layout.hidden_columns and not is_blank(heading)
        ]:
            yield f"hidden columns were read like the others: {', '.join(columns)}"
        # LibreOffice keeps another program's stand-in 0, and drops the mark that tells of it.
        # Only a discount rate can be 0 without an error.
        for c, heading in enumerate(sheet.header if self.origin.by_libreoffice else []):
            if field_of(heading) == "discount_rate" and self.zeros[c]:
                yield (
                    f"discount_rate is a formula saved as 0 in row {listed(self.zeros[c])}; if "
                    "that is not its value, press Ctrl+Shift+F9 in LibreOffice and save again"
                )
