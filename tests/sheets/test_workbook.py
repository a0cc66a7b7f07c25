"""A workbook is read as a person sees it: its merged cells, hidden parts and text."""

import pytest
from samples import CLEAN, DISCOUNTED, TITLES, VALUES, cells, edited, savings, workbook, written


def merging(*ranges, rows=(TITLES, VALUES, VALUES)):
    def fill(book, tab):
        for block, value in ranges:
            tab.merge_range(block, value, book.add_format())

    return written(fill, rows)


@pytest.mark.parametrize("block", ["I2:I3", "I2:J3", "I2:M9"])
def test_a_merged_cell_holds_for_all_its_rows(sweep, block):
    _, rows, err = sweep(merging((block, 0.025)))
    assert (savings(rows), err) == ([DISCOUNTED[0.025]] * 2, "")
    assert list(rows[0]) == [*TITLES, "saved_cost", "threshold", "error"]


def test_a_merged_cell_holds_for_all_its_columns_and_no_further(sweep):
    titles = [*TITLES[:4], *TITLES[5:8], "control_loss_rate", "discount_rate"]
    values = [*VALUES[:4], *VALUES[5:8], 0.025]
    rows = sweep(merging(("H2:I3", 0.025), rows=[titles, values, values, values]))[1]
    assert savings(rows) == [DISCOUNTED[0.025], DISCOUNTED[0.025], 451.22]


@pytest.mark.parametrize(("value", "saving"), [(0.025, DISCOUNTED[0.025]), ("", 451.22)])
def test_a_value_left_under_a_merged_cell_is_not_read(sweep, value, saving):
    def fill(book, tab):
        tab.merge_range("I2:I3", value, book.add_format())
        tab.write("I3", 0.01)

    assert savings(sweep(written(fill, [TITLES, VALUES, VALUES]))[1]) == [saving] * 2


def test_a_tall_row_is_one_scenario(sweep):
    tall = [(f"{letter}2:{letter}3", value) for letter, value in zip("ABCDEFGH", VALUES)]
    assert savings(sweep(merging(*tall, rows=[TITLES]))[1]) == [451.22]


@pytest.mark.parametrize("under", [[0.025], [0.025, "an hour"]])
def test_a_wide_heading_is_one_column(sweep, under):
    rows = sweep(merging(("I1:J1", "discount_rate"), rows=[TITLES, [*VALUES, *under]]))[1]
    assert savings(rows) == [DISCOUNTED[0.025]]


@pytest.mark.parametrize("under", [[None, 0.025], [None, "2.5%"], [0, 0.025]])
def test_a_value_under_the_second_half_of_a_heading_is_not_passed_over(sweep, under):
    data = merging(("I1:J1", "discount_rate"), rows=[TITLES, [*VALUES, *under]])
    assert "two columns are headed discount_rate" in sweep(data)[2]


def test_a_worksheet_can_be_chosen(sweep):
    assert len(sweep(workbook(a=cells(CLEAN), b=cells(CLEAN)[:2]), "--sheet", "b")[1]) == 1


def with_an_old_sheet(titles, state="hidden"):
    def fill(book, tab):
        old = book.add_worksheet("Old")
        old.write_row(0, 0, TITLES)
        old.write_row(1, 0, [*VALUES, 0.025])
        old.hide()

    return edited(written(fill, [titles, VALUES]), (b'"hidden"', f'"{state}"'.encode()))


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_worksheet_is_read_only_by_name(sweep, state):
    assert savings(sweep(with_an_old_sheet(TITLES, state))[1]) == [451.22]
    data = with_an_old_sheet(["Site", "Arrivals", "Pace"], state)
    status, _, err = sweep(data)
    assert status == 2
    assert "in the worksheet 'Plans'; a hidden worksheet ('Old') is read only if --sheet" in err
    assert savings(sweep(data, "--sheet", "Old")[1]) == [DISCOUNTED[0.025]]


def hiding(book, tab):
    tab.set_row(2, options={"hidden": True})
    tab.set_column("H:K", options={"hidden": True})
    tab.merge_range("I2:J3", 0.025, book.add_format())


@pytest.mark.parametrize("resaved", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_hidden_rows_and_columns_are_read_and_named(sweep, request, resaved):
    data = written(hiding, [TITLES, VALUES, VALUES])
    _, rows, err = sweep(request.getfixturevalue("libreoffice")(data) if resaved else data)
    assert savings(rows) == [DISCOUNTED[0.025]] * 2
    assert err.splitlines() == [
        "tempctrl: note: hidden rows were read like the others, and are in the result: 3",
        "tempctrl: note: hidden columns were read like the others: H (fixed), I (discount_rate)",
    ]


def test_a_hidden_column_is_named_when_it_is_the_cause_of_an_error(sweep):
    data = written(lambda book, tab: tab.set_column("J:J", 0), [[*TITLES, "fast_cost"], VALUES])
    note, error = sweep(data)[2].splitlines()
    assert note.endswith("J (fast_cost)")
    assert "two columns are headed fast_cost" in error


def test_a_strict_workbook_is_read(sweep):
    data = edited(
        merging(("I2:I3", 0.025)),
        (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"),
        (b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"),
        (b"<workbook ", b'<workbook conformance="strict" '),
    )
    assert savings(sweep(data)[1]) == [DISCOUNTED[0.025]] * 2


@pytest.mark.parametrize("name", ["front\r\ndesk", "a\x01b", "a_x000D_b", "a\ufffe", "x005F_"])
def test_text_is_read_as_it_was_typed(sweep, name):
    data = written(lambda book, tab: tab.write_row("A2", [name, 12, "14\r\n"]))
    assert [(row["name"], row["threshold"]) for row in sweep(data)[1]] == [(name, "5")]


@pytest.mark.parametrize("form", ["mmm-yy", "h:mm", "[h]:mm"])
def test_a_number_that_became_a_date_says_how_to_mend_it(sweep, form):
    data = written(lambda book, tab: tab.write("E2", 0.5, book.add_format({"num_format": form})))
    (row,) = sweep(data)[1]
    assert row["error"].startswith("control_loss_rate must be a number, but is a date or a time")
    assert row["error"].endswith("type =1/40 or 0.025")
