"""Sheets and command lines that the tests of sheets/ and cli/ build on."""

import csv
import io
import zipfile

import openpyxl
import xlsxwriter
from support import DESK

from tempctrl.sheets.xlsx import repacked

HEADER = "name,arrival_rate,slow_rate,fast_rate,control_loss_rate,fast_cost,holding,fixed"
ROW = "café,12,14,18,0.025,40,6*i,slow"
CLEAN = f"{HEADER}\n{ROW}\nb,12.5,14,18,0.125,1500,2*i + 0.5*i^2,fast\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")

#: The help desk, with the discount rate left for a test to add.
TITLES = [*HEADER.split(","), "discount_rate"]
VALUES = ["desk", *DESK.values(), "slow"]
#: Its saving at two discount rates.
DISCOUNTED = {0.01: 305.95, 0.025: 198.38}


def workbook(**tabs):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    book.save(stream)
    return stream.getvalue()


def cells(text):
    return [
        [float(c) if c[:1].isdigit() and "i" not in c else c for c in r]
        for r in csv.reader(text.splitlines())
    ]


def written(fill, rows=(TITLES, VALUES)):
    """An XlsxWriter workbook with these rows, after `fill` has had the book and its sheet."""
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        tab = book.add_worksheet("Plans")
        for n, row in enumerate(rows):
            tab.write_row(n, 0, row)
        fill(book, tab)
    return stream.getvalue()


def edited(data, *replacements):
    """A workbook with each pair's first text replaced by its second, in the XML."""
    for old, new in replacements:
        before = repacked(data, lambda _, part: part, zipfile.ZIP_STORED)
        data = repacked(
            data, lambda _, part, pair=(old, new): part.replace(*pair), zipfile.ZIP_STORED
        )
        assert old in before
    return data


def savings(rows):
    return [row["saved_cost"] and round(float(row["saved_cost"]), 2) for row in rows]


def flags(command="solve", **changes):
    pairs = (DESK | changes).items()
    return [command, *(w for k, v in pairs for w in (f"--{k.replace('_', '-')}", str(v)))]
