"""Sheets with the columns of the paper's tables."""

import math
from importlib.resources import files

import openpyxl
import pytest

import tempctrl as tc
from tempctrl.reproduction.cases import cases, printed
from tempctrl.sheets.columns import SheetError
from tempctrl.sheets.paper_rows import read_paper_rows

HEADER = "table,row,holding,K,fixed_rate,alpha,beta,lambda,mu1,mu2,c_mu2,saved,threshold,k"
LINE = "1,6,linear,5,slow,0.005,0.02,0.31,0.33,0.34,4,99.825,5,355"
TEXT = f"{HEADER}\n{LINE}\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "rows.csv").write_text(text, encoding)
        return read_paper_rows(path)

    return read


def test_the_printed_tables_are_read_with_their_digits():
    rows, notes = read_paper_rows(files("tempctrl.reproduction") / "printed.csv")
    assert notes == []
    for row, case in zip(rows, cases(), strict=True):
        assert (str(row), tc.DiscreteModel(**row.fields)) == (str(case), case.model)
        assert [str(row.saved), str(row.threshold)] == list(printed(case).values())[:2]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT.replace(",", ";").replace(".", ","), "utf-8-sig"),
        (TEXT.replace(",", "\t"), "utf-16"),
        (f"Révision 2\n\n{TEXT}\nA remark\n", "cp1252"),
        (TEXT.upper(), "utf-8"),
        (TEXT.lower(), "utf-8"),
        (TEXT.replace("0.005", "0.5%").replace("0.02", "1/50"), "utf-8"),
        (f"{TEXT}{HEADER}\n", "utf-8"),
    ],
)
def test_a_sheet_is_read_as_people_save_it(read, text, encoding):
    assert read(text, encoding)[0] == read(TEXT)[0]


def test_a_workbook_is_read_and_its_uncalculated_formula_is_refused(read, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "rows.xlsx"
    book.active.append(HEADER.split(","))
    book.active.append([text if text.isalpha() else float(text) for text in LINE.split(",")])
    book.save(path)
    assert read_paper_rows(path)[0] == read(TEXT)[0]
    book.active["L2"] = "=2*50"
    book.save(path)
    with pytest.raises(SheetError, match="Table 1 row 6: saved is a formula"):
        read_paper_rows(path)


def test_whatever_is_left_out_gets_a_note(read):
    above, remark = read(f"Revision 2\n{TEXT}A remark\n")[1]
    assert "above the header" in above
    assert "'A remark'" in remark


@pytest.mark.parametrize("word", ["inf", "∞", "Never fast"])
def test_a_threshold_may_be_infinite(read, word):
    assert read(TEXT.replace(",5,355", f",{word},355"))[0][0].threshold == math.inf


def test_names_results_and_the_factor_are_optional(read):
    text = "holding,fixed_rate,alpha,beta,lambda,mu1,mu2,c_mu2\n5*i,slow,0,1,5,6,8,40"
    ((row,), _) = read(text)
    assert (str(row), row.fields["holding"]) == ("Row 1", "5*i")
    assert row.saved is row.threshold is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",0.31,", ",,", "Table 1 row 6: lambda is missing"),
        (",0.31,", ",fast,", "Table 1 row 6: lambda must be a number"),
        (",0.31,", ",0,31,", "Table 1 row 6 has more cells than the header"),
        ("99.825", "#N/A", "Table 1 row 6: saved must be a number"),
        (",5,355", ",5.5,355", "Table 1 row 6: threshold must be a whole number"),
        ("linear", "5*i", "Table 1 row 6: holding must be linear or quadratic if K is given"),
        ("linear,5", "linear,", "Table 1 row 6: K is missing"),
        ("alpha", "discount", "the header has no column alpha"),
        ("saved", "Saving", "rename the column 'Saving' to saved"),
        ("saved", "value", "rename the column 'value' to saved"),
        ("saved,threshold", "s(pi),T", r"rename the column 's\(pi\)' or 'T' to saved"),
        ("threshold", "treshold", "rename the column 'treshold' to threshold"),
        (HEADER, HEADER.swapcase(), "put the holding cost's factor right after holding"),
        ("mu2,c", "mu1,c", "two columns are headed mu1"),
        (LINE, f"{LINE}\n{HEADER.replace('alpha,beta', 'beta,alpha')}", "a second header"),
        (LINE, "", "no rows under the header"),
    ],
)
def test_a_fault_is_refused_by_name(read, old, new, message):
    with pytest.raises(SheetError, match=f"^rows.csv: .*{message}"):
        read(TEXT.replace(old, new))
