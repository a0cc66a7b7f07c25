"""Read a CSV, TSV or xlsx file into a header and rows. The content decides which it is."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from ..errors import shown
from ..model.text import REQUIRED
from .columns import HEADER_WITHIN, SheetError, header_score
from .formats import ZIP, refuse_other_formats
from .table import Row, Sheet, no_header, under_header
from .workbook import read_workbook

EXAMPLE = Path(__file__).with_name("example.csv")

MAX_BYTES = 20_000_000

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def read_sheet(
    path: Path,
    encoding: str | None = None,
    worksheet: str | None = None,
    required: Sequence[str] = REQUIRED,
) -> Sheet:
    """Read the table in `path`, whose header is known by the `required` columns."""
    with path.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise SheetError(f"the file is larger than {MAX_BYTES // 10**6} MB; split it")
    refuse_other_formats(data)
    if data.startswith(ZIP):
        return read_workbook(data, worksheet, required)
    notes: list[str] = []
    text, encoding = _decode(data, encoding, notes)
    lines = io.StringIO(text.lstrip("\ufeff").rstrip("\x1a\0"), newline="")
    top = list(islice(lines, HEADER_WITHIN)) or [""]
    # Each line is judged alone, so that a stray quote in a title cannot swallow the header.
    scores = {
        (n, delimiter): header_score(line[:100_000].replace('"', "").split(delimiter), required)
        for n, line in enumerate(top)
        for delimiter in ",;\t|"
    }
    first, delimiter = max(scores, key=scores.__getitem__)
    whole = (n for n in range(first) if scores[n, delimiter] >= len(required))
    first = next(whole, first)  # a table with fewer columns may stand above
    if top[first].count('"') % 2:
        first = 0  # a heading has a line break in it, so the header may start higher up
    sheet = under_header(_text_rows(chain(top[first:], lines), delimiter, first), required)
    if sheet is None:
        raise SheetError(no_header(required))
    sheet.delimiter, sheet.notes = delimiter, notes
    sheet.has_title |= any(map(str.isalnum, "".join(top[:first]).removeprefix("sep=")))
    sheet.encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else encoding
    return sheet


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> tuple[str, str]:
    """The text, and its encoding."""
    encoding = encoding or next((e for mark, e in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if not encoding:  # without a mark, a wide encoding shows in how it spells the header
        wide = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
        start = data[:20_000].lower()
        places = {e: start.find("rate".encode(e)) for e in wide}
        encoding = next(
            (e for e in wide if places[e] >= 0 and places[e] % (int(e[4:6]) // 8) == 0), None
        )
    try:
        return data.decode(encoding or "utf-8"), codecs.lookup(encoding or "utf-8").name
    except (LookupError, TypeError):
        raise SheetError(f"encoding must be one such as cp1250, got {shown(encoding)}") from None
    except UnicodeError:
        if encoding:
            raise SheetError(f"the file is not valid {encoding}; give its encoding") from None
    notes.append(
        "the file is not UTF-8, so its text was read as Windows-1252; "
        "if names look wrong, give its encoding (the numbers do not depend on it)"
    )
    # Only the bytes that are not UTF-8 are reread, as a sheet may be pasted together from both.
    western = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(western), "cp1252"


def _text_rows(lines: Iterable[str], delimiter: str, skipped: int) -> Iterator[Row]:
    end = "\ufdd0"  # a non-character; it comes out as a row of its own unless a quote is open
    reader = csv.reader(chain(lines, [end]), delimiter=delimiter, skipinitialspace=True)
    line = skipped + 1
    try:
        for row in reader:
            if row == [end]:
                return
            if row and row[-1].endswith(end):
                raise SheetError(f"line {line} opens a quotation mark that is never closed")
            yield list(row)
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise SheetError(f"line {line} cannot be read: {error}") from None
