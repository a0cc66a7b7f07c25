"""What is written opens, and holds the text as it was."""

import csv
import io

import openpyxl
import pandas as pd
import pytest
from samples import (
    CLEAN,
    HEADER,
    ROW,
    SEMICOLONS,
    TITLES,
    VALUES,
    cells,
    savings,
    workbook,
)
from support import close, desk

import tempctrl as tc


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1"])
def test_text_never_becomes_a_formula(sweep, tmp_path, text):
    content = f"{text}{HEADER[4:]}\n{text}{ROW[4:]}\n"
    assert sweep(content)[1][0][f"'{text.strip()}"] == f"'{text}"
    sweep(content, "--out", tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (text, "s")


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_result_can_be_swept_again(sweep, tmp_path, suffix):
    sweep(SEMICOLONS, "--out", tmp_path / f"out.{suffix}")
    assert sweep((tmp_path / f"out.{suffix}").read_bytes()) == sweep(CLEAN)


AWKWARD = [
    "a\r\nb",
    "a\rb",
    "a\ufffeb",
    "a\uffffb",
    "a\x01\x0bb",
    "a_x000D_b",
    "_x0041\x01",
    "a_x005F_b",
    "x005F_",
    "a😀 ",
]


def named(names):
    rows = io.StringIO(newline="")
    csv.writer(rows).writerows([TITLES[:-1], *([name, *VALUES[1:]] for name in names)])
    return rows.getvalue()


def test_any_text_survives_a_workbook(sweep, tmp_path):
    assert sweep(named(AWKWARD), "--out", tmp_path / "out.xlsx")[0] == 0
    assert pd.read_excel(tmp_path / "out.xlsx")["name"][0] == "a\r\nb"
    assert tc.sweep(tmp_path / "out.xlsx")["name"].tolist() == AWKWARD


@pytest.mark.slow
def test_libreoffice_opens_a_result_with_awkward_text(sweep, tmp_path, libreoffice):
    sweep(named(AWKWARD), "--out", tmp_path / "out.xlsx")
    text = libreoffice(
        (tmp_path / "out.xlsx").read_bytes(), "csv:Text - txt - csv (StarCalc):44,34,76"
    )
    rows = list(csv.DictReader(io.StringIO(text.decode(), newline="")))
    assert savings(rows) == [451.22] * len(AWKWARD)
    assert [row["name"] for row in rows[2:]] == AWKWARD[2:]  # it has one kind of line break


@pytest.mark.parametrize("name", ["a" * 32_768, "😀" * 16_384, "\x01" * 5000], ids=len)
def test_text_too_long_for_a_cell_is_refused_and_not_cut(sweep, tmp_path, name):
    status, _, err = sweep(named([name]), "--out", tmp_path / "out.xlsx")
    assert (status, (tmp_path / "out.xlsx").exists()) == (2, False)
    assert "row 2 has longer text than xlsx can hold" in err


@pytest.mark.parametrize("text", ["nan", "-inf"])
def test_a_refused_number_does_not_become_an_empty_cell(sweep, tmp_path, text):
    sweep(f"{HEADER},discount_rate\n{ROW},{text}", "--out", tmp_path / "out.xlsx")
    assert "must be a finite number" in tc.sweep(tmp_path / "out.xlsx")["error"][0]


def test_a_workbook_keeps_sixteen_digits(sweep, tmp_path):
    sweep(CLEAN, "--out", tmp_path / "out.xlsx")
    stored = openpyxl.load_workbook(tmp_path / "out.xlsx").active["I2"].value
    assert stored == close(tc.solve(desk()).saved_cost, rel=1e-15)


@pytest.mark.parametrize(
    ("content", "marked"),
    [
        (CLEAN.encode("utf-8-sig"), True),
        (CLEAN.replace("é", "e").encode("utf-8-sig"), True),
        (CLEAN.encode("utf-16"), True),
        (CLEAN.encode("cp1252"), True),
        (workbook(a=cells(CLEAN)), True),
        (workbook(a=cells(CLEAN.replace("é", "e"))), False),
        (CLEAN.encode(), False),
    ],
    ids=["marked", "marked ASCII", "UTF-16", "cp1252", "xlsx", "ASCII xlsx", "unmarked"],
)
def test_a_file_gets_the_byte_order_mark_that_excel_needs(sweep, tmp_path, content, marked):
    sweep(content, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8").startswith("\ufeff" * marked + "name,")
    assert next(iter(sweep(content)[1][0])) == "name"  # standard output never has one
