import csv
import io
import math
import zipfile

import openpyxl
import pandas as pd
import pytest
from support import DESK, DESK_SAVING, ROOT, close, desk, reference

import tempctrl as tc
from tempctrl.sheets import reading, scenarios
from tempctrl.sheets.workbook import MAX_UNZIPPED_BYTES

HEADER = "name,arrival_rate,slow_rate,fast_rate,control_loss_rate,fast_cost,holding,fixed"
ROW = "café,12,14,18,0.025,40,6*i,slow"
CLEAN = f"{HEADER}\n{ROW}\nb,12.5,14,18,0.125,1500,2*i + 0.5*i^2,fast\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def sweep(command, tmp_path):
    """Sweep a file with this content: the status, the rows, and standard error."""

    def run(content, *options):
        path = tmp_path / "in.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status, out, err = command("sweep", path, *options)
        return status, list(csv.DictReader(io.StringIO(out, newline=""))), err

    return run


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


def test_the_reference_scenarios_sweep_to_their_expected_values(sweep):
    status, rows, _ = sweep((ROOT / "tests/data/scenarios.csv").read_bytes())
    assert (status, len(rows)) == (0, len(reference("scenarios.csv")))
    for row in rows:
        assert (row["threshold"], row["error"]) == (row["expected_threshold"], "")
        assert float(row["saved_cost"]) == close(row["expected_saved_cost"])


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
        (CLEAN.replace("fixed", "Fixed rate"), "rename 'Fixed rate'"),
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


def test_a_worksheet_can_be_chosen(sweep):
    assert len(sweep(workbook(a=cells(CLEAN), b=cells(CLEAN)[:2]), "--sheet", "b")[1]) == 1


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (ROW.replace("12", "15"), "arrival_rate must be below"),
        (ROW.replace("40", ""), "fast_cost is missing"),
        (ROW.replace("40", "nan"), "fast_cost must be a finite"),
        (ROW.replace("0.025", "0,025"), "9 cells but the header 8"),
        (ROW.replace("40", "1e15"), "above the limit"),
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


def test_an_uncalculated_formula_is_not_an_empty_cell(sweep):
    header, row = cells(f"{HEADER}\n{ROW}")
    _, rows, _ = sweep(workbook(a=[[*header, "discount_rate"], [*row, "=1/100"]]))
    assert "discount_rate must be a number" in rows[0]["error"]


def test_a_merged_cell_holds_for_all_its_rows(sweep):
    header, row = cells(f"{HEADER}\n{ROW.replace('slow', 'fast')}")
    book, stream = (
        openpyxl.load_workbook(io.BytesIO(workbook(a=[header, row, row, row[:-1]]))),
        io.BytesIO(),
    )
    book["a"].merge_cells("H2:H3")
    book.save(stream)
    assert [row["fixed"] for row in sweep(stream.getvalue())[1]] == ["fast", "fast", ""]


def test_a_format_that_is_not_written_is_refused(sweep, tmp_path):
    assert "out must be a .csv" in sweep(CLEAN, "--out", tmp_path / "out.xls")[2]


def test_a_field_may_be_in_a_dataframes_index():
    frame = pd.DataFrame([DESK | {"discount_rate": 0.05}]).set_index("discount_rate")
    assert tc.sweep(frame)["saved_cost"][0.05] == tc.solve(desk(discount_rate=0.05)).saved_cost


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


def test_a_users_own_threshold_column_is_kept(sweep):
    row = sweep(f"{HEADER},Threshold\n{ROW},9")[1][0]
    assert (row["input_threshold"], row["threshold"]) == ("9", "5")


def test_the_input_is_never_overwritten(command, sweep, tmp_path):
    sweep(CLEAN)
    (tmp_path / "link.csv").symlink_to(tmp_path / "in.csv")
    for name in ("in.csv", "link.csv"):
        assert sweep(CLEAN, "--out", tmp_path / name)[0] == 2
        assert command("sweep", "--example", "--out", tmp_path / name)[0] == 2
        assert (tmp_path / "in.csv").read_text("utf-8") == CLEAN


def test_an_interrupted_sweep_leaves_the_old_output(sweep, tmp_path, monkeypatch):
    def interrupt(model):
        raise KeyboardInterrupt

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(scenarios, "solve", interrupt)
    assert sweep(CLEAN, "--out", tmp_path / "out.csv")[0] == 130
    assert (tmp_path / "out.csv").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "out.csv"}


def test_a_long_run_shows_progress(sweep, monkeypatch):
    monkeypatch.setattr(scenarios, "_SECONDS_BETWEEN_REPORTS", 0)
    assert "solved 1 of 2 rows" in sweep(CLEAN)[2]


def test_an_oversized_file_is_refused(sweep):
    assert "larger than 20 MB" in sweep(b"a" * (reading.MAX_BYTES + 1))[2]
    assert "over 200,000 rows" in sweep(HEADER + "\na" * (reading.MAX_ROWS + 1))[2]
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(MAX_UNZIPPED_BYTES + 1))
    assert "unpacks to more than" in sweep(stream.getvalue())[2]


def test_a_dataframe_keeps_its_index_and_types_and_is_not_changed():
    frame = pd.read_csv(io.StringIO(CLEAN + "c,99,14,18,1,1,i,slow\nd,1,2,3,1,50,i,\n"))
    frame = frame.assign(**{"Discount Rate": [None, 0, 0, 0.5], "code": [1, 2, 3, 4]})
    frame.index = list("wxxz")
    before, result = frame.copy(), tc.sweep(frame)
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(result[frame.columns], before)
    assert result["saved_cost"].iloc[0] == tc.solve(desk()).saved_cost
    assert result["error"].str.contains("unstable").tolist() == [False, False, True, False]
    assert result["threshold"].iloc[3] == math.inf


def test_a_dataframe_may_have_a_title_above_its_header(tmp_path):
    (tmp_path / "in.xlsx").write_bytes(FORMS["xlsx"])
    result = tc.sweep(pd.read_excel(tmp_path / "in.xlsx", "plans"))
    assert result["saved_cost"].tolist() == tc.sweep(tmp_path / "in.xlsx")["saved_cost"].tolist()
    assert result["saved_cost"].iloc[0] == close(DESK_SAVING)
