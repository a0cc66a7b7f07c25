"""``tempctrl sweep``."""

import argparse
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import ParameterError
from ..sheets.columns import TERM
from ..sheets.formats import OTHER_SUFFIXES
from .files import descriptor_of, replacing
from .flags import FIXED_TERM

SUMMARY = "Solve every row of a sheet of scenarios (CSV, TSV or xlsx)."
EXAMPLE = """\
example:
    tempctrl sweep --example --out scenarios.csv
    tempctrl sweep scenarios.csv --out answers.csv

  The sheet has a column for each flag under "the queue" in tempctrl solve --help.
  Its rows come back with saved_cost, threshold and error added. The exit status
  is 1 if any row has an error.

  The length of control is taken as random. With --fixed-term it is taken as
  known, and an added column, tempctrl_term, says so in each row."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The sheet, and where its answers go."""
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", metavar="FILE", nargs="?", type=Path, help="the sheet")
    source.add_argument("--example", action="store_true", help="write an example sheet instead")
    add = parser.add_argument
    add("--out", metavar="FILE", type=Path, help="a .csv, .tsv or .xlsx file (default: print CSV)")
    add("--fixed-term", action="store_true", help=FIXED_TERM)
    add("--encoding", metavar="NAME", help="the encoding of a text file that is not Unicode")
    add("--sheet", metavar="NAME", help="the worksheet, if it is hidden or one of several")


def _is_input(source: Path, out: Path | None) -> bool:
    with suppress(OSError, ValueError):
        target = out.stat() if out else os.fstat(sys.stdout.fileno())
        return source.is_file() and os.path.samestat(source.stat(), target)
    return False


@contextmanager
def _printing() -> Iterator[BinaryIO]:
    """Standard output, for bytes in UTF-8. A notebook's takes only text."""
    if hasattr(sys.stdout, "buffer"):
        yield sys.stdout.buffer
    else:
        yield (stream := io.BytesIO())
        print(stream.getvalue().decode().replace("\r\n", "\n"), end="")


def run(arguments: argparse.Namespace) -> int:
    """Read, solve, write."""
    from ..sheets import reading, solving, writing

    source, out = arguments.file or reading.EXAMPLE, arguments.out
    if out and out.suffix.lower() in OTHER_SUFFIXES:
        raise ParameterError("out", f"must be a .csv, .tsv or .xlsx file, got {out.suffix}")
    if arguments.example and arguments.fixed_term:
        raise ParameterError("--example", "cannot be combined with --fixed-term: it has no answers")
    if _is_input(source, out):
        raise ParameterError("out", "must be another file than the input, which is never changed")
    if arguments.example and out and out.is_file() and descriptor_of(out) is None:
        raise ParameterError("out", f"must be a new file for the example, but {out} exists")
    sheet = reading.read_sheet(source, arguments.encoding, arguments.sheet)
    try:
        with replacing(out) if out else _printing() as stream:
            table = solving.solved_rows(sheet, progress=True, fixed_term=arguments.fixed_term)
            rows = [row[:-3] for row in table] if arguments.example else table
            if out:
                writing.write_rows(rows, stream, out.suffix, sheet.encoding)
            else:
                writing.write_rows(rows, stream)
    finally:  # a note may explain an error
        for note in sheet.notes:
            print(f"tempctrl: note: {note}", file=sys.stderr)
    said = TERM in table[0] or any(TERM in note for note in sheet.notes)
    if out and not arguments.example and not said:  # as a filter, it stays silent
        print(
            "tempctrl: note: each length of control was taken as random; "
            "add --fixed-term if it is known",
            file=sys.stderr,
        )
    errors = [(n, row[-1]) for n, row in enumerate(table[1:], 1) if row[-1]]
    if errors:
        print(
            f"tempctrl: {len(errors):,} of {len(table) - 1:,} rows were not solved; see the error "
            f"column. The first is scenario {errors[0][0]}: {errors[0][1]}",
            file=sys.stderr,
        )
    return 1 if errors else 0
