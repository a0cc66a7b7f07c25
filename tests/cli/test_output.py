"""Output arrives whole or the status says that it did not, and a stopped run leaves nothing."""

import os
import shlex
import signal
import subprocess
import sys

import pytest
from samples import HEADER, ROW, flags
from support import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="uses /dev")]

TEMPCTRL = [sys.executable, "-B", "-m", "tempctrl"]
PRINTERS = {"sweep": "sweep big.csv", "solve": shlex.join(flags()), "help": "--help"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "big.csv").write_text(HEADER + f"\n{ROW}" * 1000, "utf-8")


def shell(words, before=""):
    line = f"{before} {shlex.join(TEMPCTRL)} {words}"
    done = subprocess.run(line, shell=True, capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_is_cut_short_is_an_error(unbuffered):
    result = shell("sweep big.csv > out.csv", f"ulimit -f 4; PYTHONUNBUFFERED={unbuffered}")
    assert result == (2, "", "tempctrl: error: the output was cut short: File too large\n")


@pytest.mark.parametrize("target", ["/dev/full", "&-"])
@pytest.mark.parametrize("printer", PRINTERS)
def test_output_that_cannot_be_printed_is_an_error_in_one_line(printer, target):
    status, _, err = shell(f"{PRINTERS[printer]} >{target}")
    assert (status, err.count("\n")) == (2, 1)
    assert err.startswith("tempctrl: error: the output was cut short: ")


@pytest.mark.parametrize("target", ["/dev/full", "&-"])
def test_standard_output_does_not_matter_with_nothing_to_print(tmp_path, target):
    assert shell(f"sweep big.csv --out out.csv >{target}")[0] == 0
    assert len((tmp_path / "out.csv").read_bytes().splitlines()) == 1001


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link.csv"])
@pytest.mark.parametrize(("sign", "kept"), [(">>", "old\n"), (">", "")])
def test_a_file_that_the_shell_opened_is_written_where_the_shell_is(tmp_path, name, sign, kept):
    (tmp_path / "log").write_text("old\n")
    (tmp_path / "link.csv").symlink_to("/dev/stdout")
    shell(f"sweep --example --out {name}; echo after; }} {sign} log", "{ echo before;")
    assert (tmp_path / "log").read_text() == f"{kept}before\n{shell('sweep --example')[1]}after\n"


@pytest.mark.parametrize("blocks", [4, 60])
def test_a_reproduction_with_no_room_to_write_is_not_called_wrong(tmp_path, blocks):
    status, _, err = shell("reproduce --only figure3", f"ulimit -f {blocks};")
    assert (status, err.splitlines()[-1]) == (
        2,
        "tempctrl: error: the output was cut short: File too large",
    )
    assert os.listdir("results") == []


def test_a_reader_may_stop_early():
    assert shell("sweep big.csv | head -c 4")[1:] == ("name", "")


def test_notes_stay_out_of_the_results_when_standard_error_is_closed(tmp_path):
    (tmp_path / "one.csv").write_text(f"{HEADER},r\n{ROW},0.02", "utf-8")
    assert shell("sweep one.csv 2>&-")[:2] == shell("sweep one.csv")[:2]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_full_disk_is_an_error_in_one_line_and_leaves_the_old_file(tmp_path, name):
    (tmp_path / name).write_text("old")
    status, _, err = shell(f"sweep big.csv --out {name}", "ulimit -f 4;")
    assert (status, err.count("\n"), "File too large" in err) == (2, 1, True)
    assert (sorted(os.listdir()), (tmp_path / name).read_text()) == (["big.csv", name], "old")


def signalled(name, during, before=""):
    """The status of a sweep that gets a signal when it calls the function `during`."""
    script = (
        f"import os, signal, sys, tempctrl.cli.files, tempctrl.sheets.solving; {before}\n"
        f"real = {during}\n"
        f"{during} = lambda *given: (os.kill(os.getpid(), signal.{name}), real(*given))[1]\n"
        "sys.exit(tempctrl.cli.main(['sweep', 'big.csv', '--out', 'out.csv']))"
    )
    return subprocess.run([sys.executable, "-c", script], capture_output=True).returncode


@pytest.mark.parametrize("during", ["sheets.solving.solve", "cli.files.keep_permissions"])
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_stopped_command_leaves_no_draft(name, during):
    heeded = f"signal.signal(signal.{name}, signal.SIG_DFL)"
    assert (signalled(name, f"tempctrl.{during}", heeded), os.listdir()) == (130, ["big.csv"])


def test_not_even_a_command_killed_at_work_leaves_a_draft():
    status = signalled("SIGKILL", "tempctrl.sheets.solving.solve")
    assert (status, os.listdir()) == (-signal.SIGKILL, ["big.csv"])


def test_a_command_under_nohup_goes_on():
    ignored = "signal.signal(signal.SIGHUP, signal.SIG_IGN)"
    assert signalled("SIGHUP", "tempctrl.sheets.solving.solve", ignored) == 0
