"""One note names what a sweep did not read, and what it assumed."""

import warnings

import pandas as pd
import pytest
from samples import CLEAN, HEADER, ROW, cells, savings, workbook
from support import DESK

import tempctrl as tc

SHOP = ",".join(DESK) + ",{}\n9,10,13,0.05,30,4*i,{}"
ASSUMED = (
    "Assumed: the paper's one-server queue, no discount, the slow rate without control, "
    "a random length of control. "
    "To change a default, fill a column headed discount_rate or fixed or tempctrl_term"
)


def notes(scenarios, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tc.sweep(scenarios, **options)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        *((h, 0.02) for h in ["monthly_discount_rate", "interest_rate", "Rate of discount", "r"]),
        ("alpha", 0.02),
        ("Zins", "about 2% a month"),
        ("baseline", "fast"),
        ("booked", "yes"),
        ("servers", 6),
        ("threshold", 7),
    ],
)
def test_any_other_heading_is_named_with_what_was_assumed(sweep, tmp_path, heading, value):
    note = f"not read: '{heading}'. {ASSUMED}"
    status, rows, err = sweep(SHOP.format(heading, value))
    assert (status, savings(rows), rows[0]["threshold"]) == (0, [483.19], "4")
    assert err == f"tempctrl: note: {note}\n"
    assert sweep(SHOP.format(heading, value), "--out", tmp_path / "out.csv")[2] == err
    frame = pd.read_csv(tmp_path / "in.csv")
    assert notes(tmp_path / "in.csv") == notes(frame) == notes(frame.set_index(heading)) == [note]


def test_the_heading_that_the_note_asks_for_is_read(sweep):
    _, rows, err = sweep(SHOP.format("discount_rate", 0.02))
    assert (savings(rows), rows[0]["threshold"], err) == ([265.37], "5", "")


def test_only_what_no_column_or_option_gives_is_called_assumed():
    frame = pd.DataFrame([DESK | {"fixed": "slow", "discount_rate": 0, "a": 1, "b": 2}])
    assert notes(frame, fixed_term=True) == [
        "not read: 'a', 'b'. Assumed: the paper's one-server queue"
    ]
    (note,) = notes(frame.assign(discount_rate=None), fixed_term=True)
    assert note.endswith("no discount. To change a default, fill a column headed discount_rate")


def test_names_empty_columns_and_earlier_results_get_no_note():
    frame = pd.DataFrame([DESK | {"Name": "plan 1", "remarks": None}])
    assert notes(frame) == notes(frame.set_index("Name")) == notes(tc.sweep(frame)) == []


def test_values_without_a_heading_get_the_note(sweep):
    assert "not read: a column with no heading." in sweep(f"{HEADER},\n{ROW},0.02")[2]
    beyond = workbook(a=cells(f"{HEADER}\n{ROW},0.02"))
    assert "not read: a column with no heading." in sweep(beyond)[2]


def test_a_discount_above_the_header_gets_the_note(sweep, tmp_path):
    note = "not read: the rows above the header. Assumed: the paper's one-server queue, no discount"
    text = f"discount_rate,0.02\n\n{CLEAN}"
    assert note in sweep(text)[2]
    assert note in sweep(workbook(a=cells(text)))[2]
    assert note in notes(pd.read_excel(tmp_path / "in.csv", "a"))[0]
    assert sweep(f"sep=,\n,,\n{CLEAN}")[2] == ""


def test_an_index_of_terms_is_read_and_another_makes_no_scenario_of_an_empty_row():
    frame = pd.DataFrame([DESK | {"tempctrl_term": "fixed"}]).set_index("tempctrl_term")
    assert round(tc.sweep(frame).saved_cost["fixed"], 2) == 454.39
    assert len(tc.sweep(pd.DataFrame([DESK, {}]).rename_axis("name"))) == 1
