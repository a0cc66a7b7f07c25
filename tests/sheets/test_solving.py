"""Each row gets its answer, or its reason."""

import pytest
from samples import CLEAN, DISCOUNTED, HEADER, ROW, SEMICOLONS, savings
from support import ROOT, close, reference

from tempctrl.sheets import solving


def test_the_reference_scenarios_sweep_to_their_expected_values(sweep):
    status, rows, _ = sweep((ROOT / "tests/data/scenarios.csv").read_bytes())
    assert (status, len(rows)) == (0, len(reference("scenarios.csv")))
    for row in rows:
        assert (row["threshold"], row["error"]) == (row["expected_threshold"], "")
        assert float(row["saved_cost"]) == close(row["expected_saved_cost"])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (ROW.replace("12", "15"), "arrival_rate must be below"),
        (ROW.replace("40", ""), "fast_cost is missing"),
        (ROW.replace("40", "nan"), "fast_cost must be a finite"),
        (ROW.replace("0.025", "0,025"), "9 cells but the header 8"),
        pytest.param(ROW.replace("40", "1e15"), "above the limit", marks=pytest.mark.slow),
        ("total", "arrival_rate is missing"),
    ],
)
def test_a_bad_row_gets_its_reason_and_the_rest_are_solved(sweep, row, message):
    status, (bad, good), err = sweep(f"{HEADER}\n{row}\n{ROW}\n")
    assert (status, bad["saved_cost"], good["threshold"], good["error"]) == (1, "", "5", "")
    assert message in bad["error"]
    assert "1 of 2 rows" in err


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}\na,12,14,18,1,1.500,6*i,slow".replace(",", ";"),
        f'{HEADER}\na,12,14,18,1,"1,500",6*i,slow',
        f'{HEADER}\na,12.5,14,18,"0,5",1.500,6*i,slow',
        SEMICOLONS.replace("6*i", "1.125*i"),
        f'{HEADER}\na,12,14,18,1,"1,500",6*i,slow\nb,12,14,18,1,"40, maybe 50",6*i,slow',
    ],
)
def test_a_number_with_two_readings_is_not_guessed(sweep, content):
    assert "is ambiguous" in sweep(content)[1][0]["error"]


def test_a_users_own_threshold_column_is_kept(sweep):
    row = sweep(f"{HEADER},Threshold\n{ROW},9")[1][0]
    assert (row["input_threshold"], row["threshold"]) == ("9", "5")


def test_a_long_run_shows_progress(sweep, monkeypatch):
    monkeypatch.setattr(solving, "_SECONDS_BETWEEN_REPORTS", 0)
    assert "solved 1 of 2 rows" in sweep(CLEAN)[2]


def test_a_gap_in_an_optional_column_gets_a_note(sweep):
    status, rows, err = sweep(f"{HEADER},discount_rate\n{ROW},0.01\n{ROW},\n")
    assert (status, savings(rows)) == (0, [DISCOUNTED[0.01], 451.22])
    assert "discount_rate is empty in scenario 2 but not in the others; it was taken as 0" in err
    assert sweep(f"{HEADER},discount_rate\n{ROW},\n{ROW},\n")[2] == ""


@pytest.mark.parametrize(
    "date",
    [
        *("Jan-40", "1-Aug", "01/01/1940", "1/8/26", "1940-01-01", "1940-01-01 00:00:00"),
        *("Jan 40", "01. Aug", "01.01.1940", "janv.-40", "01-août", "1-Aug-26"),
    ],
)
def test_a_fraction_that_was_saved_as_a_date_says_how_to_mend_it(sweep, date):
    error = sweep(f"{HEADER}\n{ROW.replace('0.025', date)}")[1][0]["error"]
    assert error.startswith(f"control_loss_rate is '{date}', which looks like a date")
    assert error.endswith("type =1/40 or 0.025")


@pytest.mark.parametrize("text", ["about 40", "30-40", "40 hours", "1.2.3", "1/0"])
def test_other_text_is_not_called_a_date(sweep, text):
    assert (
        "control_loss_rate must" in sweep(f"{HEADER}\n{ROW.replace('0.025', text)}")[1][0]["error"]
    )
