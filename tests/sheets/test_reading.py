"""Files as people save them, and their headers."""

import io
import zipfile

import pytest
from samples import (
    CLEAN,
    HEADER,
    ROW,
    SEMICOLONS,
    cells,
    savings,
    workbook,
)
from support import DESK, DESK_SAVING, close

from tempctrl.sheets import reading, table
from tempctrl.sheets.xlsx import MAX_UNZIPPED_BYTES

FORMS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "mixed encodings": b"Caf\xe9 plans\n" + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "german thousands": SEMICOLONS.replace("1500", "1.500"),
    "points in the holding cost alone": SEMICOLONS.replace("0,5*", "0.5*"),
    "english thousands": CLEAN.replace("1500", '"1,500"'),
    "currency and per cent": CLEAN.replace("1500", '"$1,500.00"').replace("0.125", "12.5%"),
    "title": "Plans, for 2027\n\n" + CLEAN,
    "title with a stray quote": '"Plans\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n \n"),
    "empty columns": "," + CLEAN.replace("\n", ",,\n,"),
    "spaces": CLEAN.replace(",", ",  ").replace("slow\n", " SLOW\u00a0\n"),
    "xlsx": workbook(plans=[["Plans"], [], *cells(CLEAN)]),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_sheet_as_people_save_it_gives_the_clean_result(sweep, form):
    assert sweep(FORMS[form])[:2] == sweep(CLEAN)[:2]


def test_headers_may_have_any_case_and_spacing(sweep):
    _, rows, _ = sweep(f"{HEADER.upper().replace('_', ' ')}\n{ROW}")
    assert float(rows[0]["saved_cost"]) == close(DESK_SAVING)


def test_a_code_page_is_a_stated_assumption_or_an_option(sweep):
    data = CLEAN.replace("café", "кафе").encode("cp1251")
    assert "Windows-1252" in sweep(data)[2]
    _, rows, err = sweep(data, "--encoding", "cp1251")
    assert (rows[0]["name"], err) == ("кафе", "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header row"),
        (bytes(range(256)), "no header row"),
        (CLEAN.replace("fast_cost", "price"), "no column fast_cost"),
        (CLEAN.replace("fixed", "fixd"), "rename 'fixd'"),
        (CLEAN.replace("name", "discount rate (%)"), "rename 'discount rate (%)'"),
        (CLEAN.replace("name", "Discount %"), "or add an empty column discount_rate"),
        (CLEAN.replace("fixed", "Fixed speed"), "rename 'Fixed speed'"),
        (CLEAN.replace("name", "Slow Rate"), "two columns are headed slow_rate"),
        (CLEAN.replace("café", '"café'), "line 2 opens a quotation mark"),
        (b"PK\x03\x04 damaged", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
        (workbook(a=cells(CLEAN), b=cells(CLEAN)), "choose one with --sheet"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_an_unreadable_sheet_names_the_cause(sweep, content, message):
    status, rows, err = sweep(content)
    assert (status, rows) == (2, [])
    assert message in err


@pytest.mark.slow
def test_an_oversized_file_is_refused(sweep):
    assert "larger than 20 MB" in sweep(b"a" * (reading.MAX_BYTES + 1))[2]
    assert "over 200,000 rows" in sweep(HEADER + "\na" * (table.MAX_ROWS + 1))[2]
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.writestr("sheet.xml", bytes(MAX_UNZIPPED_BYTES + 1))
    assert "unpacks to more than" in sweep(stream.getvalue())[2]


def test_a_second_table_with_other_columns_is_not_read_by_the_first_header(sweep):
    swapped = CLEAN.replace("control_loss_rate,fast_cost", "fast_cost,control_loss_rate")
    assert "a second header row has other columns" in sweep(CLEAN + swapped)[2]
    assert savings(sweep(CLEAN + CLEAN)[1])[2:4] == ["", 451.22]


def saved_as(kind, text):
    return text if kind == "csv" else workbook(plans=cells(text))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("between", ["", "\nNext year\n", f"{ROW}\n" * 200], ids=len)
@pytest.mark.parametrize(("column", "value"), [("discount_rate", 0.01), ("tempctrl_term", "fixed")])
def test_a_second_table_with_more_columns_is_refused(sweep, kind, between, column, value):
    text = f"{HEADER}\n{ROW}\n{between}{HEADER},{column}\n{ROW},{value}\n"
    status, rows, err = sweep(saved_as(kind, text))
    assert (status, rows) == (2, [])
    assert "a second header row has other columns" in err


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "above",
    [
        f"{HEADER}\n,per hour,per hour,per hour,per hour,dollars",
        "Arrival rate (per hour),Slow rate (per hour)",
        "arrival_rate,slow_rate\n12,14",
    ],
)
def test_a_legend_above_the_header_is_no_table_and_gets_a_note(sweep, kind, above):
    status, rows, err = sweep(saved_as(kind, f"{above}\n{HEADER},discount_rate\n{ROW},0\n"))
    assert (status, savings(rows)) == (0, [451.22])
    assert "not read: the rows above the header" in err


UNITS = (
    "Name,Arrival rate (per hour),Slow rate [1/h],Fast rate per hour,Control loss rate (/h),"
    f"Fast cost ($),Holding cost ($),Fixed\n{ROW}"
)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_headings_with_units_are_named_with_what_to_call_them(sweep, kind):
    status, _, err = sweep(saved_as(kind, f"Plans\n{UNITS}"))
    assert status == 2
    for name, heading in zip(DESK, UNITS.split(",")[1:]):
        assert f"{name} (rename '{heading}' if that is it)" in err
    assert "in the same units" in err


def test_other_worksheets_that_hold_anything_get_a_note(sweep):
    data = workbook(plans=cells(CLEAN), units=cells(UNITS), empty=[])
    assert sweep(data) == (
        *sweep(CLEAN)[:2],
        "tempctrl: note: not read: the worksheet 'Sheet', 'units'\n",
    )
    assert sweep(data, "--sheet", "plans") == sweep(CLEAN)
