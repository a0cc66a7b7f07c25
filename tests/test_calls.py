"""The call centre's hourly totals: the script that makes them, and Chapter 12, which uses them."""

import csv
import hashlib
import importlib.util
import io

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest
from _ext.notebooks import downloads
from support import ROOT

import tempctrl as tc

_spec = importlib.util.spec_from_file_location("script", ROOT / "tools" / "summarise_calls.py")
script = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(script)

CHAPTER = ROOT / "notebooks" / "12-call-centre.ipynb"
HEAD = "date vru_entry q_start q_time outcome ser_start ser_time server"


def records(*calls):
    return "\n".join("\t".join(line.split()) for line in [HEAD, *calls])


def totals(*calls):
    """The totals that are not zero, by date and hour."""
    found = {}
    for row in csv.DictReader(script.table(records(*calls)).splitlines()):
        key = row.pop("date"), int(row.pop("hour"))
        if counts := {name: int(text) for name, text in row.items() if text != "0"}:
            found[key] = counts
    return found


def test_an_hour_sums_its_served_and_abandoned_calls():
    assert totals(
        "990201 10:00:00 0:00:00 0 AGENT 10:00:10 100 A",
        "990201 10:01:00 10:01:10 40 AGENT 10:01:50 20 A",
        "990201 10:01:30 10:01:40 20 HANG 0:00:00 0 NO_SERVER",
        "990201 10:01:35 0:00:00 0 AGENT 10:01:45 30 B",
        "990201 10:05:00 0:00:00 0 HANG 0:00:00 0 NO_SERVER",
    ) == {
        ("1999-02-01", 10): {
            "arrivals": 4,
            "served": 3,
            "abandoned": 1,
            "service_s": 150,
            "service_s2": 100**2 + 20**2 + 30**2,
            "wait_s": 60,
            "menu_hangups": 1,
            "distinct_agents": 2,
            "present_s": 150,
            "queue_s": 50,  # the two waits overlap by ten seconds
            "talk_in_queue_s": 50 + 15,
        }
    }


@pytest.mark.parametrize(
    "call",
    [
        "990205 10:00:00 10:00:10 5 AGENT 10:00:15 60 A",
        "990206 10:00:00 10:00:10 5 AGENT 10:00:15 60 A",
        "990201 9:50:00 9:50:10 5 AGENT 9:50:15 60 A",
        "990201 16:00:00 16:00:10 5 AGENT 16:00:15 60 A",
        "990201 10:00:00 10:00:10 5 PHANTOM 0:00:00 0 NO_SERVER",
        "990201 10:00:00 10:00:10 5 AGENT 10:00:15 0 A",
    ],
    ids=["Friday", "Saturday", "early", "late", "phantom", "no length"],
)
def test_these_calls_are_left_out(call):
    assert totals(call) == {}


def test_a_call_counts_in_the_hour_it_entered_and_its_seconds_by_the_clock():
    first, second = totals("990207 10:59:40 10:59:50 30 AGENT 11:00:20 60 A").values()
    assert (first["served"], first["wait_s"], first["queue_s"]) == (1, 30, 10)
    assert second == {"present_s": 60, "queue_s": 20}


@pytest.mark.parametrize(("start", "present"), [("10:11:00", 720), ("10:11:01", 120)])
def test_an_agent_is_present_through_a_gap_of_at_most_ten_minutes(start, present):
    (hour,) = totals(
        f"990201 10:10:50 0:00:00 0 AGENT {start} 60 A",
        "990201 10:00:00 0:00:00 0 AGENT 10:00:00 60 A",
    ).values()
    assert hour["present_s"] == present


def test_a_call_that_names_no_agent_is_served_by_none():
    (hour,) = totals("990201 10:00:00 0:00:00 0 AGENT 10:00:10 3 NO_SERVER").values()
    assert hour == {"arrivals": 1, "served": 1, "service_s": 3, "service_s2": 9}


def test_only_the_expected_records_are_summarised(tmp_path, monkeypatch, capsys):
    source, target = tmp_path / "records.txt", tmp_path / "hourly.csv"
    source.write_text(records("990201 10:00:00 0:00:00 0 AGENT 10:00:10 3 A"))
    with pytest.raises(SystemExit):
        script.main([str(source), str(target)])
    assert "is not the copy" in capsys.readouterr().err
    assert not target.exists()

    monkeypatch.setattr(script, "SHA256", hashlib.sha256(source.read_bytes()).hexdigest())
    script.main([str(source), str(target)])
    ours, kept = pd.read_csv(target), pd.read_csv(ROOT / "data" / "calls" / "hourly.csv")
    assert list(ours) == list(kept)
    assert list(ours.hour) == list(kept.hour[:6])


def test_the_chapter_carries_the_very_table():
    cells = nbformat.read(CHAPTER, 4).cells
    names = {"pd": pd, "io": io}
    exec(next(cell.source for cell in cells if cell.id == "hourly-totals"), names)
    kept = pd.read_csv(ROOT / "data" / "calls" / "hourly.csv")
    pd.testing.assert_frame_equal(names["hourly"], kept)


def run_chapter(**centre):
    """Run Chapter 12's download with other values in its cell of parameters."""
    cells = nbformat.read(CHAPTER, 4).cells
    names = {}
    for cell in downloads.without_checks(cells):
        if cell.cell_type == "code":
            exec(cell.source.replace("plt.show()", "plt.close()"), names)
        if cell.id == "centre":
            names.update(centre)
    return names


@pytest.fixture
def no_windows():
    plt.switch_backend("agg")
    with plt.rc_context():
        yield


@pytest.mark.slow
@pytest.mark.usefixtures("no_windows")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "centre",
    [
        {"lam": 150, "wage": 45, "hang_up_cost": 8},
        {"lam": 200, "mu": 15, "psi": 4, "regular": 13, "hours": 2, "line_cost": 35},
    ],
    ids=["busier", "larger"],
)
def test_the_chapter_follows_another_centre(centre):
    found = run_chapter(**centre)
    # The chapter's own backward induction, against the package's solver.
    assert found["ideal"] == pytest.approx(found["on_call"](1), rel=1e-3)
    assert found["whole"] == pytest.approx(found["hired"](1), rel=1e-3)
    assert found["whole"] < found["finishes"] < found["ideal"]
    assert found["traffic"].mean() == pytest.approx(centre["lam"])


@pytest.mark.slow
@pytest.mark.usefixtures("no_windows")
@pytest.mark.parametrize(
    ("centre", "name"), [({"psi": 0}, "psi"), ({"psi": 200, "hang_up_cost": 0}, "hang_up_cost")]
)
def test_the_chapter_says_why_it_cannot_follow_a_centre(centre, name):
    with pytest.raises(tc.ParameterError, match=f"^{name} must .* because"):
        run_chapter(**centre)
